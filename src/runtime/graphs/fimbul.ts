import {
  assemble,
  type Compiled,
  type Evaluate,
  type Internals,
  type UntypedGraph,
} from './core.js'
import { fail, isGiven, quote, type GraphNode, type Settings, type Values } from './node.js'
import { orderOf } from './order.js'
import type { Planner } from './planner.js'
import { collectResult } from './results.js'

const notFound = (key: string) => `${quote(key)} not found`

/** What a call wrote into the caller's results, and all else that it was given. */
interface Filling {
  written: Values
  inputs: unknown[]
}
const fillings = /* @__PURE__ */ new WeakMap<Values, Filling>()

/** Fimbul takes symbols as keys too. */
const keysOf = (object: object) => Reflect.ownKeys(object) as string[]

/**
 * FimbulAsync leaves the caller's results alone, so programs reuse one object of overrides. Ours
 * fills it, so what it wrote counts in a later call only if parameters and overrides are the same.
 */
const withFreshResults =
  (evaluate: Evaluate): Evaluate =>
  (internals, keys, finish, params, results, options) => {
    if (!results) return evaluate(internals, keys, finish, params, results, options)
    const last = fillings.get(results)
    const isOurs = (key: string) =>
      isGiven(last?.written, key) && Object.is(last!.written[key], results[key])
    const overrides = keysOf(results).filter((key) => !isOurs(key))
    const inputs = [
      ...(Object(params) === params && Object.getPrototypeOf(params) === Object.prototype
        ? Object.entries(params as Values).flat()
        : [params]),
      ...overrides.flatMap((key) => [key, results[key]]),
    ]
    const isSame =
      last?.inputs.length === inputs.length &&
      inputs.every((input, i) => Object.is(input, last.inputs[i]))
    const filling = isSame ? last : { written: Object.create(null), inputs }
    if (!isSame)
      for (const key of keysOf(results)) if (isOurs(key)) Reflect.deleteProperty(results, key)
    fillings.set(results, filling)

    // Calls that overlap must not see each other's values.
    const own: Values = Object.create(null)
    for (const key of isSame ? keysOf(results) : overrides) own[key] = results[key]
    const passing = new Proxy(own, {
      set(_, key: string, value) {
        if (!isGiven(own, key) && fillings.get(results) === filling) {
          filling.written[key] = value
          collectResult(results, key, value)
        }
        return Reflect.set(own, key, value)
      },
    })
    return evaluate(internals, keys, finish, params, passing, options)
  }

/** Fimbul gives an entry of the results even where no node has its key. */
const withStrayResults =
  (evaluate: Evaluate): Evaluate =>
  (graph, keys, finish, params, results, options) => {
    const internals = { ...graph, usesRawResults: true }
    const strays = keys.filter((key) => !internals.nodes.has(key) && isGiven(results, key))
    if (strays.length === 0) return evaluate(internals, keys, finish, params, results, options)
    const nodes = new Map(internals.nodes)
    for (const key of new Set(strays)) {
      nodes.set(key, { key, index: nodes.size, deps: [] as string[] } as unknown as GraphNode)
    }
    const order: Internals['order'] = (...request) => orderOf(nodes, notFound, false, ...request)
    return evaluate({ ...internals, nodes, order }, keys, finish, params, results, options)
  }

/** Fimbul accepts an entry of the results that matches no node, so that is only a warning. */
function withStrayWarnings(evaluate: Evaluate): Evaluate {
  const warnedKeys = new Set<string>()
  // A reused object may be large, so each is checked once.
  const checkedResults = new WeakSet<object>()
  return (internals, keys, finish, params, results, options) => {
    const { nodes } = internals
    if (results && !checkedResults.has(results)) {
      checkedResults.add(Object(results))
      for (const key in results) {
        if (nodes.has(key) || nodes.has(+key as never) || warnedKeys.has(key)) continue
        warnedKeys.add(key)
        console.warn(`Override ${notFound(key)}`)
      }
    }
    return evaluate(internals, keys, finish, params, results, options)
  }
}

/** A graph with Fimbul's exact messages, whose dependencies must be defined first. */
export function assembleFimbul(
  evaluate: Evaluate,
  SyncPlanner: typeof Planner | undefined,
  compiled?: Compiled,
): UntypedGraph {
  const fitted = withStrayResults(SyncPlanner ? evaluate : withFreshResults(evaluate))
  const graph = assemble(withStrayWarnings(fitted), SyncPlanner, notFound, compiled)
  const { define, has } = graph
  graph.define = (key, fn, options, isLast) => {
    const { deps, lazy } = (
      Array.isArray(options) ? { deps: options } : (options ?? {})
    ) as Settings
    // A duplicate is reported ahead of its dependencies.
    if (!has(key)) {
      for (const dep of [...(deps ?? []), ...(lazy ?? [])]) if (!has(dep)) fail(notFound(dep))
    }
    return define(key, fn, options, isLast)
  }
  return graph
}
