import { hasOverload, operandTypes, overloadResults } from '../compiler/projection/operand-types.js'
import type { Site } from '../compiler/projection/sites.js'
import type { LintedFile } from './linted-file.js'

/** Whether the compiler writes a dispatch for an operator. */
export const dispatches = ({ form }: Site) => form !== 'unmarked'

/** Whether a method may run for this operator, as far as the types tell. */
export function mayOverload(site: Site, { typing }: LintedFile): boolean {
  const types = typing && operandTypes(site, typing)
  const isOpen = types?.some(({ special }) => special === 'any' || special === 'unknown')
  return !types || isOpen || hasOverload(site, types)
}

/** Whether the types show a method that takes these operands. */
export function isOverloaded(site: Site, { typing }: LintedFile): boolean {
  const types = typing && operandTypes(site, typing)
  if (!types || !hasOverload(site, types)) return false
  // With a union, each member may dispatch differently, so one overload is enough.
  return types.some(({ members }) => members.length > 1) || Boolean(overloadResults(site, types))
}

/** Whether `a += b` has a method that changes `a`, which others may then read. */
export function changesInPlace(site: Site, { typing }: LintedFile): boolean {
  const [target] = (typing && operandTypes(site, typing)) ?? []
  return Boolean(target?.methods(site.operator.candidates[0].key).length)
}
