import { byRank } from './dispose.js'
import { force, tap, withDependents } from './mark.js'
import { unshare } from './sharing.js'
import { IDLE, type Cell } from './state.js'

/**
 * Applies the override that is in force to each cell and its copies in children: the cell's own
 * latest, or else its parent's. A cell with none gets its dependencies back.
 */
export function rewire(cells: Cell[]): void {
  const touched: Cell[] = []
  for (const cell of cells) {
    for (const child of cell.scope.children) {
      const copy = child.cells[cell.key]
      if (copy) cells.push(copy)
    }
    const standIn = cell.overrides.at(-1) ?? cell.base?.standIn
    // After a batch is rolled back, the cells that were made in it have yet to learn of an override.
    if (standIn || cell.standIn) touched.push(cell)
    if (standIn === cell.standIn) continue
    force(cell)
    const deps = standIn ? [] : cell.eagerDeps
    // `result` is reset so that `equals` does not compare a new value with an override.
    Object.assign(cell, { standIn, deps, result: IDLE, plain: false })
    cell.soleDep = cell.firstDep = cell.calls = undefined
  }
  for (const cell of [...withDependents(touched, true)].sort(byRank)) {
    tap(cell)
    cell.storable = isStorable(cell)
  }
}

/**
 * An override, and a value computed from one, must not be stored: a reader would take it for a real
 * value.
 */
export const isStorable = (cell: Cell): boolean =>
  !cell.owned && !cell.standIn && cell.allDeps.every((dep) => dep.storable)

export function setOverrides(cell: Cell, overrides: Cell['overrides']): void {
  tap(cell)
  cell.overrides = overrides
  rewire([cell])
  unshare(cell.scope)
}
