import { Fraction } from 'fraction.js'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/fraction.js'
import { install } from './install.js'
import type { NumberOperators } from './numbers.js'
import { installOnFraction } from './shared-fraction.js'

export type { NumberOperators }

/**
 * Adds the operators to another copy of fraction.js, or under a `symbolsNamespace`. Importing this
 * preset already adds them to the copy that it resolves.
 *
 * @example
 * import Fraction from 'fraction.js'
 * import { overloadFraction } from 'unplugin-formula/presets/fraction'
 *
 * overloadFraction(Fraction, { symbolsNamespace: 'oo' })
 */
export function overloadFraction(Class: { prototype: object }, options?: OverloadOptions): void {
  installOnFraction('fraction', Class.prototype, options, () =>
    install(preset, { Fraction: Class }, options),
  )
}

overloadFraction(Fraction)

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Fraction: Fraction
}

declare module 'fraction.js' {
  // @ts-ignore mathjs has the same class. Its preset declares these members too.
  interface Fraction extends AllMethods<NumberOperators<Fraction>> {}
}
