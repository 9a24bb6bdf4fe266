import { Decimal } from 'decimal.js'
import Fraction from 'fraction.js'
import { Vector2 } from 'three'
import { expect, test } from 'vitest'
import '../../src/presets/decimal.js'
import '../../src/presets/fraction.js'
import '../../src/presets/three.js'
import { abs, compare, max, min, sum } from '../../src/runtime/math.js'

class Money {
  constructor(readonly cents) {}
  [Symbol.for('+')](other) {
    return new Money(this.cents + (other.cents ?? other))
  }
  [Symbol.for('-')](other) {
    return new Money(this.cents - other.cents)
  }
  [Symbol.for('<')](other) {
    return this.cents < (other.cents ?? other)
  }
  [Symbol.for('>')](other) {
    return this.cents > (other.cents ?? other)
  }
}

test.each([Number, BigInt, Decimal])('%o', (of) => {
  const values = [9, -100, 20].map((n) => of(n))
  const results = [sum(values), sum([], of(0)), min(...values), max(...values), ...values.map(abs)]
  expect(results.join()).toBe('-71,0,-100,20,9,100,20')
  expect(values.toSorted(compare).join()).toBe('-100,9,20')
  expect(compare(of(1), of(1))).toBe(0)
})

test('numbers mix with objects, and NaN wins as in Math', () => {
  expect([sum([0.1, Decimal(0.2)]), max(0, Decimal(-1)), min(1, NaN, 0), sum([])].join()).toBe(
    '0.3,0,NaN,0',
  )
})

test('a sum changes none of its terms', () => {
  const points = [new Vector2(1, 0), new Vector2(2, 0)]
  expect([sum(new Set(points)).x, points[0].x]).toEqual([3, 1])
})

test('what has no operator is refused, and never converted', () => {
  expect(() => sum(['1', '2'])).toThrow("sum: no '+' takes 'Number' and 'String'")
  expect(() => max(new Date(), {})).toThrow("max: no '<' takes 'Date' and 'Object'")
  expect(() => abs(null)).toThrow("abs: the value has no 'minus'")
  expect(() => min()).toThrow('min: there are no values')
})

test('a number that wins is converted to the class of the other values', () => {
  const fee = min(new Decimal(5000), 1005).times(0.015)
  expect(fee.toFixed(2)).toBe('15.08')
  expect([min(Decimal(Infinity), 5n), max(1, Decimal(0), 2)]).toEqual([Decimal(5), Decimal(2)])
  expect(min(new Fraction(5000), 250.01)).toEqual(new Fraction(25001, 100))
  expect(min(new Money(5000), 1005)).toEqual(new Money(1005))
  expect(() => min(new Money(Infinity), 5)).toThrow("the result 5 cannot be converted to 'Money'")
})

test.each([min, max])('%o gives NaN wherever it stands', (findExtreme) => {
  const nan = Decimal(NaN)
  const lists = [
    [Decimal(1), nan],
    [nan, Decimal(1)],
    [1, nan, 2],
    [Decimal(1), NaN],
  ]
  for (const list of lists) expect(findExtreme(...list).isNaN()).toBe(true)
  expect(() => [Decimal(1), nan].sort(compare)).toThrow('compare: NaN has no order')
})

test('min and max take an iterable', () => {
  const values = Array.from({ length: 200_000 }, (_, index) => index)
  expect([min(values), max(values.values()), max(new Set([Decimal(1), 2]))]).toEqual([
    0,
    199_999,
    Decimal(2),
  ])
  expect(() => min([])).toThrow('min: there are no values')
  expect(() => min('12')).toThrow("no '<' takes 'String'")
})

test('a result that can change in place is never an operand', () => {
  const point = new Vector2(1, 2)
  for (const result of [sum([point]), sum([], point)]) {
    expect(result).toEqual(point)
    expect(result).not.toBe(point)
  }
  const tally = { [Symbol.for('+')]() {}, [Symbol.for('+=')]() {} }
  expect(() => sum([tally])).toThrow('Give its class a clone method')
})

test('numbers ahead of a decimal are not added as floats', () => {
  expect(`${sum([0.1, 0.2, Decimal(0)])}`).toBe('0.3')
})
