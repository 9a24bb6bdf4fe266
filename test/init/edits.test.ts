import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as fc from 'fast-check'
import { parse } from 'jsonc-parser'
import { describe, expect, test } from 'vitest'
import { Config } from '../../src/cli/init/edit/config.js'
import { init } from './support.js'

const IMPORT = "import formula from 'unplugin-formula/vite'\n\n"
const viteConfig = (text) => init({ 'vite.config.ts': text })

describe('the plugin goes first in every config that a file can export', () => {
  // `«…»` is what must be added.
  test.each([
    'export default { plugins: [«formula(), »a()] }',
    'export default { plugins: [«formula()»] }',
    "export default { root: 'src'«, plugins: [formula()]» }",
    'export default defineConfig({«\n  plugins: [formula()],\n»})',
    'export default {\n  // Nothing yet.«\n  plugins: [formula()],»\n}',
    'export default {\n\tbase: 1«,» // The base.«\n\tplugins: [formula()]»\n}',
    'export default {\n  plugins: [ // All.«\n    formula(),»\n    // Ours.\n    a(),\n  ],\n}',
    'export default { plugins: [«formula(), »dev && a()].filter(Boolean) } satisfies UserConfig',
    'const plugins = [«formula(), »a()]\nexport default (dev) => (dev ? { plugins } : { plugins })',
    'const shared = { plugins: [«formula()»] }\nexport default [{ ...shared }, { ...shared, a }]',
    'export default async function ({ dev }) {\n  if (dev) return { plugins: [«formula()»] }\n  const inner = () => { return {} }\n  return { plugins: [«formula(), »inner()] }\n}',
    'export default defineConfig((flags) => ({ ...flags«, plugins: [formula()]» }))',
    'export default { ...base, plugins: [«formula(), »...base.plugins], ...(dev && { a }) }',
    'export default mergeConfig(base, { plugins: [«formula()»] })',
    "export default { 'é温😀': 1, plugins: [«formula()»] }",
    "export default { plugins: [«formula()»], test: { projects: ['a', { test«, plugins: [formula()]» }, { extends: true }] } }",
  ])('%j', (marked) => {
    const { files, open } = viteConfig(marked.replace(/«[^»]*»/g, ''))
    expect(files['vite.config.ts']).toBe(IMPORT + marked.replace(/[«»]/g, ''))
    expect(open).toEqual([])
  })
})

test.each([
  ["export { default } from './other'", 'does not have one default export'],
  ["import base from './base'\nexport default base", 'not written out'],
  ["export default makeConfig({ name: 'app' })", 'not written out'],
  ['export default { ...base }', "'plugins' may come from another object"],
  ['export default { plugins: [], ...base }', "'plugins' may come from another object"],
  ['export default { plugins: load() }', 'not an array'],
  ['const config = { plugins: [] }\nconfig.plugins = []\nexport default config', 'assigns'],
  ['let config = {}\nconfig = other\nexport default config', 'not written out'],
  ['export default (dev) => (dev ? { plugins: [] } : other)', 'not written out'],
  ['const a = [a]\nexport default a', 'not written out'],
  ['export default { plugins: [ }', 'syntax error'],
  [Buffer.from('// é\nexport default {}', 'latin1'), 'not UTF-8'],
])('a config that cannot be edited is left, with the lines to add: %#', (text, cause) => {
  const { files, open, said } = viteConfig(text)
  expect(files['vite.config.ts']).toBe(String(text))
  expect(open).toEqual(['init-by-hand'])
  expect(said).toContain(cause)
  expect(said).toContain(IMPORT)
})

test('keeps the BOM, line ends, quotes and semicolons, and finds a free name', () => {
  const lines = (...texts) => `\uFEFF${texts.join('\r\n')}\r\n`
  const { files } = init({
    'package.json': lines('{', '\t"name": "a"', '}'),
    'tsconfig.json': lines('{', '    // None yet.', '    "include": ["src"],', '}'),
    'vite.config.js': lines('import formula from "x"; // It\'s taken.', 'export default {};'),
  })
  expect(files['vite.config.js']).toBe(
    lines(
      'import formula from "x"; // It\'s taken.',
      'import formula2 from "unplugin-formula/vite";',
      'export default {',
      '  plugins: [formula2()],',
      '};',
    ),
  )
  expect(files['tsconfig.json']).toBe(
    lines(
      '{',
      '    // None yet.',
      '    "include": ["src"],',
      '    "compilerOptions": {',
      '        "plugins": [{ "name": "unplugin-formula/typescript-plugin" }]',
      '    },',
      '}',
    ),
  )
  expect(files['formula.config.json']).toBe(
    '{\r\n\t"strict": "always",\r\n\t"optimize": "types"\r\n}\r\n',
  )
})

test.each([false, true])('keeps UTF-16, big-endian: %s', (isBig) => {
  const encode = (text) => {
    const bytes = Buffer.from(`\uFEFF${text}`, 'utf16le')
    return isBig ? bytes.swap16() : bytes
  }
  const config = (entry) => `{ "compilerOptions": { "plugins": [${entry}] } } // 温`
  const { folder } = init({ 'tsconfig.json': encode(config('')) })
  expect(readFileSync(join(folder, 'tsconfig.json'))).toEqual(
    encode(config('{ "name": "unplugin-formula/typescript-plugin" }')),
  )
})

test("CommonJS gets a require, below 'use strict' and above the comment that gives its type", () => {
  const line = "const formula = require('unplugin-formula/webpack')\n"
  const body = '/** @type {Configuration} */\nmodule.exports = { plugins: [«»] }\n'
  const edited = (head) =>
    init({ 'webpack.config.js': head + body.replace('«»', '') }).files['webpack.config.js']
  const after = body.replace('«»', 'formula()')
  expect(edited("'use strict'\n")).toBe(`'use strict'\n${line}${after}`)
  expect(edited('// @ts-check\n')).toBe(`// @ts-check\n${line}\n${after}`)
})

test('adding and removing in any layout keeps the other values and every comment', async () => {
  const gap = fc.constantFrom('', ' ', '\n  ', '\r\n\t', ' /* a, } */ ', ' // b ]\n', '\n/* c\n*/')
  const layout = fc.tuple(
    fc.nat(3),
    fc.boolean(),
    fc.iterator(gap, { minLength: 7 }),
    fc.nat(),
    fc.string(),
  )
  const comments = (text) => text.match(/\/\* [ac][^]*?\*\/|\/\/ b \]/g)
  const property = fc.property(layout, ([count, hasComma, gaps, place, value]) => {
    const next = () => gaps.next().value
    const keys = ['a', 'b', 'c'].slice(0, count)
    const items = keys.map((key) => `${next()}"${key}": 1${next()}`).join(',')
    const text = `{${items}${hasComma && count ? ',' : ''}${next()}}`
    const after = (change) => {
      const config = new Config('a.json', text)
      change(config, config.roots()[0])
      config.commit()
      const errors = []
      const data = parse(config.text, errors, { allowTrailingComma: hasComma })
      expect([errors, comments(config.text)]).toEqual([[], comments(text)])
      return Object.entries(data)
    }
    const entries = keys.map((key) => [key, 1])
    const index = place % (count + 1)
    expect(after((config, root) => config.insert(root, index, value, 'new'))).toEqual(
      entries.toSpliced(index, 0, ['new', value]),
    )
    if (index === count) return
    expect(after((config, root) => config.remove(root.properties[index]))).toEqual(
      entries.toSpliced(index, 1),
    )
  })
  await fc.assert(property, { seed: 1, numRuns: 400 })
})
