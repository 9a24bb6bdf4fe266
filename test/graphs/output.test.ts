import { join } from 'node:path'
import { buildSync, transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { compileComponent } from '../../src/compiler/components/compile.js'
import { compileGraphs } from '../../src/compiler/graphs/compile.js'
import { resolveOptions } from '../../src/compiler/options.js'
import { readSource } from '../../src/compiler/source-file.js'
import { transform } from '../../src/compiler/transform.js'
import { node, project } from '../support/run.js'
import { GRAPH, IMPORT, load, run, thrownBy } from './support.js'

const ORDER = `createGraph()
  .define('net', ({ price, count }) => price * count)
  .define('tax', ({ rate }, { net }) => net * rate)
  .define('total', (_, { net, tax }) => net + tax)`
const TABULATE = "import { tabulate } from 'unplugin-formula/graph';"
const params = { price: 20, count: 5, rate: 0.25 }

describe('a graph that never leaves its file', () => {
  test('bundles to at most 1,250 bytes, with no import', () => {
    const source = `${GRAPH}${IMPORT}const order = ${ORDER}
      export const total = (params) => order.get('total', params)`
    const { code } = transform(source, 'order.js')
    const [{ text }] = buildSync({
      stdin: { contents: code },
      minify: true,
      format: 'esm',
      write: false,
    }).outputFiles
    expect(code).not.toContain('unplugin-formula')
    expect(text.length).toBeLessThanOrEqual(1250)
    expect(run(source).total(params)).toBe(125)
  })

  test('has its operators overloaded, and none of those around them', () => {
    const v = { [Symbol.for('+')]: () => 'sum' }
    const { result, code } = run(
      `'use operator overloading';${IMPORT}const g = createGraph().define('a', ({ v }) => v + 1)
        .define('b', (_, { a }) => a(), { lazy: ['a'] })
      export const result = [g.get('a', { v }), g.get('b', { v }), g.getMany(['b'], { v }), g.getMany(['a'], { v })]`,
      { scope: { v }, options: { strict: 'always', equality: 'both' } },
    )
    expect([result, code.includes('createGraph')]).toEqual([
      ['sum', 'sum', { b: 'sum' }, { a: 'sum' }],
      false,
    ])
  })

  test('leaves its file a module', () => {
    const { code } = transform(`${GRAPH}${IMPORT}${ORDER}.get('net', {})`, 'order.js')
    expect(code).toMatch(/^export \{\};/)
  })

  const outcomes = (body) =>
    [true, false].map((compiled) => {
      const listed = ORDER.replace('rate)', "rate, ['net'])").replace(
        'tax)',
        "tax, ['net', 'tax'])",
      )
      const { result, code } = load(body.replace('ORDER', listed), { compiled, scope: { params } })
      return { result, isPlain: !code.includes('createGraph') }
    })

  test.each([
    `export const result = ORDER.get('tax', params)`,
    `let result = 1\nORDER.get('tax', params)\nexport { result }`,
    `const g = createGraph()
     g.define('a', ({ price }) => price)
     const b = (_, { a }) => [a].map((n) => n + 1)
     const h = g.define('b', b, ['a']).define('c', (_, { b }) => b[0], { deps: ['b'] })
     export const result = [h.get('c', params), g.get('a', params), g.getMany(['b'], params), g.getMany(['a', 'b'], params)]`,
    `const g = createGraph().define('f', ({ n }) => (n ? n * g.get('f', { n: n - 1 }) : 1))
     export const result = g.get('f', { n: 4 })`,
    `function make() { return createGraph().define('a', () => [this, ...arguments]).get('a') }
     export const result = make.call(1, 2)`,
  ])('is plain functions in %s', (body) => {
    const [compiled, { result }] = outcomes(body)
    expect(compiled).toEqual({ result, isPlain: true })
  })

  test.each([
    `const g = ORDER; export const result = g.get('total', params, { tax: 0 })`,
    `const g = ORDER; export const result = ['net'].map((key) => g.get(key, params))`,
    `const g = ORDER; export const result = [g.get('net', params), g.has('net')]`,
    `const g = ORDER, { get } = g; export const result = [g.get('net', params), get('tax', params)]`,
    `const g = ORDER; export const result = [g.get('net', params), eval('g').has('net')]`,
    `export const result = createGraph().define('a', ({ no }) => no.x, { fallback: () => 1 }).get('a', params)`,
    `const g = ORDER, Symbol = 1; export const result = g.get('net', params)`,
    `const g = createGraph(), ask = () => { try { return g.get('a') } catch (e) { return e.message } }
     const early = ask()
     g.define('a', () => 1)
     export const result = [early, ask()]`,
  ])('keeps the runtime in %s', (body) => {
    const [compiled, uncompiled] = outcomes(body)
    expect(compiled).toEqual(uncompiled)
  })

  test("keeps the runtime where a component's template could use it", () => {
    const code = `<script setup>\n${GRAPH}${IMPORT}const g = ${ORDER}; g.get('net', {})</script>`
    expect(compileComponent(code, 'a.vue', 'vue', resolveOptions()).code).toContain('createGraph({')
  })
})

test.each([
  [1, `const g = ${ORDER}; g.get('total', params)`, {}],
  [1, `import { open } from 'unplugin-formula/live'; export const f = () => open(${ORDER})`, {}],
  [1, `export const g = ${ORDER}`, { optimize: 'size' }],
  [2, `const g = ${ORDER}; g.get('total', params); g.has('a')`, {}],
  [2, `export const g = ${ORDER}; g.get('tax', params); g.getMany(['net'], params)`, {}],
  [2, `${TABULATE}export const g = ${ORDER}; tabulate(g, 'total', {}); tabulate(g, 'net', {})`, {}],
  [1, `export const g = ${ORDER}`, { purpose: 'development' }],
  [
    1,
    `const g = ${ORDER}; g.get('total', params); g.get('net', params)`,
    { purpose: 'development' },
  ],
  [1, `export const g = ${ORDER}`, { purpose: 'coverage' }],
])('a body is written %i times in %s', (count, body, options) => {
  const file = readSource(`${GRAPH}${IMPORT}${body}`, { language: 'jsx' })
  const { code } = compileGraphs(file, options).rewrite.finish()
  expect(code.split('price * count')).toHaveLength(count + 1)
})

test('lines stay short, and a frame is named after its node', () => {
  const keys = Array.from({ length: 100 }, (_, i) => `part-${i}`)
  const { g, code } = load(`export const g = createGraph()
    ${keys.map((key) => `.define('${key}', ({ x }) => x.length)`).join('\n')}
    .define('sales total', Object.values, [\n${keys.map((key) => `'${key}'`).join(',\n')}])`)
  expect(Math.max(...code.split('\n').map((line) => line.length))).toBeLessThan(160)
  expect(thrownBy(() => g.get('sales total', {})).stack).toContain('at get_sales_total')
})

const minified = (source, options) =>
  transformSync(transform(source, 'a.js', options)?.code ?? source, { minify: true, format: 'esm' })
    .code

test('output stays in proportion: a key is spelt as often as need be, and no loop is idle', () => {
  const key = (i) => `'salary . contribution ${i}'`
  const line = (i) =>
    `.define(${key(i)}, ({ rate }, { ${key(i - 1)}: a, ${key(i >> 1)}: b }) => Math.max(0, a * rate - b))`
  for (const count of [3, 50, 500]) {
    const lines = Array.from({ length: count }, (_, i) => line(i + 3))
    const starts = [0, 1, 2].map((i) => `.define(${key(i)}, ({ gross }) => gross * ${i})`)
    const source = `${IMPORT}export const g = createGraph()${[...starts, ...lines].join('\n')}`
    const code = minified(GRAPH + source)
    expect(code.length / minified(source).length).toBeLessThan(2.5)
    expect(minified(GRAPH + source, { optimize: 'size' }).length).toBeLessThan(code.length)
    expect(code).not.toMatch(/\bfor\(/)
    for (let i = 0; i < count + 3; i++)
      expect(code.split(`contribution ${i}"`).length - 1).toBeOneOf([1, 2])
  }
})

test("the compiler's own operators are not lowered", () => {
  const source = `'use operator overloading';${IMPORT}${TABULATE}
    export const g = createGraph().define('a', ({ x }) => x).define('b', (_, { a = 1 }) => a)
    tabulate(g, 'b', { x: [1] }); g.getMany(['a'], {})`
  const { code } = transform(source, 'a.js', { strict: 'always', equality: 'both' })
  expect([/row\+\+/.test(code), code.includes('_op')]).toEqual([true, false])
})

test.each([
  ['v1', 'createGraph', ''],
  ['v1', 'createAsyncGraph', ''],
  ['v2', 'createGraph', ', linkIncluded'],
  ['v4', 'createGraph', ''],
])('a library in the format %s of %s says to rebuild it', (format, factory, otherImports) => {
  const directory = project({
    'library.mjs': `import { ${factory}${otherImports} } from 'unplugin-formula/graph'
      export const graph = ${factory}({ ${format}: { nodes: [[]] } }).define('a', () => 1, [], true)`,
  })
  expect(() => node(join(directory, 'library.mjs'))).toThrow('Rebuild its package')
})

describe('keys', () => {
  test.each([
    `enum K { Net = 'net', Tax = 'sales-tax' }`,
    `enum K { Net, Tax }`,
    `const enum K { Other = 4, Net, Tax }`,
    `const K = { Net: 'net', Tax: 'tax' } as const satisfies object`,
    `const All = { K: { Net: 'net', Tax: 7 } } as const, K = All.K`,
    `const K = Object.freeze({ Net: 'net', Tax: 'tax' })`,
  ])('compile from %s', (declaration) => {
    const { g, values, warnings } = load(
      `${declaration}
      export const g = createGraph()
        .define(K.Net, ({ x }) => x)
        .define(K['Tax'], (_, { [K.Net]: net }) => net * 2)
        .define('both', (_, deps) => deps[K.Net] + deps[K.Tax], [K.Net, K.Tax])
      const p = { x: 2 }
      export const values = [g.get(K.Tax, p), g.getMany([K.Net], p)[K.Net], g.get('both', p, {})]`,
      { id: 'graph.ts' },
    )
    expect([g.describe().compiled, warnings, values]).toEqual([true, [], [4, 2, 6]])
  })

  test.each([
    `const K = { A: 'a' }; K.A = 'b'`,
    `const K = { A: 'a', ...{ A: 'b' } } as const`,
    `const a = 'a'; enum K { a = 'b', A = a }`,
  ])('are left to the runtime in %s', (declaration) => {
    const body = `${declaration}; export const g = createGraph().define(K.A, () => 1)`
    const { g, warnings } = load(body, { id: 'graph.ts' })
    expect([g.get('b'), warnings.length]).toEqual([1, 1])
  })
})
