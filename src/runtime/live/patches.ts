import { lateReads, mayHoldCode } from '../graphs/late.js'
import { fail, put, quote, type Values } from '../graphs/node.js'
import { findAliases, joinAliases } from './aliases.js'
import { checkType } from './arguments.js'
import { commit } from './commit.js'
import { byRank } from './dispose.js'
import { describeLosses, restoreValue } from './exact.js'
import { getGraphHash, getSourceHash } from './hashes.js'
import { force, inputOf, noteCall, track, write } from './mark.js'
import { assignInput } from './mutation.js'
import { isData, isSame } from './paths.js'
import { expire, isLoading, pull } from './pull.js'
import { addRecorder } from './recorders.js'
import { cellOf } from './scope.js'
import { ABSENT, IDLE, READY, type Cell, type Scope, type Source } from './state.js'
import type { Alias, Entry, Patch } from './types.js'

const VERSION = 1

const isFresh = (cell: Cell) => !cell.stale && cell.status === READY

function entryOf(source: Source): Entry | undefined {
  const { node, value } = source
  if (!node) return { key: source.key!, ...(value !== ABSENT && { value }) }
  if (!isFresh(source) || !source.storable) return undefined
  const { expires } = source
  const reads = [...(node.reads ?? source.reads!)]
  const calls = source.calls && [...source.calls.keys()].map(({ key }) => key)
  return {
    key: node.key,
    value,
    reads,
    ...(calls && { calls }),
    ...(expires! >= 0 && { expires: expires! }),
  }
}

/** Lists the entries, and as `given` whatever else their values came from. */
function encode(scope: Scope, entries: Map<Source, Entry | undefined>): Patch {
  const params: Entry[] = []
  const nodes: Entry[] = []
  const all = new Set(entries.keys())
  for (const source of all) {
    const isGiven = !entries.has(source)
    const entry = isGiven ? entryOf(source) : entries.get(source)
    if (!entry) continue
    const exact = 'value' in entry && describeLosses(entry.value)
    const list = source.node ? nodes : params
    list.push({ ...entry, ...(exact && { exact }), ...(isGiven && { given: true }) })
    if (isGiven || !source.node) continue
    for (const dep of source.eagerDeps) all.add(dep)
    for (const key of entry.calls ?? []) all.add(scope.cells[key]!)
    for (const name of entry.reads!) if (name !== null) all.add(inputOf(scope, name))
  }
  const graph = scope.hub.graph.nodes
  const sources: Record<string, string> = {}
  for (const { key, given } of nodes) if (!given) put(sources, key, getSourceHash(graph.get(key)!))
  const readsNames = nodes.some(({ reads, given }) => !given && reads!.includes(null))
  const names = readsNames && { names: listParameterNames(scope, params) }
  const aliases = findAliases({ params, nodes })
  return {
    version: VERSION,
    graph: getGraphHash(graph),
    params,
    nodes,
    sources,
    ...names,
    ...(aliases.length > 0 && { aliases }),
  }
}

/** The names of the parameters of `scope` once the entries in `params` are applied. */
function listParameterNames(scope: Scope, params: Entry[]): string[] {
  const names = new Set(Object.keys(scope.params))
  for (const entry of params) {
    if ('value' in entry) names.add(entry.key)
    else names.delete(entry.key)
  }
  return [...names].sort()
}

const entriesOf = (sources: Source[]) => new Map(sources.map((source) => [source, entryOf(source)]))

export function snapshot(scope: Scope): Patch {
  const inputs = Object.keys(scope.params).map((name) => inputOf(scope, name))
  return encode(scope, entriesOf([...inputs, ...scope.list]))
}

export function onPatch(scope: Scope, listener: (patch: Patch, inverse: Patch) => unknown) {
  checkType(listener, 'function', 'listener')
  const { hub, ends } = scope
  let before = new Map<Source, Entry | undefined>()
  const revisions = new Map<Source, number>()
  const job = () => {
    const cells = [...before.keys()].filter((source) => source.node) as Cell[]
    // Values that were computed before are computed again now. Otherwise a receiver of the patch
    // would have to run the nodes.
    const held = cells.filter((cell) => cell.status !== IDLE)
    for (const cell of held) if (cell.stale) expire(cell)
    held.forEach(pull)
    if (held.some(isLoading)) return
    const old = before
    const now = entriesOf([...old.keys()])
    before = new Map()
    for (const [input, revision] of revisions) {
      if (input.revision !== revision) old.set(input, { ...old.get(input)!, mutated: true })
    }
    revisions.clear()
    const isNew = ([source, entry]: [Source, Entry | undefined]) => {
      const was = old.get(source)
      if (!entry || !isSame(was, entry)) return entry
      return !Object.is(was!.value, entry.value) || 'value' in was! !== 'value' in entry
    }
    if ([...now].some(isNew)) listener(encode(scope, now), encode(scope, old))
  }
  const record = (source: Source) => {
    // A cell that is already recorded counts even if it is no longer storable, since the patch may
    // be waiting for it.
    if (source.node && !source.storable && !before.has(source)) return
    if (!source.node && !before.has(source)) revisions.set(source, source.revision)
    if (!before.has(source)) before.set(source, entryOf(source))
    hub.queue.add(job)
  }
  const removeRecorder = addRecorder(scope, record)
  const stop = () => {
    removeRecorder()
    hub.queue.delete(job)
    ends.delete(stop)
  }
  ends.add(stop)
  return stop
}

/** Whether a value may go on reading the parameters or lazy dependencies of the run that made it. */
function isTied({ node }: Cell, value: unknown): boolean {
  return (lateReads(node).length > 0 || !!node.lazy) && mayHoldCode(value)
}

/** `lostType` is the type of a part of `value` that did not survive serialization. */
type DecodedEntry = Entry & { lostType?: string | undefined }

/**
 * Checks all of a snapshot or patch before it changes anything. `openParams` are the parameters
 * passed to `open`, which replace stored ones that cannot be restored.
 */
export function apply(scope: Scope, data: Patch, openParams: Values = {}): void {
  const { version, graph, params, nodes, sources, names, aliases = [] } = data ?? {}
  const refuse = (cause: string) => fail(`Refused a snapshot or patch: ${cause}`)
  const isList = <Item>(list: Item[] | undefined, isItem: (item: Item) => unknown) =>
    Array.isArray(list) && [...list].every(isItem)
  const isNode = (entry: Entry) =>
    scope.hub.graph.nodes.has(entry?.key) &&
    isList(entry.calls ?? [], (key) => scope.hub.graph.nodes.get(entry.key)!.lazy?.includes(key)) &&
    typeof (entry.expires ?? 0) === 'number' &&
    isList(entry.reads, (name) => name === null || typeof name === 'string')
  if (version !== VERSION) refuse(`its version is ${version}, not ${VERSION}`)
  if (graph !== getGraphHash(scope.hub.graph.nodes)) refuse('it is from a different graph')
  if (!isList(params, (entry) => typeof entry?.key === 'string') || !isList(nodes, isNode)) {
    refuse('it is malformed')
  }

  const isStringList = (list: string[]) => isList(list, (item) => typeof item === 'string')
  const isAlias = (alias: Alias) => isList(alias, isStringList) && alias.length === 2
  if (!isData(sources ?? {}) || !isStringList(names ?? []) || !isList(aliases, isAlias)) {
    refuse('it is malformed')
  }

  const decode = (entry: Entry): DecodedEntry =>
    entry.exact
      ? { ...entry, ...restoreValue(entry.value, entry.exact, () => refuse('it is malformed')) }
      : { ...entry }
  const decodedParams = params.map(decode)
  for (const { key, given, lostType, mutated } of decodedParams) {
    if (mutated) {
      refuse(
        `the parameter ${quote(key)} was mutated in place, so its earlier value is lost. Set a new object.`,
      )
    }
    if (!lostType || given || key in openParams) continue
    refuse(
      `the parameter ${quote(key)} cannot be restored, because its ${lostType} did not survive ` +
        "serialization. Pass the parameter to open, or revive the entry's value.",
    )
  }
  const entries = new Map(nodes.map((entry) => [cellOf(scope, entry.key), decode(entry)]))
  let fits = true
  /** The receiver's own object replaces an equal copy, so that aliases refer to it. */
  const compareGiven = (entry: DecodedEntry, ownValue: unknown) => {
    if (isSame(ownValue, entry.value)) entry.value = ownValue
    else fits = false
  }
  for (const entry of decodedParams) {
    if (entry.given && !entry.lostType)
      compareGiven(entry, entryOf(inputOf(scope, entry.key))!.value)
  }
  for (const [cell, entry] of entries) {
    if (entry.given && !entry.lostType) compareGiven(entry, cell.value)
  }
  joinAliases({ params: decodedParams, nodes: [...entries.values()] }, aliases)

  /** The parameters whose stored value cannot be compared with the receiver's. */
  const unverifiedNames = new Set<string | null>()
  for (const entry of decodedParams) {
    if (entry.lostType) unverifiedNames.add(entry.key)
    else if (entry.given) continue
    else if ('value' in entry) assignInput(inputOf(scope, entry.key), entry.value)
    else write(inputOf(scope, entry.key), ABSENT)
  }
  if (names && !isSame(names, listParameterNames(scope, []))) unverifiedNames.add(null)
  // If the patch was made from other inputs than this graph has, its values would be wrong, so the
  // nodes must run.
  if (!fits) return
  /** The cells whose stored value is not used, nor that of any dependent. */
  const skipped = new Set<Cell>()
  for (const cell of [...entries.keys()].sort(byRank)) {
    const { given, value, reads, expires, calls = [], lostType } = entries.get(cell)!
    if (lostType) skipped.add(cell)
    // The sender's value has changed, so the receiver's is out of date.
    if (lostType && !given && cell.storable) force(cell)
    const called = calls.map((key) => scope.cells[key]!)
    // A dependency that the patch leaves out had failed, and the node had caught that.
    if (given || !cell.storable || !called.every((dep) => entries.has(dep))) continue
    const inputs = [...cell.deps, ...called]
    // Data that was stored without `sources` has no hash to compare.
    const isOtherFormula =
      sources && sources[cell.key] !== getSourceHash(scope.hub.graph.nodes.get(cell.key)!)
    const hasUnverifiedInput =
      reads!.some((name) => unverifiedNames.has(name)) || inputs.some((dep) => skipped.has(dep))
    if (isOtherFormula || hasUnverifiedInput || isTied(cell, value)) skipped.add(cell)
    if (skipped.has(cell) || !inputs.every(isFresh)) continue
    force(cell)
    track(cell, new Set(reads))
    cell.calls = cell.node.lazy && new Map()
    for (const dep of called) noteCall(cell, cell.calls!, dep)
    commit(cell, (cell.status = READY), value)
    cell.stale = cell.shared = false
    // JSON writes `null` for an endless `ttl`.
    cell.expires = expires === null ? Infinity : expires
  }
}
