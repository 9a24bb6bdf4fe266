import { cpSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { PLUGINS, toolchain } from '../toolchains/index.js'
import { FIXTURES } from '../types/fixtures.js'
import { tsconfig, workspace } from '../types/workspace.js'
import { CLEAN, formula, main, projectOn, sources, VEC, WRONG } from './support.js'

test('after an edit, a new run projects that file alone and finds the same', async () => {
  const folder = await projectOn('7.1', {})
  cpSync(FIXTURES, folder, { recursive: true })
  // The engine's coverage counts the calls in the real command.
  const coverage = join(folder, 'coverage')
  vi.stubEnv('NODE_V8_COVERAGE', coverage)
  onTestFinished(() => void vi.unstubAllEnvs())
  const check = (...flags) => {
    rmSync(coverage, { recursive: true, force: true })
    const { stdout } = formula(join(folder, 'operators'), 'check', ...flags)
    const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]!), 'utf8'))
    const planning = result
      .flatMap(({ functions }) => functions)
      .find(({ functionName }) => functionName === 'planKeys')
    return { stdout, projected: planning.ranges[0].count }
  }
  const first = check()
  expect(first.projected).toBeGreaterThan(5)
  const edited = `${readFileSync(join(folder, 'operators/basics.ts'), 'utf8')}\nvoid ({} * 2)`
  writeFiles(folder, { 'operators/basics.ts': edited })
  const { stdout } = check('--no-cache')
  expect(stdout).not.toBe(first.stdout)
  expect(check()).toEqual({ stdout, projected: 1 })

  writeFiles(folder, { 'formula.config.json': '{ "equality": "both" }' })
  expect(check().projected).toBe(first.projected)
})

test('the cache follows the options file, and a tsconfig that differs is named', async () => {
  const files = { ...sources({}, 'v + v'), 'src/vec.ts': VEC.replaceAll("for('", "for('oo/") }
  const folder = await projectOn('7.1', files)
  const check = () => formula(folder, 'check')
  expect(check().status).toBe(1)
  writeFiles(folder, { 'formula.config.json': '{ "symbolsNamespace": "oo" }' })
  expect(check()).toEqual(CLEAN)
  writeFiles(folder, sources({ plugins: [{ ...PLUGINS[0], symbolsNamespace: false }] }))
  expect(check()).toEqual({ ...CLEAN, stdout: expect.stringMatching(/^warning.*differ\]\n$/) })
  writeFiles(folder, { 'formula.config.json': '{ "equality": 1 }' })
  const stderr = expect.stringMatching(/^formula.config.json:1:3: Invalid value 1/)
  expect(check()).toEqual({ status: 2, stdout: '', stderr })
})

test.each(['6', '7.1'])('noResolve on %s', async (version) => {
  const files = sources({ noResolve: true, declaration: true }, 'v / v')
  const folder = await projectOn(version, files)
  expect(formula(folder, 'build')).toEqual({ status: 1, stdout: WRONG, stderr: '' })
  expect(readFileSync(join(folder, 'out/main.js'), 'utf8')).toContain('Symbol.for')
})

test('faults of the program are those of tsc, once each', async () => {
  const listed = { files: ['src/main.ts', 'gone.ts', 'lost.ts'] }
  const folder = await projectOn('7.1', {
    'tsconfig.json': tsconfig({ noEmit: true, types: ['absent'] }, listed),
    'src/main.ts': '',
  })
  const inOrder = ({ stdout }) =>
    stdout
      .trim()
      .split(/\n(?! )/)
      .sort()
  const expected = inOrder((await toolchain('7.1')).tsc(folder))
  expect(expected).toHaveLength(3)
  expect(inOrder(formula(folder, 'check'))).toEqual(expected)
})

test("TypeScript 7's private files may move, and a missing binary is named", async () => {
  const { typescript } = (await toolchain('7.1')).paths
  const folder = workspace({ ...sources(), 'src/main.ts': main('v / v') })
  const copy = join(folder, 'node_modules/typescript')
  cpSync(realpathSync(typescript), copy, { recursive: true })
  cpSync(join(copy, 'lib/getExePath.js'), join(copy, 'lib/moved.js'))
  rmSync(join(copy, 'lib/getExePath.js'))
  const importer = readFileSync(join(copy, 'dist/api/nodeProcess.js'), 'utf8')
  writeFiles(copy, { 'dist/api/nodeProcess.js': importer.replace('getExePath.js', 'moved.js') })
  // An empty package hides the binary that this repository installs for its own build.
  const scope = join(folder, 'node_modules/@typescript')
  writeFiles(scope, { [`typescript-${process.platform}-${process.arch}/package.json`]: '{}' })

  const stderr = expect.stringMatching(/^[^\n]+ \[typescript-broken\]\n$/)
  expect(formula(folder, 'check')).toEqual({ status: 2, stdout: '', stderr })
  expect(formula(folder, 'lsp')).toEqual({ status: 2, stdout: '', stderr })
  const binaries = join(dirname(typescript), '@typescript')
  rmSync(scope, { recursive: true })
  symlinkSync(binaries, scope, 'junction')
  expect(formula(folder, 'check').stdout).toBe(WRONG)
})
