import { join } from 'node:path'
import { createContext, runInContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { evaluate, MARK, node, project, toJavaScript } from '../support/run.js'
import { VEC, vec } from '../support/traced.js'

/** Runs code with the vectors `a`, `b`, `c` of 1, 10 and 100, and gives vectors as their numbers. */
async function run(code, optimize) {
  const scope = { a: vec(1), b: vec(10), c: vec(100), f: (value) => value, vec }
  return [await evaluate(code, { scope, options: { optimize } })]
    .flat()
    .map((value) => value?.x ?? value)
}
const cases = (rows) =>
  test.each(rows)('%s', async (code, ...expected) => {
    expect(await run(code, 'speed')).toEqual(expected)
    expect(await run(code, 'size')).toEqual(expected)
  })

describe('nesting', () => {
  cases([
    ['return a + b + c', 111],
    ['return (a + b) * 2', 22],
    ['return a + f(b + c)', 111],
    ['return f(a) + f(f(b) + f(c)) * 2 - f(a)', 220],
    ['return 2 * b', 20],
    ['return c - (b - (a - a))', 90],
    ['return (a + b) * 2 + (b - c) * -1', 112],
    ['return - -a', 1],
    ['return-a', -1],
    ['return[a][0]+(\nb)', 11],
    ['return`${(a + b).x}`', '11'],
    ['return (f, a) + (f, b)', 11],
    ['return(a/* + */)// -\n+\n/* ) */b', 11],
    ['for (var sum = a + b, n = ("x" in a); ; ) return [sum, n]', 11, true],
  ])
})

describe('assignment', () => {
  cases([
    ['let i = 0; const xs = [a, b]; xs[i++] += c; return [...xs, i]', 101, 10, 1],
    ['let n = b; const old = n++; return [old, n, ++n]', 10, 11, 12],
    ['let x = a; false && (x += b); true && (x += c); return x', 101],
    ['let x = a; x += (x = c, b); return x', 11],
    ['let x = a; return x + (x = b) + x', 21],
    ['let x = a; const set = () => (x = c, b); return x + set() + x', 111],
    ['let o = { p: a }; const first = o; o.p += (o = { p: c }, b); return [first.p, o.p]', 11, 100],
    ['let n = 0; const o = { p: a }; (n++, o)[n++, "p"] += b; return [o.p, n]', 11, 2],
    ['let x = a, y = b; x += y += c; return [x, y]', 111, 110],
    ['let x = a; (x) += b; ((x))++; ++(x); return x', 13],
    ['class K { #p = a; m() { this.#p += b; this.#p++; return this.#p } } return new K().m()', 12],
    [
      'const o = { __proto__: { p: a }, m() { super.p += b; super[f("q")] = 0; super[f("p")]++; return this.p } }; return o.m()',
      2,
    ],
    ['const o = { p: a }; with (o) { p += b } return o.p', 11],
    ['const k = a; try { k += b } catch (error) { return error.name }', 'TypeError'],
  ])
})

describe('temporaries', () => {
  cases([
    ['const sum = (n) => (n ? f(b) + sum(n - 1) : a); return sum(3)', 31],
    ['function sum(n, v = n ? f(b) + sum(n - 1) : a) { return v } return sum(3)', 31],
    ['let n = 3; class K { v = n-- ? f(b) + new K().v : a } return new K().v', 31],
    [
      'class K { static v = f(a) + f(b); static { this.w = f(this.v) + c } [f(1) + f(2)] = c } return [K.w, new K()[3]]',
      111,
      100,
    ],
    [
      'function* g(v) { return f(v) + (yield) } const p = g(a), q = g(b); p.next(); q.next(); return [p.next(c).value, q.next(c).value]',
      101,
      110,
    ],
    [
      'const add = async (v, w) => await v + await w; return Promise.all([add(a, b), add(b, c)])',
      11,
      110,
    ],
    ['const make = (v) => (w) => ({ sum: f(v) + f(w) }); return make(a)(b).sum', 11],
    [
      'function g() { "use strict"\n return [this, f(a) + arguments[0]] } return g(b)',
      undefined,
      11,
    ],
    ['function K() { return f(a) + (new.target && b) } return new K()', 11],
    [
      'const _op_t0 = a, _op_defer = b, \\u005fop_1_t0 = c; return f(_op_t0) + f(_op_defer) + \\u005fop_1_t0',
      111,
    ],
  ])

  test.each(['function () {}', 'class {}', '() => {}', 'async function* () {}'])(
    'an anonymous %s stays anonymous',
    (value) => {
      const named = {
        [Symbol.for('+')]: ({ name }) => name,
        [Symbol.for('r+')]: ({ name }) => name,
      }
      const code = `return [named + (${value}), (${value}) + named, named += ${value}]`
      expect(evaluate(code, { scope: { named } })).toEqual(['', '', ''])
    },
  )
})

describe('what looks primitive and is not', () => {
  cases([
    ['let n = 0; n = a; return n + n', 2],
    ['let n = 2; n *= b; return n + n', 40],
    ['let n = 1, m = n; for (const _ of [0, 1]) { m = n; n = b } return m + m', 20],
    ['let n = 1; [n] = [b]; return n + n', 20],
    ['let n = 1; ({ n = b } = {}); return n + n', 20],
    ['let n = 1; for (n of [b]); return n + n', 20],
    ['let n = 1; n &&= b; return n + n', 20],
    ['let n = 1; eval("n = b"); return n + n', 20],
    ['const n = 1; with ({ n: b }) return n + n', 20],
    ['const n = 1; try { throw b } catch (n) { return n + n }', 20],
    ['const n = 1; switch (0) { default: const n = b; return n + n }', 20],
    ['const n = b; switch ((n + n).x) { case 20: const n = 1; return n }', 1],
    ['function g(n) { var n; return n + n } return g(b)', 20],
    ['const n = b; function g(v = n + n) { var n = 1; return v } return g()', 20],
    ['function g(n) { return n + (arguments[0] = b, n) } return g(a)', 11],
    ['function g(undefined, NaN) { return undefined + NaN } return g(a, b)', 11],
    [
      'function g(Symbol, Object, Math) { for (;;) return Math.PI + Symbol } return g(a, 0, { PI: b })',
      11,
    ],
  ])
})

describe('code without semicolons', () => {
  cases([
    ['let r = f\na + (r = b)\nreturn r', 10],
    ['const o = [a]\nf(o)[0] += b\nreturn o', 11],
    ['let x = a\nx++\n(f)(0)\nx++\n[0].map(f)\n++x\nreturn x', 4],
    ['let x = a\nconst y = x++\n`t`\nreturn [x, y]', 2, 1],
    ['let x = a\nif (!x) x++\nelse x += b\ndo x++\nwhile (0)\nreturn x', 12],
    ['let x = a\nif (0) x++\nswitch (0) { case 0: f\nx++ }\nreturn x', 2],
    ['let x = a\nconst g = () => x++\n[g()]\nreturn x', 2],
    ['let x = a\nclass K { p = x++\n["q"] = x }\nreturn new K().q', 2],
    ['let r = f\ntype: r = a\n-b\nreturn r', -9],
  ])
})

test('what is always native stays so', () => {
  const trap = new Proxy(
    {},
    { get: (_, key) => (Symbol.keyFor(key) ? () => 'dispatched' : undefined) },
  )
  const code = `class K { #x; static has = (o) => #x in o }
    return [K.has(trap), typeof trap, trap instanceof K, trap && 1, trap ? 1 : 2, trap == null, void 0 !== trap]`
  expect(evaluate(code, { scope: { trap }, options: { equality: 'both' } })).toEqual([
    false,
    'object',
    false,
    1,
    1,
    false,
    true,
  ])
})

test('a read in the dead zone throws at its place in the order', () => {
  const log = []
  const v = { valueOf: () => log.push('converted') }
  const code = 'g(v); const late = 1; function g(v) { return v * 2 + late }'
  expect(() => evaluate(code, { scope: { v } })).toThrow(ReferenceError)
  expect(log).toEqual(['converted'])
})

describe('modules and scripts', () => {
  const runFiles = (files, options?) => {
    const compiled = Object.entries(files).map(([id, code]) => [
      id,
      toJavaScript(code, id, options),
    ])
    return node(join(project(Object.fromEntries(compiled)), Object.keys(files)[0]))
  }
  const library = `${VEC}; export const a = new Vec(1)`

  test('a hoisted function works before its module has run', () => {
    const output = runFiles({
      'main.mjs': `${MARK} import './early.mjs'
        export function twice(v) { return [v][0] + v }
        export function thrice(v) { for (;;) return v + 2 * v }`,
      'early.mjs': `import { twice, thrice } from './main.mjs'; import { a } from './vec.mjs'
        console.log(twice(a).x, thrice(a).x)`,
      'vec.mjs': library,
    })
    expect(output).toBe('2 3')
  })

  test.each(['Symbol, TypeError', 'Symbol, TypeError, Object, globalThis'])(
    'a module may declare %s',
    (names) => {
      const main = `${MARK} import { a } from './vec.mjs'; let ${names}
      try { a / a } catch (error) { console.log((a + a).x, error.name) }`
      expect(runFiles({ 'main.mjs': main, 'vec.mjs': library }, { strict: true })).toBe(
        '2 TypeError',
      )
    },
  )

  test('an imported binding is read at its place in the order', () => {
    const output = runFiles({
      'main.mjs': `${MARK} import { n, bump } from './n.mjs'; const b = bump; console.log(b * 1 + n)`,
      'n.mjs': 'export let n = 1; export const bump = { valueOf: () => (n = 5, 0) }',
    })
    expect(output).toBe('5')
  })

  test.each(['main.cjs', 'main.js'])(
    'CommonJS keeps its exports and top-level return in %s',
    (id) => {
      const main = `${MARK} ${VEC}; exports.v = new Vec(1); exports.v += exports.v; console.log(module.exports.v.x); return`
      expect(runFiles({ [id]: main, 'package.json': '{}' })).toBe('2')
    },
  )

  test('top-level await', () => {
    const main = `${MARK} ${VEC}; console.log((await new Vec(1) + await new Vec(2)).x)`
    expect(runFiles({ 'main.js': main })).toBe('3')
  })

  test('scripts that share a global scope keep their own helpers and variables', () => {
    const context = createContext({ a: vec(1), b: vec(10) })
    const script = (code) => runInContext(toJavaScript(MARK + code, 'script.js'), context)
    script('let n = 1; function add() { return a + b } function twice() { return n + n }')
    script('function subtract() { return a - b } n = b')
    expect(runInContext('[add().x, subtract().x, twice().x].join()', context)).toBe('11,-9,20')
  })
})
