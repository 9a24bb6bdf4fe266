import { BigNumber } from 'bignumber.js'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/bignumber.js'
import { defineConversion, install } from './install.js'
import type { NumberOperators } from './numbers.js'

export type { NumberOperators }

interface Constructor {
  prototype: object
  clone(config?: any): Constructor
}

/**
 * Adds the operators to another copy of bignumber.js, or under a `symbolsNamespace`. Importing this
 * preset already adds them to the copy that it resolves. A clone made before the import also needs
 * this call.
 *
 * @example
 * import { BigNumber } from 'bignumber.js'
 * import { overloadBigNumber } from 'unplugin-formula/presets/bignumber'
 *
 * overloadBigNumber(BigNumber, { symbolsNamespace: 'oo' })
 */
export function overloadBigNumber(Class: Constructor, options?: OverloadOptions): void {
  install(preset, { BigNumber: Class }, options)
  defineConversion(Class)
  // A clone's prototype inherits nothing, so each new clone gets the operators too.
  const { clone } = Class
  Class.clone = (config) => {
    const Clone = clone(config)
    overloadBigNumber(Clone, options)
    return Clone
  }
}

overloadBigNumber(BigNumber)

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  BigNumber: BigNumber
}

declare module 'bignumber.js' {
  interface BigNumber extends AllMethods<NumberOperators<BigNumber>> {}
}
