import type { Color, Matrix2, Matrix3, Matrix4, Vector2, Vector3, Vector4 } from 'three/webgpu'
import { Node, TSL } from 'three/webgpu'
import type { AllMethods, Methods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/tsl.js'
import { install } from './install.js'

/**
 * Adds the operators to another copy of `three/webgpu`, or under a `symbolsNamespace`. Importing
 * this preset already adds them to the copy that it resolves.
 *
 * @example
 * import * as THREE from 'three/webgpu'
 * import { overloadTsl } from 'unplugin-formula/presets/tsl'
 *
 * overloadTsl(THREE, { symbolsNamespace: 'oo' })
 */
export function overloadTsl(three: { Node: object; TSL: object }, options?: OverloadOptions): void {
  const { prototype } = three.Node as { prototype: Node }
  install(preset, { Node: { prototype } }, options, three.TSL)

  // `v.x += 1` ends by calling the setter of `x`, which would write `v.x = v.x` into the shader.
  const { assign } = prototype
  prototype.assign = function (this: Node, ...values) {
    return values[0] === this ? this : assign.apply(this, values)
  }
}

overloadTsl({ Node, TSL })

/** The signatures that three.js declares for a method of a node, so that the two agree. */
type Chained<Type, Name extends string> =
  Node<Type> extends Record<Name, unknown> ? Node<Type>[Name] : unknown

type Reflected<Type, Name extends string, Other = number> =
  Node<Type> extends Record<Name, unknown>
    ? (other: Other) => Node<Type extends 'color' ? 'vec3' : Type>
    : (other: never) => never

type Assigns<Type, Name extends string> =
  Node<Type> extends Record<Name, unknown>
    ? <Self extends Node>(this: Self, other: Node | number | boolean) => Self
    : (other: never) => never

interface FunctionNames {
  '+': 'add'
  '-': 'sub'
  '*': 'mul'
  '/': 'div'
  '%': 'mod'
  '**': 'pow'
  '&': 'bitAnd'
  '|': 'bitOr'
  '^': 'bitXor'
  '<<': 'shiftLeft'
  '>>': 'shiftRight'
}
interface LogicalNames {
  '&': 'and'
  '|': 'or'
  '^': 'xor'
}
interface OtherNames {
  '<': 'lessThan'
  '<=': 'lessThanEqual'
  '>': 'greaterThan'
  '>=': 'greaterThanEqual'
  minus: 'negate'
  '~': 'bitNot'
}

type Binary<Type, Table, Other> = { [Key in keyof Table]: Chained<Type, Table[Key] & string> } & {
  [Key in keyof Table as `r${Key & string}`]: Reflected<Type, Table[Key] & string, Other>
} & { [Key in keyof Table as `${Key & string}=`]: Assigns<Type, Table[Key] & string> }

/** `Type` is the node's, such as `'vec3'`. */
export type NodeOperators<Type> = Binary<Type, FunctionNames, number> & {
  [Key in keyof OtherNames]: Chained<Type, OtherNames[Key]>
} & { plus: () => Node<Type> }

export type BooleanNodeOperators<Type> = Binary<Type, LogicalNames, boolean> & {
  '!': () => Node<Type>
}

/** The types by which a typed build knows this preset's operands. */
export interface OperandKinds {
  Node: Pick<Node, 'isNode' | 'getNodeType'>
  Vector2: Vector2
  Vector3: Vector3
  Vector4: Vector4
  Color: Color
  Matrix2: Matrix2
  Matrix3: Matrix3
  Matrix4: Matrix4
}

declare module 'three/src/nodes/core/Node.js' {
  // Every node answers `!`, so the check must know of it to catch `if (!material.colorNode)`.
  interface NodeElements extends Methods<{ '!': () => Node<'bool'> }> {}
  interface FloatExtensions extends AllMethods<NodeOperators<'float'>> {}
  interface Vec2Extensions extends AllMethods<NodeOperators<'vec2'>> {}
  interface Vec3Extensions extends AllMethods<NodeOperators<'vec3'>> {}
  interface Vec4Extensions extends AllMethods<NodeOperators<'vec4'>> {}
  interface ColorExtensions extends AllMethods<NodeOperators<'color'>> {}
  interface Mat2Extensions extends AllMethods<NodeOperators<'mat2'>> {}
  interface Mat3Extensions extends AllMethods<NodeOperators<'mat3'>> {}
  interface Mat4Extensions extends AllMethods<NodeOperators<'mat4'>> {}
  interface IntOrVecExtensions<TNodeType> extends AllMethods<NodeOperators<TNodeType>> {}
  interface BoolOrVecExtensions<TNodeType> extends AllMethods<BooleanNodeOperators<TNodeType>> {}
}
