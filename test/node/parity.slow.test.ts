// Each program runs with and without /register, and must print the same.
import { describe, expect, test } from 'vitest'
import { attempt, run } from '../hosts/support.js'
import { packedProject } from '../support/pack.js'
import { MARK } from '../support/run.js'
import { asFiles, REGISTER, tsconfig } from './support.js'

const NODE = process.execPath
const EMPTY_WASM = Buffer.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0])
const createProject = (files) =>
  packedProject(asFiles({ 'package.json': { type: 'module' }, ...files }))

const NAMES = `class Point { static origin = new Point() }
  function scale() {}
  const shift = () => {}
  function createShadows(size: number = 1) {
    class Point { static create() { return new Point() } }
    function scale() {}
    const shift = () => {}, Box = class {}, { fallback = () => {} } = {}
    const members = { method() {}, arrow: () => {} }
    return [Point, scale, shift, Box, fallback, members.method, members.arrow].map(({ name }) => name)
  }
  console.log(Point.name, scale.name, shift.name, createShadows(), new Point())
  console.log(new Function('return ' + createShadows)()())`

const SOURCE_PHASE = `import source compiled from './empty.wasm'
  console.log(compiled instanceof WebAssembly.Module, await import.source('./empty.wasm') === compiled)`

const PROGRAMS = {
  'function and class names': { 'main.ts': NAMES },
  'source phase imports': { 'main.ts': SOURCE_PHASE, 'empty.wasm': EMPTY_WASM },
  'a source phase import under a CommonJS config': {
    'package.json': {},
    ...tsconfig({ module: 'nodenext' }),
    'main.ts': "import source compiled from './empty.wasm'; console.log(compiled)",
    'empty.wasm': EMPTY_WASM,
  },
  'the text of a function': {
    'main.ts': 'console.log(String(function (a: number) { /* é */ return [a, 0x10, "b"] }))',
  },
  'the side effects of unused imports': {
    'main.ts': `import { a } from './a.ts'; import b from './b.cjs'; import * as c from './c.ts'
      import { type D } from './d.ts'; import {} from './e.ts'; import { f } from 'f'; import type { G } from './g.ts'`,
    ...Object.fromEntries(
      ['a', 'c', 'd', 'e', 'g'].map((name) => [
        `${name}.ts`,
        `export const { ${name} } = { ${name}: console.log('${name}') }`,
      ]),
    ),
    'b.cjs': "console.log('b')",
    'node_modules/f/package.json': { type: 'module', exports: './f.js' },
    'node_modules/f/f.js': "export const f = console.log('f')",
  },
  'an import that only `eval` reads': {
    'main.ts': "import { a, b } from './a.ts'; console.log(a, eval('b'))",
    'a.ts': 'export const a = 1, b = 2',
  },
  'CommonJS that imports and exports types': {
    'package.json': {},
    'main.ts': `import type { Stats } from 'node:fs'
      export interface Shape {}
      console.log(typeof require, require.main === module, this, (function () { return typeof this })())`,
  },
  'an ES module detected by top-level `await`': {
    'package.json': {},
    'main.ts': 'const one: number = await 1; console.log(one, typeof require)',
  },
  'named imports of CommonJS': {
    'main.ts': "import * as a from './a.cts'; console.log(Object.keys(a), a.cache)",
    'a.cts': '#!/usr/bin/env node\nexports.cache = typeof require.cache as string',
  },
  '`import.meta`, queries and JSON': {
    'main.ts': `import data from './data.json' with { type: 'json' }
      import { url } from './a%20b.ts?x=1#y'
      console.log(data, url, import.meta.main, import.meta.resolve('./absent.js'))`,
    'data.json': { n: 1 },
    'a b.ts': 'export const { url } = import.meta',
  },
  '`require` of odd paths': {
    'package.json': {},
    'main.ts': `console.log(require('./a#b.ts'), require('./m.mts').n, require.resolve('./c', { paths: ['lib'] }))
      try { require('./absent') } catch (error) { console.log(error.code, error.requireStack) }`,
    'a#b.ts': 'module.exports = 1 as number',
    'm.mts': 'export const n: number = 2',
    'lib/c.js': '',
  },
  '`using`, and positions in a stack trace': {
    'main.ts': `{ using a: Disposable = { [Symbol.dispose]() { console.log(new Error().stack!.match(/main.ts:\\d+:\\d+/)![0]) } } }`,
  },
}

describe.for([
  ['unmarked', ''],
  ['marked', MARK],
])('%s TypeScript', ([, directive]) => {
  test.for(Object.entries(PROGRAMS))('matches plain Node in %s', ([, files]) => {
    const directory = createProject({ ...files, 'main.ts': directive + files['main.ts'] })
    // Only plain Node warns of a package.json with no `type`. Warnings hold the process id.
    const flag = '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON'
    const expected = attempt(directory, NODE, flag, 'main.ts')
    expect(expected.status, expected.output).toBe(0)
    expect(expected.stdout).not.toBe('')
    const actual = attempt(directory, NODE, flag, ...REGISTER, 'main.ts')
    const removeProcessId = ({ output }) => output.replace(/node:\d+/g, 'node')
    expect(removeProcessId(actual)).toBe(removeProcessId(expected))
  })
})

test.for([
  ['names', 'main.ts', NAMES],
  ['names in CommonJS', 'main.cts', `${NAMES}; export {}`],
  ['the name of a default export', 'main.ts', "import self from './main.ts'; export default function () {}; console.log(self.name)"],
  ['source phase imports', 'main.ts', SOURCE_PHASE],
])('esbuild keeps %s', ([, file, code]) => {
  const directory = createProject({
    [file]: `${code}\nenum Size { Small }`,
    'plain/main.ts': code,
    'plain/empty.wasm': EMPTY_WASM,
    'empty.wasm': EMPTY_WASM,
  })
  expect(run(directory, NODE, ...REGISTER, file)).toBe(run(directory, NODE, 'plain/main.ts'))
})

test('a hook that was registered earlier still loads TypeScript', () => {
  const directory = createProject({
    'hook.js': `import { registerHooks } from 'node:module'
      registerHooks({ load(url, context, next) {
        const loaded = next(url, context)
        return url.endsWith('.ts') ? { ...loaded, source: String(loaded.source).replace('old', 'new') } : loaded
      } })`,
    'main.ts': "console.log('old' as string)",
  })
  expect(run(directory, NODE, '--import', './hook.js', ...REGISTER, 'main.ts')).toBe('new')
})

test('a file that a `require.extensions` handler reads is compiled', () => {
  const directory = createProject({
    'main.cjs': `require.extensions['.js'] = (module, path) => module._compile(require('node:fs').readFileSync(path, 'utf8'), path)
      require('./marked.cjs')`,
    'marked.cjs': `${MARK}console.log({ [Symbol.for('+')]: () => 'added' } + 1)`,
  })
  expect(run(directory, NODE, ...REGISTER, 'main.cjs')).toBe('added')
})

test('imports and exports of types are elided as by tsc', () => {
  const directory = createProject({
    'main.ts': `import { Shape,
        size, Unit as U } from './shapes.ts'
      import { Only } from './only.ts'
      import { Ambient } from 'types-only'
      import { Server } from './server.js'
      import { Base } from './base.ts'
      import './default.ts'
      const measure = (Shape: Shape): U => Shape
      console.log(measure(size), Base.name, /main.ts:(\\d+)/.exec(new Error().stack!)![1])`,
    'shapes.ts': 'interface Shape {}; type Unit = 1; const size = 2; export { Shape, size, Unit }',
    'only.ts': "export interface Only {}; console.log('only')",
    'server.ts': "export class Server {}; console.log('server')",
    'base.ts': "import { Derived } from './derived.ts'; export class Base { child?: Derived }",
    'derived.ts': "import { Base } from './base.ts'; export class Derived extends Base {}",
    'default.ts': 'interface Options {}; export default Options',
  })
  expect(run(directory, NODE, ...REGISTER, 'main.ts')).toBe('2 Base 9')
})

test.for([
  [{ target: 'es2020' }, '[]'],
  [{ useDefineForClassFields: false }, '[]'],
  [{ target: 'es2022' }, "[ 'size' ]"],
])('class fields follow the tsconfig %j', ([options, expected]) => {
  const directory = createProject({
    ...tsconfig(options),
    'main.ts': 'class Box { size?: number }; console.log(Object.keys(new Box()))',
  })
  expect(run(directory, NODE, ...REGISTER, 'main.ts')).toBe(expected)
})
