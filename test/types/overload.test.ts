import { Decimal } from 'decimal.js'
import { add, compare, dinero, multiply, toDecimal, USD } from 'dinero.js'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  defer,
  guard,
  overload,
  overloadAll,
  overloadObjects,
} from '../../src/runtime/operators.js'
import { evaluate } from '../support/run.js'

const run = (text, scope, options?) => evaluate(`return ${text}`, { scope, options })
const boxClass = () =>
  class Box {
    constructor(readonly size) {}
  }

describe("'<=>'", () => {
  const ALL = '[a < b, a <= b, a > b, a >= b]'

  test('gives the four orderings, on either side', () => {
    const Box = boxClass()
    overload(Box, { '<=>': (a, b) => a.size - (b.size ?? b) })
    expect(run(ALL, { a: new Box(9.5), b: new Box(12) })).toEqual([true, true, false, false])
    expect(run(ALL, { a: new Box(3), b: new Box(3) })).toEqual([false, true, false, true])
    expect(run(ALL, { a: 12, b: new Box(9.5) })).toEqual([false, false, true, true])
  })

  test('may find no order, decline, or give way to a written key', () => {
    const Box = boxClass()
    overload(Box, { '<': () => 'written', '<=>': (a) => a.size })
    expect(run(ALL, { a: new Box(null), b: 1 })).toEqual(['written', false, false, false])
    const b = { [Symbol.for('<')]: () => 'mirror' }
    expect(run('a > b', { a: new Box(defer), b })).toBe('mirror')
    expect(() => run('a > 1', { a: new Box(true) })).toThrow('must return a number')
  })
})

describe('factories', () => {
  const dollars = (amount) => dinero({ amount, currency: USD })

  test("overloadObjects gives operators to dinero.js's objects, and to their results", () => {
    const money = overloadObjects({ '+': add, '*': multiply, '<=>': compare })
    const [a, b] = [money(dollars(950)), dollars(1200)]
    expect(toDecimal(run('(a + b + b) * 2', { a, b }))).toBe('67.00')
    expect(run('[a >= b, b >= a]', { a, b })).toEqual([false, true])
    expect(Reflect.ownKeys({ ...a })).toEqual(Reflect.ownKeys(b))
  })

  test('a frozen object is copied, and a result of another kind is left alone', () => {
    const options = { symbolsNamespace: 'oo' }
    const point = overloadObjects(
      { '+': (a, b) => Object.freeze({ x: a.x + b.x }), '~': (a) => [a.x] },
      options,
    )
    const [sum, list] = run('[a + a + a, ~a]', { a: point(Object.freeze({ x: 1 })) }, options)
    expect([sum, Object.isFrozen(sum), Object.getOwnPropertySymbols(list)]).toEqual([
      { x: 3 },
      true,
      [],
    ])
    expect(() => point(1)).toThrow('only an object can have operators')
  })

  test('overload says so when it is given one, and only then', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    function Old(x) {
      if (!(this instanceof Old)) return new Old(x)
    }
    function Tag() {}
    function made() {
      return Object.create(made.prototype)
    }
    for (const target of [Old, Tag, made, boxClass(), Decimal.clone(), Set]) overload(target, {})
    expect(warn).not.toHaveBeenCalled()
    overload(dinero, { '+': add })
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/looks like a factory.*overloadObjects/)],
    ])
    expect(() => overload(dollars, {})).toThrow('use overloadObjects')
  })
})

describe('overloadAll', () => {
  const table = {
    '+': (a, b) => (b.size ? a.size + b.size : defer),
    '+=': () => 'in place',
    '-': () => 'preset',
  }

  test('throws for what the table lacks or declines, once the other operand was asked', () => {
    const Box = boxClass()
    overloadAll(Box, table)
    const a = new Box(1)
    const answering = (result) => ({
      [Symbol.for('r+')]: () => result,
      [Symbol.for('>')]: () => result,
    })
    expect(run('[a + a, a + b, a < b, !a]', { a, b: answering('asked') })).toEqual([
      2,
      'asked',
      'asked',
      false,
    ])
    for (const [text, words] of [
      ['a + b', "'+' cannot be applied to types 'Box' and 'Object'"],
      [
        'null % a',
        "'%' cannot be applied to types 'null' and 'Box'. The right operand has no 'r%' method",
      ],
      ['a <= a', "'<=' cannot be applied to types 'Box' and 'Box'"],
      ['-a', "'-' cannot be applied to type 'Box'"],
    ]) {
      expect(() => run(text, { a, b: answering(defer) })).toThrow(
        new TypeError(`Operator ${words}.`),
      )
    }
  })

  test("keeps the class's own operators, with their compound forms", () => {
    const Box = boxClass()
    overload(Box, { '+': () => 'own' })
    overloadAll(Box, table)
    overloadAll(Box, { '-': () => 'again' })
    expect(run('[a + a, a - a, (a += a)]', { a: new Box(1) })).toEqual(['own', 'preset', 'own'])
  })
})

describe('guard', () => {
  const BOTH_CAUSES = /no 'use operator overloading', or no plugin/

  test('stops native operators, and leaves text, JSON and overloads alone', () => {
    const Box = guard(boxClass())
    Box.prototype.toString = () => 'a box'
    overload(Box, { '+': (a, b) => a.size + b.size })
    const a = new Box(2)
    for (const native of [
      () => a + a,
      () => 1 + a,
      () => a * 2,
      () => -a,
      () => a < 1,
      () => 'is ' + a,
    ]) {
      expect(native).toThrow(BOTH_CAUSES)
    }
    expect([String(a), `${a}`, [a].join(), JSON.stringify(a)]).toEqual([
      'a box',
      'a box',
      'a box',
      '{"size":2}',
    ])
    expect(run('a + a', { a })).toBe(4)
  })

  test("a class's own methods may still read its number", () => {
    guard(guard(Decimal))
    const d = new Decimal('1.5')
    expect([d.toNumber(), `${d.pow(2)}`, JSON.stringify(d)]).toEqual([1.5, '2.25', '"1.5"'])
    expect(() => d.toFixed(-1)).toThrow('Invalid argument')
    expect(() => d >= 1).toThrow(BOTH_CAUSES)

    const Day = guard(class extends Date {})
    expect([JSON.stringify(new Day(0)), `${new Day(0)}`]).toEqual([
      JSON.stringify(new Date(0)),
      `${new Date(0)}`,
    ])
    expect(() => new Day(0) - new Day(0)).toThrow(BOTH_CAUSES)
  })
})
