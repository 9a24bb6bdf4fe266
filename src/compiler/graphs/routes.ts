// Chooses the straight-line functions of a graph, and which of them holds the one copy of each body.
import type { Node } from 'oxc-parser'
import type { SourceFile } from '../source-file.js'
import type { StaticGraph, StaticNode } from './analyse.js'
import { constantKey, resolve } from './constants.js'
import { packagePath } from './factories.js'
import type { Inliner } from './inline.js'
import { walkFrom } from './order.js'
import { cellsOf } from './parameters.js'

/** One function that computes a key, a list of keys, or a key for each row of a table. */
export interface Route {
  targets: StaticNode[]
  /** The nodes that always run, in order. */
  order: StaticNode[]
  /** `order` and the nodes that only a lazy dependency may run, dependencies first. */
  reach: StaticNode[]
  /** The nodes whose bodies are copied into the route. The others are called. */
  inlined: Set<StaticNode>
}

export interface Loop extends Route {
  /** The parameters that each node reads. */
  cells: Map<StaticNode, string[]>
  mayBeBound: boolean
}

export interface Routes {
  get: Route[]
  getMany: Route[]
  loops: Loop[]
  /** Whether each literal key and list that the file asks for has a route. */
  servesAllRequests: boolean
}

/** V8 inlines about this many small functions into one. Beyond that, batches are quicker. */
export const MAX_CALLS = 24
/**
 * The longest route, in characters, that stays under the 60 kB of bytecode which V8 will optimise.
 */
const MAX_LENGTH = { native: 60_000, overloaded: 12_000 }
/**
 * The size of extra routes is counted in nodes. Each costs the nodes that it repeats, plus this
 * much.
 */
const ROUTE_COST = 4
/**
 * The budget for extra routes: for keys that the file asks for, and for keys that other files
 * might.
 */
const ALLOWANCE = { asked: 100, guessedPerNode: 1 / 8 }
/** Limits how many routes are tried, since each attempt walks the graph. */
const MAX_ATTEMPTS = 32
/** The nodes behind a lazy dependency call one another, so a long chain would overflow the stack. */
const MAX_LAZY_REACH = 500

export function chooseRoutes(
  graph: StaticGraph,
  file: SourceFile,
  inliner: Inliner,
  mayInline: boolean,
): Routes {
  const { nodes, edges, eagerEdges, requests, uses } = graph
  const routes: Routes = { get: [], getMany: [], loops: [], servesAllRequests: false }
  if (graph.isAsync || graph.inclusions.length > 0) return routes
  const at = (indexes: number[]) => indexes.map((index) => nodes[index]!)
  const routed = new Set<StaticNode>()
  const copied = new Set<Node>()
  let [spent, attempts] = [0, 0]

  /** `starts` give the order, where that is not the depth-first one of the targets. */
  const route = (targets: number[], allowance: number, starts = targets): Route | undefined => {
    if (attempts++ >= MAX_ATTEMPTS) return undefined
    const reach = at(walkFrom(edges, starts).order)
    const callers = reach.filter(({ lazy }) => lazy.size > 0)
    // Only the runtime applies a fallback and remembers a lazy dependency's error, so such nodes
    // get no route.
    if (reach.some(({ options }) => options.has('fallback'))) return undefined
    if (!callers.every((node) => inliner.onlyCallsLazy(node))) return undefined
    if (callers.length > 0 && reach.length > MAX_LAZY_REACH) return undefined

    const fresh = reach.filter(
      (node) => mayInline && inliner.accepts(node) && !copied.has(node.fn!),
    )
    const inlined = new Set(new Map(fresh.map((node) => [node.fn, node])).values())
    const length = [...inlined].reduce((sum, { fn }) => sum + fn!.end - fn!.start, 0)
    const cost = routed.size && ROUTE_COST + reach.filter((node) => routed.has(node)).length
    if (length > MAX_LENGTH[inliner.overloads ? 'overloaded' : 'native']) return undefined
    if (reach.length - inlined.size > Math.max(MAX_CALLS, inlined.size)) return undefined
    if (cost > 0 && spent + cost > allowance) return undefined
    spent += cost
    for (const node of reach) routed.add(node)
    for (const { fn } of inlined) copied.add(fn!)
    return { targets: at(targets), order: at(walkFrom(eagerEdges, starts).order), reach, inlined }
  }

  // A table comes first, as it has the most to gain from the copy.
  for (const [target, mayBeBound] of tablesOf(graph, file)) {
    const byDefinition = walkFrom(edges, [target]).order.sort((a, b) => a - b)
    const cells = new Map(at(byDefinition).map((node) => [node, cellsOf(node.fn, file.scopes)!]))
    const fits = [...cells].every(([{ lazy }, names]) => names && lazy.size === 0)
    const found = fits && route([target], ALLOWANCE.asked, byDefinition)
    if (found) routes.loops.push({ ...found, cells, mayBeBound })
  }

  const asked = new Map(
    requests.map((request) => [`${request.method} ${request.targets}`, request]),
  )
  for (const { method, targets } of asked.values()) {
    const found = route(targets, ALLOWANCE.asked)
    if (found) routes[method as 'get' | 'getMany'].push(found)
  }
  routes.servesAllRequests = routes.get.length + routes.getMany.length === asked.size

  if (!mayBeAskedAnything(graph)) return routes
  const isFirst = routes.get.length === 0 && uses.escapes
  for (const [place, end] of endsOf(graph).entries()) {
    const allowance =
      isFirst && place === 0 ? ALLOWANCE.asked : nodes.length * ALLOWANCE.guessedPerNode
    const found = !asked.has(`get ${end}`) && route([end], allowance)
    if (found) routes.get.push(found)
  }
  return routes
}

/** Whether `get` or `getMany` may be called with keys that the file does not show. */
export function mayBeAskedAnything({ uses, requests }: StaticGraph): boolean {
  const asks = uses.queries.filter(({ method }) => method.startsWith('get'))
  return uses.escapes || uses.isDetached || asks.length > requests.length
}

/** The nodes that nothing depends on, the last first. Other modules most often ask for these. */
function endsOf({ edges, order }: StaticGraph): number[] {
  const needed = new Set(edges.flat())
  return order.filter((index) => !needed.has(index)).reverse()
}

/** The nodes that the file tabulates, each with whether it does so on a bound reader. */
function tablesOf(graph: StaticGraph, { scopes }: SourceFile): Map<number, boolean> {
  const tables = new Map<number, boolean>()
  const { takers, defines } = graph.uses
  const argumentsOf = (node: Node, name: string) =>
    node.type === 'CallExpression' && packagePath(node.callee, scopes) === `graph ${name}`
      ? node.arguments
      : []
  for (const node of takers.size > 0 ? scopes.nodes : []) {
    const [given, keyNode] = argumentsOf(node, 'tabulate')
    if (!given) continue
    const readers = new Set([resolve(given, scopes)])
    for (const reader of readers) {
      const [inner] = argumentsOf(reader, 'bind')
      if (inner) readers.add(resolve(inner, scopes))
    }
    if (![graph.creation, ...defines].some((call) => readers.has(call))) continue
    const key = constantKey(keyNode, scopes)?.key
    for (const index of key === undefined ? endsOf(graph) : [graph.indexes.get(key)]) {
      if (index !== undefined) tables.set(index, tables.get(index) || readers.size > 1)
    }
  }
  // The last node has the longest route, as a rule.
  return new Map([...tables].sort(([a], [b]) => b - a))
}
