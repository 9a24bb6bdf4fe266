import BNJs from 'bn.js'
// This form needs no `esModuleInterop` in the user's project.
import type BN = require('bn.js')
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/bn.js'
import { defineConversion, install } from './install.js'

/**
 * Adds the operators to another copy of bn.js, or under a `symbolsNamespace`. Importing this preset
 * already adds them to the copy that it resolves.
 *
 * @example
 * import BN from 'bn.js'
 * import { overloadBN } from 'unplugin-formula/presets/bn'
 *
 * overloadBN(BN, { symbolsNamespace: 'oo' })
 */
export function overloadBN(
  Class: { prototype: object; isBN(value: unknown): boolean },
  options?: OverloadOptions,
): void {
  install(preset, { BN: Class }, options, Class)
  defineConversion(Class)
}

overloadBN(BNJs)

type Arithmetic = '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^'

/** The operators of bn.js. `N` is the class. */
export type IntegerOperators<N> = Record<
  Arithmetic | '<<' | '>>',
  (other: N | number | bigint) => N
> &
  Record<`r${Arithmetic}`, (other: number | bigint) => N> &
  Record<'<=>' | '==' | '===', (other: N | number | bigint) => boolean> &
  Record<'minus' | 'plus' | '++' | '--', () => N> &
  Record<'+', (text: string) => string>

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  BN: BN
}

// An augmentation cannot name the class of a module with `export =`, but it follows a re-export.
export type { BN }

declare module './bn.js' {
  interface BN extends AllMethods<IntegerOperators<BN>> {}
}
