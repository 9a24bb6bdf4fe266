import type { Span } from '../diagnostics/diagnostic.js'
import { nativeToken } from '../operators/table.js'
import { OperandType } from './operand-types.js'
import type { Operand, Site } from './sites.js'

/** An error under one of TypeScript's own codes. */
export interface OperatorError extends Span {
  code: number
  message: string
}

const error = (code: number, { start, end }: Span, message: string): OperatorError => ({
  code,
  start,
  end,
  message,
})

/**
 * The errors for an operator whose projected call failed. If no operand has overloads, they are
 * those that TypeScript gives the native operator. That may be none, since the prelude is stricter.
 */
export function operatorErrors(site: Site, types: readonly OperandType[]): OperatorError[] {
  const token = nativeToken(site.operator)
  const isOverloaded = types.some((type) => type.methods().length > 0)
  const nullErrors = types.flatMap((type, index) => nullError(site.operands[index]!, type) ?? [])
  if (isOverloaded) {
    if (nullErrors.length > 0 || reachesAny(site, types)) return nullErrors
    return [notApplicable(site, site.token, types)]
  }
  // An operand of type `never` is in code that does not run.
  if (types.some((type) => type.special === 'never')) return []
  const isSum = token === '+' && types.length === 2
  if (isSum && types.some((type) => type.is('string'))) return symbolErrors(site, types)
  if (site.operator.kind === 'ordering' && symbolErrors(site, types).length > 0) {
    return symbolErrors(site, types)
  }
  return [...nullErrors, ...nativeErrors(site, types)]
}

/**
 * Whether dispatch may reach an operand of type `any`, whose method could accept the other operand.
 */
export function reachesAny({ operator }: Site, [left, right]: readonly OperandType[]): boolean {
  if (left!.special === 'any') return true
  if (right?.special !== 'any') return false
  const own = operator.candidates.filter(({ receiver }) => receiver === 0)
  return left!.members.every((member) => {
    const [method] = own.flatMap(({ key }) => member.methods(key))
    if (method !== undefined) return mayDecline(method, member)
    const isOpen = operator.kind === 'ordering' || nativeToken(operator) === '+'
    return isOpen || member.is('number', 'bigint')
  })
}

function mayDecline(method: unknown, { checker, namespace }: OperandType): boolean {
  const results = checker.signatures(method).map(({ result }) => result)
  return results.some((result) => new OperandType(checker, result, namespace).mayBe('symbol'))
}

function symbolErrors(
  { operator, operands }: Site,
  types: readonly OperandType[],
): OperatorError[] {
  const operand = operands[types.findIndex((type) => type.mayBe('symbol'))]
  const message = `The '${operator.token}' operator cannot be applied to type 'symbol'.`
  return operand ? [error(2469, operand, message)] : []
}

export function notApplicable(site: Site, at: Span, types: readonly OperandType[]): OperatorError {
  const [first, second] = types.map((type) => type.widened)
  const head = `Operator '${site.operator.token}' cannot be applied to`
  return second
    ? error(2365, at, `${head} types '${first}' and '${second}'.`)
    : error(2736, at, `${head} type '${first}'.`)
}

/** Without `strictNullChecks`, `unknown` is just a type that is no number. */
const isUnknown = (type: OperandType) => type.special === 'unknown' && !type.nonNullable.special

function nullError(operand: Operand, type: OperandType): OperatorError | undefined {
  const name = operand.name && operand.name.length < 100 ? operand.name : undefined
  const subject = name ? `'${name}'` : 'Object'
  if (isUnknown(type)) {
    return error(name ? 18046 : 2571, operand, `${subject} is of type 'unknown'.`)
  }
  if (name === 'null' || name === 'undefined') {
    return error(18050, operand, `The value '${name}' cannot be used here.`)
  }
  const has = (special: string) => type.members.some((member) => member.special === special)
  const which = Number(has('null')) + 2 * Number(has('undefined'))
  if (which === 0) return undefined
  const values = ["'null'", "'undefined'", "'null' or 'undefined'"][which - 1]
  return error((name ? 18046 : 2530) + which, operand, `${subject} is possibly ${values}.`)
}

const LOGICAL: Record<string, string> = { '&': '&&', '|': '||', '^': '!==' }

/** TypeScript's errors for a native operator, apart from those about `null` and `undefined`. */
function nativeErrors(site: Site, written: readonly OperandType[]): OperatorError[] {
  const { operator, operands } = site
  const token = nativeToken(operator)
  // TypeScript treats an operand that is nothing but null, undefined or unknown as `any`.
  const types = written.map((type) => {
    const isOpaque = type.special === 'unknown' && !isUnknown(type)
    return type.special && !isOpaque ? undefined : type.nonNullable
  })
  const [left, right] = types
  const both = (...kinds: Parameters<OperandType['is']>) =>
    types.every((type) => !type || type.is(...kinds))
  const mismatch = () => [
    notApplicable(
      site,
      site,
      written.map((type, i) => types[i] ?? type),
    ),
  ]

  if (operator.kind === 'unary') {
    const isBig = token === '+' && left?.mayBe('bigint')
    return isBig ? [notApplicable(site, operands[0]!, written)] : symbolErrors(site, written)
  }
  if (operator.kind === 'ordering') {
    if (!left || !right || both('number', 'bigint')) return []
    const isNumeric = left.is('number', 'bigint') || right.is('number', 'bigint')
    const overlap = left.widened.members.some((a) =>
      right.widened.members.some((b) => a.overlaps(b)),
    )
    return overlap && !isNumeric ? [] : mismatch()
  }
  if (token === '+') {
    const isValid = !left || !right || left.is('string') || right.is('string')
    return isValid || both('number') || both('bigint') ? symbolErrors(site, written) : mismatch()
  }

  if (LOGICAL[token] && left && right && both('boolean')) {
    const message =
      `The '${operator.token}' operator is not allowed for boolean types. ` +
      `Consider using '${LOGICAL[token]}' instead.`
    return [error(2447, site, message)]
  }
  const errors = types.flatMap((type, index) => {
    if (!type || type.is('number', 'bigint')) return []
    const message =
      `The ${index === 0 ? 'left' : 'right'}-hand side of an arithmetic operation must be of ` +
      "type 'any', 'number', 'bigint' or an enum type."
    return [error(2362 + index, operands[index]!, message)]
  })
  const hasBigInt = types.some((type) => type?.mayBe('bigint'))
  return hasBigInt && (!both('bigint') || token === '>>>') ? [...errors, ...mismatch()] : errors
}
