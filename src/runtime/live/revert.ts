import { commit } from './commit.js'
import { byRank } from './dispose.js'
import { inputOf } from './mark.js'
import type { Cell, Source } from './state.js'

/**
 * At the end of a batch, restores the value of each cell whose inputs are back to what they were.
 * The cell stays stale, so a change further up is still found.
 */
export function keepUnchanged(saved: Map<Source, Partial<Cell>>): void {
  const isUnchanged = (source: Source) =>
    !saved.has(source) || Object.is(saved.get(source)!.value, source.value)
  const sources = [...saved.keys()]
  const inputs = sources.filter((source) => !source.node)
  if (!inputs.some(isUnchanged)) return

  for (const cell of (sources.filter((source) => source.node) as Cell[]).sort(byRank)) {
    const { dirty, shared, revision, reads, calls, task, expires, status, result, value } =
      saved.get(cell) as Cell
    if (dirty || shared || !cell.dirty || !cell.stale || revision !== cell.revision) continue
    const isSame = [...(cell.node.reads ?? reads ?? [])].every((name) =>
      name === null ? inputs.every(isUnchanged) : isUnchanged(inputOf(cell.scope, name)),
    )
    if (cell.scope.closed || !isSame || !cell.deps.every(isUnchanged)) continue
    commit(cell, result, value)
    Object.assign(cell, { shared, reads, calls, task, expires, status })
  }
}
