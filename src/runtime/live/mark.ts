import { put } from '../graphs/node.js'
import { captureContents } from './contents.js'
import {
  ABSENT,
  type Calls,
  type Cell,
  type Input,
  type Name,
  type Scope,
  type Source,
} from './state.js'

export function tap(source: Source): void {
  const { taps } = source.scope.hub
  if (taps.length) for (const watcher of taps) watcher(source)
}

export function ping(source: Source): void {
  if (source.watchers !== undefined) for (const watcher of source.watchers) watcher(source)
}

/**
 * Marks a cell to run again. Its async run is aborted only later, since a batch may yet be rolled
 * back.
 */
export function makeDirty(cell: Cell): void {
  cell.dirty = true
  if (cell.task !== undefined) {
    cell.task = undefined
    cell.scope.hub.litter.add(cell)
  }
}

/** Makes a cell dirty, and all its direct and indirect dependents stale. */
export function mark(start: Cell): void {
  tap(start)
  makeDirty(start)
  if (start.stale === false) markStale(start)
}

/** Like `mark`, but the cell runs again even if a batch restores its inputs. */
export function force(cell: Cell): void {
  mark(cell)
  cell.revision++
}

function markStale(start: Cell): void {
  start.stale = true
  const { hub, list } = start.scope
  const isTapped = hub.taps.length > 0
  let next: Cell | undefined
  for (let cell = start, { place } = start; ;) {
    if (cell.watchers !== undefined) ping(cell)
    // A chain is followed through `list`, which lets the processor prefetch its cells.
    const heir = list[++place]
    if (heir !== undefined && heir === cell.soleUser && heir.stale === false && !isTapped) {
      cell = heir
      cell.stale = true
      continue
    }
    const { users } = cell
    for (let i = users.length; i--;) {
      const user = users[i]!
      if (user.stale === true) continue
      if (isTapped) tap(user)
      user.stale = true
      if (user.soleUser === null && user.watchers === undefined) continue
      user.next = next
      next = user
    }
    if (next === undefined) return
    cell = next
    ;({ next, place } = cell)
  }
}

/**
 * The cells and all their dependents, in child scopes too. `mayCall` adds dependents that are
 * overridden, or that did not call their lazy dependency.
 */
export function withDependents(cells: Iterable<Cell>, mayCall?: boolean): Set<Cell> {
  const found = new Set(cells)
  for (const cell of found) {
    const { users, callers, scope, node } = cell
    for (const user of users) if (mayCall || !user.standIn) found.add(user)
    for (const caller of callers) if (mayCall || caller.calls?.has(cell)) found.add(caller)
    for (const child of scope.children) {
      const copy = child.cells[node.key]
      if (copy?.shared) found.add(copy)
    }
  }
  return found
}

export function inputOf(scope: Scope, key: Name): Input {
  const { inputs, params } = scope
  let input = inputs.get(key)
  if (input === undefined) {
    const value = Object.hasOwn(params, key!) ? params[key!] : ABSENT
    inputs.set(
      key,
      (input = {
        scope,
        key,
        value,
        users: [],
        watchers: undefined,
        own: key === null,
        revision: 0,
        contents: scope.parent ? undefined : captureContents(value),
      }),
    )
  }
  return input
}

export function store({ scope, key }: Input, value: unknown): void {
  if (value === ABSENT) delete scope.params[key!]
  else put(scope.params, key!, value)
}

/** Changes a parameter, here and in the children that have not set it. */
export function write(input: Input, value: unknown, own = true): void {
  const { scope, users, value: old } = input
  tap(input)
  const isUnchanged = Object.is(old, value)
  // The value is stored before anything is marked, because a class's setter may throw.
  if (!isUnchanged) store(input, value)
  if (input.own !== own) {
    input.own = own
    scope.onOwnInput?.(scope)
  }
  if (isUnchanged) return
  input.value = value
  for (let i = 0; i < users.length; i++) mark(users[i]!)
  ping(input)
  if (old === ABSENT || value === ABSENT) ping(inputOf(scope, null))
  if (scope.children.size) passDown(input)
}

export function passDown({ scope, key, value }: Input): void {
  for (const child of scope.children) {
    const copy = inputOf(child, key)
    if (!copy.own) write(copy, value, false)
  }
}

export function follow(cell: Cell, source: Source): void {
  cell.follow ??= (from) => {
    if (from.node ? from === cell.base && cell.shared : cell.reads?.has(from.key)) mark(cell)
    // A lazy dependency is stale. The cell becomes dirty only if that dependency's value then
    // changes.
    else if (!cell.stale && cell.calls?.has(from as Cell)) {
      tap(cell)
      markStale(cell)
    }
  }
  ;(source.watchers ??= new Set()).add(cell.follow)
}

/** Records that a cell called a lazy dependency, and what that gave. */
export function noteCall(cell: Cell, calls: Calls, dep: Cell): void {
  if (!calls.has(dep)) calls.set(dep, [dep.status, dep.value])
  follow(cell, dep)
}

/** Records which parameters a cell's value came from, unless the compiler has told. */
export function track(cell: Cell, reads: Set<Name> | undefined): void {
  if (cell.node.reads) return
  cell.reads = reads
  for (const name of reads!) follow(cell, inputOf(cell.scope, name))
}
