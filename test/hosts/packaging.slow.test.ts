import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { emptyFolder, packedProject, tarball, writeFiles } from '../support/pack.js'
import { ROOT } from '../support/run.js'
import { attempt, run } from './support.js'

const NODE = process.execPath
const ours = (path) => join(ROOT, 'node_modules', path)
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

test('publint finds nothing', () => {
  expect(run(ROOT, ours('.bin/publint'), 'run', tarball(), '--strict')).not.toMatch(/Errors|Warn/)
})

test('the types are right under every kind of resolution', () => {
  expect(run(ROOT, ours('.bin/attw'), tarball(), '--no-definitely-typed')).toContain('No problems')
})

test('`require` and `import` give the same exports', () => {
  const names = Object.keys(manifest.exports)
    .filter((path) => manifest.exports[path].require && !/register|compiled/.test(path))
    // A preset needs its library.
    .filter((path) => !path.startsWith('./presets/'))
    .map((path) => join(manifest.name, path))
  const folder = packedProject({
    'main.js': `import { createRequire } from 'node:module'
      const require = createRequire(import.meta.url)
      for (const name of ${JSON.stringify(names)}) {
        const exported = Object.entries(await import(name))
        if (exported.length > 0 && exported.every(([key, value]) => require(name)[key] === value)) console.log(name)
      }`,
  })
  expect(run(folder, NODE, 'main.js').split('\n')).toEqual(names)
})

test.for(['node16', 'nodenext'])('a CommonJS config has true types in the mode %s', (module) => {
  const folder = packedProject({
    'config.cts': `import formula = require('unplugin-formula/webpack')
      import type { Options } from 'unplugin-formula'
      import { OperatorOverloading } from 'unplugin-formula'
      import { createGraph } from 'unplugin-formula/graph'
      const options: Options = { equality: 'both' }
      formula(options)
      OperatorOverloading.rollup(options)
      // @ts-expect-error
      formula({ equality: 'all' })
      // @ts-expect-error
      const text: string = createGraph<{}>().define('a', () => 1).get('a', {})`,
  })
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--ignoreConfig', '--module', module]
  expect(run(folder, NODE, ours('typescript/bin/tsc'), ...flags, 'config.cts')).toBe('')
})

test('npm installs the tarball without asking to approve a script', () => {
  const folder = emptyFolder()
  writeFiles(folder, { 'package.json': '{}' })
  const { status, output } = attempt(
    folder,
    'npm',
    'install',
    '--no-audit',
    '--prefer-offline',
    tarball(),
  )
  expect(status, output).toBe(0)
  expect(output).not.toMatch(/install.scripts|allowScripts/)
})

test.for([
  ["import { createGraph } from 'unplugin-formula/graph'"],
  ["const { createGraph } = require('unplugin-formula/graph')"],
])('a browser bundle holds the runtime alone, after %s', ([line]) => {
  const folder = packedProject({
    'main.js': `${line}\nconsole.log(createGraph().define('a', () => 7).get('a', {}))`,
  })
  const { metafile, outputFiles } = buildSync({
    absWorkingDir: folder,
    entryPoints: ['main.js'],
    bundle: true,
    platform: 'browser',
    metafile: true,
    write: false,
  })
  const inputs = Object.keys(metafile.inputs).filter((path) => path !== 'main.js')
  // The build heads each part of a file with the source that it came from.
  const sources = inputs.flatMap(
    (path) => readFileSync(join(folder, path), 'utf8').match(/^\/\/ src\/\w+/gm) ?? [],
  )
  expect(inputs.filter((path) => !/unplugin-formula\/dist\/[^/]+$/.test(path))).toEqual([])
  expect(new Set(sources)).toEqual(new Set(['// src/runtime']))
  expect(run(folder, NODE, '--eval', outputFiles[0].text)).toBe('7')
})
