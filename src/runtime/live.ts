import { INTERNALS, type UntypedGraph } from './graphs/core.js'
import { fail } from './graphs/node.js'
import type { GraphBase } from './graphs/types.js'
import { checked } from './live/arguments.js'
import { handleOf } from './live/handle.js'
import { inputOf, write } from './live/mark.js'
import { rejectUnknownOptions } from './live/options.js'
import { apply } from './live/patches.js'
import { copyOf, isSame } from './live/paths.js'
import { createScope } from './live/scope.js'
import type { Hub } from './live/state.js'
import type { AsyncLive, Live, OpenOptions } from './live/types.js'

export type {
  AsyncLive,
  Live,
  OpenOptions,
  Patch,
  Snapshot,
  Status,
  Subscribable,
} from './live/types.js'

type TypesOf<Graph> =
  Graph extends GraphBase<infer Params, infer Results> ? [Params, Results] : never

/** A result can be a promise in any graph, but only an async one takes a signal. */
type LiveOf<
  Graph extends { get: (...args: any) => unknown },
  Params,
  Results,
> = 'signal' extends keyof NonNullable<Parameters<Graph['get']>[3]>
  ? AsyncLive<Params, Results>
  : Live<Params, Results>

/**
 * Returns a live graph, which keeps a graph's values between calls and reruns only the nodes that a
 * change affects.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 * import { open } from 'unplugin-formula/live'
 *
 * const order = createGraph<{ price: number; count: number }>()
 *   .define('net', ({ price, count }) => price * count)
 * const live = open(order, { price: 20, count: 5 })
 * live.update({ count: 2 })
 * console.log(live.get('net')) // 40
 */
export function open<Graph extends { get: (...args: any) => unknown; has(key: string): boolean }>(
  graph: Graph,
  params: TypesOf<Graph>[0],
  options?: OpenOptions<TypesOf<Graph>[0], TypesOf<Graph>[1]>,
): LiveOf<Graph, TypesOf<Graph>[0], TypesOf<Graph>[1]>
export function open(
  graph: unknown,
  params: unknown,
  { snapshot, onError, ...others }: OpenOptions<any, any> = {},
): unknown {
  const hub: Hub = {
    graph: (graph as UntypedGraph)?.[INTERNALS] ?? fail('open needs a graph'),
    onError,
    taps: [],
    queue: new Set(),
    litter: new Set(),
    batches: 0,
    batchReads: new WeakSet(),
    running: 0,
    errors: undefined,
    depth: 0,
    nextDepth: 0,
    epoch: 0,
    clock: 0,
  }
  rejectUnknownOptions(others)
  const given = checked(params ?? {})
  const scope = createScope(hub, copyOf(given))
  if (snapshot !== undefined) {
    apply(scope, snapshot)
    for (const name in given) {
      const input = inputOf(scope, name)
      if (!isSame(input.value, given[name])) write(input, given[name])
    }
  }
  return handleOf(scope)
}
