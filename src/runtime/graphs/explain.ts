import { evaluate } from './call.js'
import type { Internals } from './core.js'
import { evaluateAsync } from './evaluate-async.js'
import { isGiven, put, type GraphNode, type Step, type Values } from './node.js'
import { readsOf } from './reads.js'
import { isPlain, sourceOf } from './source.js'
import { trackReads } from './track-reads.js'
import type { AsyncGraphReader, Given, GraphReader, KeyOf, TraceEntry } from './types.js'

/** How one node got its value. */
export interface Explanation<Value = unknown, Key = string> {
  key: Key
  label: string | undefined
  value: Value
  /** The parameters that this node read. */
  params: Record<string, unknown>
  /** The dependencies that it used. A node that several use is one object. */
  deps: Explanation<unknown, Key>[]
  /** The parameters that this node, or one that it used, read and found absent. */
  missing?: string[]
  /** What it threw. Its fallback gave the value, or the node that called it lazily caught this. */
  error?: unknown
}

/** What was seen of one node in one call. */
interface Notes {
  params: Values
  absent: Set<string>
  /** The lazy dependencies that it called. */
  called: Set<string>
}

function spyOn(given: unknown, { feed }: GraphNode, notes: Notes): unknown {
  if (typeof given !== 'object' || given === null) return given
  const params = given as Values
  const getValue = (_: Values, name: string) => {
    const value = params[name]
    const isMethod = typeof value === 'function' && !Object.hasOwn(params, name)
    // A method of a class may use private fields, which the proxy lacks.
    if (isMethod) return isPlain(params) || name === 'constructor' ? value : value.bind(params)
    // Promises and `JSON.stringify` look for these on any object.
    const isProbe = value === undefined && (name === 'then' || name === 'toJSON')
    if (typeof name !== 'string' || isProbe) return value
    put(notes.params, name, value)
    // Where a node passes on a missing parameter, it is that node that read it.
    if (feed ? !(name in params) : value === undefined) notes.absent.add(name)
    return value
  }
  // An explanation lists values, so a test such as `name in params` is not recorded.
  return trackReads(
    () => params,
    () => {},
    getValue,
  )
}

/** Watches one call for `keys`, which must be made on `view`, and start with these `overrides`. */
export function record(graph: Internals, keys: readonly string[], overrides: Values = {}) {
  const seen = new Map<string, Notes>()
  const watched = (node: GraphNode): GraphNode => {
    const { key, fallback } = node
    const run = (params: unknown, action: (spy: unknown, notes: Notes) => unknown) => {
      const notes = seen.get(key) ?? { params: {}, absent: new Set(), called: new Set() }
      seen.set(key, notes)
      const spy = spyOn(params, node, notes)
      const value = action(spy, notes)
      return value === spy ? params : value
    }
    const step: Step = (fn, params, values, index, context, demand) =>
      run(params, (spy, { called }) =>
        node.step(fn, spy, values, index, context, (dep) => (called.add(dep), demand!(dep))),
      )
    const copy = { ...node, step }
    if (fallback) copy.fallback = (error, params) => run(params, (spy) => fallback(error, spy))
    return copy
  }
  const view: Internals = { ...graph, order: (...request) => graph.order(...request).map(watched) }

  /** By key. `results` and `trace` are those of the call, which has ended. */
  const explanations = (results: Values, trace: readonly TraceEntry[]) => {
    const errors = new Map(trace.flatMap((one) => ('error' in one ? [[one.key, one.error]] : [])))
    const made = new Map<string, Explanation>()
    for (const node of graph.order(keys, overrides)) {
      const { key, label, lazy, feed } = node
      const notes = seen.get(key)
      const isOverridden = isGiven(overrides, key)
      const deps = (isOverridden ? [] : node.deps)
        .filter((dep) => !lazy?.includes(dep) || notes?.called.has(dep))
        .flatMap((dep) => made.get(dep) ?? [])
      // A node that did not run is of interest only where a dependency stopped it.
      const failed = notes || isOverridden ? undefined : deps.find((dep) => !(dep.key in results))
      if (!notes && !isOverridden && !failed) continue

      const reads = notes?.absent.size ? readsOf(node).reads : undefined
      const absent = [...(notes?.absent ?? [])]
        .filter((name) => reads!.get(name) !== 'defaulted')
        .map((name) => (feed ? `${feed}.${name}` : name))
      const missing = [...new Set([...deps.flatMap((dep) => dep.missing ?? []), ...absent])]
      made.set(key, {
        key,
        label,
        value: results[key],
        params: notes?.params ?? {},
        deps,
        ...(missing.length > 0 && { missing }),
        ...((failed || errors.has(key)) && { error: failed ? failed.error : errors.get(key) }),
      })
    }
    return made
  }
  return { view, explanations }
}

/**
 * Runs `key`, and tells how each node got its value: what it read, which dependencies it used, and
 * which parameters were missing. For an async graph it gives a promise.
 *
 * @example
 * import { createGraph, explain } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number; rate: number }>()
 *   .define('tax', ({ price, rate }) => price * rate, { label: 'Sales tax' })
 *
 * const { label, value, params } = explain(order, 'tax', { price: 80, rate: 0.25 })
 * console.log(label, value, params) // Sales tax 20 { price: 80, rate: 0.25 }
 */
export function explain<Params, Results, Key extends KeyOf<Results>>(
  graph: AsyncGraphReader<Params, Results>,
  key: Key,
  params: Given<Partial<Params>>,
): Promise<Explanation<Results[Key], KeyOf<Results>>>
export function explain<Params, Results, Key extends KeyOf<Results>>(
  graph: GraphReader<Params, Results>,
  key: Key,
  params: Given<Partial<Params>>,
): Explanation<Results[Key], KeyOf<Results>>
export function explain(graph: unknown, key: string, params: unknown): unknown {
  const source = sourceOf(graph, 'explain')
  // The values that a bound reader has kept would not show what their nodes read.
  const { view, explanations } = record(source.bound?.graph ?? source.view(), [key])
  const results: Values = Object.create(null)
  const trace: TraceEntry[] = []
  const finish = () => explanations(results, trace).get(key)
  const options = { trace: (entry: TraceEntry) => void trace.push(entry) }
  const start = view.isAsync ? evaluateAsync : evaluate
  return start(view, [key], finish, source.complete(params), results, options)
}
