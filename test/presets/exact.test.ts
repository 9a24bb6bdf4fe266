// bn.js is held to bigint, and fraction.js to pairs of them.
import BN from 'bn.js'
import * as fc from 'fast-check'
import Fraction from 'fraction.js'
import { expect, test } from 'vitest'
import '../../src/presets/bn.js'
import '../../src/presets/fraction.js'
import { runs } from '../support/property.js'
import { evaluate } from '../support/run.js'

const formula = (text) => evaluate(`return (a, b) => ${text}`, { options: { equality: 'strict' } })
const bn = (value) => new BN(String(value))
const FORMS = [bn, Number, BigInt]

test.each('+ - * / % < <= > >= & | ^ ** << >>'.split(' '))(
  '%s on a BN is that of bigint',
  async (token) => {
    const run = formula(`a ${token} b`)
    const isPower = /^(?:\*\*|<<|>>)$/.test(token)
    const min = isPower || /[&|^]/.test(token) ? 1n : -(2n ** 52n)
    const operand = (max) => fc.bigInt({ min, max }).filter(Boolean)
    const holds = (a, b) => {
      const lefts = /<<|>>/.test(token) ? [] : FORMS.map((form) => run(form(a), bn(b)))
      for (const result of [...FORMS.map((form) => run(bn(a), form(b))), ...lefts])
        expect(String(result)).toBe(String(run(a, b)))
    }
    await fc.assert(
      fc.property(operand(2n ** 52n), operand(isPower ? 40n : 2n ** 52n), holds),
      runs(30),
    )
  },
)

test('a BN refuses what bn.js would round in silence', () => {
  for (const other of [0.5, NaN, 2 ** 53])
    for (const text of ['a * b', 'b - a', 'a < b', 'a << b'])
      expect(() => formula(text)(bn(3), other), text).toThrow('takes whole numbers')
  expect(() => formula('a ** b')(bn(2), -1)).toThrow('no negative exponent')
  expect(() => formula('a * b')(bn(2), '3')).toThrow("types 'BN' and 'string'")
})

test.each([
  ['a + b * 2', '4/3'],
  ['1 - a', '2/3'],
  ['2n / a', '6'],
  ['-1 % (a + 1)', '-1'],
  ['a + 0.1', '13/30'],
  ['4 ** b * a ** -2', '18'],
  ['++a - +b', '5/6'],
])('%s on fractions is %s', (text, result) => {
  expect(formula(text)(new Fraction(1, 3), new Fraction(1, 2)).toFraction()).toBe(result)
})

test('fractions are ordered exactly, and refuse a power that is no fraction', () => {
  const [a, b] = [new Fraction(10n ** 20n), new Fraction(10n ** 20n + 1n)]
  expect(formula('[a < b, a >= b, 1 < a]')(a, b)).toEqual([true, false, true])
  expect(() => formula('a ** b')(new Fraction(2), 0.5)).toThrow('no fraction')
})

test.each([
  [250000.01, '25000001/100'],
  [-0.123456789012, '-30864197253/250000000000'],
  [1e-9, '1/1000000000'],
  [1e23, `1${'0'.repeat(23)}`],
  [1 / 3, '1/3'],
  [-22 / 7, '-22/7'],
])('beside a Fraction, %d is %s', (value, expected) => {
  const results = formula('[a * b, b * a, b / a, a - 1 + b]')(new Fraction(1), value)
  expect(results.map((result) => result.toFraction())).toEqual(Array(4).fill(expected))
})

test('any number keeps its value as a Fraction', async () => {
  const multiply = formula('a * b')
  const number = fc.double({ min: 1e-9, max: 1e6, noNaN: true })
  const keepsValue = (value) => {
    const { n, d } = multiply(new Fraction(1), value)
    expect(Math.abs(Number(n) / Number(d) / value - 1)).toBeLessThan(4 * Number.EPSILON)
  }
  await fc.assert(fc.property(number, keepsValue), runs(200))
  expect(() => multiply(new Fraction(1), NaN)).toThrow('must be finite; received NaN')
})
