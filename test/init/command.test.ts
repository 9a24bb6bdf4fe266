import { spawn, spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { writeAll } from '../../src/cli/changes/files.js'
import { plan } from '../../src/cli/init/plan.js'
import { CLI, expectOneLine, formulaIn } from '../cli/support.js'
import { filesIn, folderOf } from './support.js'

vi.mock('node:fs', { spy: true })

const PROJECT = {
  'package.json': { scripts: { build: 'tsc' }, devDependencies: { typescript: '~7.0.2' } },
  'pnpm-lock.yaml': '',
  'tsconfig.json': '{}',
  'vite.config.ts': 'export default {} // \u001b[2J',
}
const init = (cwd, ...flags) =>
  spawnSync(process.execPath, [CLI, 'init', ...flags], { cwd, encoding: 'utf8' })

test('writes only when it is told to, and names the install command', () => {
  const folder = folderOf(PROJECT)
  const before = filesIn(folder)
  const dry = init(folder, '--dry-run', '--yes')
  expect(dry.status).toBe(0)
  expect(dry.stdout).toContain('-    "build": "tsc"\n+    "build": "formula build"\n')
  expect(dry.stdout).not.toContain('\u001b')
  expect(init(folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('no terminal') })
  expect(filesIn(folder)).toEqual(before)

  const stdout = expect.stringContaining('run: pnpm install\n')
  expect(init(folder, '--yes')).toMatchObject({ status: 0, stdout })
  expect(init(folder)).toMatchObject({ status: 0, stdout: 'Nothing to change.\n' })
})

test('the exit code says when a step is left to the user', () => {
  const folder = folderOf({ ...PROJECT, 'vite.config.ts': 'export default other' })
  expect(init(folder, '--yes').status).toBe(1)
  expect(filesIn(folder)['package.json']).toContain('formula build')
})

test('refuses a broken package.json', () => {
  expectOneLine(formulaIn({ 'package.json': '{\n"a" 1}' })('init', '--yes'), 2, 'in line 2')
})

// util-linux's `script` gives the command a terminal.
test.runIf(process.platform === 'linux').each([
  ['y\n', true],
  ['\n', false],
  ['\u0004', false],
])('on a terminal, the answer %j writes: %s', async (answer, writes) => {
  const cwd = folderOf(PROJECT)
  const env = { ...process.env, NODE: process.execPath, CLI }
  const child = spawn('script', ['-qec', '"$NODE" "$CLI" init', '/dev/null'], { cwd, env })
  child.stdout.on('data', (text) => text.includes('[y/N]') && child.stdin.write(answer))
  expect(await new Promise((resolve) => child.on('exit', resolve))).toBe(0)
  expect('formula.config.json' in filesIn(cwd)).toBe(writes)
})

describe('all or nothing', () => {
  test.each(['writeFileSync', 'truncateSync'])('whichever %s fails', async (step) => {
    const real = await vi.importActual('node:fs')
    const folder = folderOf(PROJECT)
    const before = filesIn(folder)
    const { changes } = plan(folder).files
    expect(changes).toHaveLength(4)
    for (const failing of changes.keys()) {
      let calls = 0
      fs[step].mockImplementation((...args) => {
        if (calls++ === failing) throw new Error('no space left')
        return real[step](...args)
      })
      expect(() => writeAll(changes)).toThrow(/Cannot write \S+: no space left\./)
      fs[step].mockImplementation(real[step])
      expect(filesIn(folder)).toEqual(before)
      expect(fs.existsSync(join(folder, '.vscode'))).toBe(false)
    }
  })

  test('a file that changed while the user read the diff', () => {
    const folder = folderOf(PROJECT)
    const { changes } = plan(folder).files
    fs.writeFileSync(join(folder, 'tsconfig.json'), '{ "files": [] }')
    const before = filesIn(folder)
    expect(() => writeAll(changes)).toThrow('it changed after the diff was made')
    expect(filesIn(folder)).toEqual(before)
  })
})

test('configs that link to one file change it once, and it stays the same file', () => {
  const folder = folderOf({ 'package.json': {}, 'shared.js': 'export default {}' })
  const shared = join(folder, 'shared.js')
  fs.chmodSync(shared, 0o750)
  fs.symlinkSync('shared.js', join(folder, 'vite.config.js'))
  fs.linkSync(shared, join(folder, 'vitest.config.js'))
  const { ino, mode, uid } = fs.statSync(shared)
  writeAll(plan(folder).files.changes)
  expect(filesIn(folder)['shared.js'].match(/formula\(\)/g)).toHaveLength(1)
  expect(fs.statSync(shared)).toMatchObject({ ino, mode, uid })
})

describe('formula dts', () => {
  test('passes flags and the exit code on, and warns if the tool did not use TypeScript', () => {
    const formula = formulaIn({ 'tool.js': 'process.exit(Number(process.argv[3]))' })
    expect(formula('dts', 'node', 'tool.js', '--help', '3')).toMatchObject({
      status: 3,
      stderr: '',
    })
    expectOneLine(formula('dts', 'node', 'tool.js', '-v', '0'), 0, '[dts-unused]')
  })

  test.each([
    ['no-such-tool', 'there is no such command'],
    ['ng', '[init-angular]'],
  ])('refuses %s', (tool, text) => expectOneLine(formulaIn({})('dts', tool), 2, text))
})
