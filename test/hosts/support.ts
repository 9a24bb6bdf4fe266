import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { expect } from 'vitest'
import { install } from '../../scripts/install.ts'
import { catalogue } from '../../src/compiler/diagnostics/catalogue.js'
import { cachedFolder, digest, OUTSIDE, packedProject } from '../support/pack.js'
import { MARK, ROOT } from '../support/run.js'

const HERE = join(ROOT, 'test/hosts')

/** The hosts are installed outside the checkout, so that they find the packed package alone. */
export function tools(set = 'tools') {
  const key = digest(readFileSync(join(HERE, set, 'package-lock.json')))
  return cachedFolder(OUTSIDE, set, key, (draft) => {
    for (const name of ['package.json', 'package-lock.json']) {
      copyFileSync(join(HERE, set, name), join(draft, name))
    }
    install(draft)
  })
}

export const tool = (path) => join(tools(), 'node_modules', path)

/** Bun and Deno are optional packages, for Linux on x64. */
export const hasBinaries = process.platform === 'linux' && process.arch === 'x64'
export const bun = () => tool('@oven/bun-linux-x64/bin/bun')

/** The files of a folder in fixtures/, by their names under `prefix`. */
export function fixture(name, prefix = '') {
  const folder = join(HERE, 'fixtures', name)
  return Object.fromEntries(
    readdirSync(folder).map((file) => [prefix + file, readFileSync(join(folder, file), 'utf8')]),
  )
}

export const MARKED = `${MARK}\nexport const twice = (v) => v + v\n`

/** A package that ships a marked file uncompiled, behind an entry that is not marked. */
export const MARKED_PACKAGE = {
  'node_modules/marked/package.json':
    '{ "name": "marked", "version": "1.0.0", "type": "module", "exports": "./index.js" }',
  'node_modules/marked/index.js': "export * from './twice.js'",
  'node_modules/marked/twice.js': MARKED,
}

/** The codes of our diagnostics in some output, sorted. */
export const codesIn = (output) =>
  Array.from(output.matchAll(/\[([a-z-]+)\]/g), ([, code]) => code)
    .filter((code) => code in catalogue)
    .sort()

export const app = () => ({ ...fixture('app'), 'vec.ts': fixture('program')['vec.ts'] })

/** A project with the packed package and every host. */
export const hostProject = (files) =>
  packedProject({ 'package.json': '{ "type": "module" }', ...files }, tools())

/** A project with the packed package, Babel, Metro, React Compiler and the oldest and latest Vite. */
export const compilerProject = (files) =>
  packedProject({ 'package.json': '{ "type": "module" }', ...files }, tools('compilers'))

const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(?:VITEST|NODE_ENV$|TEST$|FORCE_COLOR$|npm_(?:lifecycle|package)_)/.test(name),
)
export const ENV = {
  ...Object.fromEntries(inherited),
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  npm_config_update_notifier: 'false',
}

export function attempt(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: ENV,
    encoding: 'utf8',
    timeout: 500_000,
    maxBuffer: 2 ** 26,
  })
  if (error) throw error
  return { status, stdout: stdout.trim(), output: stripVTControlCharacters(stdout + stderr) }
}

/** What a command prints. It must succeed. */
export function run(cwd, command, ...args) {
  const { status, stdout, output } = attempt(cwd, command, ...args)
  expect(status, output).toBe(0)
  return stdout
}

export function runBundle(folder) {
  const file = ['dist/main.js', 'dist/main.cjs'].find((name) => existsSync(join(folder, name)))
  return JSON.parse(run(folder, process.execPath, '--enable-source-maps', file))
}

/** What fixtures/program must report in every host, given `equality: 'loose'`. */
export function expectProgram({ stack, ...values }, { mapped = true } = {}) {
  expect(values).toEqual({
    sum: '(9, 14)',
    equal: true,
    acceleration: '(0.25, 1)',
    compiled: true,
    view: '<b>(2, 4)</b>',
    twice: Array(6).fill('(6, 8)'),
  })
  if (!mapped) return
  const places = stack.match(/\b(?:vec|share|main)\.ts:\d+/g)
  expect([...new Set(places)].slice(0, 3), stack).toEqual([
    'vec.ts:16',
    'share.ts:10',
    'main.ts:22',
  ])
  expect(stack).toContain('share.ts:10:37')
}
