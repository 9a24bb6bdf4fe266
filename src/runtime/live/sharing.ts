import { lateReads, mayHoldCode, possibleReads } from '../graphs/late.js'
import { force, inputOf } from './mark.js'
import { isPlain } from './paths.js'
import type { Calls, Cell, Name, Scope } from './state.js'

/** Values that are known to be plain data, which every new child would otherwise search again. */
const searched = /* @__PURE__ */ new WeakSet<object>()

/**
 * Whether a value of the parent's may later read a parameter, or call a lazy dependency, that
 * differs in the cell's scope. It would then give the child the parent's data.
 */
export function mayDifferLater(cell: Cell, value: unknown, calls: Calls | undefined): boolean {
  if (Object(value) !== value || searched.has(value as object)) return false
  const { node, scope } = cell
  const called = [...(calls?.keys() ?? [])].map(({ key }) => key)
  const above = node.lazy
    ? scope.hub.graph.order(node.lazy.filter((key) => !called.includes(key)))
    : []
  const isSet = (name: Name) =>
    // A getter of a class may read any other parameter.
    name === null || !isPlain(scope.params)
      ? [...scope.inputs.values()].some(({ key, own }) => own && key !== null)
      : inputOf(scope, name).own
  const differs =
    lateReads(node).some(isSet) ||
    above.some((other) => {
      const { standIn, base } = scope.cells[other.key]!
      return standIn !== base!.standIn || possibleReads(other).some(isSet)
    })
  if (!differs || mayHoldCode(value)) return differs
  searched.add(value as object)
  return false
}

/** Ends the sharing that a new parameter or override of a child has made unsafe. */
export function unshare({ list }: Scope): void {
  for (const cell of list) {
    if (cell.shared && !cell.standIn && mayDifferLater(cell, cell.value, cell.calls)) force(cell)
  }
}
