import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { node, project } from '../support/run.js'
import { GRAPH, IMPORT, load, run, thrownBy } from './support.js'

function outcome(compiled, body, params) {
  const { g, calls } = load(body, { compiled })
  expect(g.describe().compiled).toBe(compiled)
  try {
    return { value: g.get('out', params), calls }
  } catch (error) {
    return { error: String(error), calls }
  }
}

const withNode = (fn, rest = '') => `let outer = 5; const b = 'outer b'
  export const g = createGraph()
    .define('a', () => 2).define('b', () => undefined).define('out', ${fn}, ['a', 'b'])
  ${rest}`

describe('a node means the same compiled', () => {
  test.each([
    '({ x }, { a }) => (log(1), x + a)',
    '({ x: a, y = outer }, { a: x, b = a + x }) => [a, x, y, b]',
    '(_, { a }) => [a, b]',
    '(_, { a }) => { a++; outer += a; return [a, outer] }',
    '({ x, ...others }, { a, ...rest }) => [x, others, a, rest]',
    '(params, deps) => [params, deps]',
    '({ y = outer }) => { const outer = 1; return y + outer }',
    '({ x }) => { if (x) return\n log(1) }',
    '({ x }) => { if (x > 9) return 1; else return 2 }',
    '({ x }) => { for (const i of [1, 2]) { switch (i) { case 2: return i + x } } }',
    '() => { try { return log(1, 1) } finally { log(2) } }',
    '() => { try { return 1 } finally { return 2 } }',
    '() => { out: try { return 1 } finally { break out } }',
    '() => { var a = outer, outer; return a }',
    '() => { return 1 // a comment\n }',
    '() => (() => {}).name',
    '() => (class {}).name',
    'function self({ x }) { return x ? self({ x: 0 }) + 1 : 0 }',
    'function () { return [this, new.target, arguments.length] }',
    '(...all) => all',
    '(params = 1, deps = 2, third = 3) => [params, deps, third]',
    "(_, { a }) => eval('a')",
    '(_, { a }) => a()',
    '({ x }) => x.y.z',
    '({ no: { deeper } }) => deeper',
    '() => { early; let early }',
    '({}, {}) => 1',
    '({ x: y }, { a }) => (a - y + log(1, 1))',
    '({ x }, { a = log(1) }) => a * x',
    '({ x }) => missing * x',
  ])('%s', (fn) => {
    for (const params of [{ x: 3, z: 4 }, undefined, null]) {
      expect(outcome(true, withNode(fn), params)).toEqual(outcome(false, withNode(fn), params))
    }
  })

  test('where names are shadowed between it and the graph', () => {
    const body = `const k = 1, named = () => k
      export const g = (() => {
        const k = 10, g = createGraph()
        { const k = 100; g.define('a', () => k) }
        g.define('b', named).define('c', () => k)
        return g.define('out', (_, { a, b, c }) => a + b + c, ['a', 'b', 'c'])
      })()`
    expect(outcome(true, body).value).toBe(111)
  })

  test('where one name is a dependency here and something else there', () => {
    const body = `const a = 1000, _g_v0 = 1
      export const g = createGraph()
        .define('x', ({ x }) => x + _g_v0)
        .define('a', (_, { x }) => x + a, ['x'])
        .define('b', (_, { a: x }) => x++, ['a'])
        .define('out', (_, { a, b, x }) => [a, b, x], ['a', 'b', 'x'])`
    expect(outcome(true, body, { x: 1 }).value).toEqual([1002, 1002, 2])
  })

  test('where a parameter is a getter, or is changed by an earlier node', () => {
    const { g } = load(`export const g = createGraph()
      .define('a', ({ next }) => next).define('b', ({ next }) => next)
      .define('out', (_, { a, b }) => [a, b])`)
    let count = 0
    expect(g.get('out', Object.defineProperty({}, 'next', { get: () => ++count }))).toEqual([1, 2])
  })

  test('where missing parameters fail a node that has a fallback', () => {
    const body = `export const g = createGraph()
      .define('a', ({ x }) => x, { fallback: (error) => log(error.message) })
      .define('out', ({ y }) => y, ['a'])`
    expect(outcome(true, body)).toEqual(outcome(false, body))
  })

  test('where it holds a graph of its own', () => {
    const { g } = load(`const inner = (_, { a }) => a + 1, one = () => 1
      export const g = createGraph()
        .define('out', () => createGraph().define('a', one).define('b', inner).get('b'))`)
    expect(g.get('out')).toBe(2)
  })

  test('in TypeScript', () => {
    const { g, n } = load(
      `type P = { x: number }
      export const g = (createGraph<P>() as any)!
        .define('a' as const, <T,>({ x }: P): number => x as number)
        .define('b', function (this: void, _: P, { a }: { a: number }) { return a! + 1 })
        .define('c', ((p?: P, d?: any) => p!.x + d.b) satisfies Function, ['b'] as const)
      namespace N { export const k = 2; export const g = createGraph().define('a', () => k) }
      export const n = N.g`,
      { id: 'graph.ts' },
    )
    expect([g.get('c', { x: 2 }), n.get('a')]).toEqual([5, 2])
    expect([g.describe().compiled, n.describe().compiled]).toEqual([true, true])
  })
})

describe('operators in nodes', () => {
  const scope = { v: { [Symbol.for('+')]: () => 'overloaded', valueOf: () => 1 } }
  const results = (head, options = {}) => {
    const { g } = run(
      `${head}${IMPORT}
      function make() {
        'use operator overloading'
        return createGraph().define('a', plain).define('b', () => v + 1)
      }
      const plain = () => v + 1
      export const g = createGraph()
        .define('plain', plain)
        .define('on', () => { 'use operator overloading'; return v + 1 })
        .define('off', () => { 'use native operators'; return v + 1 })
        .define('inner', () => [make().get('a'), make().get('b')])
      g.getMany(['on'])`,
      { scope, options },
    )
    expect(g.describe().compiled).toBe(true)
    return { g, values: ['plain', 'on', 'off', 'inner'].flatMap((key) => g.get(key)) }
  }
  const on = 'overloaded'

  test('follow the directive at the place where each node is written', () => {
    expect(results("'use operator overloading';").values).toEqual([on, on, 2, on, on])
    expect(results(GRAPH).values).toEqual([2, on, 2, 2, on])
  })

  test('do not reach the code that picks a key', () => {
    const { g } = results("'use operator overloading';", { equality: 'both' })
    const anything = { [Symbol.for('===')]: () => true, toString: () => 'it' }
    expect(thrownBy(() => g.get(anything)).message).toBe('"it" not found')
    expect(thrownBy(() => g.getMany([anything])).message).toBe('"it" not found')
  })
})

test('a source-mapped stack points into the node, inlined or not', () => {
  const source = `\uFEFF'use operator overloading'\r\n${IMPORT}
const g = createGraph()
  .define('高さ', ({ x }) => x + 1)
  .define('bad', (_, { 高さ }) => {
    if (高さ > 1) throw new Error('boom')
  })
for (const results of [undefined, {}]) {
  try { g.get('bad', { x: 1 }, results) } catch (error) { console.log(error.stack.split('\\n')[1]) }
}`
  const folder = project({ 'source.js': source })
  const { code, map } = transform(source, join(folder, 'source.js'))
  writeFileSync(join(folder, 'out.mjs.map'), JSON.stringify(map))
  writeFileSync(join(folder, 'out.mjs'), `${code}\n//# sourceMappingURL=out.mjs.map`)
  const frames = node('--enable-source-maps', join(folder, 'out.mjs')).split('\n')
  expect(frames.map((frame) => /source\.js:(\d+:\d+)/.exec(frame)?.[1])).toEqual(['6:23', '6:23'])
})

test('a route that is cut in two passes on all that its second part needs', () => {
  const line = (i) =>
    `.define('n${i}', ({ x }, { n${i - 1}: a, n${i >> 1}: b }) => a - b + x, ['n${i - 1}', 'n${i >> 1}'])`
  const graph = `createGraph().define('n0', ({ x }) => x)
    ${Array.from({ length: 29 }, (_, i) => line(i + 1)).join('\n')}`
  const body = `const g = ${graph}, h = ${graph}
    export const values = [g.get('n29', { x: 3 }), h.getMany(['n1', 'n29'], { x: 3 })]`
  const { code, values } = load(body)
  expect(code.match(/var rest_of_/g).length).toBeGreaterThanOrEqual(2)
  expect(values).toEqual(load(body, { compiled: false }).values)
})
