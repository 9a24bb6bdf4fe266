import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { Mesh, Vector3 } from 'three'
import { float, Fn } from 'three/tsl'
import { describe, expect, test } from 'vitest'
import { evaluate, MARK, node, project, toJavaScript } from '../support/run.js'

const TALLY = `class Tally {
  constructor(n) { this.n = n }
  [Symbol.for('+=')](k) { this.n += k; return this }
  [Symbol.for('*=')](k) { return new Tally(this.n * k) }
  [Symbol.for('-')]() { return this }
}`
const Tally = new Function(`return ${TALLY}`)()

describe.each(['speed', 'size'])('optimised for %s', (optimize) => {
  const run = (code, scope = {}) =>
    evaluate(`'use strict'; ${code}`, { scope: { Tally, ...scope }, options: { optimize } })

  test('a mesh moves by its read-only position, again and again', () => {
    class Step extends Vector3 {
      [Symbol.for('+=')](other) {
        return this.add(other)
      }
    }
    const mesh = new Mesh()
    Object.setPrototypeOf(mesh.position, Step.prototype)
    const moved = run('for (const _ of [0, 1, 2]) mesh.position += v; return mesh.position += v', {
      mesh,
      v: new Vector3(1, 2, 3),
    })
    expect(moved).toBe(mesh.position)
    expect(moved.toArray()).toEqual([4, 8, 12])
  })

  test('a shader variable in a constant takes an assignment', () => {
    const prototype = Object.getPrototypeOf(float(0).toVar())
    const added = []
    prototype[Symbol.for('+=')] = function (other) {
      added.push(other)
      return this
    }
    const body = run('return () => { const s = float(0).toVar(); s += 2; return s }', { float, Fn })
    expect(body().isNode).toBe(true)
    delete prototype[Symbol.for('+=')]
    expect(added).toEqual([2])
  })

  const READ_ONLY = {
    'a constant': 'const t = new Tally(1); @(t)',
    "a loop's constant": 'for (const t of [new Tally(1)]) @(t)',
    'a frozen property': 'const o = Object.freeze({ t: new Tally(1) }); @(o.t)',
    'a computed one': 'const o = Object.freeze([new Tally(1)]); @(o[0])',
    'an inherited getter':
      'const t = new Tally(1), o = { __proto__: { get t() { return t } } }; @(o.t)',
    'a private getter':
      'const t = new Tally(1); return new class { get #t() { return t } m() { @(this.#t) } }().m()',
  }
  describe.each(Object.entries(READ_ONLY))('%s', (_, code) => {
    const assign = (text) =>
      run(code.replace(/@\((.*?)\)/, (_, target) => `return [(${target} ${text}).n, ${target}.n]`))

    test('is changed in place', () => expect(assign('+= 2')).toEqual([3, 3]))
    test('refuses a new value', () => expect(() => assign('*= 2')).toThrow(TypeError))
    test('refuses the same value from another method', () => {
      expect(() => assign('-= 2')).toThrow(TypeError)
    })
  })

  test('a constant says how to mend it', () => {
    expect(() => run('const n = one; n += 1', { one: 1 })).toThrow(
      "Assignment to constant variable. Declare it with let, or give its value a '+=' method",
    )
  })

  test('a setter is called, also after a read-only property of that name', () => {
    const code = `let n = 1
      const copies = { get t() { return new Tally(n) }, set t(value) { n = value.n } }
      for (const o of [copies, Object.freeze({ t: new Tally(0) }), copies]) o.t += 2
      return n`
    expect(run(code)).toBe(5)
  })

  test("a setter's own error is not lost", () => {
    const code = `const o = { get t() { return new Tally(1) }, set t(_) { throw new TypeError('no') } }
      o.t += 2`
    expect(() => run(code)).toThrow('no')
  })

  test('sloppy code ignores a failed assignment, and a class in it does not', () => {
    const scope = { cells: Object.freeze([1]) }
    const options = { optimize }
    expect(evaluate('cells[0] += "1"; return cells[0]', { scope, options })).toBe(1)
    expect(() => evaluate('class K { static { cells[0] += "1" } }', { scope, options })).toThrow(
      TypeError,
    )
  })

  test('a bundler accepts a constant and an import', () => {
    const main = `${MARK} import { t } from './t.js'; import * as all from './t.js'
      const same = t; t += 1; all.t += 10; same += 100; console.log(t.n)`
    const folder = project({
      'main.js': toJavaScript(main, 'main.js', { optimize }),
      't.js': `${TALLY}; export const t = new Tally(0)`,
    })
    const outfile = join(folder, 'out.mjs')
    buildSync({ entryPoints: [join(folder, 'main.js')], bundle: true, format: 'esm', outfile })
    expect(node(outfile)).toBe('111')
  })
})
