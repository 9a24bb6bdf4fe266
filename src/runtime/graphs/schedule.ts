import { eagerDeps, isGiven, type GraphNode, type Values } from './node.js'

/**
 * How the nodes of an async call wait for one another. A node is its position in the order, and
 * lists run from last to first.
 */
export interface Schedule {
  places: Map<string, number>
  /** The eager dependencies of each node, and the reverse. */
  needs: number[][]
  dependents: number[][]
  waiting: number[]
  /** Whether the call cannot end without the node. The others run only when they are called. */
  isEager: boolean[]
  eagerCount: number
  roots: number[]
}

const schedules = /* @__PURE__ */ new WeakMap<readonly GraphNode[], Schedule>()

/** The schedule for `keys`, whose order is `order`. It is cached by the identity of that array. */
export function scheduleOf(
  order: readonly GraphNode[],
  keys: readonly string[],
  results: Values | undefined,
): Schedule {
  let schedule = schedules.get(order)
  if (schedule) return schedule
  const places = new Map(order.map(({ key }, place) => [key, place]))
  const needs = order.map((node) =>
    isGiven(results, node.key) ? [] : eagerDeps(node).map((key) => places.get(key)!),
  )
  schedule = {
    places,
    needs,
    dependents: order.map(() => []),
    waiting: needs.map((list) => list.length),
    isEager: order.map(() => false),
    eagerCount: 0,
    roots: [],
  }
  const { dependents, isEager } = schedule
  for (const key of keys) isEager[places.get(key)!] = true
  for (let place = order.length; place--;) {
    for (const need of needs[place]!) {
      dependents[need]!.push(place)
      isEager[need] ||= isEager[place]!
    }
    if (!isEager[place]) continue
    schedule.eagerCount++
    if (needs[place]!.length === 0) schedule.roots.push(place)
  }
  if (!results) schedules.set(order, schedule)
  return schedule
}
