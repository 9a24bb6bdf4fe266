import { runInNewContext } from 'node:vm'
import BigNumber from 'bignumber.js'
import DecimalJs from 'decimal.js'
import { and, eq, gt, lt } from 'drizzle-orm'
import { integer, PgDialect, pgTable } from 'drizzle-orm/pg-core'
import { describe, expect, test } from 'vitest'
import { evaluate } from '../support/run.js'

/** An instance with operators of its own, so that no test changes a library's class. */
const withOperators = (value, table) => {
  for (const [key, method] of Object.entries(table)) {
    value[Symbol.for(key)] = (other) => method(value, other)
  }
  return value
}
const decimal = (text) => withOperators(new DecimalJs(text), { '+': (a, b) => a.plus(b) })

describe.each(['speed', 'size'])('optimised for %s', (optimize) => {
  const run = (strict, code, scope) =>
    evaluate(code, { scope, options: { strict, optimize, equality: 'both' } })

  describe.each([undefined, true, 'always'])('strict: %s, with some operators', (strict) => {
    const given = (code) => run(strict, `return ${code}`, { a: decimal('9.5'), b: decimal('12') })

    test.each([
      ['a >= b', "'>=' cannot be applied to types 'Decimal' and 'Decimal'", '>='],
      ['1 < a', "types 'number' and 'Decimal'", '>'],
      ['1 + a', "types 'number' and 'Decimal'", 'r+'],
      ['a * 2', "types 'Decimal' and 'number'", '*'],
      ['a -= b', "Operator '-='", '-'],
      ['-a', "type 'Decimal'", 'minus'],
      ['a++', "type 'Decimal'", '++'],
    ])('%s names the missing key', (code, types, key) => {
      expect(() => given(code)).toThrow(TypeError)
      expect(() => given(code)).toThrow(types)
      expect(() => given(code)).toThrow(`'Decimal' has no '${key}' method`)
    })

    test('what it has, and concatenation, still work', () => {
      expect(given('["is " + a, `${a + b}`, a == b]')).toEqual(['is 9.5', '21.5', false])
      const only = withOperators(new DecimalJs(2), { '*': () => 0 })
      expect(run(strict, 'return only + " kg"', { only })).toBe('2 kg')
    })

    test('a date with operators is compared, and is not added as text', () => {
      const date = withOperators(new Date(5), { '-': () => 0 })
      expect(run(strict, 'return date < 6', { date })).toBe(true)
      expect(() => run(strict, 'return date + 1', { date })).toThrow("'Date' has no '+' method")
    })
  })

  test('by default, an object that overloads one operator is converted by no other', () => {
    const money = (cents) => withOperators({ toString: () => `${cents}` }, { '+': () => 0 })
    const metres = withOperators({ valueOf: () => 3 }, { 'r*': () => 0 })
    for (const code of ['1 + money(9)', 'money(9) >= money(100)', '+money(9)', 'metres / 2']) {
      expect(() => run(undefined, code, { money, metres }), code).toThrow(TypeError)
    }
    expect(run(false, 'return 1 + money(9)', { money })).toBe('19')
  })

  test('by default, an object that overloads nothing is converted as in unmarked code', () => {
    const scope = {
      list: [2],
      plain: new DecimalJs(4),
      tagged: { [Symbol.for('react.element')]() {} },
    }
    const code = 'return [list * 2, plain + 1, "5" + plain, tagged + 1, {} < 1]'
    expect(run(undefined, code, scope)).toEqual([4, '41', '54', '[object Object]1', false])
  })

  test('strict: true lets through a number, a conversion, and an object with no operator', () => {
    const metres = withOperators({ valueOf: () => 3 }, { '+': () => 0 })
    const scope = { metres, a: decimal('9.5'), plain: new DecimalJs(4) }
    expect(run(true, 'return [metres * 2, +a, plain * 2]', scope)).toEqual([6, 9.5, 8])
  })

  test('strict: true looks for operators in its own namespace', () => {
    const options = { strict: true, optimize, symbolsNamespace: 'oo' }
    const moved = withOperators(new DecimalJs(2), { 'oo/+': () => 0 })
    expect(evaluate('return a * 2', { scope: { a: decimal(2) }, options })).toBe(4)
    expect(() => evaluate('return a * 2', { scope: { a: moved }, options })).toThrow("no '*'")
  })

  describe("strict: 'always'", () => {
    test('refuses the values of a cloned constructor', () => {
      const Cloned = BigNumber.clone()
      expect(() => run('always', 'a + b', { a: new Cloned(1), b: new Cloned(2) })).toThrow(
        "Operator '+' cannot be applied to types 'BigNumber' and 'BigNumber'",
      )
    })

    test.each([
      '[1] * 2',
      '1 | f',
      '-own',
      '~own',
      'own << 1',
      'own - 1',
      '+f',
      'f <= 1',
      'own **= 2',
      'own--',
    ])('refuses %s', (code) => {
      expect(() => run('always', code, { f() {}, own: { valueOf: () => 1 } })).toThrow(TypeError)
    })

    test('an object that converts to a number may be compared, and take unary +', () => {
      const [early, late] = [1, 2].map((time) => ({ valueOf: () => time }))
      const code = 'return [early < late, early >= late, 1 <= early, +late]'
      expect(run('always', code, { early, late })).toEqual([true, false, true, 2])
      const text = { ...early, [Symbol.toPrimitive]: () => '10' }
      for (const other of [text, new DecimalJs(9), Object.create(null)]) {
        expect(() => run('always', 'early < other', { early, other })).toThrow("has no '>' method")
      }
    })

    test('lets through dates, boxed primitives and concatenation, from any realm', () => {
      const scope = runInNewContext(
        '({ date: new Date(5), two: Object(2), big: Object(2n), o: {} })',
      )
      const code = 'return [date - two, date > two, big * 2n, "" + o, o + "", !o, o == o, "k" in o]'
      const text = '[object Object]'
      expect(run('always', code, scope)).toEqual([3, true, 4n, text, text, false, true, false])
    })

    const table = pgTable('t', {
      id: integer('id'),
      owner: integer('owner'),
      hits: integer('hits'),
    })
    const query = (sql) => withOperators(sql, { '&': (a, b) => query(and(a, b)) })
    const [t, flag] = [table, true]
    for (const column of [t.id, t.owner, t.hits]) {
      const build = (make) => (a, b) => query(make(a, b))
      withOperators(column, { '==': build(eq), in: build(eq), '>': build(gt), '<': build(lt) })
    }
    const negated = withOperators({}, { '!': () => ({}) })

    test.each([
      't.owner > 3 && t.hits < 9',
      't.owner > 3 || flag',
      't.hits < 9 ? 1 : 0',
      'if (t.hits < 9);',
      'if (flag && (0, t.hits < 9));',
      'while (t.hits < 9) break',
      'do {} while (t.hits < 9 && !flag)',
      'for (; t.hits < 9; ) break',
      'if ((t.owner > 3) & (t.hits < 9));',
      '!(t.hits < 9)',
      'Boolean(t.hits < 9)',
      'const few = t.hits < 9; if (few);',
      'const few = t.hits < 9; !few',
      'if (!negated);',
    ])('refuses the truth of %s', (code) => {
      expect(() => run('always', code, { t, flag, negated })).toThrow(
        /is an object of type '\w+', which always counts as true. Join such conditions with '&' and '\|'/,
      )
      expect(() => run(true, code, { t, flag, negated })).not.toThrow()
    })

    test.each(['t.id == 7', '7 != t.id', '7 in t.id'])('refuses the object from %s', (code) => {
      expect(() => run('always', code, { t })).toThrow("returned an object of type 'SQL'")
    })

    test('a query that is not tested keeps every condition', () => {
      const code = 'const both = (t.owner > 3) & (t.hits < 9); return flag && both'
      expect(new PgDialect().sqlToQuery(run('always', code, { t, flag })).sql).toBe(
        '("t"."owner" > $1 and "t"."hits" < $2)',
      )
    })
  })
})
