import { fail, quote } from './node.js'
import { readsOf } from './reads.js'
import { sourceOf } from './source.js'
import type { GraphBase, KeyOf } from './types.js'

/**
 * The names of the parameters that `key` can read, through lazy dependencies and includes too. It
 * runs no node, and throws if a node's text does not show what it reads.
 *
 * @example
 * import { createGraph, inputsOf } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number; count: number; note: string }>()
 *   .define('net', ({ price, count }) => price * count)
 *
 * console.log(inputsOf(order, 'net')) // [ 'price', 'count' ]
 */
export function inputsOf<Params, Results>(
  graph: GraphBase<Params, Results>,
  key: KeyOf<Results>,
): KeyOf<Params>[]
export function inputsOf(graph: unknown, key: string): string[] {
  const { view, bound } = sourceOf(graph, 'inputsOf')
  const names = new Set<string>()
  for (const node of (bound?.graph ?? view()).order([key])) {
    // It takes its parameters from another node, which is in the order too.
    if (node.feed) continue
    const { reads, isComplete } = readsOf(node)
    if (!isComplete) {
      fail(
        `The inputs of ${quote(key)} cannot be known, because the text of ${quote(node.key)} does ` +
          'not show which parameters it reads. Name each one there, as in ({ price, rate }) => ….',
      )
    }
    for (const name of reads.keys()) names.add(name)
  }
  return [...names].filter((name) => !bound || !(name in bound.params))
}
