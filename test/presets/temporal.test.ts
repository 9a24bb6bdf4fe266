import 'temporal-polyfill/global'
import { Temporal as Named } from '@js-temporal/polyfill'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { overloadTemporal } from '../../src/presets/temporal.js'
import { runs } from '../support/property.js'
import { expectComplete, formula, refusal } from './support.js'

overloadTemporal(Named)

describe.each([
  ['the global Temporal', globalThis.Temporal],
  ['a polyfill that is imported by name', Named],
])('%s', (_, { Duration, Instant, PlainDate, PlainMonthDay }) => {
  const zoned = (ms) => Instant.fromEpochMilliseconds(ms).toZonedDateTimeISO('Europe/Paris')
  const KINDS = [
    [zoned, 'days'],
    [(ms) => zoned(ms).toInstant(), 'hours'],
    [(ms) => zoned(ms).toPlainDateTime(), 'weeks'],
    [(ms) => zoned(ms).toPlainDate(), 'months'],
    [(ms) => zoned(ms).toPlainTime(), 'minutes'],
    [(ms) => zoned(ms).toPlainDate().toPlainYearMonth(), 'years'],
  ]
  const time = fc.integer({ min: 0, max: 2e12 })
  const compared = formula('[a < b, a <= b, a > b, a >= b, a == b, a !== b]')
  const byOrder = (order) => [
    order < 0,
    order <= 0,
    order > 0,
    order >= 0,
    order === 0,
    order !== 0,
  ]

  test('dates, times and instants agree with their methods', async () => {
    const shifted = formula('[a + b, b + a, a - b, a + -b]')
    const since = formula('a - b')
    await fc.assert(
      fc.property(time, time, fc.integer({ min: -99, max: 99 }), (x, y, count) => {
        for (const [make, unit] of KINDS) {
          const [a, b, step] = [make(x), make(y), Duration.from({ [unit]: count })]
          const [later, earlier] = [a.add(step), a.subtract(step)]
          expect(shifted(a, step).join()).toBe([later, later, earlier, earlier].join())
          expect(`${since(a, b)}`).toBe(`${a.since(b)}`)
          for (const other of [b, make(x)])
            expect(compared(a, other)).toEqual(byOrder(a.constructor.compare(a, other)))
        }
      }),
      runs(8),
    )
  })

  test('durations', () => {
    const [hour, minutes] = [Duration.from('PT1H'), Duration.from('PT60M')]
    expect(formula('[a + b, a - b - b, +a]')(hour, minutes).join()).toBe('PT2H,-PT60M,PT1H')
    expect(compared(hour, minutes)).toEqual(byOrder(0))
  })

  test('durations are scaled and divided, wherever that has one meaning', () => {
    const of = (text) => (typeof text === 'string' ? Duration.from(text) : text)
    for (const [a, operator, b, expected] of [
      ['P1M3D', '*', 2, 'P2M6D'],
      [-3, '*', 'PT1H', '-PT3H'],
      ['P2M', '/', 2, 'P1M'],
      ['P1D', '/', 2, 'PT12H'],
      ['PT1H', '*', 0.1, 'PT6M'],
      ['PT1S', '/', 3, 'PT0.333333333S'],
      ['PT90M', '/', 'PT1H', '1.5'],
      ['P1Y', '/', 'P3M', '4'],
      ['P2W', '/', 'P7D', '2'],
    ]) {
      expect(String(formula(`a ${operator} b`)(of(a), of(b)))).toBe(expected)
    }
    for (const b of [2, of('P1D')]) {
      expect(() => formula('a / b')(of('P1M'), b)).toThrow('no fixed length')
    }
    expect(() => formula('a / b')(of('P1D'), 0)).toThrow(RangeError)
  })

  test('is complete', () => {
    const date = PlainDate.from('2024-01-31')
    expectComplete(
      [() => date.with({ day: 1 }), () => Duration.from('P1D'), () => PlainMonthDay.from('01-31')],
      [2],
    )
    expect(() => formula('a + a')(date)).toThrow(refusal('+', 'PlainDate', 'PlainDate'))
    expect(() => formula('a < b')(date, date.toPlainDateTime())).toThrow(
      refusal('<', 'PlainDate', 'PlainDateTime'),
    )
  })
})

test.each(['<', '<=', '>', '>=', '==', '!=='])('%s on months says why it throws', (operator) => {
  const [month, days] = ['P1M', 'P30D'].map((text) => Temporal.Duration.from(text))
  const compare = formula(`a ${operator} b`)
  expect(() => compare(month, days)).toThrow('Years, months and weeks have no fixed length')
  expect(compare(month, month)).toBe(compare(1, 1))
})
