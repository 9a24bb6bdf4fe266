import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { OUTSIDE, writeFiles } from '../support/pack.js'
import { PLUGINS, toolchain } from '../toolchains/index.js'
import { tsconfig } from '../types/workspace.js'
import { CLI, formula, main, projectOn, sources } from './support.js'

test('the plain and pretty formats are those of tsc', async () => {
  const folder = await projectOn('7.1', {
    'tsconfig.json': tsconfig({ noEmit: true }),
    'a.ts': `interface P { x: { y: number } }
const given = { x: { y: '' } }
export const p: P = given, q: P = {}
\tMath.abs({
  a: 1,
  b: 2,
  c: 3,
  d: 4,
})`,
  })
  const { tsc } = await toolchain('7.1')
  expect(formula(folder, 'check').stdout).toBe(tsc(folder).stdout)
  const pretty = spawnSync(process.execPath, [CLI, 'check', '--reporter', 'pretty'], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: '' },
    encoding: 'utf8',
  })
  // oxlint-disable-next-line no-control-regex
  const words = ({ stdout }) => stdout.replace(/\x1b\[\d+m/g, '').replace(/ *\n+/g, '\n')
  expect(pretty.stdout).toContain('\x1b[91merror')
  expect(words(pretty)).toBe(words(tsc(folder, '--pretty')))
})

test('json and github', async () => {
  const folder = await projectOn('7.1', { ...sources(), 'src/a,b%.ts': main('v / v') })
  const message = "Operator '/' cannot be applied to types 'Vec' and 'Vec'."
  const place = { file: 'src/a,b%.ts', line: 5, column: 25, endLine: 5, endColumn: 26 }
  expect(JSON.parse(formula(folder, 'check', '--reporter', 'json').stdout)).toEqual([
    { ...place, severity: 'error', code: 2365, message, related: [] },
  ])
  expect(formula(folder, 'check', '--reporter', 'github').stdout).toBe(
    `::error title=TS2365,file=src/a%2Cb%25.ts,line=5,endLine=5,col=25,endColumn=26::${message}\n`,
  )
})

test.each(['6', '7.1'])('a warning is shown, and stops nothing on %s', async (version) => {
  const folder = await projectOn(version, {
    ...sources({ noEmitOnError: true }),
    'src/loop.ts': `'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
const g = createGraph<{}, Record<string, number>>()
for (const key of ['a']) g.define(key, () => 1)`,
  })
  const { status, stdout } = formula(folder, 'build')
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^src\/loop.ts\(4,\d+\): warning TS92/),
  ])
  expect(spawnSync(process.execPath, [join(folder, 'out/loop.js')]).status).toBe(0)
})

const typescript = (manifest) => ({
  'tsconfig.json': '{}',
  'node_modules/typescript/package.json': JSON.stringify(manifest),
})

test.each([
  ['check', {}, 'project-not-found'],
  ['check -p nowhere', { 'tsconfig.json': '{}' }, 'project-not-found'],
  ['build', { 'tsconfig.json': '{}' }, 'typescript-not-found'],
  ['check', typescript({ version: '7.0.2' }), 'typescript-unsupported'],
  ['check', typescript({ version: '4.9.5' }), 'typescript-unsupported'],
  ['check', typescript({ version: '6.0.3' }), 'typescript-broken'],
])('formula %s with %o: %s', (command, files, code) => {
  mkdirSync(OUTSIDE, { recursive: true })
  const folder = mkdtempSync(join(OUTSIDE, 'bare-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFiles(folder, files)
  const stderr = expect.stringMatching(new RegExp(`^[^\\n]+ \\[${code}\\]\\n$`))
  expect(formula(folder, ...command.split(' '))).toEqual({ status: 2, stdout: '', stderr })
})

test.each(['6', '7.1'])(
  'a file that the options exclude keeps native operators on %s',
  async (version) => {
    const plugins = [{ ...PLUGINS[0], exclude: 'src/main.ts' }]
    const folder = await projectOn(version, sources({ plugins }, 'v + v'))
    expect(formula(folder, 'check').stdout).toContain("Operator '+' cannot be applied")
  },
)

test('7.1 inherits options from a UTF-16 file', async () => {
  const base = tsconfig({ plugins: [{ ...PLUGINS[0], exclude: 'src/main.ts' }] })
  const folder = await projectOn('7.1', {
    ...sources({}, 'v + v'),
    'base.json': Buffer.from(`\uFEFF${base}`, 'utf16le'),
    'tsconfig.json': '{ "extends": "./base.json" }',
  })
  expect(formula(folder, 'check').stdout).toContain("Operator '+' cannot be applied")
})
