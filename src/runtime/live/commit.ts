import { blame } from '../graphs/node.js'
import { makeDirty } from './mark.js'
import { annotateCellError } from './missing-parameters.js'
import type { Calls, Cell } from './state.js'
import type { Status } from './types.js'

export function commit(cell: Cell, result: Status, value?: unknown): void {
  cell.dirty = false
  cell.result = result
  cell.endedAt = cell.scope.hub.clock++
  if (Object.is(cell.value, value)) return
  cell.scope.values[cell.index] = cell.value = value
  const { users } = cell
  for (let i = 0; i < users.length; i++) makeDirty(users[i]!)
}

/**
 * The status of a run that threw. An error that came from a lazy dependency stays attributed to
 * that dependency.
 */
export function failureOf(cell: Cell, error: unknown, calls?: Calls): Status {
  const { key } = cell
  for (const [status] of calls?.values() ?? []) {
    if (status.state === 'error' && Object.is(status.error, error)) return status
  }
  return { state: 'error', error: blame(annotateCellError(cell, error), key), key }
}
