import type { Span } from '../diagnostics/diagnostic.js'
import { OperandType, overloadResults, type Typing } from './operand-types.js'
import { operatorErrors, type OperatorError } from './operator-errors.js'
import type { Projection } from './project.js'

/**
 * TypeScript's error codes for assigning to a constant, an import, a read-only property and a
 * read-only index signature.
 */
const READ_ONLY = new Set([2588, 2632, 2540, 2542])

/**
 * Reconsiders TypeScript's read-only error on `a += b`, which is wrong if a `'+='` method changes
 * `a` in place. Returns the errors that replace it (maybe none), or `undefined` to keep it.
 */
export function reconsiderReadOnly(
  { code, start, end }: Span & { code: number },
  projection: Projection,
  typing: Typing,
): OperatorError[] | undefined {
  if (!READ_ONLY.has(code) || !projection.hasDirective) return undefined
  const site = projection.sites.find(({ inPlace }) =>
    inPlace?.names.some((name) => name.start === start && name.end === end),
  )
  if (!site) return undefined
  // The target itself has no type after that error, so the type comes from the projected copy that
  // reads it.
  const target = OperandType.of({ projected: site.inPlace!.read, boxed: false }, typing)
  const value = OperandType.of(site.operands[1]!, typing)
  const { key } = site.operator.candidates[0]
  if (!target || !value || target.members.some((one) => one.methods(key).length === 0)) {
    return undefined
  }
  const mayBeTarget = (result: OperandType) => result.fits(target) || target.fits(result)
  if (target.resultsOf(key, value)?.some(mayBeTarget)) return []
  return overloadResults(site, [target, value]) ? undefined : operatorErrors(site, [target, value])
}
