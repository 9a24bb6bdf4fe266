import { nearest } from './nearest.js'
import {
  areSameKeys,
  eagerDeps,
  fail,
  isGiven,
  mayCallLazy,
  quote,
  type GraphNode,
  type Nodes,
  type Values,
} from './node.js'

/** Keeping every order of a long chain would take memory by the square of its length. */
const MAX_KEPT_ORDER = 1000

export type NotFound = (key: string, nodes: Nodes, dependent?: GraphNode) => string

export const notFound: NotFound = (key, nodes, dependent) => {
  const near = nearest(String(key), nodes.keys())
  const need = dependent ? `, needed by ${quote(dependent.key)}` : ''
  return `${quote(key)} not found${need}${near ? `. Did you mean ${quote(near)}?` : ''}`
}

/**
 * The nodes that `keys` need, depth first. One given in `results` is listed without what it needs.
 * A node never changes once it is defined, so an order that was found stays right.
 *
 * `byDefinition` takes the same nodes in the order of definition, dependencies first. That keeps
 * those of one file together, in the order in which its compiled code has them.
 */
export function orderOf(
  nodes: Nodes,
  missing: NotFound,
  byDefinition: boolean | undefined,
  keys: readonly string[],
  results?: Values,
  isEager = false,
): readonly GraphNode[] {
  const owner = results ? undefined : nodes.get(keys[keys.length - 1]!)
  const kept = owner?.planned[+isEager]
  if (kept && areSameKeys(kept[0], keys)) return kept[1]

  const walk = (from: readonly string[], depsOf: typeof eagerDeps) =>
    depthFirst(nodes, missing, from, (node) => (isGiven(results, node.key) ? [] : depsOf(node)))
  const depsOf = isEager ? eagerDeps : (node: GraphNode) => node.deps
  // A mistake behind a lazy dependency is found before any node runs, like any other.
  let order = walk(keys, (node) => node.deps)
  if (isEager && mayCallLazy(order)) order = walk(keys, depsOf)
  if (byDefinition) {
    order = walk(
      order.sort((a, b) => a.index - b.index).map((node) => node.key),
      depsOf,
    )
  }
  if (owner && order.length < MAX_KEPT_ORDER) owner.planned[+isEager] = [[...keys], order]
  return order
}

function depthFirst(
  nodes: Nodes,
  missing: NotFound,
  keys: readonly string[],
  depsOf: typeof eagerDeps,
): GraphNode[] {
  const order = new Set<GraphNode>()
  const started = new Set<GraphNode>()
  // A chain may be deeper than the call stack.
  const path: GraphNode[] = []
  const lists = [keys.values()]
  while (lists.length) {
    const { done, value: key } = lists.at(-1)!.next()
    if (done) {
      lists.pop()
      const node = path.pop()
      if (node) order.add(node)
      continue
    }
    const node = nodes.get(key) ?? fail(missing(key, nodes, path.at(-1)))
    if (!started.has(node)) {
      started.add(node)
      path.push(node)
      lists.push(depsOf(node).values())
    } else if (!order.has(node)) {
      const cycle = [...path.slice(path.indexOf(node)), node]
      fail(`Dependency cycle: ${cycle.map((step) => quote(step.key)).join(' -> ')}`)
    }
  }
  return [...order]
}
