import * as fc from 'fast-check'
import { Color, Matrix3, Matrix4, Object3D, Quaternion, Vector2, Vector3, Vector4 } from 'three'
import { expect, test } from 'vitest'
import '../../src/presets/three.js'
import { runs } from '../support/property.js'
import { expectComplete, formula, refusal } from './support.js'

const CLASSES = [Vector2, Vector3, Vector4, Color, Quaternion, Matrix3, Matrix4]
const number = fc.integer({ min: -64, max: 64 }).map((n) => n / 4 + 0.125)
const anyOf = (Class) =>
  Class === Number
    ? number
    : fc.array(number, { minLength: 16, maxLength: 16 }).map((all) => new Class().fromArray(all))
const parts = (value) => value.toArray?.() ?? value

async function holds(text, Left, Right, expected) {
  const run = formula(text)
  await fc.assert(
    fc.property(anyOf(Left), anyOf(Right), (a, b) => {
      const before = [parts(a), parts(b)]
      const result = run(a, b)
      expect([parts(a), parts(b)]).toEqual(before)
      const wanted = expected(a.clone?.() ?? a, b.clone?.() ?? b)
      expect(result.constructor, text).toBe(wanted.constructor)
      expect(parts(result), text).toEqual(parts(wanted))
    }),
    runs(10),
  )
}

test.each([Vector2, Vector3, Vector4])('%o agrees with its methods', async (Vector) => {
  const splat = (n) => new Vector().setScalar(n)
  for (const [operator, method] of Object.entries({
    '+': 'add',
    '-': 'sub',
    '*': 'multiply',
    '/': 'divide',
  })) {
    await holds(`a ${operator} b`, Vector, Vector, (a, b) => a[method](b))
    await holds(`a ${operator} b`, Vector, Number, (a, b) => a[`${method}Scalar`](b))
    await holds(`a ${operator} b`, Number, Vector, (a, b) => splat(a)[method](b))
  }
  await holds('-a', Vector, Number, (a) => a.negate())
})

test('colours, quaternions and matrices agree with their methods', async () => {
  await holds('a + b', Color, Color, (a, b) => a.add(b))
  await holds('a * b', Color, Color, (a, b) => a.multiply(b))
  await holds('a + (b - a) * 0.25', Color, Color, (a, b) => a.lerp(b, 0.25))
  for (const Class of [Quaternion, Matrix3, Matrix4])
    await holds('a * b', Class, Class, (a, b) => a.multiply(b))
  for (const Class of [Color, Matrix3, Matrix4]) {
    await holds('b * a', Class, Number, (a, b) => a.multiplyScalar(b))
    await holds('a + a + a - a / 2', Class, Number, (a) => a.multiplyScalar(2.5))
  }
  await holds('a.clone().normalize() * b', Quaternion, Vector3, (q, v) =>
    v.applyQuaternion(q.normalize()),
  )
  await holds('a * b', Matrix3, Vector3, (m, v) => v.applyMatrix3(m))
  await holds('a * b', Matrix3, Vector2, (m, v) => {
    const { x, y, z: w } = new Vector3(v.x, v.y, 1).applyMatrix3(m)
    return new Vector2(x, y).divideScalar(m.elements[2] || m.elements[5] ? w : 1)
  })
  for (const Vector of [Vector3, Vector4])
    await holds('a * b', Matrix4, Vector, (m, v) => v.applyMatrix4(m))
  await holds('a * b', Vector3, Matrix3, (v, m) => v.applyMatrix3(m.transpose()))
  await holds('a * b', Vector4, Matrix4, (v, m) => v.applyMatrix4(m.transpose()))
})

test.each([
  [Matrix4, Vector3],
  [Matrix4, Vector4],
  [Matrix3, Vector2],
  [Matrix3, Vector3],
])('the product of %o and %o is linear in the matrix', async (Matrix, Vector) => {
  const withoutPerspective = (m) => {
    if (m.isMatrix4 && Vector === Vector3) for (const i of [3, 7, 11]) m.elements[i] = 0
    if (Vector === Vector2) for (const i of [2, 5]) m.elements[i] = 0
    return m
  }
  const laws = formula(`(v) => [
    [0.5 * a * v + 0.5 * b * v, 0.5 * (a * v) + 0.5 * (b * v)],
    [-a * v, -(a * v)], [(a - b) * v, a * v - b * v], [(a + b) * v, a * v + b * v],
    [a / 4 * v, a * v / 4], [(a - a) * v, v - v],
  ]`)
  const matrices = anyOf(Matrix).map(withoutPerspective)
  await fc.assert(
    fc.property(matrices, matrices, anyOf(Vector), (a, b, v) => {
      for (const [left, right] of laws(a, b)(v)) expect(left.equals(right)).toBe(true)
    }),
    runs(20),
  )
})

test('two translations blend, and a projection divides by w', () => {
  const [a, b] = [2, 4].map((x) => new Matrix4().makeTranslation(x, 0, 0))
  expect(formula('(v) => 0.5 * a * v + 0.5 * b * v')(a, b)(new Vector3(1, 0, 0)).x).toBe(4)
  const projection = new Matrix4().makePerspective(-1, 1, 1, -1, 1, 10)
  expect(formula('a * b')(projection, new Vector3(2, 0, -4)).x).toBe(0.5)
})

test.each(['2 * a * b', '(a + a) * b', 'a / 2 * b'])('%s is refused as no rotation', (text) => {
  const turn = new Quaternion().setFromAxisAngle(new Vector3(0, 0, 1), 0.5)
  expect(() => formula(text)(turn, new Vector3(1, 0, 0))).toThrow('is no rotation')
})

test('compound assignment changes the very object, read-only or not', () => {
  const mesh = new Object3D()
  const { position } = mesh
  const turn = new Quaternion().setFromAxisAngle(new Vector3(0, 0, 1), 0.5)
  formula("{ 'use strict'; a.position += b.v * 2; a.scale *= 3; a.quaternion *= b.turn }")(mesh, {
    v: new Vector3(1, 2, 3),
    turn,
  })
  expect([position.toArray(), mesh.scale.toArray()]).toEqual([
    [2, 4, 6],
    [3, 3, 3],
  ])
  expect(mesh.rotation.z).toBeCloseTo(0.5)
})

test('is complete', () => {
  expectComplete(CLASSES.map((Class) => () => new Class()))
  expect(() => formula('a + b')(new Vector3(), new Vector2())).toThrow(
    refusal('+', 'Vector3', 'Vector2'),
  )
  expect(() => formula('a * b')(new Vector3(), new Matrix4())).toThrow(
    refusal('*', 'Vector3', 'Matrix4'),
  )
  expect(() => formula('a / a')(new Quaternion())).toThrow(refusal('/', 'Quaternion', 'Quaternion'))
  const equalities = formula('[a == a.clone(), a != b, a == 0]')
  expect(equalities(new Vector3(), new Vector2())).toEqual([true, true, false])
})

test('a Matrix3 with perspective divides a Vector2 by w', () => {
  const homography = new Matrix3().set(1, 0, 0, 0, 1, 0, 0.5, 0, 1)
  expect(formula('a * b')(homography, new Vector2(2, 4)).toArray()).toEqual([1, 2])
})
