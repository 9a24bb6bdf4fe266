import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { bind, createAsyncGraph, createGraph, solve } from '../../src/runtime/graph.js'
import { runs } from '../support/property.js'
import { load, MODES } from './support.js'

const solved = (fn, target, between, tolerance?) =>
  solve(
    createGraph().define('y', ({ x }) => fn(x)),
    'y',
    target,
    'x',
    {},
    { between, tolerance },
  )

describe.each(MODES)('$mode', ({ compiled }) => {
  const { g } = load(
    `const tax = createGraph().define('tax', ({ gross, rate }) => Math.max(0, gross - 1000) * rate)
    export const g = createGraph().include(tax).define('net', ({ gross }, { tax }) => gross - tax, ['tax'])`,
    { compiled },
  )
  const range = { between: [0, 1e6] }

  test('gross pay is found from net, also by a bound reader and an async graph', async () => {
    const params = Object.freeze({ rate: 0.25, gross: 5 })
    expect(solve(g, 'net', 2500, 'gross', params, range)).toBe(3000)
    expect(solve(bind(g, { rate: 0.5 }), 'net', 2500, 'gross', {}, range)).toBe(4000)
    const later = createAsyncGraph().include(g)
    await expect(solve(later, 'net', 2500, 'gross', params, range)).resolves.toBe(3000)
    await expect(solve(later, 'net', -1, 'gross', params, range)).rejects.toThrow(RangeError)
  })

  test('a mistake is named', () => {
    const ask =
      (target, params, options, key = 'net') =>
      () =>
        solve(g, key, target, 'gross', params, options)
    expect(ask(1, {}, range)).toThrow('Missing parameter: "rate"')
    expect(ask(1, { rat: 0.25 }, range)).toThrow(/"rat".*"rate"/)
    expect(() => solve(g, 'net', 1, 'gros', { rate: 0.25 }, range)).toThrow(/"gros".*"gross"/)
    expect(ask(1, {}, range, 'nett')).toThrow('Did you mean "net"?')
    expect(ask(NaN, {}, range)).toThrow('not a finite number')
    expect(ask(1, {}, { ...range, tolerance: -1 })).toThrow('tolerance')
    for (const options of [undefined, {}, { between: [2, 1] }, { between: [0, Infinity] }]) {
      expect(ask(1, {}, options)).toThrow('between: [low, high]')
    }
  })
})

test.each([
  ['a falling function', (x) => 10 - x, 3, [0, 100], 7],
  ['an end of the range', (x) => x, 100, [0, 100], 100],
  ['the start of a flat stretch', (x) => Math.min(x, 40), 40, [0, 100], 40],
  ['the start of a long one', (x) => Math.min(x, 46), 46, [0, 100], 46],
  ['a narrow one', (x) => Math.round(x * 70), 1000, [0, 100], 14.28],
  ['a flat stretch on the way', (x) => Math.min(x, 40) + Math.max(0, x - 90), 45, [0, 100], 95],
  ['a result in cents', (x) => Math.round(x * 77) / 100, 2310, [0, 1e5], 3000],
  ['a step of the right height', Math.floor, 7, [0, 100], 7],
  ['a crossing after a jump over it', (x) => (x < 10 ? 0 : 100 - x), 50, [0, 200], 50],
  ['the first of two crossings', (x) => (x - 5) ** 2, 4, [0, 100], 3],
  ['a crossing next to NaN', (x) => Math.sqrt(x - 1), 0.5, [-1000, 1000], 1.25],
  ['zero', (x) => x * 3, 0, [-1, 2], 0],
  ['the widest range', (x) => x, 12.5, [-Number.MAX_VALUE, Number.MAX_VALUE], 12.5],
  ['a tiny target', (x) => x * 1e-20, 4e-20, [0, 10], 4],
  ['a decimal', (x) => new Decimal(x).times(3), 0.3, [0, 1], 0.1],
])('it finds %s', (_, fn, target, between, x) => {
  expect(solved(fn, target, between)).toBe(x)
})

test('a zero that rounding errors hide is found', () => {
  const worth = (rate) => 6e11 / (1 + rate) + 7.1e11 / (1 + rate) ** 2 - 1.0000001e12
  expect(Math.abs(worth(solved(worth, 0, [0, 1])))).toBeLessThan(0.001)
  expect(solved((x) => x * x - 2, 0, [0, 2])).toBeCloseTo(Math.SQRT2, 14)
})

test('a zero next to a pole or a stretch of NaN is found', () => {
  const getWorth = (rate) => 555.33 / (1 + rate) ** (13 / 365) - 713.07
  expect(solved(getWorth, 0, [-1, 1])).toBeCloseTo(-0.99910591506, 10)
  expect(solved(getWorth, 0, [-2, 1])).toBeCloseTo(-0.99910591506, 10)
  expect(solved((rate) => getWorth(-rate), 0, [-1, 1])).toBeCloseTo(0.99910591506, 10)
  for (const price of [650, 700, 750, 800, 900, 1000]) {
    const getGain = (rate) => 555.33 / (1 + rate) ** (13 / 365) - price
    expect(solved(getGain, 0, [-1, 1])).toBeCloseTo((555.33 / price) ** (365 / 13) - 1, 12)
  }
})

test('a jump next to a pole is rejected', () => {
  const getWorth = (rate) => 555.33 / (1 + rate) ** (13 / 365) - 713.07
  const getStepped = (rate) => getWorth(rate) + Math.sign(getWorth(rate)) * 0.001
  expect(() => solved(getStepped, 0, [-1, 1])).toThrow('it jumps from')
  expect(() => solved((rate) => getWorth(rate) - 3000, 0, [-1, 1])).toThrow('it jumps from')
})

test('an absent optional parameter does not end the search at a stretch of NaN', () => {
  const graph = createGraph().define('y', ({ x, scale }) => Math.sqrt(x) * (scale ?? 1))
  expect(solve(graph, 'y', 3, 'x', {}, { between: [-100, 100] })).toBe(9)
})

test.each([
  ['a step', (x) => (x < 30 ? x : x + 10), 35, 'At 30 it jumps from 30 to 40.'],
  ['a step of one cent', (x) => Math.round(x * 1e8) / 100, 5e7 + 0.005, 'it jumps from'],
  ['a tiny step', (x) => (x < 30 ? 0 : 2e-15), 1e-15, 'it jumps from'],
  ['a pole', (x) => 1 / (x - 33), 0, 'it jumps from'],
  ['a cap', (x) => Math.min(x, 50), 60, 'nearest at 50, with 50.'],
  ['null', () => null, 0, 'never gives a number'],
])('it gives no number for a target that %s passes over', (_, fn, target, reason) => {
  expect(() => solved(fn, target, [0, 100])).toThrow(reason)
})

test('a tolerance accepts the nearer side of a step', () => {
  expect(solved(Math.floor, 7.8, [0, 100], 0.25)).toBe(8)
  expect(() => solved(Math.floor, 7.5, [0, 100], 0.25)).toThrow(RangeError)
})

test('in random tax bands, a reachable target is hit and no other is missed in silence', async () => {
  const band = fc.tuple(fc.nat(1e5), fc.nat(100), fc.nat(500))
  const property = fc.property(fc.array(band), fc.nat(1e5), (bands, gross) => {
    const netOf = (sign) => (x) =>
      bands.reduce(
        (net, [from, percent, lump]) =>
          x < from ? net : net - ((x - from) * percent) / 100 / bands.length + sign * lump,
        x,
      )
    const rising = netOf(1)
    expect(rising(solved(rising, rising(gross), [0, 1e5]))).toBeCloseTo(rising(gross), 6)
    const cliffs = netOf(-1)
    if (gross < cliffs(0) || gross > cliffs(1e5)) return
    expect(cliffs(solved(cliffs, gross, [0, 1e5]))).toBeCloseTo(gross, 6)
  })
  await fc.assert(property, runs(200))
})
