import type { Compiled } from './graphs/core.js'
import { evaluate } from './graphs/call.js'
import { Planner } from './graphs/planner.js'
import type { FimbulGraph } from './graphs/fimbul-types.js'
import { assembleFimbul } from './graphs/fimbul.js'

export { FimbulAsync } from './fimbul-async.js'
export type {
  AsyncComputationNode,
  AsyncResultObject,
  ComputationNode,
  Dependencies,
  FimbulAsyncGraph,
  FimbulGraph,
  ResultObject,
} from './graphs/fimbul-types.js'

/** The graph's type under the name that early versions of Fimbul gave it. */
export type Fimbul<P = any, R = Record<string, any>> = FimbulGraph<P, R>

/**
 * Creates a graph with Fimbul's API. Define each dependency before the node that lists it.
 *
 * @example
 * import { Fimbul } from 'unplugin-formula/fimbul'
 *
 * const room = Fimbul<{ side: number }, { area: number; tiles: number }>()
 * room.define('area', ({ side }) => side * side)
 * room.define('tiles', (_, { area }) => area * 4, ['area'])
 * console.log(room.get('tiles', { side: 3 })) // 36
 */
export function Fimbul<P = any, R = Record<string, any>>(): FimbulGraph<P, R>
export function Fimbul(compiled?: Compiled): unknown {
  return assembleFimbul(evaluate, Planner, compiled)
}

export default Fimbul
