import { abortSuperseded, after, release } from './dispose.js'
import { force, tap, withDependents } from './mark.js'
import { IDLE, type Cell, type Pending } from './state.js'

/** For `restart: 'stop-first'`: disposes of a cell's value and of all that was built on it. */
export function stopFirst(start: Cell): Pending {
  const { scope } = start
  const waits = [scope.closing]
  if (!start.owned?.size && !start.tasks?.size) return scope.closing
  const cells = [...withDependents([start])].filter((cell) => cell.owned && !cell.scope.closed)
  for (const cell of cells) {
    tap(cell)
    cell.revision++
    cell.result = IDLE
    cell.dirty = true
    cell.task = undefined
    abortSuperseded(cell)
    // A run that is under way may yet take the port or the lock.
    waits.push(...(cell.tasks?.values() ?? []))
  }
  const report = (error: unknown) =>
    scope.hub.queue.add(() => {
      throw error
    })
  const stopped = waits.some(Boolean) ? Promise.all(waits) : undefined
  return (scope.closing = after(stopped, () => release(cells, report)))
}

/**
 * Makes a cell run again if its value was disposed of, or its run aborted, in a batch that was
 * rolled back.
 */
export function rerunIfStopped(cell: Cell): void {
  const { owned, shared, standIn, result, value, task } = cell
  const isLost = owned && !shared && !standIn && result.state === 'ready' && !owned.has(value)
  if (isLost) cell.result = IDLE
  if (isLost || task?.signal.aborted) force(cell)
}
