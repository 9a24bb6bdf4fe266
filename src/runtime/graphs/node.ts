import type { BatchEntry, BatchFunction, LoopEntry, SourceHash } from './compiled.js'
import type { Wiring } from './include.js'
import type { NodeContext, NodeOptions } from './types.js'

export type Values = Record<string, unknown>
/**
 * A node's function. It takes an object of dependencies and a context, or, once compiled, one
 * argument for each dependency.
 */
export type NodeFunction = (params: unknown, ...rest: any[]) => unknown
export type Settings = NodeOptions<unknown, unknown, string, unknown, string>

/** Gives the value of a lazy dependency, or a promise of it. */
export type Demand = (key: string) => unknown

/** Calls `fn` with its dependencies, which it takes from `values` by their nodes' indexes. */
export type Step = (
  fn: NodeFunction,
  params: unknown,
  values: readonly unknown[],
  /**
   * The node's own index. Only the steps of a graph from an earlier copy of this package use it.
   */
  index: number,
  context?: NodeContext,
  demand?: Demand,
) => unknown

/** Compiled code that runs some nodes of one file, as one graph has included them. */
export interface Batch {
  make: BatchEntry[1]
  /** The keys whose node indexes are the arguments of `make`. */
  keys: string[]
  /** The function, and how many nodes the graph had when it was made. */
  made?: [size: number, run: BatchFunction] | undefined
}

export interface GraphNode extends Omit<Settings, 'deps' | 'lazy'>, Wiring {
  /** The node's position in the order of definition, and so in a call's array of values. */
  index: number
  /**
   * The names by which `fn` knows its dependencies. They lack the prefix that an include adds to
   * `deps`.
   */
  names: readonly string[]
  /** If `fn` takes one argument for each dependency, the position of each in `deps`. */
  inputs: readonly number[] | undefined
  fn: NodeFunction
  /** An async graph reads this anew for each run, so a test can stand in for it. */
  step: Step
  /** Calls `fn`, and throws if it sees it read a dependency that it does not have. */
  watch(fn: NodeFunction, params: unknown, deps: Values, ...context: [NodeContext?]): unknown
  /** An identity that all copies of a node share, so that including it twice is no duplicate. */
  origin: object
  /** The only parameters that its function reads, where the compiler could tell. */
  reads?: readonly string[] | undefined
  /** Identifies the node's source, whatever a later tool does to its text. */
  sourceHash?: SourceHash | undefined
  isCompiled?: boolean
  batch?: Batch | undefined
  /** The node's bit in the masks that `batch` takes. */
  bit: number
  loop?: LoopEntry | undefined
  /**
   * Caches the order of the last list of keys that ended in this node: at 0 the full order, and at
   * 1 its eager part.
   */
  planned: ([keys: readonly string[], order: readonly GraphNode[]] | undefined)[]
}

export type Nodes = Map<string, GraphNode>

/** A registered symbol, so that two copies of the package can use each other's graphs. */
export const INTERNALS: unique symbol = /* @__PURE__ */ Symbol.for('unplugin-formula/graph')

/** Which node threw each error. A graph that is compiled to plain functions writes here too. */
export const CULPRITS: unique symbol = /* @__PURE__ */ Symbol.for('formula.failedNode')
export type Culprits = { [CULPRITS]?: WeakMap<object, string> }

export const blame = (error: unknown, key: string, known?: readonly unknown[]): unknown => {
  // An error in `known` came from a lazy dependency, and stays attributed to that dependency.
  if (!known?.includes(error)) {
    ;((globalThis as Culprits)[CULPRITS] ??= new WeakMap()).set(Object(error), key)
  }
  return error
}

/**
 * Whether any of these nodes has a lazy dependency. Its value may hold that, so any later node may
 * call it.
 */
export const mayCallLazy = (order: readonly GraphNode[]): boolean => order.some((node) => node.lazy)

export const fail = (message: string): never => {
  throw Error(message)
}

export const quote = (key: unknown): string => `"${String(key)}"`

export const isGiven = (results: Values | undefined, key: string): boolean =>
  !!results && Object.hasOwn(results, key)

/** Assigning to `__proto__` would set the prototype. */
export const put = (target: Values, key: string, value: unknown): unknown =>
  key === '__proto__'
    ? Object.defineProperties(target, Object.getOwnPropertyDescriptors({ [key]: value }))
    : (target[key] = value)

export const pick = (nodes: Nodes, keys: readonly string[], values: readonly unknown[]): Values => {
  const picked: Values = {}
  for (const key of keys) put(picked, key, values[nodes.get(key)!.index])
  return picked
}

/** The dependencies that run before the node does. */
export const eagerDeps = ({ deps, lazy }: GraphNode): readonly string[] =>
  lazy ? deps.filter((key) => !lazy.includes(key)) : deps

export const paramsOf = (
  nodes: Nodes,
  { feed }: GraphNode,
  params: unknown,
  values: readonly unknown[],
): unknown => (feed ? values[nodes.get(feed)!.index] : params)

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'

export const areSameKeys = (one: readonly string[], other: readonly string[]): boolean =>
  one.length === other.length && one.every((key, i) => key === other[i])

/** The keys whose values a node's function takes, in its order. A `feed` is not among them. */
export const inputKeys = ({ deps, names, inputs }: GraphNode): readonly string[] =>
  inputs?.map((place) => deps[place]!) ?? deps.slice(0, names.length)

export function stepOf(nodes: Nodes, node: GraphNode): Step {
  const { names, inputs, lazy, watch } = node
  const keys = inputKeys(node)
  const isLazy = keys.map((key) => lazy?.includes(key))
  /** Found on the first run, since a dependency may be defined later. */
  let indexes: number[] | undefined
  const input = (i: number, values: readonly unknown[], demand?: Demand) =>
    isLazy[i] ? () => demand!(keys[i]!) : values[indexes![i]!]
  // Most nodes have few inputs, and are spared a list of them.
  const count = inputs?.length
  return (fn, params, values, _, context, demand) => {
    indexes ??= keys.map((key) => nodes.get(key)!.index)
    if (count === 0) return fn(params)
    if (count === 1) return fn(params, input(0, values, demand))
    if (count === 2) return fn(params, input(0, values, demand), input(1, values, demand))
    if (inputs) return fn(params, ...keys.map((_, i) => input(i, values, demand)))
    const byName: Values = {}
    for (let i = 0; i < names.length; i++) put(byName, names[i]!, input(i, values, demand))
    return context ? watch(fn, params, byName, context) : watch(fn, params, byName)
  }
}

/**
 * Runs a node, and its fallback if it fails: in plain, bound and live graphs alike. `mayFallBack`
 * hears of the failure first. With a `context` the graph is async, and a rejection is a failure too.
 */
export function runNode(
  node: GraphNode,
  params: unknown,
  values: readonly unknown[],
  demand: Demand | undefined,
  mayFallBack?: (error: unknown) => boolean,
  context?: NodeContext,
): unknown {
  const { step, fn, index, fallback } = node
  if (!fallback) return step(fn, params, values, index, context, demand)
  const recover = (error: unknown) => {
    if (mayFallBack?.(error) === false) throw error
    return fallback(error, params)
  }
  try {
    const value = step(fn, params, values, index, context, demand)
    return context && isThenable(value) ? Promise.resolve(value).catch(recover) : value
  } catch (error) {
    return recover(error)
  }
}
