import { install, rejectFormat, type Compiled, type Definition } from './compiled.js'
import { included, renamed } from './include.js'
import { checkResult, type CallInputs } from './missing-parameters.js'
import { fail, INTERNALS, pick, quote, stepOf } from './node.js'
import type { Batch, GraphNode, NodeFunction, Nodes, Settings, Values } from './node.js'
import { orderOf, type NotFound } from './order.js'
import type { Planner } from './planner.js'
import { createBlame } from './program-blame.js'
import type { GraphDescription, IncludeOptions, RunOptions } from './types.js'
import { NO_LIST, watcherOf } from './watch.js'

export { included, INTERNALS, type Compiled }

/** What the package's other entries may know of a graph. */
export interface Internals {
  /** In the order of definition. It grows when the graph is extended. */
  nodes: Nodes
  isAsync: boolean
  /** Set by the Fimbul entries: every entry of `results` is used as it is, with no checks. */
  usesRawResults?: boolean
  /**
   * The nodes that `keys` need, dependencies first; with `isEager`, not those needed only lazily.
   * Throws for an unknown key or a cycle.
   */
  order(keys: readonly string[], results?: Values, isEager?: boolean): readonly GraphNode[]
}

export interface UntypedGraph {
  [INTERNALS]: Internals
  /** The compiler sets `isLast` on the call that completes a graph. */
  define(
    key: string,
    fn: NodeFunction | Definition,
    options?: readonly string[] | Settings,
    isLast?: boolean,
  ): UntypedGraph
  include(other: UntypedGraph, options?: IncludeOptions, isLast?: boolean): UntypedGraph
  has(key: string): boolean
  get(key: string, params: unknown, results?: Values, options?: RunOptions): unknown
  getMany(keys: readonly string[], params: unknown, results?: Values, options?: RunOptions): unknown
  plan(keys: readonly string[]): string[]
  describe(): GraphDescription
}

/** Makes a call's result. `values` and `failures` are by node index. */
export type Finish = (
  values: readonly unknown[],
  nodes: Nodes,
  failures: readonly unknown[],
  inputs: CallInputs,
) => unknown

/** Runs what `keys` need, and gives what `finish` makes of the values, held by node index. */
export type Evaluate = (
  internals: Internals,
  keys: readonly string[],
  finish: Finish,
  params: unknown,
  results: Values | undefined,
  options: RunOptions | undefined,
) => unknown

type Request = Parameters<Evaluate> extends [Internals, ...infer Rest] ? Rest : never

export const readerOf = (
  ask: (...request: Request) => unknown,
): Pick<UntypedGraph, 'get' | 'getMany'> => ({
  get(key, params, results, options) {
    const finish: Finish = (values, nodes, _, inputs) => {
      const value = values[nodes.get(key)!.index]
      checkResult(key, value, inputs)
      return value
    }
    return ask([key], finish, params, results, options)
  },
  getMany(keys, params, results, options) {
    // The caller may change its list while the nodes run.
    const asked = [...keys]
    const finish: Finish = (values, nodes, _, inputs) => {
      for (const key of asked) checkResult(key, values[nodes.get(key)!.index], inputs)
      return pick(nodes, asked, values)
    }
    return ask(asked, finish, params, results, options)
  },
})

/** `SyncPlanner` is absent for an async graph, which then does not carry its code. */
export function assemble(
  evaluate: Evaluate,
  SyncPlanner: typeof Planner | undefined,
  missing: NotFound,
  compiled?: Compiled,
): UntypedGraph {
  const nodes: Nodes = new Map()
  /** The nodes that the compiler saw. Other code may define more between them. */
  const own: GraphNode[] = []
  const { v3: program, isOpen } = compiled ?? {}
  for (const name in compiled) if (name !== 'v3' && name !== 'isOpen') rejectFormat()
  const isAsync = !SyncPlanner
  let planner: Planner | undefined
  let isCompiled: boolean | undefined
  let isComposed: boolean | undefined

  const order: Internals['order'] = (keys, results, isEager) =>
    orderOf(nodes, missing, isComposed, keys, results, isEager)
  const internals = { nodes, isAsync, order }

  const general = readerOf((...request) => evaluate(internals, ...request))
  const get: UntypedGraph['get'] = (key, params, results, options) =>
    isAsync || results || options
      ? general.get(key, params, results, options)
      : (planner ??= new SyncPlanner(internals)).get(key, params)
  const getMany: UntypedGraph['getMany'] = (keys, params, results, options) =>
    isAsync || results || options
      ? general.getMany(keys, params, results, options)
      : (planner ??= new SyncPlanner(internals)).getMany(keys, params)

  const routes = { get, getMany }

  const add = (given: Partial<GraphNode>) => {
    // Every node has the same fields in the same order, which keeps an engine's reads of them quick.
    // V8 makes a dictionary of an object that gains a dozen fields after it is created.
    // prettier-ignore
    const node = Object.assign({
      index: 0, bit: 0, key: '', fn: null, step: null, feed: undefined, batch: undefined,
      loop: undefined, isCompiled: false, deps: null, names: null, inputs: undefined, watch: null,
      reads: undefined, lazy: undefined, fallback: undefined, planned: null,
    }, given, { index: nodes.size, planned: [] }) as unknown as GraphNode
    node.step = stepOf(nodes, node)
    nodes.set(node.key, node)
    planner = undefined
    return node
  }

  const complete = (isLast?: boolean) => {
    isCompiled = isLast
    if (!isCompiled) return graph
    for (const node of own) node.isCompiled = true
    const graphHash = own.find((node) => node.sourceHash)?.sourceHash
    for (const node of own) node.sourceHash ??= graphHash
    if (program) {
      const compiledRoutes = install(program, own, createBlame(nodes, own), get, getMany)
      Object.assign(graph, Object.assign(routes, compiledRoutes))
    }
    // The compiler reads one file, so a mistake that involves an included node shows only now.
    if (isComposed && !isOpen) order([...nodes.keys()])
    return graph
  }

  const graph: UntypedGraph = {
    [INTERNALS]: internals,
    define(key, given, options, isLast) {
      const settings = (Array.isArray(options) ? { deps: options } : (options ?? {})) as Settings
      // prettier-ignore
      const { deps: list, lazy, fallback, cache, dispose, duration, equals, restart, label, ...others } = settings
      const isDefinition = program !== undefined && Array.isArray(given)
      const [fn, numbered, reads = [], sourceHash] = (
        isDefinition ? given : [given, 0, 0]
      ) as Definition
      const inputs = numbered
        ? numbered.map((one) =>
            typeof one === 'number' ? own[one]!.key : ([one].flat()[0] as string),
          )
        : undefined
      const name = quote(key)
      if (nodes.has(key)) fail(`${name} already defined`)
      if (typeof fn !== 'function') fail(`${name} needs a function`)
      if (fn.length > 1 && !list && !lazy && !inputs)
        fail(`${name} takes dependencies but has no list${NO_LIST}`)
      for (const option in others) fail(`${name} has an unknown option ${quote(option)}`)
      const isInferred = inputs?.some((input) => !lazy?.includes(input))
      const deps = [...(list ?? new Set(isInferred ? inputs : []))]
      for (const dep of lazy ?? []) if (!deps.includes(dep)) deps.push(dep)
      const watch = watcherOf(key, nodes, fn.length)
      // prettier-ignore
      const node = add({
        key, deps, names: deps, inputs: inputs?.map((input) => deps.indexOf(input)),
        fn, watch, origin: watch, reads: reads || undefined, lazy: lazy && [...lazy],
        fallback, cache, dispose, duration, equals, restart, label, sourceHash,
      })
      if (isDefinition) own.push(node)
      return complete(isLast)
    },
    include(other, options = {}, isLast) {
      const { prefix, params, replace = [], ...others } = options
      const source = other?.[INTERNALS] ?? fail('include needs a graph')
      for (const option in others) fail(`include has an unknown option ${quote(option)}`)
      for (const key of replace) if (!source.nodes.has(key)) fail(missing(key, source.nodes))
      const batches = new Map<Batch, Batch>()
      const copies = [...source.nodes.values()].flatMap((node) => {
        const copy = included(node, options)
        if (!copy) return []
        const { key, feed, batch } = copy
        const origin = params ? {} : node.origin
        if (nodes.has(key)) {
          return nodes.get(key)!.origin === origin ? [] : fail(`${quote(key)} already defined`)
        }
        // A sync node with a lazy dependency would be given promises, and an async node would give
        // one to a sync graph.
        if (isAsync ? node.lazy && !source.isAsync : source.isAsync) {
          fail(`${quote(key)} needs a graph that is ${isAsync ? 'not ' : ''}async`)
        }
        if (batch && !batches.has(batch))
          batches.set(batch, {
            make: batch.make,
            keys: batch.keys.map((one) => renamed(one, prefix)),
          })
        const reads = feed ? [] : node.reads
        return { ...copy, origin, reads, batch: batches.get(batch!), loop: undefined }
      })
      copies.forEach(add)
      isComposed = true
      return complete(isLast)
    },
    has: (key) => nodes.has(key),
    get,
    getMany,
    plan: (keys) => order(keys).map((node) => node.key),
    describe: () => ({
      compiled: !!isCompiled && [...nodes.values()].every((node) => node.isCompiled),
      nodes: [...nodes.values()].map(({ key, label, deps, lazy }) => ({
        key,
        ...(label && { label }),
        deps: [...deps],
        ...(lazy && { lazy: [...lazy] }),
      })),
    }),
  }
  // These forward to `routes`, so that a method taken before the last `define` still gets the
  // compiled code.
  if (program) {
    graph.get = (key, params, results, options) => routes.get(key, params, results, options)
    graph.getMany = (keys, params, results, options) =>
      routes.getMany(keys, params, results, options)
  }
  return graph
}
