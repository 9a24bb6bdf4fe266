import { createRequire } from 'node:module'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import '../../src/presets/tfjs.js'
import { runs } from '../support/property.js'
import { expectComplete, formula, refusal } from './support.js'

const require = createRequire(import.meta.url)
const tf = require('@tensorflow/tfjs-core')
require('@tensorflow/tfjs-backend-cpu')
// Silences its advice to install a native backend.
tf.env().set('PROD', true)

const FUNCTIONS = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '**': 'pow',
  '<': 'less',
  '<=': 'lessEqual',
  '>': 'greater',
  '>=': 'greaterEqual',
}
const shown = (tensor) => [tensor.dtype, tensor.arraySync()]

test.each(Object.entries(FUNCTIONS))('%s is %s, with broadcasting', async (operator, name) => {
  const run = formula(`a ${operator} b`)
  const numbers = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 })
  await fc.assert(
    fc.property(numbers, numbers, (xs, ys) => {
      const [row, column] = [tf.tensor(xs), tf.tensor(ys, [ys.length, 1])]
      for (const [a, b] of [
        [row, column],
        [row, ys[0]],
        [ys[0], row],
        [column, xs],
      ]) {
        expect(shown(run(a, b))).toEqual(shown(tf[name](a, b)))
      }
    }),
    runs(10),
  )
})

test('masks, variables and tidy', () => {
  const x = tf.tensor([1, 2, 3, 4])
  const before = tf.memory().numTensors
  const masked = tf.tidy(() => formula('a * (~(a > 1 & a < 4) ^ (a > 3 | false))')(x))
  expect(masked.arraySync()).toEqual([1, 0, 0, 0])
  expect(tf.memory().numTensors).toBe(before + 1)

  expect(formula('1 - a')(tf.variable(x)).arraySync()).toEqual([0, -1, -2, -3])
})

test('is complete', () => {
  expectComplete([() => tf.tensor([1, 2]), () => tf.tensor([true, false])])
  expect(() => formula('a & a')(tf.tensor([1]))).toThrow(refusal('&', 'Tensor', 'Tensor'))
  expect(() => formula('a == 1')(tf.tensor([1]))).toThrow('Use tf.equal(a, b)')
})

test('integer tensors divide as numbers do, and leave no tensor behind', () => {
  const [a, b] = [
    [7, -1],
    [2, 2],
  ].map((values) => tf.tensor(values, undefined, 'int32'))
  const { numTensors } = tf.memory()
  expect(formula('a / b')(a, b).arraySync()).toEqual([3.5, -0.5])
  expect(tf.memory().numTensors).toBe(numTensors + 1)
  expect(formula('[a / 2, 7 / b, a / [2, 2]]')(a, b).map((one) => one.arraySync()[0])).toEqual([
    3.5, 3.5, 3.5,
  ])
})
