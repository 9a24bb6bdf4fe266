import { labelOf, quote } from '../../inspect/text.js'
import { INTERNALS, type Internals, type UntypedGraph } from '../../runtime/graphs/core.js'
import { evaluateAsync } from '../../runtime/graphs/evaluate-async.js'
import { evaluate as evaluateSync } from '../../runtime/graphs/call.js'
import { checkResult } from '../../runtime/graphs/missing-parameters.js'
import type { GraphNode, Values } from '../../runtime/graphs/node.js'
import { getSettled } from '../../runtime/graphs/settled.js'
import type { TraceEntry } from '../../runtime/graphs/types.js'
import { Failure } from '../exit.js'
import { failureOf, unlessStalled } from './errors.js'
import { showProgress } from './progress.js'

/** One run. `results` and `trace` fill as it goes, so they tell of a failed one too. */
export interface Evaluation {
  graph: UntypedGraph
  keys: readonly string[]
  order: readonly GraphNode[]
  params: unknown
  /** Those of `--set`, with which `results` starts. */
  overrides: Values
  results: Values
  trace: TraceEntry[]
  /** With `--keep-going`, what the targets that have no value failed with. */
  reasons?: unknown[]
}

/** `view` is the graph itself, or one that records the run. */
export async function evaluate(
  run: Evaluation,
  view: Internals,
  keepsGoing: boolean,
): Promise<void> {
  const { keys, order, params, results, trace } = run
  const running = new Set<string>()
  const internals = watched(view, (key) => running.add(key))
  const options = { trace: (entry: TraceEntry) => (running.delete(entry.key), trace.push(entry)) }
  using _progress = showProgress(
    () => `${trace.length}/${order.length} done, running ${[...running].map(labelOf).join(', ')}`,
  )
  const work = async () => {
    if (!keepsGoing) {
      const start = internals.isAsync ? evaluateAsync : evaluateSync
      return start(internals, keys, () => {}, params, results, options)
    }
    const settle = getSettled as (...inputs: unknown[]) => unknown
    const records = await settle({ [INTERNALS]: internals }, keys, params, results, options)
    const all = keys.map((key) => (records as Record<string, PromiseSettledResult<unknown>>)[key]!)
    run.reasons = all.flatMap((record) => (record.status === 'rejected' ? [record.reason] : []))
  }
  try {
    await unlessStalled(work(), () => [...running].map(quote).join(', '))
  } catch (error) {
    if (error instanceof Failure) throw error
    const failed = trace.find((entry) => entry.status === 'rejected' && entry.error === error)
    throw failureOf(failed ? `The node ${quote(failed.key)}` : 'The graph', error)
  }
}

/** Throws if a target is NaN and a parameter that it needs is absent. */
export function checkTargets({ graph, keys, params, overrides, results }: Evaluation): void {
  const { nodes } = graph[INTERNALS]
  const values = [...nodes.keys()].map((key) => results[key])
  for (const key of keys) {
    try {
      checkResult(key, results[key], { nodes, params, results: overrides, values })
    } catch (error) {
      throw failureOf(`The node ${quote(key)}`, error)
    }
  }
}

/** One for each node that failed, but for one that only passed on a lazy dependency's error. */
export function failuresOf({ graph, trace, reasons }: Evaluation): Failure[] {
  const failed = reasons?.length ? trace.filter(({ status }) => status === 'rejected') : []
  const { nodes } = graph[INTERNALS]
  const isPassedOn = ({ key, error }: TraceEntry) =>
    !!nodes.get(key)!.lazy && failed.find((other) => other.error === error)?.key !== key
  return failed
    .filter((entry) => !isPassedOn(entry))
    .map(({ key, error }) => failureOf(`The node ${quote(key)}`, error))
}

function watched(internals: Internals, onStart: (key: string) => void): Internals {
  const watch = (node: GraphNode): GraphNode => ({
    ...node,
    step: (...inputs) => (onStart(node.key), node.step(...inputs)),
  })
  return { ...internals, order: (...request) => internals.order(...request).map(watch) }
}
