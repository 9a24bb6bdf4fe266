import { createRequire } from 'node:module'
import Big from 'big.js'
import BigNumber from 'bignumber.js'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { overloadBig } from '../../src/presets/big.js'
import { overloadBigNumber } from '../../src/presets/bignumber.js'
import { overloadDecimal } from '../../src/presets/decimal.js'
import { runs } from '../support/property.js'
import { expectComplete, formula, refusal } from './support.js'

const require = createRequire(import.meta.url)

const METHODS = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'div',
  '%': 'mod',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
  '==': 'eq',
  '===': 'eq',
}

const digits = fc
  .tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.integer({ min: -20, max: 5 }))
  .map(([n, exponent]) => `${n || 1n}e${exponent}`)
const plain = fc.oneof(
  fc.integer({ min: 1, max: 9999 }).map((n) => n / 100),
  fc.bigInt(1n, 10n ** 25n),
)

const coarseBig = () => Object.assign(Big(), { DP: 3 })

describe.each([
  ['decimal.js', Decimal, overloadDecimal, () => Decimal.clone({ precision: 3 })],
  ['big.js', Big, overloadBig, coarseBig],
  [
    'bignumber.js',
    BigNumber,
    overloadBigNumber,
    () => BigNumber.clone().clone({ DECIMAL_PLACES: 3 }),
  ],
])('%s', (library, Class, apply, coarse) => {
  const of = (value) => new Class(value)

  test.each(Object.entries(METHODS))(
    '%s is %s, with a number on either side',
    async (operator, method) => {
      const run = formula(`a ${operator} b`)
      await fc.assert(
        fc.property(digits, digits, plain, (x, y, n) => {
          for (const [a, b] of [
            [of(x), of(y)],
            [of(x), of(x)],
            [of(x), n],
            [n, of(x)],
            [n, of(n)],
          ]) {
            expect(run(a, b)).toEqual(of(a)[method](b))
          }
        }),
        runs(30),
      )
    },
  )

  test('powers, signs and steps', () => {
    const results = formula('[a ** b, a ** 3, 3 ** b, -a, +a, ++a, b--, b, a != b, (a *= 2)]')(
      of('1.1'),
      of(2),
    )
    expect(results.join(' ')).toBe('1.21 1.331 9 -1.1 1.1 2.1 2 1 true 4.2')
    expect(results[4]).toBeInstanceOf(Class)
  })

  test('a clone keeps its own precision, also with a number on the left', () => {
    const Coarse = coarse()
    expect(formula('[1 / a, b / a, a + b, a >= 12]')(new Coarse(3), new Coarse(2)).join()).toBe(
      '0.333,0.667,5,false',
    )
  })

  test('is complete', () => {
    expectComplete([() => of('9.5')])
    const { name } = Class
    expect(() => expectComplete([() => new (require(library))(1)], [])).toThrow(
      'to deeply equal []',
    )
    expect(() => formula('a * b')(of(1), '2')).toThrow(refusal('*', name, 'string'))
    expect(() => formula('b & a')(of(1), 2)).toThrow(
      `${refusal('&', 'number', name).message} The right operand has no 'r&' method.`,
    )
    expect(formula("[a + ' EUR', 'EUR ' + a, a == b]")(of(1), {})).toEqual([
      '1 EUR',
      'EUR 1',
      false,
    ])
  })

  test('takes an operand from another copy', () => {
    const Copy = require(library)
    expect(Copy).not.toBe(Class)
    const [sum, isLess] = formula('[a + b, a < b]')(new Class('0.1'), new Copy('0.2'))
    expect([sum instanceof Class, String(sum), isLess]).toEqual([true, '0.3', true])
  })

  test.each([undefined, true, 'always'])(
    'with strict: %s, a copy with no operators throws',
    (strict) => {
      const Copy = require(library)
      for (const text of ['a + b', 'a < b', '1 + a', 'a + "9"']) {
        expect(() => formula(text, { strict })(new Copy(10), new Copy(9)), text).toThrow(
          `It is from another copy or clone of ${library}`,
        )
      }
    },
  )

  test.each([undefined, true, 'always'])('with strict: %s, a numeric string throws', (strict) => {
    for (const text of [
      'a + b',
      'b + a',
      'a += b',
      'b += a',
      '"5" + a',
      '`${b}` + a',
      '"" + a + a',
    ]) {
      for (const fee of ['5', ' -0.5', '1e3', '1,250.00']) {
        expect(() => formula(text, { strict })(of(100), fee), text).toThrow('numeric string')
      }
    }
    for (const text of ['', ' EUR', '5 EUR', '2027-01-08', '-']) {
      expect(formula('[a + b, b + a]', { strict })(of(100), text)).toEqual([
        `100${text}`,
        `${text}100`,
      ])
    }
  })

  test('applies to another copy, under a namespace', () => {
    const Copy = require(library)
    const options = { symbolsNamespace: 'oo' }
    expect(() => formula('a + a', options)(new Copy(1))).toThrow(`Apply ${apply.name} from`)
    apply(Copy, options)
    expect(formula('a + a', options)(new Copy(1))).toEqual(new Copy(2))
  })
})

test('NaN is in no order, and two libraries do not mix', () => {
  for (const nan of [new Decimal(NaN), new BigNumber(NaN)]) {
    expect(formula('[a < 1, a <= 1, a > 1, a >= 1, a == a]')(nan)).toEqual(Array(5).fill(false))
  }
  expect(() => formula('a + b')(new Decimal(1), new Big(1))).toThrow(refusal('+', 'Decimal', 'Big'))
  expect(() => formula('a < b')(new Decimal(1), new Big(1))).toThrow(refusal('<', 'Decimal', 'Big'))
})
