import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { packedProject } from '../support/pack.js'
import { REAL_PACKAGES, realProject, toolchain } from '../toolchains/index.js'
import { parseFindings } from '../types/fixtures.js'
import { CLEAN, formula, projectOn, sources } from './support.js'

test.each(REAL_PACKAGES)('%s, marked whole, gets the diagnostics of native tsc', async (name) => {
  const { tsc } = await toolchain('7.1')
  const folder = await projectOn('7.1', {})
  const options = { noUncheckedIndexedAccess: true }
  const places = ({ stdout }) =>
    parseFindings(stdout).map(({ file, line, code }) => `${file}:${line} TS${code}`)
  const plain = await realProject(name, join(folder, 'plain'), { marked: false, options })
  const marked = await realProject(name, join(folder, 'marked'), { marked: true, options })
  const stock = places(tsc(plain))
  expect(stock.length).toBeGreaterThan(0)
  expect(places(formula(marked, 'check')).toSorted()).toEqual(stock.toSorted())
})

test('the packed package compiles with no TypeScript, and builds once it has one', async () => {
  const folder = packedProject({ ...sources(), 'package.json': '{ "type": "module" }' })
  const run = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })
  const cli = join(folder, '../node_modules/unplugin-formula/dist/cli.js')
  expect(run(cli, 'build').stderr).toContain('[typescript-not-found]')
  const hosts = ['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', 'rspack', 'rsbuild', 'farm']
  const script = hosts.map((host) => `(await import('unplugin-formula/${host}')).default();`)
  expect(run('--input-type=module', '-e', script.join(''))).toMatchObject(CLEAN)
  expect(run('--import', 'unplugin-formula/register', 'src/main.ts').stdout).toBe('{"x":3,"y":6}\n')

  const { paths } = await toolchain('7.1')
  mkdirSync(join(folder, 'node_modules'), { recursive: true })
  symlinkSync(paths.typescript, join(folder, 'node_modules/typescript'), 'junction')
  expect(run(cli, 'build')).toMatchObject(CLEAN)
  expect(run('out/main.js').stdout).toBe('{"x":3,"y":6}\n')
})
