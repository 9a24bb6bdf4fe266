// What `Math` does for numbers, for bigints too, and for anything that has the operators.
import type { add, less, minus } from './operators/keys.js'
import { defer } from './operators/methods.js'
import { CONVERT } from './operators/protocol.js'

type Plain = number | bigint
/** A plain number, or an object whose method for `Key` takes every object among `T`. */
type Operand<Key extends symbol, T> =
  Plain | Record<Key, (other: Exclude<T, Plain>, unused: 0) => unknown>
type Ordered<T> = Operand<typeof less, T>
/** `number` for `1 | 2`. */
type Wide<T> = T extends number ? number : T extends bigint ? bigint : T
/** Whether a tuple certainly has an object. An array may be empty. */
type HasObject<T> = T extends readonly [infer First, ...infer Rest]
  ? [Extract<First, Plain>] extends [never]
    ? true
    : HasObject<Rest>
  : T extends readonly [...infer Rest, infer Last]
    ? HasObject<[Last, ...Rest]>
    : false
/** Beside an object, a number is converted to its class. */
type Extreme<T extends readonly unknown[]> =
  HasObject<T> extends true ? Exclude<T[number], Plain> : Wide<T[number]>

const isPlain = (value: unknown): value is Plain =>
  typeof value === 'number' || typeof value === 'bigint'

const getTypeName = (value: any): string => value?.constructor?.name ?? String(value)

const hasMethod = (value: any, key: string): boolean =>
  Object(value) === value && typeof value[Symbol.for(key)] === 'function'

/** The result of an operator's method, or `defer` if there is none. */
const callMethod = (receiver: any, key: string, other?: unknown): any =>
  hasMethod(receiver, key) ? receiver[Symbol.for(key)](other) : defer

/** Asks each operand in turn, as an operator in a marked file does. */
function dispatch(caller: string, key: string, mirrored: string, a: unknown, b: unknown): any {
  let result = callMethod(a, key, b)
  if (result === defer) result = callMethod(b, mirrored, a)
  if (result !== defer) return result
  throw new TypeError(
    `${caller}: no '${key}' takes '${getTypeName(a)}' and '${getTypeName(b)}'. Overload it, or import the library's preset.`,
  )
}

const addValues = (caller: string, a: any, b: any): unknown =>
  isPlain(a) && isPlain(b) ? (a as number) + (b as number) : dispatch(caller, '+', 'r+', a, b)

function isLess(caller: string, a: unknown, b: unknown): boolean {
  const result = isPlain(a) && isPlain(b) ? a < b : dispatch(caller, '<', '>', a, b)
  if (typeof result === 'boolean') return result
  throw new TypeError(`${caller}: '<' gave an object, so these values have no one order.`)
}

const isTied = (caller: string, a: unknown, b: unknown): boolean =>
  !isLess(caller, a, b) && !isLess(caller, b, a)

/** Whether a value is `NaN`, or a class's form of it, which is not `<=` itself. */
function isUnordered(value: unknown): boolean {
  if (isPlain(value)) return Number.isNaN(value)
  try {
    return callMethod(value, '<=', value) === false
  } catch {
    // `overloadAll` gives a class that has only `<` a `<=` that throws.
    return false
  }
}

/**
 * A value that `+=` can change without changing `value`, which is `value` itself if its class has
 * no in-place operator. `undefined` if the class has no way to copy it.
 */
function copyIfMutable(value: any): unknown {
  if (!['+=', '-=', '*=', '/='].some((key) => hasMethod(value, key))) return value
  if (typeof value.clone === 'function') return value.clone()
  let copy = callMethod(value, 'plus')
  if (copy === defer || copy === value) copy = callMethod(value, 'r*', 1)
  return copy === defer ? undefined : copy
}

function copyOperand(caller: string, value: unknown): unknown {
  const copy = copyIfMutable(value)
  if (copy !== undefined) return copy
  throw new TypeError(
    `${caller}: the result would be the given '${getTypeName(value)}' itself, which a compound assignment changes in place. Give its class a clone method.`,
  )
}

/** A number as a value of the class of `sample`. */
function convertNumber(caller: string, value: Plain, sample: any): unknown {
  if (sample[CONVERT]) return sample[CONVERT](value)
  const converted = addValues(caller, dispatch(caller, '-', 'r-', sample, sample), value)
  // If `sample` is infinite, `converted` is NaN, which is tied with every value.
  const isNumber = isTied(caller, converted, sample) === isTied(caller, value, sample)
  if (isNumber && isTied(caller, converted, value)) return converted
  throw new RangeError(
    `${caller}: the result ${value} cannot be converted to '${getTypeName(sample)}'. Pass a value of that class.`,
  )
}

/**
 * Adds values with `+`, without changing any of them. For an empty list it returns `zero`, which is
 * 0 by default.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { sum } from 'unplugin-formula/math'
 * import 'unplugin-formula/presets/decimal'
 *
 * const prices = [new Decimal('0.1'), new Decimal('0.2')]
 * console.log(`${sum(prices, new Decimal(0))}`) // 0.3
 */
export function sum<T extends Operand<typeof add, T>>(values: Iterable<T>, zero: T): Wide<T>
export function sum<T extends Operand<typeof add, T>>(values: Iterable<T>): Wide<T> | 0
export function sum(values: Iterable<unknown>, zero?: unknown): unknown {
  const terms = zero === undefined ? [...values] : [zero, ...values]
  if (terms.length === 0) return 0
  // The numbers ahead of the first object are added to it, and not to each other as floats.
  const start = Math.max(
    terms.findIndex((term) => !isPlain(term)),
    0,
  )
  let total = terms[start]
  if (Object(total) !== total && !isPlain(total)) addValues('sum', 0, total)
  if (terms.length === 1)
    return zero === undefined ? copyOperand('sum', total) : (copyIfMutable(zero) ?? zero)
  for (let index = start - 1; index >= 0; index--) total = addValues('sum', terms[index], total)
  for (let index = start + 1; index < terms.length; index++)
    total = addValues('sum', total, terms[index])
  return total
}

function findExtreme(caller: 'min' | 'max', operands: any[]): unknown {
  const [first] = operands
  const isList = operands.length === 1 && Object(first) === first && !hasMethod(first, '<')
  const values: unknown[] = isList && first[Symbol.iterator] ? [...first] : operands
  if (values.length === 0)
    throw new RangeError(`${caller}: there are no values. Give it at least one.`)
  // This throws for a single value that has no order.
  if (values.length === 1) isLess(caller, values[0], values[0])
  const extreme = values.reduce((best, value) => {
    const isBetter = caller === 'min' ? isLess(caller, value, best) : isLess(caller, best, value)
    return isBetter || isUnordered(value) ? value : best
  })
  const sample = values.find((value) => !isPlain(value))
  return sample && isPlain(extreme) ? convertNumber(caller, extreme, sample) : extreme
}

/**
 * Returns the least of its arguments, or of one iterable, according to `<`. Of equal values, it
 * returns the first. A number is converted to the class of the other values.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { min } from 'unplugin-formula/math'
 * import 'unplugin-formula/presets/decimal'
 *
 * console.log(`${min(new Decimal('12.5'), new Decimal(9))}`) // 9
 */
export function min<T extends readonly Ordered<T[number]>[]>(...values: T): Extreme<T>
export function min<T extends Ordered<T>>(values: Iterable<T>): Wide<T>
export function min(...values: unknown[]): unknown {
  return findExtreme('min', values)
}

/**
 * Returns the greatest of its arguments, or of one iterable, according to `<`. Of equal values, it
 * returns the first. A number is converted to the class of the other values.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { max } from 'unplugin-formula/math'
 * import 'unplugin-formula/presets/decimal'
 *
 * console.log(`${max(new Decimal('12.5'), new Decimal(9))}`) // 12.5
 */
export function max<T extends readonly Ordered<T[number]>[]>(...values: T): Extreme<T>
export function max<T extends Ordered<T>>(values: Iterable<T>): Wide<T>
export function max(...values: unknown[]): unknown {
  return findExtreme('max', values)
}

/**
 * Returns the absolute value, using `<` and unary `-`.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { abs } from 'unplugin-formula/math'
 * import 'unplugin-formula/presets/decimal'
 *
 * console.log(`${abs(new Decimal('-1.5'))}`) // 1.5
 */
export function abs<T extends Plain | Record<typeof less | typeof minus, (other: any) => unknown>>(
  value: T,
): Wide<T>
export function abs(value: any): unknown {
  if (typeof value === 'number') return Math.abs(value)
  const negated = typeof value === 'bigint' ? -value : callMethod(value, 'minus')
  if (negated !== defer) return isLess('abs', value, negated) ? negated : copyOperand('abs', value)
  throw new TypeError("abs: the value has no 'minus'. Overload it, or import the library's preset.")
}

/**
 * Returns -1, 0 or 1 according to `<`, for sorting.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { compare } from 'unplugin-formula/math'
 * import 'unplugin-formula/presets/decimal'
 *
 * console.log([new Decimal(10), new Decimal(9)].sort(compare).join()) // 9,10
 */
export function compare<T extends Ordered<T>>(a: T, b: T | Plain): number {
  if (isLess('compare', a, b)) return -1
  if (isLess('compare', b, a)) return 1
  if (!isUnordered(a) && !isUnordered(b)) return 0
  throw new RangeError(`compare: NaN has no order; received ${a} and ${b}. Filter it out first.`)
}
