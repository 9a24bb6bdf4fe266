// Named one by one, so that a bundler can leave out the rest of the library.
// prettier-ignore
import {
  add, and, bignumber, complex, deepEqual, divide, equal, fraction, getMatrixDataType, larger,
  largerEq, matrix, mod, multiply, not, or, pow, smaller, smallerEq, subtract, typeOf, unaryMinus,
  unit, xor,
} from 'mathjs'
import type { BigNumber, Complex, Fraction, MathArray, MathScalarType, Matrix, Unit } from 'mathjs'
import { defer, overloadAll, type AllMethods, type OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/mathjs.js'
import { defineConversion, registerCopyTest } from './install.js'
import type { NumberOperators } from './numbers.js'
import { installOnFraction } from './shared-fraction.js'

/** Wraps a method so that it declines where mathjs throws for operands that it does not take. */
const declining = (method: (other: unknown) => unknown) => (a: unknown, b: unknown) => {
  try {
    return method.call(a, b)
  } catch (error: any) {
    const isRefusal =
      error?.data?.category === 'wrongType' || error?.message?.startsWith('No ordering')
    if (isRefusal) return defer
    throw error
  }
}

/** `typeOf` gives the name of any class, so a class of the user's own may pass for one of these. */
const copyTest = {
  ...preset,
  isInstance: (value: any, math: object) =>
    (value.isUnit || value.isComplex || value.isFraction || value.isBigNumber || value.isMatrix) &&
    preset.isInstance(value, math),
}

/**
 * Adds the operators to an instance from `create(all)`, which has its own classes, or under a
 * `symbolsNamespace`.
 *
 * @example
 * import { all, create } from 'mathjs'
 * import { overloadMathjs } from 'unplugin-formula/presets/mathjs'
 *
 * const math = create(all!)
 * overloadMathjs(math)
 */
export function overloadMathjs(
  instance: { typeOf(value: any): string },
  options?: OverloadOptions,
): void {
  const math = instance as Record<string, any>
  // An instance may lack some of these. Dense and sparse matrices share their prototype's prototype.
  const samples: Record<string, object | undefined> = {
    Unit: math.unit?.('m'),
    Complex: math.complex?.(),
    Fraction: math.fraction?.(0),
    BigNumber: math.bignumber?.(0),
    Matrix: math.matrix && Object.getPrototypeOf(math.matrix()),
  }
  for (const [kind, methods] of Object.entries(preset.createMethods(() => defer, math))) {
    if (!samples[kind]) continue
    const table = Object.entries(methods).map(([key, method]) => [key, declining(method)])
    const prototype = Object.getPrototypeOf(samples[kind])
    const install = () => overloadAll({ prototype }, Object.fromEntries(table), options)
    if (kind === 'Fraction') installOnFraction('mathjs', prototype, options, install)
    else install()
    if (kind === 'BigNumber') defineConversion({ prototype })
  }
  registerCopyTest(copyTest, math)
}

// prettier-ignore
const builtIn = {
  add, and, bignumber, complex, deepEqual, divide, equal, fraction, getMatrixDataType, larger,
  largerEq, matrix, mod, multiply, not, or, pow, smaller, smallerEq, subtract, typeOf, unaryMinus,
  unit, xor,
}
overloadMathjs(builtIn)

type Real = number | BigNumber | Fraction
type Both<Key extends string> = Key | `r${Key}`
type Common<T, Equal = T> = Record<'==' | '===', (other: Equal) => boolean> &
  Record<'minus' | 'plus', () => T> &
  Record<'+', (text: string) => string>

export interface MathjsOperators {
  /**
   * Exactly the signatures of `Decimal`, which `BigNumber` extends, so that both presets can be
   * imported.
   */
  BigNumber: NumberOperators<BigNumber>
  Fraction: Common<Fraction, Fraction | number> &
    Record<Both<'+' | '-' | '*' | '/' | '%'>, (other: Fraction | number) => Fraction> &
    Record<Both<'**'>, (other: Fraction | number) => Fraction | number> &
    Record<'<=>', (other: Fraction | number) => boolean> &
    Record<'++' | '--', () => Fraction>
  Complex: Common<Complex, Complex | Real> &
    Record<Both<'+' | '-' | '*' | '/' | '**'>, (other: Complex | Real) => Complex>
  Unit: Common<Unit> &
    Record<'+' | '-', (other: Unit) => Unit> &
    Record<'*', (other: Unit | Complex | Real) => Unit> &
    Record<'/' | 'r*' | 'r/', (other: Complex | Real) => Unit> &
    Record<'/', (other: Unit) => Unit | number> &
    Record<'**', (exponent: number | BigNumber) => Unit> &
    Record<'<=>', (other: Unit) => boolean>
  Matrix: Common<Matrix, Matrix | MathArray> &
    Record<
      Both<'+' | '-' | '*' | '/' | '%'> | '<=>',
      (other: Matrix<any> | MathArray | MathScalarType) => Matrix
    > &
    Record<'**', (exponent: number) => Matrix> &
    Record<'&' | '|' | '^', (mask: Matrix) => Matrix> &
    Record<'~', () => Matrix>
}

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  BigNumber: BigNumber
  Complex: Complex
  Fraction: Fraction
  Unit: Unit
  Matrix: Matrix<any>
  Array: readonly unknown[]
}

declare module 'mathjs' {
  interface BigNumber extends AllMethods<MathjsOperators['BigNumber']> {}
  interface Fraction extends AllMethods<MathjsOperators['Fraction']> {}
  interface Complex extends AllMethods<MathjsOperators['Complex']> {}
  interface Unit extends AllMethods<MathjsOperators['Unit']> {}
  interface Matrix<T> extends AllMethods<MathjsOperators['Matrix']> {}
}
