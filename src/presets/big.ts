import BigJs from 'big.js'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/big.js'
import { defineConversion, install } from './install.js'
import type { NumberOperators } from './numbers.js'

export type { NumberOperators }

/**
 * Adds the operators to another copy of big.js, or under a `symbolsNamespace`. Importing this
 * preset already adds them to the copy that it resolves. Constructors made by `Big()` share that
 * copy's prototype.
 *
 * @example
 * import Big from 'big.js'
 * import { overloadBig } from 'unplugin-formula/presets/big'
 *
 * overloadBig(Big, { symbolsNamespace: 'oo' })
 */
export function overloadBig(Class: new (value: string) => object, options?: OverloadOptions): void {
  install(preset, { Big: Class }, options)
  defineConversion(Class)
}

overloadBig(BigJs)

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Big: BigJs
}

declare module 'big.js' {
  interface Big extends AllMethods<NumberOperators<BigJs>> {}
}
