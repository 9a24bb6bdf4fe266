import { diagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js'
import { summarise } from '../diagnostics/report.js'
import { OVERLOADING } from '../directives.js'
import { cureFor, cureForAssignment, type HasPreset } from './cures.js'
import { hazardsIn } from './hazards.js'
import { reconsiderReadOnly } from './in-place.js'
import { restoreKeys } from './keys.js'
import {
  hasOverload,
  OperandType,
  operandTypes,
  overloadResults,
  type Typing,
} from './operand-types.js'
import { notApplicable, operatorErrors, reachesAny, type OperatorError } from './operator-errors.js'
import type { Projection } from './project.js'
import { MAX_HEIGHT, staysInCall, type Site } from './sites.js'
import { applySuppressions } from './suppressions.js'

/** A diagnostic from TypeScript, or one of ours in the same form. */
export interface Finding<Origin = unknown> extends Span {
  code: number
  category: 'error' | 'warning' | 'suggestion' | 'message'
  /** The flattened message, with one line for each link of TypeScript's message chain. */
  message: string
  /** The original diagnostic object. It is absent for a finding that we made or replaced. */
  origin?: Origin
}

export interface Context extends Typing {
  projection: Projection
  /** Whether TypeScript has syntax errors of its own to report in the file. */
  hasSyntaxErrors?: boolean
  hasPreset: HasPreset
  /**
   * Pitfalls, which the caller finds from the whole program. `@ts-ignore` and `@ts-expect-error`
   * suppress them like any error.
   */
  pitfalls?: readonly Diagnostic[]
}

/** TypeScript's error codes for wrong operands of a native operator. */
const OPERAND_COMPLAINTS = new Set([2356, 2362, 2363, 2365, 2367, 2638, 2839])
const NOT_ASSIGNABLE = 2322
/** TypeScript's error code for a wrong operand of a unary operator. */
const NOT_APPLICABLE = 2736
/**
 * "Type instantiation is excessively deep". It is not about the operands, so it is not reworded.
 */
const INSTANTIATION_TOO_DEEP = 2589

/**
 * Turns TypeScript's semantic findings on the projected text into those on the user's, and adds
 * the compiler's own.
 */
export function explain<Origin>(
  findings: readonly Finding<Origin>[],
  context: Context,
): Finding<Origin>[] {
  const { projection } = context
  const made: Finding<Origin>[] = []
  const kept: Finding<Origin>[] = []
  const failed = new Set<Site>()
  const asFinding = (error: OperatorError) => ({
    ...error,
    message: restoreKeys(error.message, context.namespace),
    category: 'error' as const,
  })

  for (const finding of findings) {
    if (projection.map.segmentAt(finding.start).kind === 'echo') continue
    const site = failedSite(finding, projection)
    const types = site && operandTypes(site, context)
    if (site && types) {
      const errors = withCure(operatorErrors(site, types), site, types, context)
      made.push(...errors.map(asFinding))
      if (errors.length > 0) failed.add(site)
      continue
    }
    const placed = relocate(finding, context)
    const verdict = reconsiderReadOnly(placed, projection, context) ?? reconsider(placed, context)
    if (Array.isArray(verdict)) made.push(...verdict.map(asFinding))
    else
      kept.push({
        ...placed,
        message: placed.message + (verdict ?? cureForAssignment(placed.message)),
      })
  }
  // Where `a -= b` fails, plain TypeScript does not add that the result is not assignable to `a`,
  // so neither do we.
  const targets = new Set(
    [...failed].map(({ operator, target }) => operator.kind === 'compound' && target!.start),
  )
  const unrelated = kept.filter(({ code, start }) => code !== NOT_ASSIGNABLE || !targets.has(start))
  // `sites` is lazy for a file with no directive, so it is not touched there.
  const sound = projection.hasDirective ? projection.sites.filter((site) => !failed.has(site)) : []
  const hazards = hazardsIn(sound, projection, context, context.hasPreset).map(fromCatalogue)
  made.push(...strandedOverloads(context), ...hazards.map(asFinding))
  const refused = new Set([...failed].map(({ token }) => token.start))
  for (const pitfall of context.pitfalls ?? []) {
    if (!refused.has(pitfall.start)) made.push(fromCatalogue(pitfall))
  }
  const shown = applySuppressions(projection.source, unrelated, made)
  const isExplained = context.hasSyntaxErrors || shown.some(({ category }) => category === 'error')
  const unreadable = projection.syntaxErrors.filter(
    ({ code }) => code !== 'syntax-error' || !isExplained,
  )
  return distinct([...shown, ...[...projection.diagnostics, ...unreadable].map(fromCatalogue)])
}

/** Suggestions for an editor: unmarked operators that TypeScript accepts, such as `-v` or `v < w`. */
export function missedOverloads(context: Context): Finding<never>[] {
  return context.projection.sites.flatMap((site) => {
    const isQuiet =
      site.form === 'unmarked' &&
      !site.isStranded &&
      ['unary', 'ordering'].includes(site.operator.kind)
    const types = isQuiet && operandTypes(site, context)
    if (!types || !hasOverload(site, types)) return []
    return { ...fromCatalogue(missingDirective(site)), category: 'suggestion' as const }
  })
}

/**
 * Errors for overloaded operators in a template that no directive covers. TypeScript would accept
 * `-v` and `v < w`, and the page would show wrong values.
 */
function strandedOverloads(context: Context): Finding<never>[] {
  const { hasDirective } = context.projection
  return (hasDirective ? context.projection.sites : []).flatMap((site) => {
    const types = site.isStranded && operandTypes(site, context)
    if (!types || !overloadResults(site, types)) return []
    const { token, operator } = site
    return fromCatalogue(diagnostic('template-not-covered', token, { operator: operator.token }))
  })
}

const missingDirective = ({ token, operator }: Site) =>
  diagnostic('directive-missing', token, { operator: operator.token, directive: OVERLOADING })

/** For findings that need no rewording: suggestions, declaration errors, related places. */
export function relocate<Found extends Span & { message: string }>(
  finding: Found,
  { projection, namespace }: Pick<Context, 'projection' | 'namespace'>,
): Found {
  const message = restoreKeys(finding.message, namespace)
  return { ...finding, ...projection.map.toSource(finding), message }
}

export function fromCatalogue(found: Diagnostic): Finding<never> {
  const { start, end, number, severity } = found
  return { start, end, code: number, category: severity, message: summarise(found) }
}

/** Removes duplicates. The target of `a += b` is projected twice, so its findings come twice. */
export function distinct<Found extends Finding>(findings: readonly Found[]): Found[] {
  const byPlace = findings.map((found) => [`${found.start} ${found.code} ${found.message}`, found])
  return [...new Map(byPlace as [string, Found][]).values()].sort((a, b) => a.start - b.start)
}

/**
 * The operator whose projected call a finding rejects. A finding that starts with the whole
 * expression is about its value instead.
 */
function failedSite({ start, category, code }: Finding, { map }: Projection): Site | undefined {
  if (code === INSTANTIATION_TOO_DEEP) return undefined
  const { site, end } = map.segmentAt(start)
  if (!site?.call || category !== 'error' || staysInCall(site.operator)) return undefined
  return end > site.call.start ? site : undefined
}

/** Adds a hint to the first error about the operands. A "possibly undefined" error gets none. */
function withCure(
  errors: OperatorError[],
  site: Site,
  types: readonly OperandType[],
  { hasPreset }: Context,
): OperatorError[] {
  const first = errors.find(({ code }) => OPERAND_COMPLAINTS.has(code) || code === NOT_APPLICABLE)
  const cure = first ? cureFor(site, types, hasPreset) : ''
  return errors.map((one) => (one === first ? { ...one, message: one.message + cure } : one))
}

const same = (a: Span, b: Span) => a.start === b.start && a.end === b.end

/**
 * Decides what becomes of a finding: errors that replace it (maybe none), a line to append to it,
 * or `undefined` to keep it.
 */
function reconsider(finding: Finding, context: Context): OperatorError[] | string | undefined {
  const { projection, checker } = context
  const isAssignment = finding.code === NOT_ASSIGNABLE
  if (!OPERAND_COMPLAINTS.has(finding.code) && !(isAssignment && projection.hasDirective)) return
  const isAbout = (site: Site) => {
    if (isAssignment && site.operator.kind !== 'in') {
      return site.target !== undefined && same(site.target, finding)
    }
    if (site.form === 'call' && site.operator.kind !== 'update') return false
    const isAboutWhole = [2365, 2367, 2839].includes(finding.code)
    if (isAboutWhole) return same(site, finding)
    const operands = finding.code === 2363 ? site.operands.slice(1) : site.operands
    return operands.some((operand) => same(operand, finding))
  }
  const site = projection.sites.find(isAbout)
  const types = site && operandTypes(site, context)
  if (!site || !types) return undefined
  const isOverloaded = types.some((type) => type.methods().length > 0)

  if (isAssignment && site.operator.kind !== 'in') {
    // TypeScript lets `n += 1` and `n = n + 1` widen `n` from `1 | 2`, but not the call that we
    // project. So that error is dropped.
    const target = OperandType.of(site.target!, context)
    const result = site.form === 'call' && checker.typeAt(site.projected)
    const widens = target && result && checker.isAssignable(result, target.widened.type)
    return widens && !isOverloaded ? [] : undefined
  }
  if (!isOverloaded)
    return site.form === 'unmarked' ? undefined : cureFor(site, types, context.hasPreset)
  const results = overloadResults(site, types)
  if (site.isStranded) return results && []
  if (site.form === 'unmarked' || site.form === 'too-deep') {
    if (!hasOverload(site, types)) return undefined
    const cause =
      site.form === 'unmarked'
        ? missingDirective(site)
        : diagnostic('formula-too-deep', site, { limit: MAX_HEIGHT })
    return `\n  ${summarise(cause)}`
  }
  const { kind } = site.operator
  if (kind !== 'update' && kind !== 'compound') return results && []
  if (reachesAny(site, types)) return []
  if (!results) return withCure([notApplicable(site, site.token, types)], site, types, context)
  const target = types[0]!.widened
  const misfit = results.find((result) => !result.fits(target))
  if (!misfit) return []
  const { start, end } = site.operands[0]!
  const message = `Type '${misfit}' is not assignable to type '${target}'.`
  return [{ code: NOT_ASSIGNABLE, start, end, message }]
}
