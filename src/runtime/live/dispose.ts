import { withDependents } from './mark.js'
import { IDLE, READY, type Cell, type Hub, type Pending, type Scope } from './state.js'

type Report = (error: unknown) => unknown

export const byRank = (a: Cell, b: Cell): number => a.rank - b.rank

/** Calls `next` once `pending` has settled, or at once if nothing is pending. */
export const after = (pending: Pending, next: () => Pending | void): Pending =>
  (pending ? pending.then(next) : next()) as Pending

export function attempt(action: () => unknown, report: Report): Pending {
  try {
    return (action() as Pending)?.then?.(undefined, report)
  } catch (error) {
    return void report(error)
  }
}

const replacedIn = (cell: Cell) =>
  [...(cell.owned ?? [])].filter(
    (value) => cell.scope.closed || cell.result !== READY || !Object.is(value, cell.value),
  )

export function abortSuperseded({ tasks, task: current }: Cell): void {
  for (const [task] of tasks ?? []) if (task !== current) task.abort()
}

/** Runs the hooks one at a time, dependents first. */
export function release(cells: Cell[], report: Report): Pending {
  let pending: Pending
  for (const cell of cells.sort(byRank).reverse()) {
    for (const value of replacedIn(cell)) {
      cell.owned!.delete(value)
      pending = after(pending, () => attempt(() => cell.node.dispose!(value), report))
    }
  }
  return pending
}

/** Aborts superseded runs and disposes of replaced values. */
export function sweep({ litter }: Hub, report: Report): void {
  const isOpen = (cell: Cell) => !cell.scope.closed
  const cells = [...litter].filter(isOpen)
  litter.clear()
  const due = [...withDependents(cells.filter((cell) => replacedIn(cell).length))].filter(isOpen)
  for (const cell of due) {
    // A dependent of a replaced value must be disposed of first, even if it has not been
    // recomputed.
    if (cell.owned && (cell.stale || cell.status !== READY) && cell.result === READY) {
      cell.result = IDLE
      cell.dirty ||= !cell.task
    }
  }
  cells.forEach(abortSuperseded)
  const scope = due[0]?.scope
  if (scope) scope.closing = after(scope.closing, () => release(due, report))
}

/** The cells, in children too, whose own run has failed for the current parameters. */
export const failuresIn = ({ list, children }: Scope): Cell[] => [
  ...list.filter(
    ({ stale, status, result }) => !stale && status === result && status.state === 'error',
  ),
  ...[...children].flatMap((child) => (child.closed ? [] : failuresIn(child))),
]

/** Ends a scope and its children. Runs that may yet give something to dispose of are awaited. */
export function close(scope: Scope, report: Report): Pending {
  if (scope.closed) return scope.closing
  scope.closed = true
  const cells = [...scope.list]
  const waits = [scope.closing, ...[...scope.children].map((child) => close(child, report))]
  for (const cell of cells) {
    cell.base?.watchers!.delete(cell.follow!)
    cell.task = undefined
    abortSuperseded(cell)
    if (cell.owned) waits.push(...(cell.tasks?.values() ?? []))
  }
  for (const end of scope.ends) attempt(end, report)
  const stopped = waits.some(Boolean) ? Promise.all(waits) : undefined
  const released = after(stopped, () => release(cells, report))
  return (scope.closing = after(released, () => void scope.parent?.children.delete(scope)))
}
