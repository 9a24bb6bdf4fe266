import { closest, distance } from 'fastest-levenshtein'
import type { CallExpression, Node } from 'oxc-parser'
import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js'
import type { SourceFile } from '../source-file.js'
import { lineStarts, positionAt } from '../syntax/lines.js'
import { constantKey, constantKeys, quoted, staticName, type KeyUse } from './constants.js'
import { readDefinition, readInclusion } from './definition.js'
import type { Definition, Inclusion, Obstacle } from './definition.js'
import { factoryOf, PACKAGE, type Factory } from './factories.js'
import { walkFrom, type Edges } from './order.js'
import { IN_FILE, IN_FUNCTION, IN_TRY, Regions } from './regions.js'
import { findUses, type Uses } from './uses.js'

export type StaticNode = Definition & { key: string }

/** A graph as far as the text of its file shows it. */
export interface StaticGraph extends Factory {
  /** The variable that first holds it. */
  name: string | undefined
  creation: CallExpression
  /** Every call of `define`, with a known key or not. */
  definitions: Definition[]
  inclusions: Inclusion[]
  /** The call of `define` or `include` that completes it. */
  last: CallExpression | undefined
  uses: Uses
  /** The first definition of each known key. */
  nodes: StaticNode[]
  indexes: Map<string, number>
  /** Without those to included nodes. */
  edges: Edges
  /** Without those to lazy dependencies too. */
  eagerEdges: Edges
  /** The indexes of all nodes, dependencies first. */
  order: number[]
  /** What the file itself asks of `get` and `getMany` by literal keys. */
  asked: { method: string; keys: KeyUse[] }[]
  /** Those whose keys are all its own, as node indexes. */
  requests: { method: string; targets: number[] }[]
  /** Why it is not compiled. It is, where this is absent and no diagnostic is an error. */
  obstacle: Obstacle | undefined
  diagnostics: Diagnostic[]
}

/** What the graphs of one file share. */
interface Analysis {
  file: SourceFile
  regions: Regions
  /** Whether a `define` that belongs to no known graph may define this key. */
  isDefinedAstray(key: string): boolean
  lineOf(node: Node): number
  suggest(key: string, names: Iterable<string>): string
}

/** Each suggestion reads every key, so a file of nothing but mistakes gets only so many. */
const MAX_SUGGESTIONS = 20

/** The graphs that a file creates, in source order. It need not be marked, and is not run. */
export function analyseGraphs(file: SourceFile): StaticGraph[] {
  if (!file.code.includes(PACKAGE)) return []
  const { scopes } = file
  const isComponent = !!file.dialect.component
  const calls = scopes.nodes.filter((node) => node.type === 'CallExpression')
  const found = calls.flatMap((creation) => {
    const factory = creation.arguments.length === 0 && factoryOf(creation.callee, scopes)
    return factory ? [{ creation, factory, uses: findUses(creation, scopes, isComponent) }] : []
  })

  // An included graph is left as it is, so no node can be added to it there.
  const includes = new Set<Node>(found.flatMap(({ uses }) => uses.includes))
  for (const { uses } of found) {
    uses.handovers = uses.handovers.filter((node) => !includes.has(node.parent!))
  }

  const followed = new Set(found.flatMap(({ uses }) => uses.defines))
  const strayKeys = new Set(
    calls
      .filter((call) => !followed.has(call) && staticName(call.callee, scopes) === 'define')
      .map((call) => constantKey(call.arguments[0], scopes)?.key),
  )
  let starts: number[] | undefined
  let suggestions = 0
  const analysis: Analysis = {
    file,
    regions: new Regions(),
    isDefinedAstray: (key) => strayKeys.has(key) || strayKeys.has(undefined),
    lineOf: (node) => positionAt((starts ??= lineStarts(file.code)), node.start).line + 1,
    suggest(key, names) {
      if (suggestions++ >= MAX_SUGGESTIONS) return ''
      const near: string | undefined = closest(key, [...names])
      const isSlip =
        near !== undefined && distance(key, near) <= Math.max(key.length, near.length) / 2
      return isSlip ? `Did you mean ${quoted(near)}? ` : ''
    },
  }
  return found.map(({ creation, factory, uses }) => analyse(creation, factory, uses, analysis))
}

function analyse(
  creation: CallExpression,
  factory: Factory,
  uses: Uses,
  analysis: Analysis,
): StaticGraph {
  const { file, regions } = analysis
  const diagnostics: Diagnostic[] = []
  const home = regions.of(creation)
  const definitions = uses.defines.map((call) => readDefinition(call, file.scopes, diagnostics))
  const inclusions = uses.includes.map(readInclusion)
  const additions = [...definitions, ...inclusions].sort((a, b) => a.call.end - b.call.end)
  const isCertain = ({ call }: Definition) => regions.of(call) === home

  const nodes: StaticNode[] = []
  const indexes = new Map<string, number>()
  for (const definition of definitions) {
    const { key, call } = definition
    if (key === undefined) continue
    const first = nodes[indexes.get(key) ?? -1]
    if (!first) indexes.set(key, nodes.push({ ...definition, key }) - 1)
    else if (isCertain(first) && isCertain(definition)) {
      const values = { key: quoted(key), line: analysis.lineOf(first.call.arguments[0]!) }
      diagnostics.push(diagnostic('graph-duplicate-key', call.arguments[0]!, values))
    }
  }

  const edges = nodes.map(({ deps }) => deps.flatMap(({ key }) => indexes.get(key) ?? []))
  const all = [...nodes.keys()]
  const graph: StaticGraph = {
    ...factory,
    name: uses.name,
    creation,
    definitions,
    inclusions,
    last: additions.at(-1)?.call,
    uses,
    nodes,
    indexes,
    edges,
    eagerEdges: edges.map((list, at) =>
      list.filter((dep) => !nodes[at]!.lazy.has(nodes[dep]!.key)),
    ),
    order: walkFrom(edges, all).order,
    asked: [],
    requests: [],
    obstacle: findObstacle(creation, additions, uses, regions),
    diagnostics,
  }

  // Nodes under a condition may never exist together, so their cycle may be none.
  const certainEdges = edges.map((list, index) => (isCertain(nodes[index]!) ? list : []))
  const { cycle } = walkFrom(certainEdges, all)
  if (cycle) reportCycle(graph, cycle)
  if (!graph.obstacle) checkDependencies(graph, analysis)
  if (!graph.obstacle) readRequests(graph, analysis)
  if (graph.obstacle) {
    const { node, cause } = graph.obstacle
    diagnostics.push(diagnostic('graph-not-compiled', node, { cause }))
  }
  return graph
}

function findObstacle(
  creation: CallExpression,
  additions: Inclusion[],
  { reassigned, handovers }: Uses,
  regions: Regions,
): Obstacle | undefined {
  if (reassigned) return { cause: 'the variable that holds it is assigned to', node: reassigned }
  const home = regions.of(creation)
  for (const { call, obstacle } of additions) {
    const node = call.arguments[0] ?? call
    const places = regions.between(call, home)
    if (places.includes(IN_FILE)) return { cause: `it is created ${home.place}`, node: creation }
    if (places.length > 0) return { cause: `a node is defined ${places[0]}`, node }
    if (obstacle) return obstacle
  }
  const last = additions.at(-1)
  const early = handovers.find(
    (node) =>
      (!last || node.end < last.call.end) && !regions.between(node, home).includes(IN_FUNCTION),
  )
  if (early) return { cause: 'it is passed to other code before it is complete', node: early }
  return last ? undefined : { cause: 'no node is defined where it is created', node: creation }
}

function reportCycle({ nodes, diagnostics }: StaticGraph, cycle: number[]): void {
  const keys = cycle.map((index) => nodes[index]!.key)
  const closing = nodes[cycle.at(-1)!]!.deps.find(({ key }) => key === keys[0])!
  const path = [...keys, closing.key].map(quoted).join(' -> ')
  diagnostics.push(diagnostic('graph-cycle', closing.node, { path }))
}

function mayBeDefinedElsewhere(key: string, uses: Uses, analysis: Analysis): boolean {
  return uses.handovers.length > 0 || (uses.escapes && analysis.isDefinedAstray(key))
}

function checkDependencies(graph: StaticGraph, analysis: Analysis): void {
  const { indexes, uses } = graph
  for (const [index, { key: dependent, deps, isInferred }] of graph.nodes.entries()) {
    for (const dep of deps) {
      const { key, node } = dep
      const target = indexes.get(key)
      if (target === undefined && graph.inclusions.length > 0) continue
      if (target !== undefined) {
        const { isNumber } = graph.nodes[target]!
        if (isInferred && node.type === 'Property') dep.isNumber = isNumber
        if (!!dep.isNumber !== isNumber) {
          graph.obstacle ??= { cause: `the key ${key} is both a number and a string`, node }
        }
        if (!graph.isFimbul || target <= index) continue
        const values = { key: quoted(dependent), dependency: quoted(key) }
        graph.diagnostics.push(diagnostic('graph-dependency-later', node, values))
        continue
      }
      const others = function* () {
        for (const name of indexes.keys()) if (name !== dependent) yield name
      }
      const suggestion = analysis.suggest(key, others())
      if (graph.isFimbul || !mayBeDefinedElsewhere(key, uses, analysis)) {
        const values = { key: quoted(key), suggestion }
        graph.diagnostics.push(diagnostic('graph-unknown-key', node, values))
      } else {
        const hint = suggestion && ` (${suggestion.trim()})`
        graph.obstacle ??= { cause: `${quoted(key)} is left for other code to define${hint}`, node }
      }
    }
  }
}

function readRequests(graph: StaticGraph, analysis: Analysis): void {
  const { indexes, uses } = graph
  const { file, regions } = analysis
  const keysOf = ({ method, call }: Uses['queries'][number]): KeyUse[] => {
    const [node] = call.arguments
    if (method === 'getMany' || method === 'plan') return constantKeys(node, file.scopes) ?? []
    const key = constantKey(node, file.scopes)
    return key && (method === 'get' || method === 'has') ? [key] : []
  }
  const tests = uses.queries.filter(({ method }) => method === 'has')
  const tested = new Set(tests.flatMap(keysOf).map(({ key }) => key))

  for (const query of uses.queries) {
    const { method, call } = query
    const keys = keysOf(query)
    const targets = keys.flatMap(({ key, isNumber }) => {
      const index = indexes.get(key)
      return index !== undefined && graph.nodes[index]!.isNumber === isNumber ? index : []
    })
    if (method.startsWith('get') && keys.length > 0) {
      graph.asked.push({ method, keys })
      if (targets.length === keys.length) graph.requests.push({ method, targets })
    }
    for (const { key, node } of keys) {
      if (indexes.has(key) || tested.has(key) || graph.inclusions.length > 0) continue
      // The failure may be expected, or the call may come after another module adds the node.
      const places = regions.between(call, regions.of(graph.creation))
      const maySucceed =
        places.includes(IN_TRY) ||
        (uses.escapes && places.includes(IN_FUNCTION)) ||
        mayBeDefinedElsewhere(key, uses, analysis)
      const values = { key: quoted(key), suggestion: analysis.suggest(key, indexes.keys()) }
      const code = maySucceed ? 'graph-key-not-shown' : 'graph-unknown-key'
      graph.diagnostics.push(diagnostic(code, node, values))
    }
  }
}
