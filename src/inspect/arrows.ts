import type { Box, Layout, Point } from './layout.js'
import type { Direction, Picture } from './picture.js'

/** In SVG's notation: the line as path data, and the corners of the head. */
export interface Arrow {
  path: string
  head: string
}

const HEAD = 8

export const pair = ({ x, y }: Point) => `${+x.toFixed(1)},${+y.toFixed(1)}`

/** Arrows run level through a column of boxes and curve only between columns, so they cut no box. */
export function arrowsOf(edges: Picture['edges'], layout: Layout, direction: Direction): Arrow[] {
  // All is worked out from left to right, and mirrored for top to bottom.
  const turn = ({ x, y }: Point) => (direction === 'LR' ? { x, y } : { x: y, y: x })
  const write = (...points: Point[]) => points.map((point) => pair(turn(point))).join(' ')
  const boxes = layout.boxes.map((box) =>
    direction === 'LR' ? box : { ...turn(box), width: box.height, height: box.width },
  )
  const columns = new Map<number, number>()
  for (const { x, width } of boxes) columns.set(x, Math.max(columns.get(x) ?? 0, width / 2))

  const headAt = ({ x, y }: Point, way: number) => {
    const base = x - way * HEAD
    return write({ x, y }, { x: base, y: y - HEAD / 2 }, { x: base, y: y + HEAD / 2 })
  }

  return edges.map(({ from, to }, index) => {
    const [source, target] = [boxes[from]!, boxes[to]!]
    if (from === to) {
      const at = (x: number, y: number) => ({
        x: source.x + source.width / 2 + x * HEAD,
        y: source.y + y * HEAD,
      })
      const path = `M${write(at(0, -1))} C${write(at(2.5, -1), at(2.5, 1), at(1, 1))}`
      return { path, head: headAt(at(0, 1), -1) }
    }
    // Only in a cycle does an arrow run backwards.
    const way = Math.sign(target.x - source.x)
    const border = (x: number, side: number) => x + side * way * (columns.get(x) ?? 0)
    // A route has a point between each two columns, and one within each column that it passes.
    const route = layout.routes[index]!.map(turn)
    const passes = route.slice(1, -1).filter((_, at) => at % 2 === 1)
    const start = portOf(source, way, passes[0] ?? target, way)
    const tip = portOf(target, -way, passes.at(-1) ?? source, way)
    const stops = [
      { x: border(source.x, 1), y: start.y },
      ...passes.flatMap(({ x, y }) => [-1, 1].map((side) => ({ x: border(x, side), y }))),
      { x: border(target.x, -1) - way * HEAD, y: tip.y },
      { x: tip.x - way * HEAD, y: tip.y },
    ]
    const segments = stops.map((stop, at) => {
      const last = stops[at - 1] ?? start
      const x = (last.x + stop.x) / 2
      if (stop.y !== last.y) return ` C${write({ x, y: last.y }, { x, y: stop.y }, stop)}`
      return stop.x === last.x ? '' : ` L${write(stop)}`
    })
    return { path: `M${write(start)}${segments.join('')}`, head: headAt(tip, way) }
  })
}

/** Where an arrow meets a side of a box: a little towards where it goes, so that several fan out. */
function portOf(box: Box, side: number, toward: Point, way: number): Point {
  const reach = box.height / 2 - HEAD
  const offset = way < 0 ? reach : Math.max(-reach, Math.min(reach, (toward.y - box.y) / 4))
  return { x: box.x + (side * box.width) / 2, y: box.y + offset }
}
