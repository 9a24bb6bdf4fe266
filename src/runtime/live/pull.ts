import { enterRun } from '../graphs/current-run.js'
import { lateReads, mayHoldCode } from '../graphs/late.js'
import { paramsOf, runNode, type Values } from '../graphs/node.js'
import { trackReads } from '../graphs/track-reads.js'
import { commit, failureOf } from './commit.js'
import { flushLater } from './flush.js'
import { demand, isAwaitingCall } from './lazy.js'
import { follow, force, inputOf, noteCall, ping, tap, track } from './mark.js'
import { stopFirst } from './restart.js'
import { mayDifferLater } from './sharing.js'
import { IDLE, LOADING, READY, type Calls, type Cell, type Name, type Scope } from './state.js'
import type { Status } from './types.js'

export const isLoading = (cell: Cell): boolean => cell.status === LOADING

/** The first failure among the cells, or else whether any is loading. */
export const statusOf = (cells: Cell[]): Status =>
  cells.find((cell) => cell.status.state === 'error')?.status ??
  (cells.some(isLoading) ? LOADING : READY)

/**
 * Marks a cell and its direct and indirect dependencies where they have expired. Those that are
 * loading are left to finish.
 */
export function expire(start: Cell): void {
  const found = new Set([start])
  for (const cell of found) {
    if (!cell.timed || (!cell.stale && isLoading(cell))) continue
    if (cell.epoch < cell.scope.hub.epoch && cell.expires! <= Date.now()) force(cell)
    for (const dep of cell.allDeps) found.add(dep)
    if (cell.base) found.add(cell.base)
  }
}

/** Brings a cell up to date. In an async graph it starts the runs, and does not wait for them. */
export function pull(start: Cell): void {
  if (start.stale === false) return
  const { hub, params, values } = start.scope
  const isTapped = hub.taps.length > 0
  let cell = start
  let cursor = 0
  start.next = undefined
  hub.running++
  for (;;) {
    const soleDep: Cell | undefined = cell.soleDep
    const firstDep: Cell | undefined = soleDep ?? cell.firstDep
    const count = soleDep !== undefined ? 1 : firstDep !== undefined ? 2 : cell.deps.length
    if (cursor < count) {
      const dep: Cell =
        firstDep === undefined ? cell.deps[cursor]! : cursor === 0 ? firstDep : cell.secondDep!
      if (dep.stale === true) {
        cell.cursor = cursor
        dep.next = cell
        cell = dep
        cursor = 0
        continue
      }
      // As in `graph.get`, nothing runs after a failure.
      if (dep.status === READY || hub.graph.isAsync) {
        cursor++
        continue
      }
    }
    if (isTapped) tap(cell)
    let { status } = cell
    if (cell.plain !== true || cursor < count || status !== READY) status = visit(cell)
    else if (cell.dirty === true) status = rerun(cell, params, values)
    cell.stale = false
    const { next } = cell
    if (next === undefined) break
    cursor = status === READY ? next.cursor + 1 : next.cursor
    cell = next
  }
  hub.running--
}

/** The fast path of `visit`, for a plain cell that was ready. */
function rerun(cell: Cell, params: Values, values: unknown[]): Status {
  const { fn, index } = cell
  let value: unknown
  try {
    value =
      cell.isDirect === true
        ? fn(params, values[cell.first], values[cell.second])
        : cell.node.step(fn, params, values, index)
  } catch (error) {
    commit(cell, (cell.status = failureOf(cell, error)))
    return cell.status
  }
  cell.dirty = false
  if (!Object.is(cell.value, value)) {
    values[index] = cell.value = value
    const { soleUser } = cell
    if (soleUser !== undefined) {
      if (soleUser !== null) soleUser.dirty = true
    } else if (cell.firstUser !== undefined) cell.firstUser.dirty = cell.secondUser!.dirty = true
    else for (let i = 0, { users } = cell; i < users.length; i++) users[i]!.dirty = true
  }
  return READY
}

/**
 * The fast path of `pull`, small enough to be inlined, for a plain cell whose only dependency is up
 * to date. Returns false if it does not apply.
 */
export function pullAlone(cell: Cell, { hub, params, values }: Scope): boolean {
  if (cell.plain !== true || cell.dirty !== true || cell.status !== READY) return false
  if (hub.taps.length > 0) return false
  const { soleDep } = cell
  if (soleDep === undefined || soleDep.stale === true || soleDep.status !== READY) return false
  hub.running = 1
  rerun(cell, params, values)
  hub.running = 0
  cell.stale = false
  return true
}

function visit(cell: Cell): Status {
  const { standIn } = cell
  let status = statusOf(cell.deps)
  if (standIn) {
    if (cell.owned) cell.scope.hub.litter.add(cell)
    commit(cell, READY, standIn.value)
    cell.shared = standIn === cell.base?.standIn
    // The parent's cell must be up to date whenever its value is shared, as it is after `borrow`.
    if (cell.shared) pull(cell.base!)
    cell.expires = undefined
  } else if (status === READY) {
    if (cell.calls && isAwaitingCall(cell, pull)) return (cell.status = LOADING)
    if (cell.dirty && !borrow(cell)) run(cell)
    status = cell.task ? LOADING : cell.result
  }
  return (cell.status = status)
}

const mayShare = ({ base, deps, scope }: Cell, reads: Iterable<Name>) =>
  base && deps.every((dep) => dep.shared) && ![...reads].some((name) => inputOf(scope, name).own)

/** Takes the parent's value, if nothing that the child has set is known to reach it. */
function borrow(cell: Cell): boolean {
  const { base, node } = cell
  let known = base
  while (known?.dirty) known = known.base
  // With `restart`, the parent's last reads are used even if it is dirty. Otherwise the child could
  // start a run for the parent before the parent's old value had stopped.
  const reads = node.reads ?? known?.reads ?? (node.restart && base?.reads)
  if (cell.owned) cell.scope.hub.litter.add(cell)
  cell.shared = false
  if (!reads || !mayShare(cell, reads)) return false
  pull(base!)
  if (!mayShare(cell, base!.reads ?? reads)) return false
  if (base!.status === READY && mayDifferLater(cell, base!.value, base!.calls)) return false
  const calls: Calls | undefined = node.lazy && new Map()
  for (const [{ key }, [status]] of base!.calls ?? []) {
    const dep = cell.scope.cells[key]!
    pull(dep)
    // `shared` alone is not enough: a cell that is loading or has failed keeps the flag of its last
    // value.
    if (!dep.shared || dep.status !== status) return false
    noteCall(cell, calls!, dep)
  }
  cell.calls = calls
  track(cell, base!.reads)
  commit(cell, base!.status, base!.value)
  cell.expires = undefined
  return (cell.shared = true)
}

function run(cell: Cell): void {
  const { node, scope } = cell
  const { hub } = scope
  const { cache = true } = node
  const task = hub.graph.isAsync ? new AbortController() : undefined
  const reads = new Set<Name>()
  let owner = cell
  let { params } = scope
  const recordRead = (name: Name) => {
    reads.add(name)
    follow(owner, inputOf(owner.scope, name))
  }
  if (!node.reads) params = trackReads(() => owner.scope.params, recordRead, Reflect.get)

  const { nodes } = hub.graph
  const calls: Calls | undefined = node.lazy && new Map()
  const own = paramsOf(nodes, node, params, scope.values)
  const stopping = node.restart && stopFirst(cell)
  const need = calls && ((key: string) => demand(cell, calls, task, scope.cells[key]!, pull))
  let isStarting = true
  const isWanted = () => isStarting || owner.task === task
  const call = () =>
    runNode(node, own, scope.values, need, isWanted, task && { signal: task.signal })
  const start = () =>
    stopping ? stopping.then(() => (task!.signal.throwIfAborted(), call())) : call()
  const finish = (result: Status, value?: unknown) => {
    // A node that returns the parameters gets a copy, because they are changed in place.
    if (value === params) value = { ...params }
    const isCurrent = owner.task === task
    const { value: previous, owned } = owner
    // A value that another scope will dispose of cannot be kept.
    const isHeld = owner.result === READY && (!owned || owned.has(previous))
    const mayKeep = isCurrent && result === READY && isHeld
    try {
      if (mayKeep && !Object.is(previous, value) && node.equals?.(previous, value)) {
        // The new value equals the old, and has no dependents yet, so it is disposed of at once.
        const spare = value
        if (owned) hub.queue.add(() => node.dispose!(spare))
        value = previous
      }
    } catch (error) {
      owned?.add(value)
      ;[result, value] = [failureOf(owner, error), undefined]
    }
    if (result === READY) owned?.add(value)
    if (owned) hub.litter.add(owner)
    owner.tasks?.delete(task!)
    if (!isCurrent) return
    // A value that may have kept the parameters depends on all of them.
    if (!node.reads && Object(value) === value && lateReads(node).includes(null)) {
      if (mayHoldCode(value)) Object.keys(owner.scope.params).forEach(recordRead)
    }
    owner.task = undefined
    owner.epoch = hub.epoch
    if (cache !== true) owner.expires = cache ? Date.now() + cache.ttl : 0
    commit(owner, result, value)
    if (task) advance(owner)
  }

  let outcome: unknown
  let result = READY
  try {
    outcome = task ? new Promise((resolve) => resolve(enterRun(task, start))) : call()
  } catch (error) {
    result = failureOf(cell, error, calls)
  }
  isStarting = false
  // If the run read nothing that the child has set, its result is valid for the parent too, so the
  // parent takes it over.
  const mayMove = !node.reads && !calls && !stopping && outcome !== params
  while (mayMove && mayShare(owner, reads) && owner.base!.dirty) {
    // An async run's value is not there yet, and `borrow` judges it when it is.
    if (!task && mayDifferLater(owner, outcome, calls)) break
    tap((owner = owner.base!))
  }
  track(owner, reads)
  owner.dirty = owner.shared = false
  owner.expires = undefined
  owner.task = task
  owner.calls = calls
  if (task) {
    const ended = (outcome as Promise<unknown>).then(
      (value) => (finish(READY, value), flushLater(hub)),
      (error) => (
        finish(owner.task === task ? failureOf(owner, error, calls) : IDLE),
        flushLater(hub)
      ),
    )
    ;(owner.tasks ??= new Map()).set(task, ended)
  } else finish(result, outcome)
  if (owner !== cell && !borrow(cell)) run(cell)
}

/** Continues the cells that waited for a run which has just ended. */
function advance(start: Cell): void {
  const { hub } = start.scope
  const due = [start]
  hub.running++
  for (const cell of due) {
    if (cell.stale || !isLoading(cell)) continue
    tap(cell)
    visit(cell)
    if (isLoading(cell)) continue
    ping(cell)
    for (const user of cell.users) {
      if (cell.status !== READY || !user.deps.findLast(isLoading)) due.push(user)
    }
  }
  hub.running--
}
