// The rules of dispatch, applied to types in place of values.
import { NUMERIC_TEXT } from '../../src/compiler/numeric-text.js'
import type { Operator } from '../../src/compiler/operators/table.js'
import type { ResolvedCall, Unresolved } from '../../src/compiler/operators/typed/resolution.js'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import { OperandType } from '../../src/compiler/projection/operand-types.js'
import type { Survey } from './survey.js'
import { hasRules, type Kind, type Value } from './values.js'

export type Choice = ResolvedCall | Unresolved | { form: 'native' }

const NATIVE = { form: 'native' } as const

export const unresolved = (reason: string): Unresolved => ({ form: 'dispatch', reason })

/** What an operator does for one member of each operand's type. */
export function choose(
  operator: Operator,
  operands: readonly Value[],
  survey: Survey,
  strict: ResolvedOptions['strict'],
): Choice {
  if (concatenates(operator, operands[0]!)) {
    const mayThrow = strict && mayJoinNumericText(operands[0]!, operands[1]!)
    return mayThrow ? unresolved('the string on its left may be numeric') : NATIVE
  }
  for (const [candidate, { key, receiver: side }] of operator.candidates.entries()) {
    const [receiver, other] = [operands[side]!, operands[1 - side]]
    if (receiver.primitive) continue
    const choice =
      byPreset(receiver, key, other, survey) ?? byMethod(receiver, key, other, operator, survey)
    if (choice === 'absent') continue
    return choice.form === 'call' ? { ...choice, candidate } : choice
  }
  if (isSafelyNative(operator, operands, strict)) return NATIVE
  const names = operands.map(({ type }) => `'${type.widened}'`).join(' and ')
  return { ...unresolved(`no method takes ${names}`), isError: true }
}

export const concatenates = ({ kind, token }: Operator, left: Value) =>
  token[0] === '+' && (kind === 'arithmetic' || kind === 'compound') && left.primitive === 'string'

/** The value of a string literal type. */
export const getLiteralText = ({ type }: Value): string | undefined =>
  /^"(.*)"$/s.exec(`${type}`)?.[1]

/** Whether `text + other` may meet the strict check of a numeric string. */
export function mayJoinNumericText(text: Value, other: Value): boolean {
  const { primitive, methods, type } = other
  const mayOverload = !primitive && (methods.size > 0 || !!type.special || type.isParameter)
  return mayOverload && NUMERIC_TEXT.test(getLiteralText(text) ?? '0')
}

type Answer = Omit<ResolvedCall, 'candidate'> | Unresolved | 'absent'

/**
 * The choice if the receiver is a preset's class with rules for this key, and otherwise
 * `undefined`. A preset's method has no side effect when it declines.
 */
function byPreset(
  receiver: Value,
  key: string,
  other: Value | undefined,
  survey: Survey,
): Answer | undefined {
  // Under a namespace, a class has a preset's methods only if its type says so.
  const [kind, rival] = receiver.methods.size > 0 ? receiver.kinds.filter(hasRules) : []
  if (!kind) return undefined
  const { preset, name } = kind
  const { rules, components } = preset.classes[name]!
  if (!rules.some((rule) => rule.key === key)) return undefined
  if (rival) return unresolved(`'${receiver.type}' belongs to two presets`)
  if (survey.isReplaced(kind, key)) {
    return unresolved(`the project gives '${name}', or a subclass, operators of its own`)
  }
  if (preset.library && survey.copied.has(preset.name)) {
    return unresolved(`the project applies the ${preset.name} preset to a copy of the library`)
  }

  const isOf = (wanted: string) => (one: Kind) => one.preset === preset && one.name === wanted
  const isTaken = (wanted: string) => other!.primitive === wanted || other!.kinds.some(isOf(wanted))
  const index = rules.findIndex((rule) => rule.key === key && (rule.takes?.some(isTaken) ?? true))
  const rule = rules[index]
  const mayDecline = unresolved(`the '${key}' method of '${receiver.type}' may decline`)
  if (!rule) {
    const isVague = !other!.primitive && other!.kinds.length === 0
    return isVague && survey.values.presetsWithin(other!).length > 0 ? mayDecline : 'absent'
  }
  if (rule.when) return mayDecline
  const byComponent = !!components && !!rule.component && !survey.isSubclassed(kind)
  return { form: 'call', rule: { preset: preset.name, kind: name, index }, byComponent }
}

function byMethod(
  receiver: Value,
  key: string,
  other: Value | undefined,
  { kind }: Operator,
  survey: Survey,
): Answer {
  const { type } = receiver
  const method = receiver.methods.get(key)
  if (!method) {
    const mayGain = survey.mayGain(receiver, key)
    return mayGain ? unresolved(`a subtype of '${type}' may have a '${key}' method`) : 'absent'
  }
  const { checker, namespace } = type
  const typed = (found: unknown) => new OperandType(checker, found, namespace)
  const subject = `the '${key}' method of '${type}'`
  const signatures = checker.signatures(method())
  if (signatures.length === 0) return unresolved(`${subject} may be missing`)
  const first = signatures.findIndex(
    ({ parameter }) => !other || !parameter || other.type.fits(typed(parameter)),
  )
  if (first < 0)
    return { ...unresolved(`${subject} does not take '${other!.type.widened}'`), isError: true }

  // Without a call, it is not known whether a generic signature takes the operand.
  const possible = signatures[first]!.parameter ? [signatures[first]!] : signatures.slice(first)
  const results = possible.map(({ result }) => typed(result))
  const symbol = typed(checker.intrinsic('symbol'))
  if (other && results.some((result) => symbol.fits(result) || result.mayBe('symbol'))) {
    return unresolved(`${subject} may decline`)
  }
  const isMadeBoolean = kind === 'equality' || kind === 'in'
  if (isMadeBoolean && !results.every((result) => result.is('boolean'))) {
    return unresolved(`${subject} does not return a boolean`)
  }
  return { form: 'call' }
}

/**
 * Whether an operator with no method may stay native. An object in arithmetic may not: it is a
 * mistake, or has a method that its type omits.
 */
function isSafelyNative(
  { kind, token }: Operator,
  operands: readonly Value[],
  strict: ResolvedOptions['strict'],
): boolean {
  if (kind === 'equality' || kind === 'in' || kind === 'not') return true
  const mayConvert = kind === 'ordering' || (kind === 'unary' && token === '+')
  const isNative = ({ primitive, type, methods }: Value) =>
    primitive ||
    `${type}` === 'Date' ||
    (mayConvert && type.convertsToNumber && (strict !== 'auto' || methods.size === 0))
  if (operands.every(isNative)) return true
  const [left, right] = operands
  const joinsText = token[0] === '+' && right?.primitive === 'string'
  return joinsText && strict !== true && left!.methods.size === 0
}
