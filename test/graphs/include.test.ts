import { describe, expect, test, vi } from 'vitest'
import { createAsyncGraph, createGraph, failedNode, tabulate } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { MARK } from '../support/run.js'
import { GRAPH, IMPORT, load, MODES, run, thrownBy } from './support.js'

const LOAN = `export const g = createGraph()
  .define('rate', ({ percent }) => log('rate', percent / 100))
  .define('interest', ({ principal }, { rate }) => log('interest', principal * rate), ['rate'])
  .define('owed', ({ principal }, { interest }) => log('owed', principal + interest), ['interest'])`

describe.each(MODES)('$mode', ({ compiled }) => {
  const calls = []
  const log = (name, value) => (calls.push(name), value)
  const make = (body, scope = {}) => {
    const { g, warnings } = load(body, { compiled, scope: { log, ...scope } })
    expect([g.describe().compiled, warnings]).toEqual([compiled, []])
    calls.length = 0
    return g
  }
  const params = { principal: 200, percent: 50 }

  test('adds the nodes that the other graph has now, and leaves it alone', () => {
    const loan = make(LOAN)
    const g = make(
      `export const g = createGraph().include(loan).define('half', (_, { owed }) => owed / 2, ['owed'])`,
      { loan },
    )
    loan.define('later', () => 1)
    expect([g.get('half', params), g.has('later'), loan.has('half')]).toEqual([150, false, false])
    expect(g.get('half', params, { interest: 0 })).toBe(100)
  })

  test('a node that two includes bring runs once, and two with one key are refused whole', () => {
    const loan = make(LOAN)
    const variant = (key, times) =>
      make(
        `export const g = createGraph().include(loan)
          .define('${key}', (_, { owed }) => owed * ${times}, ['owed'])`,
        { loan },
      )
    const [a, b, other] = [variant('a', 2), variant('b', 3), variant('a', 4)]
    const g = make('export const g = createGraph().include(a).include(b)', { a, b })
    expect([g.getMany(['a', 'b'], params), calls]).toEqual([
      { a: 600, b: 900 },
      ['rate', 'interest', 'owed'],
    ])
    const half = createGraph().define('a', () => 0)
    expect(() => half.include(other)).toThrow('"a" already defined')
    expect(half.has('rate')).toBe(false)
  })

  const TWICE = `export const g = FACTORY()
    .define('deposit', ({ savings }) => savings / 2)
    .define('car', ({ percent }, { deposit }) => ({ percent, principal: 150 - deposit }), ['deposit'])
    .include(loan, { prefix: 'car.', params: 'car' })
    .include(loan, { prefix: 'home.', replace: ['rate'] })
    .define('home.rate', (_, { 'car.rate': rate }) => rate * 2, ['car.rate'])
    .define('all', (_, { 'car.owed': car, 'home.owed': home }) => [car, home], ['car.owed', 'home.owed'])`

  test.each(['createGraph', 'createAsyncGraph'])(
    '%s takes one graph twice, feeds its parameters and replaces a node',
    async (factory) => {
      const g = make(TWICE.replace('FACTORY', factory), { loan: make(LOAN) })
      const all = { ...params, savings: 100 }
      expect(await g.get('all', all)).toEqual([150, 400])
      const outer = make(
        `export const g = ${factory}().define('in', ({ all }) => all)
          .include(g0, { prefix: 'x.', params: 'in' })`,
        { g0: g },
      )
      expect(await outer.get('x.all', { all })).toEqual([150, 400])

      const live = open(g, all)
      await live.get('all')
      calls.length = 0
      live.update({ principal: 1 })
      expect([await live.get('all'), calls]).toEqual([
        [150, 2],
        ['interest', 'owed'],
      ])
      live.update({ savings: 0 })
      expect(await live.get('all')).toEqual([225, 2])
    },
  )

  test('a node that is fed nothing fails as its function does', () => {
    const loan = make(`${LOAN}.define('flat', () => 5)`)
    const g = make(
      `export const g = createGraph().define('terms', () => null).include(loan, { params: 'terms' })`,
      { loan },
    )
    const error = thrownBy(() => g.get('owed', params))
    expect([error.message, failedNode(error), g.get('flat', params)]).toEqual([
      expect.stringContaining("Cannot destructure property 'percent'"),
      'rate',
      5,
    ])
  })

  test('a failure has its key in the including graph, and a fallback its fed parameters', () => {
    const inner = make(`export const g = createGraph()
      .define('bad', ({ x }) => x.y.z).define('saved', ({ x }) => x.y.z, { fallback: (_, p) => p })`)
    const g = make(
      `export const g = createGraph().define('p', () => ({ x: 1 })).include(inner, { prefix: 'i.', params: 'p' })`,
      { inner },
    )
    expect(failedNode(thrownBy(() => g.get('i.bad', {})))).toBe('i.bad')
    expect(g.get('i.saved', {})).toEqual({ x: 1 })
  })
})

test('dependencies on included nodes are inferred, and a call looks nothing up', () => {
  const { g: loan } = load(LOAN)
  const { g } = load(
    `export const g = createGraph().include(loan)
      .define('due', ({ late }, { interest, owed }) => (late ? owed() : interest), { lazy: ['owed'] })
      .define('both', (_, { rate, owed }) => rate + owed)`,
    { scope: { loan } },
  )
  const params = { principal: 200, percent: 50 }
  expect([g.get('due', params), g.get('due', { ...params, late: true })]).toEqual([100, 300])
  g.get('both', params)
  const lookUp = vi.spyOn(Map.prototype, 'get')
  const value = g.get('both', params)
  const count = lookUp.mock.calls.length
  lookUp.mockRestore()
  expect([value, count]).toEqual([300.5, 0])
})

test.each([GRAPH, MARK])('a file with %s asks for its own and included keys', (directive) => {
  const asks = ["get('rate'", "get('half'", "getMany(['half', 'rate', 'half']", "getMany(['owed']"]
  const source = `${directive}${IMPORT}
    const g = createGraph().include(loan).define('half', (_, { owed }) => owed / 2)
    export const answers = (p) => [${asks.map((ask) => `g.${ask}, p)`)}]
    export const misspelt = () => g.getMany(['half', 'rat'], {})`
  const options = { strict: 'always', equality: 'both' }
  for (const { compiled } of MODES) {
    const scope = { loan: load(LOAN, { compiled }).g }
    const { answers, misspelt } = run(source, { scope, options })
    expect([200, 400].map((principal) => answers({ principal, percent: 50 }))).toEqual([
      [0.5, 150, { half: 150, rate: 0.5 }, { owed: 300 }],
      [0.5, 300, { half: 300, rate: 0.5 }, { owed: 600 }],
    ])
    expect(misspelt).toThrow('"rat" not found. Did you mean "rate"?')
  }
})

test('a node may ask its own graph, in the middle of a call', () => {
  const { g: base } = load(`export const g = createGraph().define('own', ({ n }) => n)`)
  const { g } = load(
    `export const g = createGraph().include(base)
      .define('rest', ({ n }) => (n > 1 ? g.get('all', { n: n - 1 }) : 1))
      .define('all', (_, { own, rest }) => own * rest)`,
    { scope: { base } },
  )
  expect([g.get('all', { n: 5 }), tabulate(g, 'all', { n: [3, 4] })]).toEqual([120, [6, 24]])
})

test.each([
  [
    `.include(loan).define('a', (_, { owd }) => owd)`,
    '"owd" not found, needed by "a". Did you mean "owed"?',
  ],
  [`.include(loan).define('rate', () => 1)`, '"rate" already defined'],
  [`.include(loan, { replace: ['rate'] })`, '"rate" not found, needed by "interest"'],
  [`.include(loan, { replace: ['rat'] })`, '"rat" not found. Did you mean "rate"?'],
  [`.include(loan, { replace: ['rate'] }).define('rate', (_, { owed }) => 1)`, 'Dependency cycle'],
  [`.include(loan, { params: 'terms' })`, '"terms" not found'],
  [`.include(loan, { prefx: 'a' })`, 'unknown option "prefx"'],
  [`.include(undefined)`, 'include needs a graph'],
])('loading the module finds the mistake in %s', (chain, message) => {
  const scope = { loan: load(LOAN).g }
  expect(() => load(`export const g = createGraph()${chain}`, { scope })).toThrow(message)
})

test('a node that would get or give a promise in the wrong graph is refused', () => {
  const lazy = createGraph()
    .define('a', () => 1)
    .define('b', (_, { a }) => a(), { lazy: ['a'] })
  expect(() => createAsyncGraph().include(lazy)).toThrow('"b" needs a graph that is not async')
  const remote = createAsyncGraph().define('a', () => 1)
  expect(() => createGraph().include(remote)).toThrow('"a" needs a graph that is async')
})

test('an uncompiled graph can be included, and so can one by require', () => {
  const scope = { loan: load(LOAN, { compiled: false }).g }
  const { g, code } = run(
    `${GRAPH}const { createGraph } = require('unplugin-formula/graph')
    exports.g = createGraph().include(loan).define('half', (_, { owed }) => owed / 2)`.replace(
      'exports',
      'module.exports',
    ),
    { scope },
  )
  expect(code).not.toContain('import')
  expect([g.get('half', { principal: 2, percent: 0 }), g.describe().compiled]).toEqual([1, false])
})
