import { labelOf } from './text.js'

interface Description {
  nodes: readonly {
    key: string
    label?: string | undefined
    deps: readonly string[]
    lazy?: readonly string[] | undefined
  }[]
}

/** A graph, or what its `describe()` gave. */
export type Drawable = Description | { describe(): Description }

export type Direction = 'LR' | 'TB'

export interface DrawOptions {
  /**
   * Left to right, or top to bottom.
   * @default 'LR'
   */
  direction?: Direction | undefined
  /** Keys to set off, such as a critical path. So are the arrows from each to the next. */
  highlight?: readonly string[] | undefined
  title?: string | undefined
}

/** What every format draws. Nodes are known by their place, so a key is only ever a label. */
export interface Picture {
  title: string | undefined
  nodes: { key: string; label: string; isMissing: boolean; isHighlighted: boolean }[]
  /** From a dependency to the node that needs it. */
  edges: { from: number; to: number; isHighlighted: boolean; isLazy: boolean }[]
}

export const HIGHLIGHT = { fill: '#ffedd5', stroke: '#c2410c', text: '#1f2937' } as const

export function pictureOf(graph: Drawable, { highlight = [], title }: DrawOptions): Picture {
  const isGraph = 'describe' in Object(graph)
  const described = isGraph ? (graph as { describe(): Description }).describe() : graph
  const nodes = (described as Description | undefined)?.nodes
  if (!Array.isArray(nodes as unknown) || !nodes) {
    throw new TypeError('This is not a graph. Pass one, or what its describe() gave.')
  }
  // A dependency that is not defined yet comes after the nodes that are.
  const keys = new Set([...nodes.map(({ key }) => key), ...nodes.flatMap(({ deps }) => deps)])
  const places = new Map([...keys].map((key, place) => [key, place]))
  const previous = new Map(highlight.map((key, at) => [key, highlight[at - 1]]))
  // A graph that is included twice brings each label twice.
  const counts = new Map<string | undefined, number>()
  for (const { label } of nodes) counts.set(label, (counts.get(label) ?? 0) + 1)
  const textOf = (key: string, label: string | undefined) =>
    label && counts.get(label)! > 1 ? `${labelOf(label)} (${labelOf(key)})` : labelOf(label || key)
  return {
    title: title ? labelOf(title) : undefined,
    nodes: [...keys].map((key, place) => ({
      key: labelOf(key),
      label: textOf(key, nodes[place]?.label),
      isMissing: place >= nodes.length,
      isHighlighted: previous.has(key),
    })),
    edges: nodes.flatMap(({ key, deps, lazy }) =>
      [...new Set(deps)].map((dep) => ({
        from: places.get(dep)!,
        to: places.get(key)!,
        isHighlighted: previous.get(key) === dep,
        isLazy: !!lazy?.includes(dep),
      })),
    ),
  }
}

export function directionOf({ direction = 'LR' }: DrawOptions): Direction {
  if (direction === 'LR' || direction === 'TB') return direction
  throw new TypeError(`direction is ${String(direction)}. Use 'LR' or 'TB'.`)
}
