import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { FlattenMap, originalPositionFor } from '@jridgewell/trace-mapping'
import { describe, expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { MARK } from '../support/run.js'
import * as hosts from './support.js'

const { attempt, codesIn, compilerProject, expectProgram, fixture, run, MARKED } = hosts
const LOOSE = { 'formula.config.json': '{ "equality": "loose" }' }

const NODE = process.execPath

describe.for(['babel7', '@babel/core'])('%s', (babel) => {
  const transform = (files, script) => {
    const folder = compilerProject({
      ...files,
      'run.js': `import { readFileSync, writeFileSync } from 'node:fs'
        import { transformFileSync, transformSync } from '${babel}'
        ${script}`,
    })
    return { folder, ...attempt(folder, NODE, 'run.js') }
  }

  test('compiles with a map, follows the options file, and names a mistake', () => {
    const files = {
      'babel.config.json': '{ "plugins": ["unplugin-formula/babel"], "sourceMaps": "inline" }',
      'formula.config.json': '{ "include": "src/**" }',
      'src/a.js': `${MARK}
const v = { [Symbol.for('+')]: () => new Error().stack, [Symbol.for('==')]: () => true }
console.log(v == 1, [v].map((w) => w + v)[0])`,
      'src/broken.js': "let n\nif (n) { 'use operator overloading' }",
      'outside.js': MARKED,
    }
    const { folder, output } = transform(
      files,
      `writeFileSync('src/off.js', transformFileSync('src/a.js').code)
      writeFileSync('formula.config.json', '{ "include": "src/**", "equality": "loose" }')
      writeFileSync('src/loose.js', transformFileSync('src/a.js').code)
      transformFileSync('outside.js')
      try { transformFileSync('src/broken.js') } catch (error) { console.log(error.message) }`,
    )
    expect(codesIn(output), output).toEqual(['directive-misplaced', 'file-not-included'])
    expect(output).toContain('broken.js:2:10')
    expect(run(folder, NODE, 'src/off.js')).toMatch(/^false /)
    expect(run(folder, NODE, '--enable-source-maps', 'src/loose.js')).toMatch(
      /^true .*\n.*a\.js:2:38\)\n.*a\.js:3:38/,
    )
  })

  test('compiles text that has no file, and once though it is listed twice', () => {
    const { stdout, output } = transform(
      {},
      `const plugins = [['unplugin-formula/babel', {}, 'one'], ['unplugin-formula/babel', {}, 'two']]
      const { code } = transformSync(${JSON.stringify(`${MARK}console.log(v + v)`)}, { plugins })
      new Function('v', code)({ [Symbol.for('+')]: () => 'added' })`,
    )
    expect(stdout, output).toBe('added')
  })
})

test('Babel runs it ahead of React Compiler and the presets, wherever it is listed', () => {
  const folder = compilerProject({
    'Total.tsx': `import type { ReactNode } from 'react'
      import { renderToString } from 'react-dom/server'
      function Total({ items }: { items: any[] }): ReactNode {
        ${MARK}
        return <b>{String(items.reduce((s, x) => s + x))}</b>
      }
      const cents = (n: number): object => ({ n, [Symbol.for('+')]: (b: any) => cents(n + b.n), toString: () => n + 'c' })
      console.log(renderToString(<Total items={[cents(1), cents(2)]} />))`,
    'run.js': `import { writeFileSync } from 'node:fs'
      import { transformFileSync } from '@babel/core'
      const { code } = transformFileSync('Total.tsx', {
        plugins: ['babel-plugin-react-compiler', 'unplugin-formula/babel'],
        presets: ['@babel/preset-typescript', ['@babel/preset-react', { runtime: 'automatic' }]],
      })
      writeFileSync('out.js', code)
      await import('./out.js')`,
  })
  expect(run(folder, process.execPath, 'run.js')).toBe('<b>3c</b>')
  expect(readFileSync(join(folder, 'out.js'), 'utf8')).toContain('react/compiler-runtime')
})

describe('Metro', () => {
  const project = (config) => {
    const program = fixture('program')
    // React Native's preset takes neither .mts nor .cts.
    const main = program['main.ts'].replace(/twice-\w+\.[cm]ts/g, 'twice-js.js')
    return compilerProject({
      ...program,
      ...LOOSE,
      'main.ts': main,
      'package.json': '{ "name": "app" }',
      'babel.config.js': `module.exports = {
        presets: [['module:@react-native/babel-preset', { useTransformReactJSXExperimental: true }]],
        plugins: [['@babel/plugin-transform-react-jsx', { runtime: 'classic' }]],
      }`,
      'metro.config.js': `const config = {
          projectRoot: __dirname,
          watchFolders: [${JSON.stringify(hosts.tools('compilers'))}],
          maxWorkers: 2,
          reporter: { update() {} },
          cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + '/.cache' })],
          fileMapCacheDirectory: __dirname,
          resolver: { useWatchman: false, sourceExts: ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'json'] },
        }
        ${config}`,
      'build.cjs': `const metro = require('metro')
        metro.loadConfig().then((config) => metro.runBuild(config, {
          entry: 'main.ts', out: 'dist/main.js', dev: false, minify: false, sourceMap: true, sourceMapUrl: 'main.js.map', sourceMapOut: 'dist/main.js.map',
        }))`,
      'dist/package.json': '{}',
    })
  }
  const build = (folder) => {
    run(folder, NODE, 'build.cjs')
    const report = hosts.runBundle(folder)
    // Node cannot follow a map in sections.
    const map = new FlattenMap(readFileSync(join(folder, 'dist/main.js.map'), 'utf8'))
    const stack = report.stack.replace(/main\.js:(\d+):(\d+)/g, (_, line, column) => {
      const place = originalPositionFor(map, { line: +line, column: column - 1 })
      return `${place.source}:${place.line}:${place.column + 1}`
    })
    return { ...report, stack }
  }

  test('builds the shared program with a map, and its cache follows the options', () => {
    const folder = project(`const { withFormula } = require('unplugin-formula/metro')
      const babelTransformerPath = require.resolve('./own.js')
      module.exports = withFormula({ ...config, transformer: { babelTransformerPath } }, { exclude: /runtime/ })`)
    writeFiles(folder, {
      'own.js': `const next = require('@react-native/metro-babel-transformer')
        exports.transform = async (input) => next.transform({ ...input, src: input.src.replace('sum: String', 'own: true, $&') })`,
    })
    const { own, ...report } = build(folder)
    expect(own).toBe(true)
    expectProgram(report)
    writeFiles(folder, { 'formula.config.json': '{}' })
    expect(build(folder).equal).toBe(false)
  })

  test("takes React Native's transformer when it is named as a path", () => {
    const folder = project(`const babelTransformerPath = require.resolve('unplugin-formula/metro')
      module.exports = { ...config, transformer: { babelTransformerPath } }`)
    expectProgram(build(folder))
  })
})
