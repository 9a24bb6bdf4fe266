import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import * as esbuild from 'esbuild'
import { rollup } from 'rollup'
import * as vite from 'vite'
import { describe, expect, onTestFinished, test } from 'vitest'
import webpack from 'webpack'
import formula from '../../src/hosts/index.js'
import { findMark } from '../../src/hosts/skipped.js'
import { MARK, project } from '../support/run.js'
import { codesIn, MARKED, MARKED_PACKAGE } from './support.js'

const MAIN = `${MARK}globalThis.result = { [Symbol.for('+')]: () => 'added', valueOf: () => 1 } + 1`
const resultOf = (code) => new Function('globalThis', `${code}\nreturn globalThis.result`)({})

/** Each builds src/main.js of a folder that is not the working directory. */
const BUILDS = {
  async vite(root, options, load?) {
    const warnings = []
    const { output } = await vite.build({
      root,
      configFile: false,
      plugins: [formula.vite(options), load && { name: 'other', transform: load }],
      customLogger: { ...vite.createLogger('silent'), warn: (text) => warnings.push(text) },
      logLevel: 'warn',
      build: { write: false, rolldownOptions: { input: join(root, 'src/main.js') } },
    })
    return { code: output[0].code, warnings }
  },
  async esbuild(root, options, load?) {
    const setup = ({ onLoad }) =>
      onLoad({ filter: /./ }, ({ path }) => load && { contents: load('', path) })
    const { outputFiles, warnings } = await esbuild.build({
      absWorkingDir: root,
      entryPoints: ['src/main.js'],
      plugins: [formula.esbuild(options), { name: 'other', setup }],
      bundle: true,
      write: false,
      logLevel: 'silent',
    })
    return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) }
  },
  async webpack(root, options) {
    const { compilation } = await promisify(webpack)({
      context: root,
      entry: './src/main.js',
      mode: 'none',
      output: { path: join(root, 'dist') },
      module: { rules: [{ test: /\.coffee$/, loader: join(root, 'empty.cjs') }] },
      plugins: [formula.webpack(options)],
    })
    expect(compilation.errors).toEqual([])
    const code = readFileSync(join(root, 'dist/main.js'), 'utf8')
    return { code, warnings: compilation.warnings.map(({ message }) => message) }
  },
}

describe.for(Object.keys(BUILDS))('%s', (host) => {
  const build = async (...args) => {
    const { code, warnings } = await BUILDS[host](...args)
    return [resultOf(code), ...codesIn(warnings.join())]
  }

  test('matches relative globs from its root, even through a link', async () => {
    const folder = project({ 'app/src/main.js': MAIN })
    symlinkSync(join(folder, 'app'), join(folder, 'link'))
    const root = join(folder, 'link')
    expect(await build(root, { include: 'src/**' })).toEqual(['added'])
    expect(await build(root, { include: 'lib/**' })).toEqual([2, 'file-not-included'])
    expect(await build(root, { exclude: 'src/**' })).toEqual([2])
  })

  test('warns of a marked file of another kind, and leaves it to its own plugin', async () => {
    const root = project({
      'src/main.js': `${MAIN}; import './sum.coffee'`,
      'src/sum.coffee': "'use operator overloading'\nsum = (a, b) -> a + b",
      'package.json': '{}',
      'empty.cjs': "module.exports = () => ''",
    })
    const load = (_, id) => (id.endsWith('.coffee') ? '' : undefined)
    expect(await build(root, {}, load)).toEqual(['added', 'file-kind'])
    expect(await build(root, { exclude: '**/*.coffee' }, load)).toEqual(['added'])
  })

  test('warns once where its options and those of the types differ in meaning', async () => {
    const plugins = [{ name: 'unplugin-formula/typescript-plugin', equality: 'loose' }]
    const root = project({
      'src/main.js': `${MAIN}; import './other.js'`,
      'src/other.js': MARKED,
      'tsconfig.json': JSON.stringify({ compilerOptions: { plugins } }),
    })
    expect(await build(root, {})).toEqual(['added', 'options-differ'])
    expect(await build(root, { equality: 'loose', optimize: 'size' })).toEqual(['added'])
  })

  test('stops at a mistake in formula.config.json', async () => {
    const root = project({ 'src/main.js': MAIN, 'formula.config.json': '{\n  "equalty": "both" }' })
    await expect(build(root, {})).rejects.toThrow(/formula\.config\.json:2:3.*equalty/)
  })
})

test('one Vite plugin keeps the options of two servers apart', async () => {
  const main = `${MARK}export default { [Symbol.for('==')]: () => true } == 1`
  const folder = project({
    'loose/main.js': main,
    'loose/formula.config.json': '{ "equality": "loose" }',
    'off/main.js': main,
  })
  const config = {
    configFile: false,
    plugins: [formula.vite()],
    server: { middlewareMode: true, ws: false, watch: null },
  }
  const servers = []
  for (const name of ['loose', 'off']) {
    servers.push(await vite.createServer({ ...config, root: join(folder, name) }))
  }
  onTestFinished(() => Promise.all(servers.map((server) => server.close())))
  const modules = await Promise.all(servers.map((server) => server.ssrLoadModule('/main.js')))
  expect(modules.map((module) => module.default)).toEqual([true, false])
})

test('esbuild warns of a marked component, which it cannot compile', async () => {
  const root = project({
    'src/main.js': "import './A.vue'",
    'src/A.vue': `<script setup>${MARK}const c = a + b</script>`,
  })
  const load = (_, id) => (id.endsWith('.vue') ? '' : undefined)
  expect(codesIn((await BUILDS.esbuild(root, {}, load)).warnings.join())).toEqual(['file-kind'])
})

test('a marked package is compiled once `exclude` lets it in', async () => {
  const root = project({
    ...MARKED_PACKAGE,
    'src/main.js': `import { twice } from 'marked'
      globalThis.result = twice({ [Symbol.for('+')]: () => 'added' })`,
  })
  const { code, warnings } = await BUILDS.vite(root, { exclude: [] })
  expect([resultOf(code), warnings]).toEqual(['added', []])
})

test('Rollup warns of a file that React Compiler has rewritten', async () => {
  const code = `import { c as _c } from 'react/compiler-runtime'
    export function Total() { ${MARK} const $ = _c(2); return $ }`
  const warnings = []
  await rollup({
    input: join(project({ 'a.js': code }), 'a.js'),
    external: /^react/,
    plugins: [formula.rollup()],
    onwarn: ({ message }) => warnings.push(message),
  })
  expect(codesIn(warnings.join())).toEqual(['after-react-compiler'])
})

test.for([
  ['a.js', `// ${MARK}`, false],
  ['a.js', `const text = \`\n${MARK}\n\``, false],
  ['a.js', "function f() { 'use native operators' }", false],
  ['a.js', 'const f=()=>{"use operator overloading";return a+b}', true],
  ['a.ts', "\uFEFF'use computation graph'\r\nlet n", true],
  ['a.svelte', `<script lang="ts">\r\n  ${MARK}\r\n</script>`, true],
  ['a.vue', `<template><pre>\n${MARK}\n</pre></template>`, false],
  ['a.md', `Write:\n\n\`\`\`js\n${MARK}\n\`\`\`\n`, false],
  ['a.md', `<script setup>\n${MARK}\n</script>`, true],
  ['a.mdx', `export function f() {\n  ${MARK}\n}`, true],
  ['a.html', `<script type="module">\n${MARK}\n</script>`, false],
  ['a.html', `<script>\n${MARK}\n</script>`, true],
  ['a.txt', MARK, false],
])('%s with %j is marked: %s', ([id, code, expected]) => {
  expect(findMark(code, id) !== undefined).toBe(expected)
})
