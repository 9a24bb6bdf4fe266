import type { Compiled } from './graphs/core.js'
import { evaluateAsync } from './graphs/evaluate-async.js'
import type { FimbulAsyncGraph } from './graphs/fimbul-types.js'
import { assembleFimbul } from './graphs/fimbul.js'

export type {
  AsyncComputationNode,
  AsyncResultObject,
  Dependencies,
  FimbulAsyncGraph,
  ResultObject,
} from './graphs/fimbul-types.js'

/** The graph's type under the name that early versions of Fimbul gave it. */
export type FimbulAsync<P = any, R = Record<string, any>> = FimbulAsyncGraph<P, R>

/**
 * Creates an async graph with Fimbul's API. Define each dependency before the node that lists it.
 *
 * @example
 * import { FimbulAsync } from 'unplugin-formula/fimbul/async'
 *
 * const room = FimbulAsync<{ side: number }, { area: number; tiles: number }>()
 * room.define('area', async ({ side }) => side * side)
 * room.define('tiles', async (_, { area }) => area * 4, ['area'])
 * console.log(await room.get('tiles', { side: 3 })) // 36
 */
export function FimbulAsync<P = any, R = Record<string, any>>(): FimbulAsyncGraph<P, R>
export function FimbulAsync(compiled?: Compiled): unknown {
  return assembleFimbul(evaluateAsync, undefined, compiled)
}

export default FimbulAsync
