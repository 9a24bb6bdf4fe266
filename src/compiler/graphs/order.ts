/** For each node, the indexes of its dependencies. */
export type Edges = readonly (readonly number[])[]

export interface Walk {
  /** Depth first, in the order of each list, as the runtime has it. */
  order: number[]
  /** The first cycle met. Its last node depends on its first. */
  cycle: number[] | undefined
  /** The nodes and edges that the walk passed. */
  cost: number
}

/** Gives up once `cost` passes `limit`. A chain may be deeper than the call stack. */
export function walkFrom(edges: Edges, targets: readonly number[], limit = Infinity): Walk {
  const walk: Walk = { order: [], cycle: undefined, cost: 0 }
  const isDone = new Map<number, boolean>()
  const path: number[] = []
  const lists = [targets.values()]
  while (lists.length > 0 && walk.cost <= limit) {
    const { done, value: next } = lists.at(-1)!.next()
    if (done) {
      lists.pop()
      const finished = path.pop()
      if (finished === undefined) break
      isDone.set(finished, true)
      walk.order.push(finished)
      continue
    }
    walk.cost++
    if (!isDone.has(next)) {
      isDone.set(next, false)
      path.push(next)
      lists.push(edges[next]!.values())
    } else if (!isDone.get(next)) walk.cycle ??= path.slice(path.indexOf(next))
  }
  return walk
}
