import { Color, Matrix3, Matrix4, Quaternion, Vector2, Vector3, Vector4 } from 'three'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/three.js'
import { install } from './install.js'

/**
 * Adds the operators to another copy of three.js, or under a `symbolsNamespace`. Importing this
 * preset already adds them to the copy that it resolves.
 *
 * @example
 * import * as THREE from 'three'
 * import { overloadThree } from 'unplugin-formula/presets/three'
 *
 * overloadThree(THREE, { symbolsNamespace: 'oo' })
 */
export function overloadThree(
  three: Record<keyof ThreeOperators, { prototype: object }>,
  options?: OverloadOptions,
): void {
  install(preset, three, options, three)
}

overloadThree({ Color, Matrix3, Matrix4, Quaternion, Vector2, Vector3, Vector4 })

/** `T` is the class, and `Factor` what else it can be multiplied by. */
type Scaled<T, Factor = never> = Record<'+' | '-' | '+=' | '-=', (other: T | number) => T> &
  Record<'*' | '*=', (other: T | Factor | number) => T> &
  Record<'r+' | 'r-' | 'r*' | '/' | '/=', (other: number) => T> &
  Record<'==' | '===', (other: T) => boolean> &
  Record<'minus' | 'plus', () => T>

type Divided<T> = Record<'/' | '/=', (other: T | number) => T> & Record<'r/', (other: number) => T>
type Applies<Vector> = Record<'*', (vector: Vector) => Vector>

export interface ThreeOperators {
  Vector2: Scaled<Vector2> & Divided<Vector2>
  Vector3: Scaled<Vector3, Matrix3> & Divided<Vector3>
  Vector4: Scaled<Vector4, Matrix4> & Divided<Vector4>
  Color: Scaled<Color> & Divided<Color>
  Quaternion: Scaled<Quaternion> & Applies<Vector3>
  Matrix3: Scaled<Matrix3> & Divided<Matrix3> & Applies<Vector3> & Applies<Vector2>
  Matrix4: Scaled<Matrix4> & Divided<Matrix4> & Applies<Vector4> & Applies<Vector3>
}

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Vector2: Vector2
  Vector3: Vector3
  Vector4: Vector4
  Color: Color
  Quaternion: Quaternion
  Matrix3: Matrix3
  Matrix4: Matrix4
}

declare module 'three' {
  interface Vector2 extends AllMethods<ThreeOperators['Vector2']> {}
  interface Vector3 extends AllMethods<ThreeOperators['Vector3']> {}
  interface Vector4 extends AllMethods<ThreeOperators['Vector4']> {}
  interface Color extends AllMethods<ThreeOperators['Color']> {}
  interface Quaternion extends AllMethods<ThreeOperators['Quaternion']> {}
  interface Matrix3 extends AllMethods<ThreeOperators['Matrix3']> {}
  interface Matrix4 extends AllMethods<ThreeOperators['Matrix4']> {}
}
