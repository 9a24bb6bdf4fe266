import { INTERNALS, type Internals, type UntypedGraph } from './core.js'
import { fail, type Values } from './node.js'

export const BOUND: unique symbol = /* @__PURE__ */ Symbol.for('unplugin-formula/bound')

/** A graph, or a graph with some of its parameters, as the functions that take either see it. */
export interface Source {
  /** The graph as a call with these overrides must run it. */
  view(results?: Values): Internals
  /** Adds the bound parameters to those of a call, and counts that call. */
  complete(params: unknown): unknown
  /** For a bound reader: the graph itself, the bound parameters, and the values that it keeps. */
  bound?: { graph: Internals; params: Values; held: Values; version(): number }
}

export function sourceOf(graph: unknown, user: string): Source {
  const bound = (graph as { [BOUND]?: Source } | undefined)?.[BOUND]
  if (bound) return bound
  const internals =
    (graph as UntypedGraph | undefined)?.[INTERNALS] ?? fail(`${user} needs a graph`)
  return { view: () => internals, complete: (params) => params }
}

export const isPlain = (value: unknown): boolean => {
  const prototype = Object.getPrototypeOf(value ?? {})
  return prototype === Object.prototype || prototype === null
}

/** `over` on top of `under`. The getters of a class, and its private fields, keep working. */
export function merged(under: Values | undefined, over: Values): Values {
  const both = { ...under, ...over }
  if (isPlain(under) && isPlain(over)) return both
  return new Proxy(both, {
    get: (_, name: string) => (name in over ? over[name] : under?.[name]),
    has: (_, name) => name in over || name in Object(under),
  })
}
