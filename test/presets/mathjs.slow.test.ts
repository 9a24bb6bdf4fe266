import * as fc from 'fast-check'
import * as mathjs from 'mathjs'
import { describe, expect, test } from 'vitest'
import { overloadMathjs } from '../../src/presets/mathjs.js'
import { runs } from '../support/property.js'
import { expectComplete, formula, refusal } from './support.js'

const created = mathjs.create(mathjs.all)
overloadMathjs(created)

const SUMS = { '+': 'add', '-': 'subtract' }
const PRODUCTS = { '*': 'multiply', '/': 'divide' }
const ORDERINGS = { '<': 'smaller', '<=': 'smallerEq', '>': 'larger', '>=': 'largerEq' }
const ALL = { ...SUMS, ...PRODUCTS, '%': 'mod', ...ORDERINGS }

describe.each([
  ['the default instance', mathjs],
  ['create(all)', created],
])('%s', (_, math) => {
  const KINDS = {
    Unit: [
      (n) => math.unit(n, n % 2 ? 'm' : 'cm'),
      { ...SUMS, ...PRODUCTS, ...ORDERINGS },
      PRODUCTS,
    ],
    Complex: [(n) => math.complex(n, 1), { ...SUMS, ...PRODUCTS }],
    Fraction: [(n) => math.fraction(n, 7), ALL],
    BigNumber: [(n) => math.bignumber(n).div(3), ALL],
    DenseMatrix: [
      (n) =>
        math.matrix([
          [n, 1],
          [-1, 2],
        ]),
      ALL,
    ],
    SparseMatrix: [
      (n) =>
        math.sparse([
          [n, 0],
          [0, 2],
        ]),
      { ...SUMS, '*': 'multiply' },
    ],
  }
  const whole = fc.integer({ min: 1, max: 999 })

  test.each(Object.entries(KINDS))(
    '%s agrees with the functions',
    async (_name, [make, alike, scalar = alike]) => {
      const agrees = async (operators, pairs) => {
        for (const [operator, name] of Object.entries(operators)) {
          const run = formula(`a ${operator} b`)
          await fc.assert(
            fc.property(whole, whole, (x, y) => {
              for (const [a, b] of pairs(x, y)) expect(run(a, b)).toEqual(math[name](a, b))
            }),
            runs(5),
          )
        }
      }
      await agrees(alike, (x, y) => [[make(x), make(y)]])
      await agrees(scalar, (x, y) => [
        [make(x), y],
        [y, make(x)],
      ])
      const a = make(3)
      expect(formula('[a ** 2, -a, a == +a, a == -a]')(a)).toEqual([
        math.pow(a, 2),
        math.unaryMinus(a),
        true,
        false,
      ])
    },
  )

  test('units, masks and text', () => {
    const [m, s] = [math.unit('1 m'), math.unit('2 s')]
    expect(formula("[a + 2 * a, a / b, a == b, a + '!']")(m, s).join()).toBe(
      '3 m,0.5 m / s,false,1 m!',
    )
    expect(() => formula('a + b')(m, s)).toThrow('Units do not match')
    expect(formula('~(a > 1 & a < 4) | a > 2')(math.matrix([1, 2, 3])).toArray()).toEqual([
      true,
      false,
      true,
    ])
  })

  test('is complete', () => {
    expectComplete(
      Object.values(KINDS).map(
        ([make]) =>
          () =>
            make(2),
      ),
      [2, null],
    )
    expect(() => formula('a + 1')(math.unit('1 m'))).toThrow(refusal('+', 'Unit', 'number'))
    expect(() => formula('a < a')(math.complex(1, 1))).toThrow(refusal('<', 'Complex', 'Complex'))
  })
})
