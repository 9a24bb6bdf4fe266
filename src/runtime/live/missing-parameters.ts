// Applies the checks for absent parameters to the cells of a live graph, on its cold paths.
import { annotateError, checkResult, type CallInputs } from '../graphs/missing-parameters.js'
import { READY, type Cell } from './state.js'
import type { Status } from './types.js'

function getCallInputs({ scope }: Cell): CallInputs {
  const { hub, params, values, list } = scope
  const overridden = list.filter((cell) => cell.standIn)
  const results = Object.fromEntries(overridden.map(({ key, value }) => [key, value]))
  return { nodes: hub.graph.nodes, params, values, results }
}

/** Throws if `cell`, whose value is NaN, needs a parameter that is absent. */
export const checkNaNCell = (cell: Cell): void => checkResult(cell.key, NaN, getCallInputs(cell))

/** Adds the absent parameters to an operator error that the node of `cell` threw. */
export const annotateCellError = (cell: Cell, error: unknown): unknown =>
  annotateError(cell.key, error, getCallInputs(cell))

/** Returns `status`, or an error status if a ready cell is NaN and a parameter is absent. */
export function getCheckedStatus(cells: readonly Cell[], status: Status): Status {
  if (status !== READY) return status
  for (const cell of cells) {
    try {
      if (Number.isNaN(cell.value)) checkNaNCell(cell)
    } catch (error) {
      return { state: 'error', error, key: cell.key }
    }
  }
  return status
}
