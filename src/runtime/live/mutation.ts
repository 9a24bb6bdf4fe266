import { areSameEntries } from '../graphs/flatten.js'
import { captureContents } from './contents.js'
import { force, tap, withDependents, write } from './mark.js'
import type { Cell, Input } from './state.js'

const mutationCounts = /* @__PURE__ */ new WeakMap<Cell, number>()

/** Increases when a cell's object may have been mutated, which its identity does not show. */
export const getMutationCount = (cell: Cell): number =>
  typeof cell.value === 'object' && cell.value !== null ? (mutationCounts.get(cell) ?? 0) : 0

/**
 * Reruns the readers of a parameter whose object may have been mutated in place. Their dependents
 * rerun too, because a reader may return that object or a part of it.
 */
export function invalidateInput(input: Input): void {
  const { scope, key, value } = input
  tap(input)
  input.revision++
  const readers = scope.list.filter((cell) => cell.reads?.has(key))
  const affected = withDependents([...input.users, ...readers].filter((cell) => !cell.standIn))
  for (const cell of affected) {
    force(cell)
    mutationCounts.set(cell, (mutationCounts.get(cell) ?? 0) + 1)
  }
  for (const child of scope.children) {
    const childInput = child.inputs.get(key)
    if (childInput && childInput.value === value) invalidateInput(childInput)
  }
}

/** Writes a value that the user has passed. The same object counts as changed if it was mutated. */
export function assignInput(input: Input, value: unknown): void {
  const { value: previous, contents } = input
  write(input, value)
  if (typeof value !== 'object' || value === null) return
  input.contents = captureContents(value)
  if (previous === value && !areSameEntries(contents, input.contents)) invalidateInput(input)
}
