// Identities that a reader of a formula takes for granted. The samples are exact in floats.
import '@tensorflow/tfjs-backend-cpu'
import * as tf from '@tensorflow/tfjs-core'
import Big from 'big.js'
import BigNumber from 'bignumber.js'
import BN from 'bn.js'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import * as math from 'mathjs'
import { Temporal } from 'temporal-polyfill'
import * as three from 'three'
import { expect, test } from 'vitest'
import '../../src/presets/big.js'
import '../../src/presets/bignumber.js'
import '../../src/presets/bn.js'
import '../../src/presets/decimal.js'
import '../../src/presets/mathjs.js'
import { overloadTemporal } from '../../src/presets/temporal.js'
import '../../src/presets/tfjs.js'
import '../../src/presets/three.js'
import { runs } from '../support/property.js'
import { evaluate } from '../support/run.js'

overloadTemporal(Temporal)
tf.env().set('PROD', true)

const SUMS = ['a + b = b + a', 'a + b - b = a', 'a - b = -(b - a)', 'a - b = a + -b', '+a = -(-a)']
const SCALING = ['2 * a = a + a', 'a * 4 / 4 = a', '2 * (a + b) = 2 * a + b * 2', '-1 * a = -a']
const PRODUCTS = ['a * (b + c) = a * b + a * c', '(2 * a) * b = 2 * (a * b)', '-a * b = -(a * b)']
const ORDER = ['a < b = b > a', 'a <= b = !(a > b)', 'a + c < b + c = a < b']
const MIXED = ['1 - a = -(a - 1)', '1 + a = a + 1']
const RING = [...SUMS, ...SCALING, ...PRODUCTS, ...MIXED]

const ofThree = (name) => [(list) => new (Reflect.get(three, name))().fromArray(list), RING]
const KINDS = {
  Decimal: [([n]) => new Decimal(n), [...RING, ...ORDER]],
  Big: [([n]) => Big(n), [...RING, ...ORDER]],
  BigNumber: [([n]) => BigNumber(n), [...RING, ...ORDER]],
  BN: [([n]) => new BN(n), [...RING, ...ORDER]],
  ...Object.fromEntries(
    'Vector2 Vector3 Vector4 Color Quaternion Matrix3 Matrix4'
      .split(' ')
      .map((name) => [name, ofThree(name)]),
  ),
  Duration: [([seconds]) => Temporal.Duration.from({ seconds }), [...SUMS, ...ORDER]],
  'mathjs BigNumber': [([n]) => math.bignumber(n), [...RING, ...ORDER]],
  Fraction: [([n]) => math.fraction(n, 3), [...RING, ...ORDER]],
  Complex: [([re, im]) => math.complex(re, im), RING],
  Unit: [([n]) => math.unit(n, 'm'), [...SUMS, ...SCALING, ...PRODUCTS, ...ORDER]],
  Matrix: [(list) => math.matrix([list.slice(0, 2), list.slice(2, 4)]), RING],
  Tensor: [(list) => tf.tensor(list), RING],
}

function plain(value) {
  const shown = value.arraySync?.() ?? value.toArray?.() ?? value.total?.('seconds') ?? value
  return String(shown).replace(/-0\b/g, '0')
}

test.each(Object.keys(KINDS))('%s keeps the laws of its operators', async (kind) => {
  const [make, laws] = KINDS[kind]
  const sample = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 16, maxLength: 16 })
  for (const law of laws) {
    const sides = evaluate(`return (a, b, c) => [${law.replace(' = ', ', ')}]`)
    const holds = (a, b, c) => {
      const [left, right] = sides(...[a, b, c].map(make))
      expect(plain(left), law).toBe(plain(right))
    }
    await fc.assert(fc.property(sample, sample, sample, holds), runs(20))
  }
})

test('a date moves there and back by a duration', () => {
  const laws = evaluate(
    'return (a, d) => [[a + d - d, a], [d + a, a + d], [a + (a + d - a), a + d]]',
  )
  const zoned = Temporal.ZonedDateTime.from('2030-03-30T10:00[Europe/Paris]')
  const hours = Temporal.Duration.from('PT48H')
  for (const a of [zoned, zoned.toInstant(), zoned.toPlainDateTime(), zoned.toPlainDate()]) {
    for (const [left, right] of laws(a, hours)) expect(String(left)).toBe(String(right))
  }
})
