import { fail, type GraphNode, type Values } from '../graphs/node.js'
import { follow, inputOf } from './mark.js'
import { checkCacheOption } from './options.js'
import { isStorable, rewire } from './override.js'
import { isPlain } from './paths.js'
import { unshare } from './sharing.js'
import { IDLE, type Cell, type Hub, type Scope } from './state.js'

export const DISPOSED = 'The live graph is disposed'

/** One empty list serves all cells, which keeps them close together in memory. */
const NONE: never[] = []

export function createScope(hub: Hub, params: Values, parent?: Scope): Scope {
  const scope: Scope = {
    hub,
    parent,
    children: new Set(),
    onOwnInput: parent && unshare,
    params,
    values: Array(hub.graph.nodes.size).fill(undefined),
    inputs: new Map(),
    cells: Object.create(null),
    list: [],
    ends: new Set(),
    closed: false,
  }
  parent?.children.add(scope)
  return scope
}

export function checkUsable({ closed, hub }: Scope): void {
  if (closed === true) fail(DISPOSED)
  // A node that read its own live graph would have a dependency that the graph does not know of.
  if (hub.running) fail('A node cannot use its own live graph')
}

export function cellOf(scope: Scope, key: string): Cell {
  return scope.cells[key] ?? addCells(scope, key)
}

function addCells(scope: Scope, key: string): Cell {
  const { cells } = scope
  // Passing the existing cells as overrides stops the search at them.
  for (const node of scope.hub.graph.order([key], cells))
    cells[node.key] ??= createCell(scope, node)
  return cells[key]!
}

function createCell(scope: Scope, node: GraphNode): Cell {
  const { hub, parent, cells, list } = scope
  // A getter of a class may read parameters that the compiler did not see.
  // What a fallback reads counts only in a run that needed it.
  if (!isPlain(scope.params) || node.fallback) {
    node = Object.create(node, { reads: {} })
  }
  checkCacheOption(node)
  const { reads, dispose, lazy, cache = true } = node
  const base = parent && cellOf(parent, node.key)
  const allDeps = node.deps.map((key) => cells[key]!)
  const deps = lazy ? allDeps.filter(({ key }) => !lazy.includes(key)) : allDeps
  const isSpecial = hub.graph.isAsync || base || dispose || lazy || node.equals || node.feed
  const inputs = node.inputs?.map((place) => allDeps[place]!.index)
  // The fields that an update touches come first, so that they take few cache lines.
  const cell: Cell = {
    stale: true,
    dirty: true,
    soleUser: null,
    watchers: undefined,
    soleDep: deps.length === 1 ? deps[0] : undefined,
    next: undefined,
    cursor: 0,
    place: list.length,
    plain: !!reads && cache === true && !isSpecial,
    status: IDLE,
    value: undefined,
    fn: node.fn,
    first: inputs?.[0] ?? 0,
    second: inputs?.[1] ?? 0,
    isDirect: !!inputs && inputs.length <= 2,
    index: node.index,
    timed: cache !== true || allDeps.some((dep) => dep.timed),
    sequel: undefined,
    key: node.key,
    firstDep: deps.length === 2 ? deps[0] : undefined,
    secondDep: deps[1],
    firstUser: undefined,
    secondUser: undefined,
    deps,
    users: [],
    scope,
    node,
    result: IDLE,
    task: undefined,
    rank: hub.clock++,
    storable: false,
    base,
    shared: false,
    reads: undefined,
    follow: undefined,
    expires: undefined,
    epoch: 0,
    endedAt: 0,
    tasks: undefined,
    owned: dispose && new Set(),
    eagerDeps: deps,
    allDeps,
    callers: NONE,
    calls: undefined,
    overrides: NONE,
    standIn: undefined,
    revision: 0,
  }
  list.push(cell)
  for (const dep of deps) {
    const userCount = dep.users.push(cell)
    dep.soleUser = userCount === 1 ? cell : undefined
    dep.firstUser = userCount === 2 ? dep.users[0] : undefined
    dep.secondUser = dep.users[1]
  }
  for (const name of reads ?? []) inputOf(scope, name).users.push(cell)
  for (const key of lazy ?? []) cells[key]!.callers = [...cells[key]!.callers, cell]
  if (base) follow(cell, base)
  cell.storable = isStorable(cell)
  if (base?.standIn) rewire([cell])
  return cell
}
