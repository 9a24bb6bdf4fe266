import { spawn, spawnSync } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { ROOT } from '../support/run.js'
import { toolchain } from '../toolchains/index.js'
import { FIXTURES } from '../types/fixtures.js'
import { tsconfig, workspace } from '../types/workspace.js'

export const VERSIONS = ['5.9', '6', '7.1']
export const CLI = join(ROOT, 'dist/cli.js')
export const CLEAN = { status: 0, stdout: '', stderr: '' }
export const VEC = readFileSync(join(FIXTURES, 'vec.ts'), 'utf8')

export const main = (formula = '(v + v) * 2 + -v') => `'use operator overloading'
import { Vec } from './vec.js'
declare const console: { log(value: unknown): void }
const v = new Vec(1, 2)
export const result = ${formula}, after = 1
console.log(JSON.stringify(result))
export function fail(): never { void (v + v); throw new Error('here') }
`
export const WRONG =
  "src/main.ts(5,25): error TS2365: Operator '/' cannot be applied to types 'Vec' and 'Vec'.\n"

export const sources = (options = {}, formula) => ({
  'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out', ...options }, { include: ['src'] }),
  'src/vec.ts': VEC,
  'src/main.ts': main(formula),
})

/** A folder for one test, with the built package and a version of TypeScript linked in. */
export async function projectOn(version, files) {
  const { paths } = await toolchain(version)
  const folder = workspace(files)
  symlinkSync(paths.typescript, join(folder, 'node_modules/typescript'), 'junction')
  return folder
}

export function formula(cwd, ...args) {
  const env = { ...process.env, GITHUB_WORKSPACE: undefined, NO_COLOR: '1' }
  const options = { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 }
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options)
  return { status, stdout, stderr }
}

/** Runs until the end of the test. */
export function startFormula(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd })
  onTestFinished(() => void child.kill())
  return child
}
