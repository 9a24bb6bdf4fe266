import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import ts from 'typescript'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createSelector } from '../../src/hosts/ids.js'
import { optionsForHost } from '../../src/project/host.js'
import { Projects } from '../../src/project/projects.js'
import { readText } from '../../src/project/text.js'
import { writeFiles } from '../support/pack.js'

function folderOf(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'a (b) [c] {d,e} +!-')))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const text = (value) => (value.constructor === Object ? JSON.stringify(value) : value)
  writeFiles(folder, Object.fromEntries(Object.entries(files).map(([k, v]) => [k, text(v)])))
  return folder
}

const entry = (options) => ({
  compilerOptions: { plugins: [{ name: 'unplugin-formula/typescript-plugin', ...options }] },
})
const optionsOf = (files, file = 'a.ts') => new Projects().of(join(folderOf(files), file)).options

describe('ownership', () => {
  const solution = {
    'tsconfig.json': {
      files: [],
      references: ['tsconfig.app.json', 'tsconfig.node.json', 'absent', 'b/tsconfig.test.json'].map(
        (path) => ({ path }),
      ),
    },
    'tsconfig.app.json': { include: ['src', 'lib', 'ui/*.vue'], references: [{ path: 'lib' }] },
    'tsconfig.node.json': { files: ['vite.config.ts'], references: [{ path: '.' }] },
    'lib/tsconfig.json': { exclude: ['old'] },
    'b/tsconfig.json': { include: ['src'] },
    'b/tsconfig.test.json': { include: ['test'] },
    'web/jsconfig.json': {},
  }

  test.for([
    ['src/a.ts', 'tsconfig.app.json'],
    ['vite.config.ts', 'tsconfig.node.json'],
    ['lib/a.ts', 'lib/tsconfig.json'],
    ['lib/old/a.ts', 'tsconfig.app.json'],
    ['b/test/a.ts', 'b/tsconfig.test.json'],
    ['web/a.js', 'web/jsconfig.json'],
  ])('%s belongs to %s, where TypeScript lists it', ([file, owner]) => {
    const folder = folderOf({ ...solution, [file]: '' })
    const { path } = new Projects().ownerOf(join(folder, file))
    expect(relative(folder, path)).toBe(owner)
    expect(ts.getParsedCommandLineOfConfigFile(path, {}, ts.sys).fileNames).toContain(
      join(folder, file),
    )
  })

  test.for([
    ['src/a.js', 'tsconfig.app.json'],
    ['src/A.svelte', 'tsconfig.app.json'],
    ['ui/A.vue', 'tsconfig.app.json'],
    ['b/scripts/a.ts', 'b/tsconfig.json'],
  ])('%s, which tsc does not list, belongs to %s', ([file, owner]) => {
    const folder = folderOf(solution)
    expect(relative(folder, new Projects().ownerOf(join(folder, file)).path)).toBe(owner)
  })

  test('a broken reference is passed over, with a warning', () => {
    const folder = folderOf({ ...solution, 'tsconfig.node.json': { extends: './none' } })
    const projects = new Projects()
    expect(projects.ownerOf(join(folder, 'src/a.ts')).path).toMatch(/app\.json$/)
    expect(projects.skipped.map(({ code }) => code)).toEqual(['config-skipped'])
  })
})

describe('reading', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')

  test.for([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['CRLF and comments', (text) => `// one\r\n${text}\r\n`],
    ['a comment in Latin-1', (text) => Buffer.from(`// é\n${text}`, 'latin1')],
    ['UTF-16LE', utf16],
    ['UTF-16BE', (text) => utf16(text).swap16()],
  ])('takes %s', ([, encode]) => {
    const options = optionsOf({
      'tsconfig.json': encode('{ "extends": "./base", }'),
      'base.json': encode(JSON.stringify(entry({ equality: 'loose' }))),
      'formula.config.json': encode('{ "$schema": "x", "optimize": "size", }'),
    })
    expect(options).toMatchObject({ equality: 'loose', optimize: 'size' })
  })

  test.for([
    [{ extends: './none' }, /tsconfig.json: '.\/none', which it extends.*\[extends-missing\]$/],
    [{ extends: './tsconfig.json' }, /Circularity.*\[config-invalid\]$/],
    [{ include: 'src' }, /wrong type.*\[config-invalid\]$/],
    [entry({ equalty: 'loose' }), /tsconfig.json: Unknown option 'equalty'/],
  ])('names the fault in %j', ([config, message]) => {
    expect(() => optionsOf({ 'tsconfig.json': config })).toThrow(message)
  })

  test.for([
    ['{\n  "equalty": "loose" }', /formula.config.json:2:3: Unknown option 'equalty'/],
    ['{ "__proto__": {} }', /:1:3: Unknown option/],
    ['{ "strict": 1 }', /:1:3: .*\[option-invalid\]$/],
    ['{ "strict": true "debug": true }', /:1:18: .*comma expected/],
    [Buffer.from('{ "symbolsNamespace": "é" }', 'latin1'), /:1:3: .*\[file-encoding\]$/],
    ['[]', /:1:1: .*an object expected/],
  ])('points at the fault in %j', ([text, message]) => {
    expect(() => optionsOf({ 'formula.config.json': text })).toThrow(message)
  })

  test('warns if get-tsconfig reads a config behind its back', () => {
    const file = join(folderOf({ 'tsconfig.json': {} }), 'a.ts')
    expect(new Projects().of(file).warnings).toEqual([])

    const library = createRequire(import.meta.url)('get-tsconfig')
    const { parseTsconfig } = library
    onTestFinished(() => void (library.parseTsconfig = parseTsconfig))
    library.parseTsconfig = (path, cache) =>
      parseTsconfig(path, { get: (key) => cache.get(`v2 ${key}`), set() {} })
    expect(new Projects().of(file).warnings).toMatchObject([
      { code: 'tool-changed', message: expect.stringContaining('get-tsconfig') },
    ])
  })

  test('takes unsaved text, and knows when an answer is stale', () => {
    const folder = folderOf({ 'tsconfig.json': {} })
    const unsaved = { [join(folder, 'tsconfig.json')]: JSON.stringify(entry({ strict: true })) }
    const projects = new Projects((path) => unsaved[path] ?? readText(path))
    expect(projects.of(join(folder, 'a.ts')).options.strict).toBe(true)
    expect(projects.isStale()).toBe(false)
    writeFiles(folder, { 'formula.config.json': '{}' })
    expect(projects.isStale()).toBe(true)
  })
})

describe('formula.config.json', () => {
  test('its globs start at its own folder, and an entry keeps its own', () => {
    const folder = folderOf({
      'formula.config.json': { include: 'app/src/**' },
      'app/tsconfig.json': entry({ exclude: ['./src/old/**'] }),
    })
    const selects = createSelector(new Projects().of(join(folder, 'app/a.ts')).options)
    const files = ['app/src/a.ts', 'app/src/old/a.ts', 'app/a.ts']
    expect(files.map((file) => selects(join(folder, file)))).toEqual([true, false, false])
  })

  const loose = { equality: 'loose' }
  test.for([
    [{}, loose, 'loose'],
    [{ 'tsconfig.json': {} }, loose, 'loose'],
    [{ 'tsconfig.json': { extends: './none' } }, loose, 'loose'],
    [{ 'tsconfig.json': entry(loose) }, { ...loose, optimize: 'size' }, 'loose'],
    [
      { 'formula.config.json': loose, 'tsconfig.json': entry({}) },
      { equality: undefined },
      'loose',
    ],
    [{ 'tsconfig.json': entry(loose) }, {}, 'off', /'off' by the plugin.*'loose' by .*tsconfig/],
    [{ 'formula.config.json': loose }, { equality: 'both' }, 'both', /'both'.*'loose'.*formula/],
    [
      { 'tsconfig.json': { references: [{ path: 'a.json' }] }, 'a.json': entry({}) },
      loose,
      'loose',
      /a\.json/,
    ],
  ])('a host beside %j, given %j', ([files, given, equality, warning]) => {
    const { options, warnings } = optionsForHost(folderOf(files), given)
    expect(options.equality).toBe(equality)
    expect(warnings.map(({ message }) => message)).toEqual(
      warning ? [expect.stringMatching(warning)] : [],
    )
  })

  test('an entry wins over it, with one warning', () => {
    const folder = folderOf({
      'formula.config.json': loose,
      'tsconfig.json': entry({ equality: 'both', strict: true }),
    })
    const { options, warnings } = new Projects().of(join(folder, 'a.ts'))
    expect([options.equality, warnings.length]).toEqual(['both', 1])
  })
})
