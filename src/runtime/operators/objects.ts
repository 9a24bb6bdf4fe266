import { defineHidden, methodOf, readTable, symbolOf } from './methods.js'
import type { Overloaded, OverloadOptions, Overloads, ReceiverOf } from './types.js'

/**
 * Returns a function that adds the table's operators to a plain object. A result with the same
 * prototype gets the operators too, so that they can be chained.
 *
 * @example
 * import { overloadObjects } from 'unplugin-formula/operators'
 *
 * type Money = { cents: number }
 * const money = overloadObjects({ '+': (a: Money, b: Money) => ({ cents: a.cents + b.cents }) })
 *
 * // In a marked file:
 * console.log((money({ cents: 950 }) + money({ cents: 50 })).cents) // 1000
 */
export function overloadObjects<
  Table extends Overloads<any>,
  Namespace extends string | false = false,
>(
  overloads: Table,
  options?: OverloadOptions<Namespace>,
): (value: ReceiverOf<Table>) => Overloaded<Table, Namespace> {
  const entries = Object.entries(readTable('overloadObjects', overloads))
  const methods = entries.map(([key, implementation]) => {
    const method = methodOf((receiver, other) => {
      const result = implementation(receiver, other)
      return isBareSibling(result, receiver) ? equip(result) : result
    })
    return { symbol: symbolOf(key, options), method }
  })

  const isBareSibling = (result: any, receiver: object) =>
    Object(result) === result &&
    Object.getPrototypeOf(result) === Object.getPrototypeOf(receiver) &&
    !methods.some(({ symbol }) => symbol in result)

  function equip(value: any) {
    if (Object(value) !== value) {
      throw new TypeError(
        `overloadObjects: only an object can have operators, not ${String(value)}.`,
      )
    }
    const owner = Object.isExtensible(value) ? value : copyOf(value)
    for (const { symbol, method } of methods) defineHidden(owner, symbol, method)
    return Object.isFrozen(value) ? Object.freeze(owner) : owner
  }
  return equip
}

function copyOf(value: object): object {
  return Array.isArray(value)
    ? [...value]
    : Object.assign(Object.create(Object.getPrototypeOf(value)), value)
}
