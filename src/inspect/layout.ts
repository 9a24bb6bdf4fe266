import { Graph, layout } from '@dagrejs/dagre'
import type { Direction, Picture } from './picture.js'

export interface Point {
  x: number
  y: number
}

/** `x` and `y` are its centre. */
export interface Box extends Point {
  width: number
  height: number
}

/** Boxes and routes are in the order of the picture's nodes and edges. */
export interface Layout {
  width: number
  height: number
  boxes: Box[]
  routes: Point[][]
}

export const FONT_SIZE = 14
const BOX_HEIGHT = 32
const BOX_PADDING = 12
/** The layout recurses along paths, and its time grows faster than the graph. */
const MAX_NODES = 500
const MAX_EDGES = 1000
const MAX_LENGTH = 10_000

const WIDE =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{Extended_Pictographic}\uFF01-\uFF60]/gu

/** In a monospace font, since nothing can be measured without a page. */
export function textWidth(text: string): number {
  const cells = [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '..')].length
  return Math.ceil(cells * FONT_SIZE * 0.61)
}

function checkSize({ nodes, edges }: Picture): void {
  const check = (count: number, limit: number, what: string) => {
    if (count <= limit) return
    throw new RangeError(
      `The graph is too large for an SVG: it has ${count} ${what}, and the limit is ${limit}. ` +
        'Draw it with DOT and Graphviz.',
    )
  }
  check(nodes.length, MAX_NODES, 'nodes')
  check(edges.length, MAX_EDGES, 'arrows')
  const length = Math.min(lengthOf(edges, 'from', 'to'), lengthOf(edges, 'to', 'from'))
  check(length, MAX_LENGTH, 'column-to-column stretches of arrow')
}

/** The columns that all arrows span, with each node as near to the `tail` side as it can be. */
function lengthOf(edges: Picture['edges'], tail: 'from' | 'to', head: 'from' | 'to'): number {
  const columns = new Map<number, number>()
  const columnOf = (node: number): number => {
    if (!columns.has(node)) {
      // A cycle ends here.
      columns.set(node, 0)
      const before = edges.filter((edge) => edge[head] === node).map((edge) => columnOf(edge[tail]))
      columns.set(node, Math.max(-1, ...before) + 1)
    }
    return columns.get(node)!
  }
  return edges.reduce((sum, { from, to }) => sum + Math.abs(columnOf(from) - columnOf(to)), 0)
}

export function layOut(picture: Picture, direction: Direction): Layout {
  checkSize(picture)
  const { nodes, edges } = picture
  if (nodes.length === 0) return { width: 0, height: 0, boxes: [], routes: [] }
  const graph = new Graph()
  graph.setGraph({ rankdir: direction, nodesep: 20, edgesep: 12, ranksep: 48 })
  for (const [place, { label }] of nodes.entries()) {
    graph.setNode(`n${place}`, { width: textWidth(label) + 2 * BOX_PADDING, height: BOX_HEIGHT })
  }
  for (const { from, to } of edges) if (from !== to) graph.setEdge(`n${from}`, `n${to}`, {})
  layout(graph)
  const boxes: Box[] = nodes.map((_, place) => graph.node(`n${place}`))
  const routes: Point[][] = edges.map(({ from, to }) =>
    from === to ? [] : graph.edge(`n${from}`, `n${to}`).points,
  )

  // The size that the library reports leaves out arrows that pass around the outermost boxes.
  const points: Point[] = [...boxes, ...routes.flat()]
  const normalise = (axis: 'x' | 'y', size: 'width' | 'height') => {
    const half = (point: Partial<Box>) => (point[size] ?? 0) / 2
    const least = points.reduce((min, point) => Math.min(min, point[axis] - half(point)), Infinity)
    for (const point of points) point[axis] -= least
    return points.reduce((max, point) => Math.max(max, point[axis] + half(point)), 0)
  }
  return { width: normalise('x', 'width'), height: normalise('y', 'height'), boxes, routes }
}
