import { assemble, type Compiled } from './graphs/core.js'
import { evaluateAsync } from './graphs/evaluate-async.js'
import { evaluate } from './graphs/call.js'
import { Planner } from './graphs/planner.js'
import { notFound } from './graphs/order.js'
import type { InferredAsyncGraph, InferredGraph } from './graphs/inferred.js'
import type { AsyncGraph, Graph } from './graphs/types.js'

export { bind } from './graphs/bind.js'
// Output in the format `v2` imports this name. Without it, such a module would fail to link, and
// never reach the error that says to rebuild it.
export { rejectFormat as linkIncluded } from './graphs/compiled.js'
export { explain, type Explanation } from './graphs/explain.js'
export { inputsOf } from './graphs/inputs.js'
export { solve, type SolveOptions } from './graphs/solve.js'
export { failedNode, getSettled, type Settled } from './graphs/settled.js'
export { tabulate, type Columns } from './graphs/tabulate.js'
export type {
  ComposedAsyncGraph,
  ComposedGraph,
  InferredAsyncGraph,
  InferredGraph,
} from './graphs/inferred.js'
export type {
  AsyncGraph,
  AsyncGraphReader,
  Graph,
  GraphBase,
  GraphDescription,
  GraphReader,
  IncludeOptions,
  NodeContext,
  NodeOptions,
  RunOptions,
  TraceEntry,
  TraceOptions,
} from './graphs/types.js'

/**
 * Creates a graph that accepts any parameters and any key.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 *
 * const order = createGraph().define('net', ({ price, count }) => price * count)
 * console.log(order.get('net', { price: 20, count: 5 })) // 100
 */
export function createGraph(): InferredGraph<any, Record<string, any>>
/**
 * Creates a graph whose result types are inferred along a chain of `define` calls. In a marked
 * file, the lists of dependencies can be left out.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number }>()
 *   .define('tax', ({ price }) => price * 0.25)
 *   .define('total', ({ price }, { tax }) => price + tax, ['tax'])
 * console.log(order.get('total', { price: 100 })) // 125
 */
export function createGraph<Params>(): InferredGraph<Params, {}>
/**
 * Creates a graph with declared result types, whose nodes can be defined in any order. In a marked
 * file, the lists of dependencies can be left out.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number }, { tax: number; total: number }>()
 * order.define('total', ({ price }, { tax }) => price + tax, ['tax'])
 * order.define('tax', ({ price }) => price * 0.25)
 * console.log(order.get('total', { price: 100 })) // 125
 */
export function createGraph<Params, Results>(): Graph<Params, Results>
export function createGraph(compiled?: Compiled): unknown {
  return assemble(evaluate, Planner, notFound, compiled)
}

/**
 * Creates an async graph that accepts any parameters and any key.
 *
 * @example
 * import { createAsyncGraph } from 'unplugin-formula/graph'
 *
 * const order = createAsyncGraph().define('net', async ({ price, count }) => price * count)
 * console.log(await order.get('net', { price: 20, count: 5 })) // 100
 */
export function createAsyncGraph(): InferredAsyncGraph<any, Record<string, any>>
/**
 * Creates an async graph whose result types are inferred along a chain of `define` calls. In a
 * marked file, the lists of dependencies can be left out.
 *
 * @example
 * import { createAsyncGraph } from 'unplugin-formula/graph'
 *
 * const order = createAsyncGraph<{ price: number }>()
 *   .define('tax', async ({ price }) => price * 0.25)
 *   .define('total', ({ price }, { tax }) => price + tax, ['tax'])
 * console.log(await order.get('total', { price: 100 })) // 125
 */
export function createAsyncGraph<Params>(): InferredAsyncGraph<Params, {}>
/**
 * Creates an async graph with declared result types, whose nodes can be defined in any order. In a
 * marked file, the lists of dependencies can be left out.
 *
 * @example
 * import { createAsyncGraph } from 'unplugin-formula/graph'
 *
 * const order = createAsyncGraph<{ price: number }, { tax: number; total: number }>()
 * order.define('total', ({ price }, { tax }) => price + tax, ['tax'])
 * order.define('tax', async ({ price }) => price * 0.25)
 * console.log(await order.get('total', { price: 100 })) // 125
 */
export function createAsyncGraph<Params, Results>(): AsyncGraph<Params, Results>
export function createAsyncGraph(compiled?: Compiled): unknown {
  return assemble(evaluateAsync, undefined, notFound, compiled)
}
