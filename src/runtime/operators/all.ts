import {
  defer,
  defineHidden,
  methodOf,
  prototypeOf,
  readTable,
  symbolOf,
  type Implementation,
} from './methods.js'
import { COMPOUND_KEYS, CONVERTING_KEYS, KEYS, SECOND_KEYS, UNARY_KEYS } from './names.js'
import type { OverloadOptions, Overloads } from './types.js'

export type Method = (this: any, other: any) => unknown

const isAmong = (keys: string, key: string) => ` ${keys} `.includes(` ${key} `)
const converts = (key: string) => isAmong(CONVERTING_KEYS, key)

/**
 * Like `overload`, for a table that lists everything a class supports. Any other arithmetic or
 * ordering throws a `TypeError`, unless the other operand has a method for it. Operators that the
 * class already has are kept.
 *
 * @example
 * import { defer, overloadAll, type AllMethods } from 'unplugin-formula/operators'
 *
 * overloadAll(Set, { '|': (a, b) => (b instanceof Set ? new Set([...a, ...b]) : defer) })
 * declare global {
 *   interface Set<T> extends AllMethods<{ '|'(other: Set<T>): Set<T> }> {}
 * }
 *
 * // In a marked file:
 * console.log((new Set([1]) | new Set([2])).size) // 2
 */
export function overloadAll<Receiver extends object>(
  target: { prototype: Receiver },
  overloads: Overloads<Receiver>,
  options?: OverloadOptions,
): void {
  const table = readTable('overloadAll', overloads)
  const methodFor = (key: string) =>
    table[key] && methodOf(table[key], converts(key) ? refusalOf(key, options) : undefined)
  defineAll(target, methodFor, options)
}

/** Gives a class a method for each key that it lacks: the one from `methodFor`, or one that refuses. */
export function defineAll(
  target: { prototype: object },
  methodFor: (key: string) => Method | undefined,
  options?: OverloadOptions,
): void {
  const prototype = prototypeOf('overloadAll', target)
  const isFree = (key: string) => !Object.hasOwn(prototype, symbolOf(key, options))
  // No '+=' is added where the class has its own '+', because it would take `a += b` away from
  // that.
  const keys = KEYS.split(' ').filter(
    (key) => isFree(key) && (!isAmong(COMPOUND_KEYS, key) || isFree(key.slice(0, -1))),
  )
  for (const key of keys) {
    const cure = key[0] === 'r' ? ` The right operand has no '${key}' method.` : ''
    const method = methodFor(key) ?? (converts(key) && methodOf(refusalOf(key, options, cure)))
    if (method) defineHidden(prototype, symbolOf(key, options), method)
  }
}

/**
 * The pair for which a refusal is calling the other operand's method. Without this, `<` and `>`
 * would call each other for ever.
 */
let asking: [unknown, unknown] | undefined

/**
 * What runs once a method has declined: it tries the other operand, then throws. An operator that
 * converts no object just declines.
 */
export function refusalOf(key: string, options?: OverloadOptions, cure = ''): Implementation {
  if (!converts(key)) return () => defer
  const second = SECOND_KEYS[key] && symbolOf(SECOND_KEYS[key], options)
  return (receiver, other) => {
    const outer = asking
    if (outer && outer[0] === receiver && outer[1] === other) return defer
    // The other operand is tried here. If dispatch did it and got `defer` again, it would fall back
    // on the native operator.
    if (second && Object(other) === other && typeof other[second] === 'function') {
      try {
        asking = [other, receiver]
        const result = other[second](receiver)
        if (result !== defer) return result
      } finally {
        asking = outer
      }
    }
    const [a, b] = [receiver, other].map(nameOfType)
    const token = key.replace(/^r/, '').replace('minus', '-').replace('plus', '+')
    const types = isAmong(UNARY_KEYS, key)
      ? `type '${a}'`
      : key[0] === 'r'
        ? `types '${b}' and '${a}'`
        : `types '${a}' and '${b}'`
    const areCopies = a === b && (receiver as object).constructor !== other.constructor
    const advice = areCopies ? ' They are from two copies of a library. Keep one.' : cure
    throw new TypeError(`Operator '${token}' cannot be applied to ${types}.${advice}`)
  }
}

function nameOfType(value: any): string {
  if (value === null) return 'null'
  return Object(value) === value ? value.constructor?.name || 'Object' : typeof value
}
