// From a table of functions to the methods that dispatch calls.
import { KEYS } from './names.js'
import type { OverloadOptions } from './types.js'

/** Returned by a binary method to decline, so that the next candidate is tried. */
export const defer: unique symbol = /* @__PURE__ */ Symbol.for('defer')

export type Implementation = (receiver: any, other: any) => unknown

/** Turns a table's function into a method, which passes `this` as the first argument. */
export function methodOf(implementation: Implementation, onDecline?: Implementation) {
  // Both wrappers are as short as possible, since their size counts against the engine's inlining
  // budget.
  if (!onDecline) {
    return function (this: unknown, other: unknown) {
      return implementation(this, other)
    }
  }
  return function (this: unknown, other: unknown) {
    const result = implementation(this, other)
    // Test `typeof` before comparing with `defer`: JavaScriptCore is slow to compare an object with
    // an unknown value.
    return typeof result === 'symbol' && result === defer ? onDecline(this, other) : result
  }
}

export function defineHidden(owner: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(owner, key, { configurable: true, writable: true, value })
}

export function symbolOf(key: string, { symbolsNamespace }: OverloadOptions = {}): symbol {
  return Symbol.for(symbolsNamespace ? `${symbolsNamespace}/${key}` : key)
}

export function prototypeOf(caller: string, target: { prototype: object }): object {
  const prototype = target?.prototype
  if (Object(prototype) === prototype) return prototype
  throw new TypeError(
    `${caller}: the first argument has no prototype. Pass a class. ` +
      'For the plain objects that a factory makes, use overloadObjects.',
  )
}

/** Validates a table, and expands its `'<=>'` into the four orderings. */
export function readTable(caller: string, table: object): Record<string, Implementation> {
  for (const [key, implementation] of Object.entries(table)) {
    if (!`${KEYS} <=>`.split(' ').includes(key)) {
      throw new TypeError(`${caller}: "${key}" is not an operator key. Use one of ${KEYS} <=>.`)
    }
    if (typeof implementation !== 'function') {
      throw new TypeError(
        `${caller}: "${key}" is not a function. Pass (receiver, other) => result.`,
      )
    }
  }
  const { '<=>': compare, ...written }: Record<string, Implementation> = { ...table }
  if (!compare) return written
  const ordering = (holds: (order: number) => boolean) => (a: unknown, b: unknown) => {
    // Some libraries give null for a pair that has no order, and `null <= 0` is true.
    const order = compare(a, b) ?? NaN
    if (typeof order === 'number') return holds(order)
    if (order === defer) return defer
    throw new TypeError(`${caller}: "<=>" must return a number, and returned a ${typeof order}.`)
  }
  return {
    '<': ordering((order) => order < 0),
    '<=': ordering((order) => order <= 0),
    '>': ordering((order) => order > 0),
    '>=': ordering((order) => order >= 0),
    ...written,
  }
}
