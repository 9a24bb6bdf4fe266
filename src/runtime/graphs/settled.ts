import { evaluateAsync } from './evaluate-async.js'
import { startCall } from './call.js'
import type { Finish } from './core.js'
import { checkResult } from './missing-parameters.js'
import { CULPRITS, eagerDeps, isGiven, put, type Culprits, type Values } from './node.js'
import { sourceOf } from './source.js'
import type {
  AsyncGraphReader,
  Given,
  GraphReader,
  KeyOf,
  RunOptions,
  TraceOptions,
} from './types.js'

/**
 * Returns the key of the node that threw this error. A thrown primitive, such as a string, cannot
 * be identified.
 *
 * @example
 * import { createGraph, failedNode } from 'unplugin-formula/graph'
 *
 * const report = createGraph<{ text: string }>()
 *   .define('data', ({ text }) => JSON.parse(text))
 * try {
 *   report.get('data', { text: '{' })
 * } catch (error) {
 *   console.log(failedNode(error)) // data
 * }
 */
export function failedNode(error: unknown): string | undefined {
  return (globalThis as Culprits)[CULPRITS]?.get(error as object)
}

export type Settled<Results, Key extends keyof Results> = {
  [K in Key]: PromiseSettledResult<Results[K]>
}

/**
 * Runs every node that can run, and returns a record for each key like those of
 * `Promise.allSettled`. A node whose dependency failed is rejected with that dependency's error.
 *
 * @example
 * import { createGraph, getSettled } from 'unplugin-formula/graph'
 *
 * const report = createGraph<{ text: string }>()
 *   .define('data', ({ text }) => JSON.parse(text))
 *   .define('size', ({ text }) => text.length)
 * const { data, size } = getSettled(report, ['data', 'size'], { text: '{' })
 * console.log(data.status, size.status) // rejected fulfilled
 */
export function getSettled<Params, Results, Key extends KeyOf<Results>>(
  graph: AsyncGraphReader<Params, Results>,
  keys: readonly Key[],
  params: Given<Params>,
  results?: Partial<Given<Results>>,
  options?: RunOptions<KeyOf<Results>>,
): Promise<Settled<Results, Key>>
export function getSettled<Params, Results, Key extends KeyOf<Results>>(
  graph: GraphReader<Params, Results>,
  keys: readonly Key[],
  params: Given<Params>,
  results?: Partial<Given<Results>>,
  options?: TraceOptions<KeyOf<Results>>,
): Settled<Results, Key>
export function getSettled(
  graph: unknown,
  keys: readonly string[],
  params: unknown,
  results?: Values,
  options?: RunOptions<any>,
): unknown {
  const source = sourceOf(graph, 'getSettled')
  const internals = source.view(results)
  const { nodes } = internals
  if (!Array.isArray(keys))
    throw new TypeError("The keys are not a list. Pass one, such as ['total'].")
  const asked = [...keys]
  const finish: Finish = (values, _, failures, inputs) => {
    const records: Values = {}
    for (const key of asked) {
      const { index } = nodes.get(key)!
      try {
        if (index in failures) throw failures[index]
        checkResult(key, values[index], inputs)
        put(records, key, { status: 'fulfilled', value: values[index] })
      } catch (reason) {
        put(records, key, { status: 'rejected', reason })
      }
    }
    return records
  }
  const all = source.complete(params)
  if (internals.isAsync) return evaluateAsync(internals, asked, finish, all, results, options, true)

  const call = startCall(internals, all, results, options)
  const failures = (call.failures = [] as unknown[])
  for (const node of internals.order(asked, call.results, true)) {
    const needs = isGiven(call.results, node.key) ? [] : eagerDeps(node)
    const failed = needs.map((key) => nodes.get(key)!.index).find((index) => index in failures)
    if (failed !== undefined) failures[node.index] = failures[failed]
    try {
      call.run(node)
    } catch (error) {
      // What `trace` or `results` throws is no failure of the node.
      if (!(node.index in failures && Object.is(failures[node.index], error))) throw error
    }
  }
  return finish(call.values, nodes, failures, call.inputs)
}
