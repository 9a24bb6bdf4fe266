import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { toDot, toMermaid, toSvg } from '../../src/inspect/index.js'
import { bind, createGraph, explain, failedNode, inputsOf } from '../../src/runtime/graph.js'
import { load, MODES, thrownBy } from './support.js'

const MODEL = `
const loan = createGraph()
  .define('interest', ({ principal, rate = 0.5 }) => principal * rate, { label: 'Interest' })
export const g = FACTORY()
  .define('wages', ({ salary }) => log('wages', salary), { label: 'Wages' })
  .define('profit', (p) => p.sales - p.costs)
  .define('gross', ({ business }, { wages, profit }) => (business ? AWAITED : wages), { deps: ['wages'], lazy: ['profit'] })
  .define('car', ({ price }) => ({ principal: price }))
  .include(loan, { prefix: 'car.', params: 'car' })
  .define('left', (_, { gross, wages, 'car.interest': due }) => gross + wages - due, ['gross', 'wages', 'car.interest'])
  .define('unused', ({ other }) => other)`
const params = { salary: 100, business: false, price: 20, sales: 7, costs: 2 }
const keysOf = ({ deps }) => deps.map(({ key }) => key)

describe.each(MODES)('$mode', ({ compiled }) => {
  describe.each(['createGraph', 'createAsyncGraph'])('%s', (factory) => {
    const awaited =
      factory === 'createGraph' ? 'wages + profit()' : 'profit().then((n) => n + wages)'
    const make = () =>
      load(MODEL.replace('FACTORY', factory).replace('AWAITED', awaited), { compiled })

    test('an explanation has what each node read and used, and a shared node once', async () => {
      const { g, calls } = make()
      const found = await explain(g, 'left', params)
      const wages = { key: 'wages', label: 'Wages', value: 100, params: { salary: 100 }, deps: [] }
      const car = { key: 'car', value: { principal: 20 }, params: { price: 20 }, deps: [] }
      expect(found).toEqual({
        key: 'left',
        value: 190,
        params: {},
        deps: [
          { key: 'gross', value: 100, params: { business: false }, deps: [wages] },
          wages,
          { key: 'car.interest', label: 'Interest', value: 10, params: car.value, deps: [car] },
        ],
      })
      expect(found.deps[0].deps[0]).toBe(found.deps[1])
      expect(calls).toEqual(['wages'])
      const taken = await explain(g, 'gross', { ...params, business: true })
      expect([taken.value, keysOf(taken)]).toEqual([105, ['wages', 'profit']])
      expect(taken.deps[1].params).toEqual({ sales: 7, costs: 2 })
    })

    test('it leads to a missing input, and passes over one that is not reached', async () => {
      const { g } = make()
      expect(await explain(g, 'left', { ...params, costs: undefined })).not.toHaveProperty(
        'missing',
      )
      const found = await explain(g, 'left', { salary: 1, business: true, sales: 2 })
      expect([found.value, found.missing]).toEqual([NaN, ['costs', 'price']])
      expect(found.deps.map(({ missing }) => missing)).toEqual([['costs'], undefined, ['price']])
    })

    test('a bound reader is explained whole, and needs only the other inputs', async () => {
      const { g } = make()
      const reader = bind(g, { salary: 100 })
      await reader.get('left', params)
      expect(await explain(reader, 'left', params)).toEqual(await explain(g, 'left', params))
      expect(inputsOf(reader, 'gross')).toEqual(['sales', 'costs', 'business'])
    })

    test('inputs are found through lazy dependencies and includes, and nothing runs', () => {
      const { g, calls } = make()
      expect(inputsOf(g, 'left').sort()).toEqual(['business', 'costs', 'price', 'salary', 'sales'])
      expect(inputsOf(g, 'car.interest')).toEqual(['price'])
      expect(calls).toEqual([])
      expect(() => inputsOf(g, 'lefy')).toThrow('Did you mean "left"?')
    })
  })

  test('a failure is thrown as by get, and one that is handled is recorded', () => {
    const { g } = load(
      `export const g = createGraph()
        .define('data', ({ text }) => JSON.parse(text))
        .define('size', (_, { data }) => data.length, ['data'])
        .define('caught', (_, { size }) => { try { return size() } catch { return 0 } }, { lazy: ['size'] })
        .define('safe', ({ text }) => JSON.parse(text), { fallback: (_, { spare }) => spare })`,
      { compiled },
    )
    expect(failedNode(thrownBy(() => explain(g, 'size', { text: '[' })))).toBe('data')
    const error = expect.any(SyntaxError)
    expect(explain(g, 'caught', { text: '[' })).toMatchObject({
      value: 0,
      deps: [{ key: 'size', error, deps: [{ key: 'data', error }] }],
    })
    const given = { text: '[', spare: 3 }
    expect(explain(g, 'safe', given)).toMatchObject({ value: 3, params: given, error })
    expect(inputsOf(g, 'safe')).toEqual(['text', 'spare'])
  })

  test('diagrams show labels, with the key where two are the same', () => {
    const { g } = load(
      `const one = createGraph().define('a', () => 1, { label: '<b>Net</b>' })
      export const g = createGraph().include(one).include(one, { prefix: 'x.' }).define('b', () => 1, { label: 'Tax' })`,
      { compiled },
    )
    expect(g.describe().nodes.at(-1)).toEqual({ key: 'b', label: 'Tax', deps: [] })
    expect(toDot(g)).toContain('[label="<b>Net</b> (x.a)"]')
    expect(toMermaid(g)).toContain('n2["Tax"]')
    expect(toSvg(g)).toMatch(/data-key="b".*>Tax<\/text>/)
    expect(toSvg(g)).not.toContain('<b>')
  })
})

test('a label does not keep a graph on the runtime', () => {
  const { code, value } = load(
    `export const value = createGraph().define('a', () => 1, { label: 'One' }).get('a', {})`,
  )
  expect([value, /One|import/.test(code)]).toEqual([1, false])
})

test('parameters with private fields, the parameters as a value, and a long chain', () => {
  class Form {
    #rate = 2
    get rate() {
      return this.#rate
    }
    twice() {
      return this.#rate * 2
    }
  }
  const g = createGraph().define('same', (p) => p)
  g.define(0, (p) => p.rate + p.twice())
  for (let i = 1; i <= 10_000; i++) g.define(i, (_, deps) => deps[i - 1] + 1, [i - 1])
  const form = new Form()
  expect(explain(g, 0, form)).toMatchObject({ value: 6, params: { rate: 2 } })
  expect(explain(g, 'same', form).value).toBe(form)
  expect(explain(g, 10_000, form).value).toBe(10_006)
})

test('a field that a feeding node lacks is missing under the name of that node', () => {
  const inner = createGraph().define('area', ({ width, depth }) => width * depth)
  const g = createGraph()
    .define('room', () => ({ width: 2 }))
    .include(inner, { params: 'room' })
  expect(explain(g, 'area', {}).missing).toEqual(['room.depth'])
})

describe('the text of a function', () => {
  const inputsIn = (text) => inputsOf(createGraph().define('a', (0, eval)(`(${text})`), []), 'a')

  test.each([
    ['() => 1', ''],
    [
      "({ a, b: c, 'd e': f, g: { h }, i = max(1, 2), ['j']: k, größe }) => a",
      'a,b,d e,g,i,j,größe',
    ],
    ['({ a /* , b */, c = "}, d" } = {}) => a', 'a,c'],
    ["p => p.a + p?.b + p['c'] + p?.['d'] + q.p.e + { p: 1 }.p", 'a,b,c,d'],
    ['async function named(p) { const { a, b = 1 } = p; return p.c }', 'a,b,c'],
    ['{ method(p) { return p.a } }.method', 'a'],
    ["(p) => 'p.x' + `p.y ${p.a + `${p.b}`}` + /p.z[/)]/.test(p.c) // p.w\n", 'a,b,c'],
    ['(p) => p.a / 2 + p.b / (p.c++ / 3) / p.d', 'a,b,c,d'],
    ['(_, deps) => Array.from(deps.list, (_, i) => i)', ''],
    ['(p) => p.a.map((p) => (p.x ? p.y : p.z), p.b)', 'a,b'],
    ['(p) => (p.a ? (p) => p.x : p.b)', 'a,b'],
    ['(p, { a = p.b }) => a', 'b'],
    ['(p) => () => p.late', 'late'],
  ])('%s reads [%s], minified too', (text, names) => {
    expect(inputsIn(text).join()).toBe(names)
    const { code } = transformSync(`x = (${text})`, { minify: true, charset: 'utf8' })
    expect(inputsIn(code.slice(2, -2)).join()).toBe(names)
  })

  test.each([
    '(p) => helper(p)',
    '(p) => p[name]',
    '(p) => ({ ...p })',
    '(p) => ({ p })',
    '(p) => { const q = p; return q.a }',
    '(p) => { const f = p => 1\n return p.a }',
    '({ a, ...rest }) => a',
    '({ [name]: a }) => a',
    '([a]) => a',
    '(...all) => all[0].a',
    'function () { return arguments[0].a }',
    '(({ a }) => a).bind(null)',
  ])('%s hides its reads, and the error says so', (text) => {
    expect(() => inputsIn(text)).toThrow(/cannot be known.*"a"/)
  })

  test('the compiler adds a key that is a constant', () => {
    const { g } = load(
      `const K = 'rate'; export const g = createGraph().define('a', ({ [K]: r }) => r)`,
    )
    expect(inputsOf(g, 'a')).toEqual(['rate'])
  })
})
