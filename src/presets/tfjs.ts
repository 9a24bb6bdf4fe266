// Named one by one, so that a bundler can leave out the rest of the library.
// prettier-ignore
import {
  add, cast, clone, div, greater, greaterEqual, less, lessEqual, logicalAnd, logicalNot, logicalOr,
  logicalXor, mod, mul, neg, pow, sub, Tensor, tidy,
} from '@tensorflow/tfjs-core'
import type { Rank, Scalar } from '@tensorflow/tfjs-core'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/tfjs.js'
import { install } from './install.js'

/**
 * Adds the operators to another copy of TensorFlow.js, or under a `symbolsNamespace`. Importing
 * this preset already adds them to the copy that it resolves.
 *
 * @example
 * import * as tf from '@tensorflow/tfjs-core'
 * import { overloadTfjs } from 'unplugin-formula/presets/tfjs'
 *
 * overloadTfjs(tf, { symbolsNamespace: 'oo' })
 */
export function overloadTfjs(
  library: { Tensor: { prototype: object } },
  options?: OverloadOptions,
): void {
  install(preset, library, options, library)
}

// prettier-ignore
const builtIn = {
  add, cast, clone, div, greater, greaterEqual, less, lessEqual, logicalAnd, logicalNot, logicalOr,
  logicalXor, mod, mul, neg, pow, sub, Tensor, tidy,
}
overloadTfjs(builtIn)

type Elementwise = '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^'
type Nested = readonly (number | boolean | Nested)[]

/** Declared as methods, whose bivariant parameters keep a `Tensor1D` assignable to `Tensor`. */
interface Broadcast<R extends Rank> {
  with(other: Tensor<R> | Scalar | number | boolean): Tensor<R>
  with(other: Tensor | Nested): Tensor
}

export type TensorOperators<R extends Rank> = Record<
  Elementwise | `r${Elementwise}` | '<=>',
  Broadcast<R>['with']
> &
  Record<'minus' | 'plus' | '~', () => Tensor<R>>

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Tensor: Pick<Tensor, 'dataId' | 'dtype' | 'rankType'>
  Array: readonly unknown[]
}

declare module '@tensorflow/tfjs-core' {
  interface Tensor<R extends Rank = Rank> extends AllMethods<TensorOperators<R>> {}
}
