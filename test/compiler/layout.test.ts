import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import { layOut } from '../../src/compiler/layout.js'
import { transform } from '../../src/compiler/transform.js'
import { MARK, ROOT } from '../support/run.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const longest = (text) => Math.max(...text.split('\n').map(({ length }) => length))
const minified = (code) => transformSync(code, { loader: 'ts', minifyWhitespace: true }).code

test.each([
  ['objects', read('bench/programs/whole/path-tracer/operators.ts'), {}],
  ['members', read('bench/programs/whole/cloth/operators.js'), { strict: 'always' }],
  ['numbers', MARK + read('node_modules/gl-matrix/esm/mat3.js').replace(/.{100,}\*\//g, ''), {}],
])('formulas on %s fit a screen, and stay the same program', (_, source, options) => {
  const { code } = transform(source, 'a.ts', options)
  const shown = layOut(code, source, 'a.ts')
  expect(longest(code)).toBeGreaterThan(400)
  expect(longest(shown)).toBeLessThanOrEqual(Math.max(160, longest(source)))
  expect(minified(shown)).toBe(minified(code))
})

test("a user's own long line is left alone", () => {
  const line = `const sum = ${Array(60).fill('1').join(' + ')}`
  expect(layOut(line, `${MARK}\n${line}`, 'a.js')).toBe(line)
})

test('a function for one place is named after the function that it serves', () => {
  const source = `${MARK} function lerp(a, b) { return a + b }
    const area = (w, h) => w * h, shape = { grow(k) { return k * k } }
    graph.define('net pay', ({ a }) => -a)`
  const names = transform(source, 'a.mjs').code.match(/(?<=^function _op_)\w+_\d+/gm)
  expect(names).toEqual(['lerp_1', 'area_1', 'grow_1', 'net_pay_1'])
})
