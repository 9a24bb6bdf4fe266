import { fail } from '../graphs/node.js'
import { makeDirty, noteCall } from './mark.js'
import { DISPOSED } from './scope.js'
import { LOADING, READY, type Calls, type Cell } from './state.js'

/** `pull` is passed in, because importing it would make a cycle. */
type Pull = (cell: Cell) => void

/**
 * Updates the lazy dependencies that the last run called, and returns true if one is still loading.
 * It stops at the first that has changed, since a new run may not call the rest.
 */
export function isAwaitingCall(cell: Cell, pull: Pull): boolean {
  for (const [dep, [status, value]] of cell.calls!) {
    if (cell.dirty) break
    pull(dep)
    if (dep.status === LOADING) return true
    if (dep.status !== status || !Object.is(dep.value, value)) makeDirty(cell)
  }
  return false
}

/** What a lazy dependency's function gives: its value, or with a `task` a promise of it. */
export function demand(
  cell: Cell,
  calls: Calls,
  task: AbortController | undefined,
  dep: Cell,
  pull: Pull,
): unknown {
  const { hub } = cell.scope
  const take = () => {
    noteCall(cell, calls, dep)
    if (dep.status !== READY) throw dep.status.error
    return dep.value
  }
  if (!task) {
    if (cell.scope.closed) fail(DISPOSED)
    return (pull(dep), take())
  }

  const { signal } = task
  const promise = new Promise((resolve, reject) => {
    const watcher = () => hub.queue.add(job)
    const job = () => {
      try {
        signal.throwIfAborted()
        if (cell.scope.closed) fail(DISPOSED)
        pull(dep)
        if (dep.status === LOADING) return
        resolve(take())
      } catch (error) {
        reject(error)
      }
      dep.watchers!.delete(watcher)
      signal.removeEventListener('abort', job)
    }
    ;(dep.watchers ??= new Set()).add(watcher)
    signal.addEventListener('abort', job)
    job()
  })
  // The caller may start several, and end before it has awaited them all.
  promise.catch(() => {})
  return promise
}
