import { readerOf, type Internals } from './core.js'
import { checkHeldRunCycle, enterHeldRun } from './current-run.js'
import { evaluateAsync } from './evaluate-async.js'
import { evaluate } from './call.js'
import { lateReads, mayHoldCode, possibleReads } from './late.js'
import { eagerDeps, fail, isThenable, quote } from './node.js'
import type { GraphNode, Step, Values } from './node.js'
import { trackReads } from './track-reads.js'
import type { NodeContext } from './types.js'

export interface Holder {
  /** The values of the nodes that have run, and depend on nothing but the bound parameters. */
  held: Values
  /** The graph with a wrapper around each node that is held, or may yet be. */
  view(results?: Values): Internals
  /** Counts the calls, which tells whether a held value has served a later one. */
  calls: number
  /** Increases whenever a node is found to be held or to vary. */
  version(): number
}

/**
 * Learns which nodes depend only on `bound`, and keeps their values. Where the compiler has not
 * told what a node reads, it is watched through a proxy until it is held or reads anything else.
 */
export function createHolder(graph: Internals, bound: Values): Holder {
  const { nodes, isAsync } = graph
  const held: Values = Object.create(null)
  const varying = new Set<string>()
  const pending = new Map<string, Promise<unknown>>()
  /** The held nodes whose values were given to a call, which may have begun before they ran. */
  const served = new Set<string>()
  /** For each order, its stand-ins, and how many nodes were then known to vary. */
  const views = new WeakMap<readonly GraphNode[], [known: number, view: GraphNode[]]>()

  let holds = 0

  const varies = (node: GraphNode) => {
    const { key, reads, cache = true } = node
    const isVarying =
      cache !== true ||
      reads?.some((name) => !(name in bound)) ||
      eagerDeps(node).some((dep) => varying.has(dep))
    if (isVarying) varying.add(key)
    return varying.has(key)
  }

  /** Whether a value may later read a parameter that is not bound, itself or by a lazy dependency. */
  const mayVaryLater = (node: GraphNode, value: unknown) => {
    const isFree = (name: string | null) => name === null || !(name in bound)
    const mayVary = (other: GraphNode) =>
      !(other.key in held) && (varies(other) || possibleReads(other).some(isFree))
    const isExposed =
      lateReads(node).some(isFree) || graph.order(node.lazy ?? [], held).some(mayVary)
    return isExposed && mayHoldCode(value)
  }

  /**
   * Computes a lazy dependency of a held value in a new call, because the call that made the value
   * has ended.
   */
  const { get: getAnew } = readerOf((...request) =>
    (isAsync ? evaluateAsync : evaluate)(holder.view(), ...request),
  )

  const release = (start: string) => {
    const released = new Set([start])
    for (const key of released) {
      delete held[key]
      for (const node of nodes.values()) if (node.deps.includes(key)) released.add(node.key)
    }
  }

  const spyOn = ({ key, feed }: GraphNode, params: Values) => {
    if (feed) return params
    const call = holder.calls
    const note = (name: string | null) => {
      if (name !== null && name in bound) return
      varying.add(key)
      if (!(key in held)) return
      // The value has kept the parameters, as a closure does, and reads them only now.
      release(key)
      if (holder.calls === call && !served.has(key)) return
      fail(
        `${quote(key)} read a parameter that is not bound after bind had kept its value. ` +
          'Destructure the parameters that it uses.',
      )
    }
    return trackReads(
      () => params,
      note,
      (target, name) => target[name],
    )
  }

  const standIn = (node: GraphNode): GraphNode => {
    const { key, fallback } = node
    const called = new Set<string>()

    const learn = (params: unknown, run: (params: unknown) => unknown, context?: NodeContext) => {
      const spy = spyOn(node, params as Values)
      const keep = (value: unknown) => {
        if (value === spy && !node.feed) return (varying.add(key), params)
        const inputs = [...eagerDeps(node), ...called]
        if (inputs.some((dep) => varying.has(dep)) || mayVaryLater(node, value)) varying.add(key)
        // A node that is aborted may end early, with only a part of its value.
        if (context?.signal.aborted) return value
        if (!varying.has(key) && inputs.every((dep) => dep in held)) {
          held[key] = value
          holds++
        }
        return value
      }
      const value = isAsync ? enterHeldRun(holder, key, () => run(spy)) : run(spy)
      if (!isAsync || !isThenable(value)) return keep(value)
      const kept = Promise.resolve(value).then(keep)
      const forget = () => void pending.delete(key)
      pending.set(key, kept.then(forget, forget))
      return kept
    }

    const step: Step = (fn, params, values, index, context, demand) => {
      if (key in held) return (served.add(key), held[key])
      if (varies(node)) return node.step(fn, params, values, index, context, demand)
      const earlier = pending.get(key)
      // The call may have failed by then, and must start nothing more.
      const again = () => (
        context!.signal.throwIfAborted(),
        step(fn, params, values, index, context, demand)
      )
      if (earlier) return (checkHeldRunCycle(holder, key), earlier.then(again))
      const call = (dep: string) =>
        key in held ? getAnew(dep, bound) : (called.add(dep), demand!(dep))
      return learn(params, (spy) => node.step(fn, spy, values, index, context, call), context)
    }
    const copy = { ...node, step, batch: undefined }
    if (fallback) copy.fallback = (error, params) => learn(params, (spy) => fallback(error, spy))
    return copy
  }

  const holder: Holder = {
    held,
    calls: 0,
    version: () => varying.size + holds,
    view(results) {
      const overridden = Reflect.ownKeys(results ?? {}) as string[]
      const isSame = (key: string) => key in held && Object.is(held[key], results![key])
      const changed = new Set(overridden.filter((key) => !isSame(key)))
      const order: Internals['order'] = (keys, ...rest) => {
        const found = graph.order(keys, ...rest)
        // A node that depends on an override must neither use a held value nor become one.
        if (changed.size > 0) {
          for (const { key, deps } of graph.order(keys, results)) {
            if (deps.some((dep) => changed.has(dep))) changed.add(key)
          }
          return found.map((node) => (changed.has(node.key) || varies(node) ? node : standIn(node)))
        }
        if (views.get(found)?.[0] !== varying.size) {
          const view = found.map((node) => (varies(node) ? node : standIn(node)))
          views.set(found, [varying.size, view])
        }
        return views.get(found)![1]
      }
      return { nodes, isAsync, order }
    },
  }
  return holder
}
