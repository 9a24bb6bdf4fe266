import { describe, expect, test } from 'vitest'
import { createGraph } from '../../src/runtime/graph.js'
import { load, MODES, thrownBy } from './support.js'

const DIAMOND = `export const g = createGraph()
  .define('top', (_, { left, right }) => log('top', left + right), ['right', 'left'])
  .define('left', (_, { base }) => log('left', base + 1), ['base'])
  .define('right', ({ k }, { base }) => log('right', base * k), { deps: ['base'] })
  .define('base', ({ x }) => log('base', x))
  .define('apart', () => log('apart', 7))`

describe.each(MODES)('$mode', ({ compiled }) => {
  const make = (body, scope?) => {
    const loaded = load(body, { compiled, scope })
    expect(loaded.warnings).toEqual([])
    if (loaded.g) expect(loaded.g.describe().compiled).toBe(compiled)
    return loaded
  }
  const params = { x: 2, k: 10 }

  test('runs just what is needed, once, depth first in the order of each list', () => {
    const { g, calls } = make(DIAMOND)
    expect(g.get('top', params)).toBe(23)
    expect(calls.splice(0)).toEqual(['base', 'right', 'left', 'top'])
    expect(g.get('left', { x: 5 })).toBe(6)
    expect(calls).toEqual(['base', 'left'])
  })

  test('getMany gives exactly the keys asked for', () => {
    const { g, calls, here } = make(`${DIAMOND}
      export const here = (params) => g.getMany(['apart', 'left', 'left'], params)`)
    expect(g.getMany(['left', 'right'], params)).toStrictEqual({ left: 3, right: 20 })
    expect(calls.splice(0)).toEqual(['base', 'left', 'right'])
    expect(here(params)).toStrictEqual({ apart: 7, left: 3 })
    expect(calls).toEqual(['apart', 'base', 'left'])
    expect(g.getMany([], params)).toStrictEqual({})
  })

  test('a list that the caller changes between calls is read anew', () => {
    const { g } = make(DIAMOND)
    const keys = ['left', 'base']
    g.getMany(keys, params)
    keys[0] = 'right'
    expect(g.getMany(keys, params)).toStrictEqual({ right: 20, base: 2 })
  })

  test('has, plan and describe run nothing, and give copies', () => {
    const { g, calls } = make(DIAMOND)
    expect(['top', 'toString', ''].map(g.has)).toEqual([true, false, false])
    g.plan(['left', 'top']).pop()
    expect(g.plan(['left', 'top'])).toEqual(['base', 'left', 'right', 'top'])
    g.describe().nodes[0].deps.pop()
    expect(g.describe().nodes.slice(0, 2)).toEqual([
      { key: 'top', deps: ['right', 'left'] },
      { key: 'left', deps: ['base'] },
    ])
    expect(calls).toEqual([])
  })

  test.each([0, '', false, null, undefined, NaN])('the override %s skips its upstream', (value) => {
    const { g, calls } = make(DIAMOND)
    expect(g.get('left', params, { left: value })).toBe(value)
    expect(g.get('top', params, { left: value, right: 1 })).toBe(value + 1)
    expect(calls).toEqual(['top'])
  })

  test('results serve as a cache, and frozen ones as overrides alone', () => {
    const { g, calls } = make(DIAMOND)
    const results = {}
    g.get('left', params, results)
    g.get('top', params, results)
    expect(results).toStrictEqual({ base: 2, left: 3, right: 20, top: 23 })
    expect(calls).toEqual(['base', 'left', 'right', 'top'])
    expect(g.get('top', params, Object.freeze({ base: 1 }))).toBe(12)
  })

  test('a node that returns undefined runs once', () => {
    const { g, calls } = make(`export const g = createGraph()
      .define('none', () => { log('none') })
      .define('a', () => 1, ['none'])
      .define('b', (_, deps) => deps, ['a', 'none', 'none'])`)
    expect(g.get('b')).toStrictEqual({ a: 1, none: undefined })
    const results = {}
    g.get('a', {}, results)
    g.get('b', {}, results)
    expect(calls).toEqual(['none', 'none'])
  })

  test.each(['constructor', '__proto__', 'a-"b', '', '0', '\u2028\n`${x}\\', '</script>', '高さ'])(
    'the key %j is like any other',
    (key) => {
      const k = JSON.stringify(key)
      const { g, both } = make(`export const g = createGraph()
        .define(${k}, () => ({ n: 1 }))
        .define('named', (_, { ${k}: value }) => value.n + 1, [${k}])
        .define('whole', (_, deps) => Object.entries(deps), [${k}])
        export const both = g.getMany([${k}], {})`)
      expect([g.get(key), g.get('named')]).toEqual([{ n: 1 }, 2])
      const results = {}
      const entries = [[key, { n: 1 }]]
      expect([g.get('whole'), g.get('whole', {}, results)]).toEqual([entries, entries])
      expect(Object.entries(both)).toEqual(entries)
      expect(Object.keys(results)).toEqual([key, 'whole'])
      expect(Object.getPrototypeOf(results)).toBe(Object.prototype)
      expect(g.get('named', {}, { [key]: { n: 5 } })).toBe(6)
    },
  )

  test('what a node throws reaches the caller, and a fallback replaces only its own failure', () => {
    const error = { not: 'an Error' }
    const { g, calls } = make(
      `export const g = createGraph()
        .define('bad', () => { throw error })
        .define('after', () => log('after'), { deps: ['bad'], fallback: () => log('unused') })
        .define('saved', () => { throw error }, { fallback: (error, params) => [error, params] })
        .define('unsaved', () => { throw error }, { fallback: undefined })
        .define('error', (_, { saved: error }) => error.length, ['saved'])`,
      { error },
    )
    expect(thrownBy(() => g.get('after'))).toBe(error)
    expect(thrownBy(() => g.get('unsaved'))).toBe(error)
    expect(g.get('saved', 5)).toEqual([error, 5])
    expect([g.get('error'), g.get('error', {}, {})]).toEqual([2, 2])
    expect(calls).toEqual([])
  })

  test('an unknown key throws before any node runs, with the nearest name', () => {
    const { g, calls } = make(DIAMOND)
    expect(() => g.getMany(['base', 'rihgt'], params)).toThrow(
      '"rihgt" not found. Did you mean "right"?',
    )
    expect(thrownBy(() => g.get('elsewhere', params)).message).toBe('"elsewhere" not found')
    expect(calls).toEqual([])
  })

  test('a graph answers while half defined, and after it is extended', () => {
    const { g, early, late } = make(`export const g = createGraph()
      const ask = (key) => { try { return g.get(key, { x: 1 }) } catch (e) { return e.message } }
      g.define('a', ({ x }) => x)
      export const early = [ask('a'), ask('b'), g.describe().compiled]
      g.define('b', (_, { a }) => a + 1, ['a'])
      export const late = ask('b')`)
    expect([early, late]).toEqual([[1, '"b" not found', false], 2])
    expect(g.define('c', (_, { a, b }) => a + b, ['b', 'a'])).toBe(g)
    expect([g.get('c', { x: 4 }), g.get('b', { x: 4 })]).toEqual([9, 5])
    expect(g.describe().compiled).toBe(false)
    expect(() => g.define('a', () => 0)).toThrow('"a" already defined')
  })

  test('nodes from code out of sight may come between those of the file', () => {
    const { graph } = make(`export const graph = createGraph()
      const holder = { graph }
      graph.define('a', () => 1)
      holder.graph.define('between', () => 10)
      graph.define('b', () => 2).define('c', (_, { a, b }) => a + b, ['a', 'b'])`)
    expect(graph.getMany(['c', 'between'])).toEqual({ c: 3, between: 10 })
    expect(graph.describe().compiled).toBe(false)
  })

  test('re-entrant calls have values of their own, and may share a cache', () => {
    const { g, calls } = make(`export const g = createGraph()
      .define('n', ({ n }) => n)
      .define('less', (_, { n }) => (n > 1 ? g.get('factorial', { n: n - 1 }) : 1), ['n'])
      .define('factorial', (_, { n, less }) => n * less, ['n', 'less'])
      .define('peek', (results) => g.get('once', results, results))
      .define('once', () => log('once', 1))`)
    expect(g.get('factorial', { n: 5 })).toBe(120)
    const results = {}
    expect(g.getMany(['peek', 'once'], results, results)).toEqual({ peek: 1, once: 1 })
    expect(calls).toEqual(['once'])
  })

  test('each graph that a function makes has its own closure and this', () => {
    const { Scaled } = make(`export class Scaled {
      #offset = 100
      constructor(k) {
        this.k = k
        this.graph = createGraph()
          .define('a', ({ x }) => x * k)
          .define('b', (_, { a }) => a + this.k + this.#offset + arguments.length, ['a'])
          .define('c', function () { return [this, arguments.length] })
      }
    }`)
    const [two, three] = [new Scaled(2).graph, new Scaled(3).graph]
    expect([two.get('b', { x: 5 }), three.get('b', { x: 5 })]).toEqual([113, 119])
    expect(two.get('c')).toEqual([undefined, 2])
    expect(two.describe().compiled).toBe(compiled)
  })

  test.each([
    ['statements', `export const g = createGraph(); g.define(A); g.define(B)`],
    ['a chain and statements', `export const g = createGraph().define(B); g['define'](A)`],
    [
      'detached methods',
      `const { define: add, get, describe } = createGraph(); add(A), add(B)
       export const g = { get, describe }`,
    ],
    ['aliases', `const h = createGraph(), { define } = h; define(A); export var g = h.define(B)`],
    [
      'a function',
      `function make() { return createGraph().define(A).define(B) } export let g = make()`,
    ],
    ['a block', `export const g = createGraph(); { g.define(B) } g.define(A)`],
    [
      'a renamed import',
      `import { createGraph as make } from 'unplugin-formula/graph'
       export const g = make().define(A).define(B)`,
    ],
    [
      'a namespace import',
      `import * as all from 'unplugin-formula/graph'
       const make = all.createGraph; export const g = make().define(A).define(B)`,
    ],
    [
      'require',
      `var { createGraph: make } = require('unplugin-formula/graph')
       export const g = make().define(A).define(B)`,
    ],
    [
      'compiled CommonJS',
      `const entry = require('unplugin-formula/graph')
       export const g = (0, entry.createGraph)().define(A).define(B)`,
    ],
    [
      'named functions and keys',
      `const KEY = 'a', first = ({ x }) => x + 1
       export const g = createGraph().define(KEY, first).define(\`b\`, second, [KEY],)
       function second(_, { a }) { return a * 2 }`,
    ],
    [
      'functions made elsewhere',
      `const times = (k) => (_, { a }) => a * k
       export const g = createGraph().define(A, undefined).define('b', times(2), ['a'])`,
    ],
  ])('may be written with %s', (_, text) => {
    const { g } = make(
      text
        .replace('(A', "('a', ({ x }) => x + 1")
        .replace('(B', "('b', (_, { a }) => a * 2, ['a']"),
    )
    expect([g.get('a', { x: 2 }), g.get('b', { x: 2 })]).toEqual([3, 6])
  })

  test.each([
    ['chain', (i) => `(_, { n${i - 1}: v }) => v + 1, ['n${i - 1}']`, (last) => [last], 10_000],
    ['fan', () => `(_, { n0 }) => n0, ['n0']`, (_, all) => all, 10_000],
  ])('a %s of 10,000 nodes works', (_, node, ends, sum) => {
    const keys = Array.from({ length: 10_000 }, (_, i) => `n${i}`)
    const { g } = make(`export const g = createGraph()
      ${keys.map((key, i) => `g.define('${key}', ${i ? node(i) : '({ x }) => x'})`).join('\n')}
      g.define('sum', (_, deps) => Object.values(deps).reduce((a, b) => a + b),
        ${JSON.stringify(ends(keys.at(-1), keys))})`)
    expect([g.get('sum', { x: 1 }), g.get('sum', { x: 1 }, {})]).toEqual([sum, sum])
    expect(g.get('n5000', { x: 1 })).toBe(g.getMany(['n5000'], { x: 1 }).n5000)
    expect(g.plan(['sum'])).toHaveLength(10_001)
  })
})

describe('mistakes on the runtime', () => {
  const linked = (lists) => {
    const g = createGraph()
    for (const [key, deps] of Object.entries(lists)) g.define(key, () => 0, deps)
    return g
  }

  test.each([
    [{ a: ['a'] }, 'Dependency cycle: "a" -> "a"'],
    [{ a: ['b'], b: ['c'], c: ['d', 'a'], d: ['b'] }, 'Dependency cycle: "b" -> "c" -> "d" -> "b"'],
    [{ a: ['hieght'], height: [] }, '"hieght" not found, needed by "a". Did you mean "height"?'],
  ])('%j', (lists, message) => {
    expect(thrownBy(() => linked(lists).get('a', {})).message).toBe(message)
    expect(thrownBy(() => linked(lists).plan(['a'])).message).toBe(message)
  })

  test('a node with dependencies and no list names both remedies, and is not kept', () => {
    const g = createGraph()
    expect(() => g.define('b', (_, { a }) => a)).toThrow(/"b".*list.*'use computation graph'/)
    expect(() => g.define('b', 5)).toThrow('"b" needs a function')
    expect(() => g.define('b', () => 1, { fallbak() {} })).toThrow('unknown option "fallbak"')
    expect(g.has('b')).toBe(false)
  })

  test('an override breaks a cycle, and a missing node can be supplied later', () => {
    expect(linked({ a: ['b'], b: ['a'] }).get('a', {}, { b: 1 })).toBe(0)
    const g = linked({ a: ['b'] })
    expect(() => g.get('a', {})).toThrow('"b" not found')
    expect(g.define('b', () => 1).get('a', {})).toBe(0)
  })
})
