// Operators that TypeScript accepts, and that would give a wrong answer or throw.
import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js'
import { isWideParameter, missingPreset, parameterTooWide, type HasPreset } from './cures.js'
import { OperandType, operandTypes, overloadResults, type Typing } from './operand-types.js'
import type { Projection } from './project.js'
import type { Site } from './sites.js'

export function hazardsIn(
  sites: readonly Site[],
  { strict, source }: Pick<Projection, 'strict' | 'source'>,
  typing: Typing,
  hasPreset: HasPreset = () => false,
): Diagnostic[] {
  const isStrict = strict === 'always'
  const hasConstraints = /\bextends\b|@template\b/.test(source)
  // The object type to report among a condition's results. If the result may also be primitive, it
  // is reported only under `strict: 'always'`, where the object would throw.
  const objectAmong = (results: readonly OperandType[] = []) =>
    isStrict || results.every((one) => one.isObject)
      ? results.find((one) => one.isObject)
      : undefined

  return sites.flatMap((site) => {
    if (site.form !== 'call' && site.form !== 'native') return []
    const { kind, token: operator } = site.operator
    const found: Diagnostic[] = []
    if (kind === 'equality' || kind === 'in') {
      const type = objectAmong(resultsOf(site, typing))
      if (type)
        found.push(diagnostic('object-as-boolean', site.token, { operator, type: `${type}` }))
    }
    const result = site.tests && objectAmong(resultsOf(site, typing))
    for (const test of result ? site.tests! : []) {
      if (test.isNegation && result!.methods('!').length > 0) continue
      const code = asksForAbsence(site, typing) ? 'absence-overloaded' : 'object-as-condition'
      found.push(diagnostic(code, test, { operator, type: `${result}` }))
    }
    if (hasConstraints && site.form === 'call') found.push(...unevenParameter(site, typing))
    const converted =
      (isStrict || strict === 'auto') &&
      site.form === 'call' &&
      convertedOperand(site, typing, isStrict)
    if (converted) {
      const values = { operator, type: `${converted.type}`, key: converted.key }
      const problem = diagnostic('object-not-overloaded', site.token, values)
      const cure = missingPreset(site, converted.type, hasPreset)
      found.push(cure ? { ...problem, remedy: `${cure.message} ${cure.remedy}` } : problem)
    }
    return found
  })
}

function resultsOf(site: Site, typing: Typing): readonly OperandType[] | undefined {
  if (site.form === 'call') {
    return OperandType.of({ projected: site.projected, boxed: false }, typing)?.members
  }
  const types = operandTypes(site, typing)
  // `null` and `undefined` are set aside: an optional operand still calls its method when it is
  // present.
  return (
    types &&
    overloadResults(
      site,
      types.map((type) => type.nonNullable),
    )
  )
}

/**
 * Reports a `T extends A | B` whose members' methods disagree. The prelude types it by the method
 * of `A` alone.
 */
function unevenParameter(site: Site, typing: Typing): Diagnostic[] {
  const types = operandTypes(site, typing) ?? []
  const parameter = types.find(
    (type) => isWideParameter(type) && type.members.every((one) => one.methods().length > 0),
  )
  const result = parameter && OperandType.of({ projected: site.projected, boxed: false }, typing)
  if (!parameter || !result || result.special || result.is('string')) return []
  const isEven = parameter.members.every((member) => {
    const narrowed = (type: OperandType) => (type.type === parameter.type ? member : type)
    return overloadResults(site, types.map(narrowed))?.every((one) => one.fits(narrowed(result)))
  })
  return isEven ? [] : [parameterTooWide(site.token, parameter)]
}

function asksForAbsence(site: Site, typing: Typing): boolean {
  const operand = site.operator.kind === 'not' && OperandType.of(site.operands[0]!, typing)
  return !!operand && operand.members.some(({ special }) => special)
}

/**
 * The operand at which `strict: 'auto'` or `'always'` would throw, in a comparison or a unary
 * operator. TypeScript itself refuses one in arithmetic.
 */
function convertedOperand(site: Site, typing: Typing, isAlways: boolean) {
  const { kind, candidates } = site.operator
  const types = (kind === 'ordering' || kind === 'unary') && operandTypes(site, typing)
  if (!types) return undefined
  const mayAnswer = (type: OperandType, key: string) =>
    type.special === 'any' || type.methods(key).length > 0
  if (candidates.some(({ key, receiver }) => mayAnswer(types[receiver]!, key))) return undefined
  for (const { key, receiver } of candidates) {
    const mayConvert = kind === 'ordering' || key === 'plus'
    const throws = (one: OperandType) =>
      isAlways ? !(mayConvert && one.convertsToNumber) : one.methods().length > 0
    const type = types[receiver]!.members.find(
      (one) => one.isObject && throws(one) && !isLetThrough(one),
    )
    if (type) return { type, key }
  }
  return undefined
}

/**
 * Whether `strict: 'always'` may let a type pass: a date, or a shape such as
 * `{ valueOf(): number }` that a date or a boxed primitive may have.
 */
function isLetThrough(type: OperandType): boolean {
  return type.admitsPrimitives || type.property('getTime') !== undefined
}
