import { join } from 'node:path'
import { build } from 'esbuild'
import { rollup } from 'rollup'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { mayHoldDirective } from '../../src/compiler/directives.js'
import { transform } from '../../src/compiler/transform.js'
import { resolveOptions } from '../../src/compiler/options.js'
import { createJudge } from '../../src/hosts/ids.js'
import { globIn } from '../../src/project/paths.js'
import { MAY_MATTER } from '../../src/hosts/marks.js'
import formula from '../../src/hosts/index.js'
import { unchecked } from '../../src/hosts/unchecked.js'
import { MARK, node, project } from '../support/run.js'

const SOURCE = `${MARK}result = a + 1`
const a = { [Symbol.for('+')]: () => 'added' }
const resultOf = (code) => new Function('a', `let result; ${code}\nreturn result`)(a)

async function compiles(id, options?) {
  const output = await formula.vite(options).transform.handler.call({ warn() {} }, SOURCE, id)
  return output != null && resultOf(output.code) === 'added'
}

describe('ids', () => {
  test.for('js mjs cjs jsx ts mts cts tsx'.split(' '))('.%s is compiled', async (extension) => {
    for (const stem of ['/app/a', 'C:\\app\\src\\a', 'C:/app/a', '/c#/a.b/[id]']) {
      for (const query of ['', '?v=1a', '?t=17', '?other&to=b.css', '?rawness', '#part']) {
        const id = `${stem}.${extension}${query}`
        expect(await compiles(id), id).toBe(true)
      }
    }
  })

  test.for([
    '/a.ts?raw',
    '/a.ts?v=1&url',
    '/a.vue?vue&type=style&index=0&lang.css',
    '/a.svelte?svelte&type=style&lang.css',
    '/a.vue?vue&type=template&lang.js',
    '/a.css',
    '/a.json',
    '/a.js/b.md',
    '/node_modules/a/b.js',
    'C:\\app\\node_modules\\a\\b.js',
    '\0virtual.js',
  ])('%j is left alone', async (id) => {
    expect(await formula.vite().transform.handler.call({ warn() {} }, SOURCE, id)).toBeFalsy()
  })

  test.for(['/a.vue?vue&type=script&lang.ts', '/index.html?html-proxy&index=0.js'])(
    'the extracted script %s is compiled',
    async (id) => expect(await compiles(id)).toBe(true),
  )
})

describe('options', () => {
  test.for([
    [{ include: 'src/**' }, join(process.cwd(), 'src/a.ts?v=1'), true],
    [{ include: 'src/**' }, join(process.cwd(), 'lib/a.ts'), false],
    [{ include: 'src/**' }, join(process.cwd(), 'src/a.md'), false],
    [{ include: [/\.[cm]?[jt]sx?$/] }, '/a.ts?t=1', true],
    [{ include: [/\.ts$/g] }, '/a.js', false],
    [{ include: '**/*.es6' }, '/a.es6', true],
    [{ include: '**/src/*.ts' }, 'C:\\app\\src\\a.ts', true],
    [{ include: '**/*.ts' }, '/node_modules/a.ts', false],
    [{ exclude: '**/old/*.ts' }, '/old/a.ts?t=1', false],
    [{ exclude: [] }, '/node_modules/a.ts', true],
    [{ include: null, exclude: null }, '/a.ts', true],
  ])('%o and %s: %s', async ([options, id, expected]) => {
    expect(await compiles(id, options)).toBe(expected)
  })

  test('every option of unplugin-op-overloading is taken', async () => {
    const options = {
      equality: 'off',
      include: [/\.[cm]?[jt]sx?$/],
      exclude: [/node_modules/],
      enforce: undefined,
      debug: false,
      symbolsNamespace: false,
    }
    expect(await compiles('/a.js', options)).toBe(true)
    expect(formula.vite(options).enforce).toBe(undefined)
    expect(formula.vite().enforce).toBe('pre')
  })

  test('its named export is there, for `import` and `require`', () => {
    const use = 'console.log(OperatorOverloading.vite().name)'
    const folder = project({
      'a.mjs': `import { OperatorOverloading } from 'unplugin-formula'; ${use}`,
      'a.cjs': `const { OperatorOverloading } = require('unplugin-formula'); ${use}`,
    })
    for (const file of ['a.mjs', 'a.cjs']) expect(node(join(folder, file))).toBe('unplugin-formula')
  })

  test('an unknown option is refused', () => {
    expect(() => formula.rollup({ equalty: 'both' })).toThrow(/equalty.*equality/)
  })

  test.for([
    [{}, true],
    [{ enforce: undefined }, false],
    [{ enforce: 'post' }, false],
  ])('in Rollup, %o runs ahead of an earlier plugin: %s', async ([options, expected]) => {
    const input = join(project({ 'a.js': SOURCE }), 'a.js')
    let seen
    const earlier = { name: 'earlier', transform: (code) => void (seen = code) }
    await rollup({ input, plugins: [earlier, formula.rollup(options)] })
    expect(resultOf(seen) === 'added').toBe(expected)
  })

  test('`debug` logs each compiled file', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    await compiles('/quiet.ts')
    await compiles('/a.css', { debug: true })
    await compiles('/a.ts', { debug: true })
    expect(log.mock.calls).toEqual([['[unplugin-formula] compiled /a.ts']])
  })
})

test.for([
  "'use operator overloading'",
  '"use computation graph"',
  '`use native operators`',
  "' USE Operator-Overloading '",
  "'usenativeoperator'",
])("the hosts' filter lets %s reach the compiler", (text) => {
  expect([mayHoldDirective(text), MAY_MATTER.test(text)]).toEqual([true, true])
})

describe('esbuild', () => {
  const bundle = async (files, options = {}, ...others) => {
    const { outputFiles } = await build({
      absWorkingDir: project(files),
      entryPoints: ['main.js'],
      plugins: [formula.esbuild(), ...others],
      bundle: true,
      write: false,
      logLevel: 'silent',
      ...options,
    })
    return resultOf(outputFiles[0].text)
  }

  test('leaves unmarked files to other plugins', async () => {
    const setup = ({ onLoad }) => onLoad({ filter: /./ }, () => ({ contents: 'export default 7' }))
    const files = {
      'main.js': `${MARK}import n from './plain.js'; result = [a + 1, n]`,
      'plain.js': `// ${MARK}`,
    }
    expect(await bundle(files, {}, { name: 'other', setup })).toEqual(['added', 7])
  })

  test('keeps to the configured loaders', async () => {
    const files = {
      'main.js': `${MARK}import text from './b.shown.js'; result = <p>{a + 1}{text}</p>`,
      'b.shown.js': SOURCE,
    }
    const options = { loader: { '.js': 'jsx', '.shown.js': 'text' }, jsxFactory: 'Array' }
    expect(await bundle(files, options)).toEqual(['p', null, 'added', SOURCE])
  })

  test('gives the place of an error in bytes', async () => {
    await expect(bundle({ 'main.js': `${MARK}\nπ = * 2` })).rejects.toMatchObject({
      errors: [{ location: { line: 2, column: 5, lineText: 'π = * 2' } }],
    })
  })
})

test.for([
  [`${MARK}\nlet n`, '// @ts-nocheck\nlet n'],
  [`${MARK}\r\nlet n`, '// @ts-nocheck\r\nlet n'],
  [`/* a\n\n */\r\n${MARK}\r\nlet n`, '/* a\n\n */\r\n// @ts-nocheck\r\nlet n'],
  [`#!/bin/x\n${MARK}let n`, '#!/bin/x\n// @ts-nocheck\nlet n'],
  [`'use client'\n${MARK}\nlet n`, "// @ts-nocheck\n'use client'\n;\nlet n"],
])('the pragma that stops type checks leads %j', ([source, expected]) => {
  expect(unchecked(transform(source, 'a.ts'), 'a.ts').code).toBe(expected)
})

test('a glob is anchored under a UNC path', () => {
  const include = globIn('//server/share/app', './src/**')
  const ids = ['\\\\server\\share\\app\\src\\a.ts', '//server/share/app/b.ts']
  expect(ids.map(createJudge(resolveOptions({ include }), ['/']))).toEqual([
    'compile',
    'not-included',
  ])
})
