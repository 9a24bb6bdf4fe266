import { Decimal } from 'decimal.js'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/decimal.js'
import { defineConversion, install } from './install.js'
import type { NumberOperators } from './numbers.js'

export type { NumberOperators }

/**
 * Adds the operators to another copy of decimal.js, such as Prisma's, or under a
 * `symbolsNamespace`. Importing this preset already adds them to the copy that it resolves. Clones
 * share that copy's prototype.
 *
 * @example
 * import { Decimal } from 'decimal.js'
 * import { overloadDecimal } from 'unplugin-formula/presets/decimal'
 *
 * overloadDecimal(Decimal, { symbolsNamespace: 'oo' })
 */
export function overloadDecimal(
  Class: { prototype: object; isDecimal(value: unknown): boolean },
  options?: OverloadOptions,
): void {
  install(preset, { Decimal: Class }, options, Class)
  defineConversion(Class)
}

overloadDecimal(Decimal)

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Decimal: Decimal
}

declare module 'decimal.js' {
  interface Decimal extends From<Library, Decimal> {}
}

// Marks of where a `Decimal` class comes from. A `Copy` has operators only once `overloadDecimal`
// is called, which the type check asks for. Both marks are empty, so that each class stays a
// subtype of the other.
interface Library {}
interface Copy {}
declare const origin: unique symbol

interface From<Origin, N> extends AllMethods<NumberOperators<N>> {
  readonly [origin]?: Origin
}

// Prisma bundles the class. Without the same operators, its type would not fit the library's.
// @ts-ignore It is passed over where it is not installed.
declare module '@prisma/client/runtime/library' {
  interface Decimal extends From<Copy, Decimal> {}
}
// @ts-ignore It is passed over where it is not installed.
declare module '@prisma/client/runtime/client' {
  interface Decimal extends From<Copy, Decimal> {}
}
// @ts-ignore It is passed over where it is not installed.
declare module '@prisma/client-runtime-utils' {
  interface Decimal extends From<Copy, Decimal> {}
}
