import type { BatchFunction } from './compiled.js'
import type { Evaluate, Internals } from './core.js'
import { annotateError, type CallInputs } from './missing-parameters.js'
import { blame, isGiven, mayCallLazy, paramsOf, runNode } from './node.js'
import type { GraphNode, Values } from './node.js'
import { collectResult, prepareResults } from './results.js'
import type { RunOptions, TraceEntry } from './types.js'

/** One node, or several that one call of a batch's function computes. */
export interface Run {
  nodes: GraphNode[]
  batch: BatchFunction | undefined
  /** The bits of `nodes`. */
  mask: number
  /** The nodes that a lazy dependency also needs, and which may therefore have run already. */
  shared: GraphNode[]
}

/** One call of a sync graph. Its lists are by node index. */
export class Call {
  /**
   * Marks the nodes that have run. It holds 1, because storing `true` would make the engine convert
   * the array.
   */
  isDone: 1[]
  failures: unknown[] | undefined
  /** What lazy dependencies have thrown. */
  passing: unknown[] | undefined
  /**
   * Set once a value may hold a lazy dependency. Calling that in the middle of a batch could run a
   * node twice.
   */
  avoidsBatches = false

  constructor(
    readonly graph: Internals,
    readonly params: unknown,
    readonly values: unknown[],
    /** How to compute a lazy dependency, if not node by node. */
    readonly runsOf?: (key: string) => readonly Run[],
    readonly results?: Values,
    readonly trace?: RunOptions['trace'],
  ) {
    this.isDone = Array(values.length)
  }

  get inputs(): CallInputs {
    const { graph, params, results, values } = this
    return { nodes: graph.nodes, params, results, values }
  }

  /** Executes the runs in order. `isDemanded` is true if they are for a lazy dependency. */
  perform(runs: readonly Run[], isDemanded?: boolean): void {
    const { values, isDone } = this
    for (let i = 0; i < runs.length; i++) {
      const run = runs[i]!
      const { nodes, batch } = run
      if (!batch || this.avoidsBatches || this.failures) {
        for (let at = 0; at < nodes.length; at++) this.run(nodes[at]!)
        continue
      }
      let { mask } = run
      const shared = isDemanded ? nodes : run.shared
      for (let at = 0; at < shared.length; at++)
        if (isDone[shared[at]!.index]) mask &= ~shared[at]!.bit
      const failure = batch(
        paramsOf(this.graph.nodes, nodes[0]!, this.params, values),
        values,
        mask,
      )
      const ended = failure ? nodes : shared
      for (let at = 0; at < ended.length; at++) {
        const node = ended[at]!
        if (node.index === failure?.[0]) throw this.fail(node, failure[1])
        isDone[node.index] = 1
      }
    }
  }

  /** Runs a node whose dependencies have run, unless it has too. */
  run(node: GraphNode): void {
    const { values, isDone, failures, results, trace } = this
    const { key, index, lazy } = node
    if (failures && index in failures) throw failures[index]
    if (isDone[index]) return
    if (isGiven(results, key)) values[index] = results![key]
    else {
      const start = trace && performance.now()
      let outcome: Partial<TraceEntry> | undefined
      const onFailure = trace && ((error: unknown) => !!(outcome = { error, recovered: true }))
      const own = paramsOf(this.graph.nodes, node, this.params, values)
      try {
        values[index] = runNode(node, own, values, lazy && ((dep) => this.demand(dep)), onFailure)
      } catch (error) {
        outcome = { error, status: 'rejected' }
        throw this.fail(node, error)
      } finally {
        trace?.({ key, start: start!, end: performance.now(), status: 'fulfilled', ...outcome })
      }
      const kind = lazy && typeof values[index]
      if (kind === 'object' || kind === 'function') this.avoidsBatches = true
      collectResult(results, key, values[index])
    }
    isDone[index] = 1
  }

  /** Runs what `keys` need, node by node. */
  need(keys: readonly string[]): void {
    for (const node of this.graph.order(keys, this.results, true)) this.run(node)
  }

  demand(key: string): unknown {
    try {
      if (this.runsOf) this.perform(this.runsOf(key), true)
      else this.need([key])
    } catch (error) {
      ;(this.passing ??= []).push(error)
      throw error
    }
    return this.values[this.graph.nodes.get(key)!.index]
  }

  /** Records that a node failed, and returns the error to be thrown. */
  fail({ key, index }: GraphNode, error: unknown): unknown {
    const { passing, graph, results } = this
    const known = passing && mayCallLazy(graph.order([key], results)) ? passing : []
    annotateError(key, error, this.inputs)
    return ((this.failures ??= [])[index] = blame(error, key, known))
  }
}

/** Starts a call that has overrides or options, and so runs node by node. */
export const startCall = (
  graph: Internals,
  params: unknown,
  results: Values | undefined,
  options: RunOptions | undefined,
) => {
  const { nodes, usesRawResults } = graph
  const callResults = results && !usesRawResults ? prepareResults(nodes, params, results) : results
  return new Call(graph, params, Array(nodes.size), undefined, callResults, options?.trace)
}

export const evaluate: Evaluate = (graph, keys, finish, params, results, options) => {
  const call = startCall(graph, params, results, options)
  call.need(keys)
  return finish(call.values, graph.nodes, [], call.inputs)
}
