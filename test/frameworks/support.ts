import { spawn, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'
import { install } from '../../scripts/install.ts'
import { installPacked, packedProject } from '../support/pack.js'

const TOOLS = fileURLToPath(new URL('tools', import.meta.url))
export const tool = (path) => join(TOOLS, 'node_modules', path)
install(TOOLS)

export const VUE = ['typescript', 'vue', 'vue-tsc']
/** The installed name of vue-tsc, by the version of Volar that it uses. */
export const VUE_TSC = { '2.4': 'vue-tsc-volar-2.4', '2.5': 'vue-tsc' }
export const SVELTE = ['typescript', 'svelte', 'svelte-check']
export const ASTRO = ['typescript', 'astro', '@astrojs/check']

export const MARK = "'use operator overloading'"
export const TEMPLATES = { 'formula.config.json': '{ "templates": true }' }

export const tsconfig = (compilerOptions = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      lib: ['es2022', 'dom'],
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      skipLibCheck: true,
      noEmit: true,
      ...compilerOptions,
    },
    include: ['src'],
    ...rest,
  })

export const VEC = `export class Vec {
  constructor(readonly x: number) {}
  [Symbol.for('+')](other: Vec) { return new Vec(this.x + other.x) }
  [Symbol.for('*')](factor: number) { return new Vec(this.x * factor) }
  [Symbol.for('<')](other: Vec) { return this.x < other.x }
  [Symbol.for('minus')]() { return new Vec(-this.x) }
}
`

export function link(folder, name, target = tool(name)) {
  const path = join(folder, 'node_modules', name)
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(target, path, 'junction')
}

/** A project that has the packed package, and of all the tools only these. */
export function project(packages, files) {
  const folder = packedProject({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': tsconfig(),
    'src/vec.ts': VEC,
    ...files,
  })
  for (const name of packages) link(folder, name)
  return folder
}

export function createVueProject(volarVersion: string, files: Record<string, string>): string {
  const directory = project(['typescript', 'vue'], files)
  link(directory, 'vue-tsc', tool(VUE_TSC[volarVersion]))
  return directory
}

const cli = () => join(installPacked(), 'node_modules/unplugin-formula/dist/cli.js')

export const run = (folder, script, ...args) =>
  spawnSync(process.execPath, [script, ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', ASTRO_TELEMETRY_DISABLED: '1' },
  })

export const formula = (folder, ...args) => run(folder, cli(), ...args)

/** The problems that `formula check` finds. Its exit code must agree with them. */
export function check(folder, ...args) {
  const { stdout, stderr, status } = formula(folder, 'check', '--reporter', 'json', ...args)
  expect(stderr).toBe('')
  const problems = JSON.parse(stdout)
  expect(status).toBe(problems.some(({ severity }) => severity === 'error') ? 1 : 0)
  return problems
}

/** Each problem as its file, its code, and its line with `|` at its column. */
export const pointed = (folder, problems) =>
  problems.map(({ file, code, line, column }) => {
    const text = readFileSync(join(folder, file), 'utf8')
      .replace(/^\uFEFF/, '')
      .split('\n')[line - 1]
    return `${file} ${code} ${`${text.slice(0, column - 1)}|${text.slice(column - 1)}`.trim()}`
  })

export const found = (folder, ...args) => pointed(folder, check(folder, ...args))

/** Starts `formula check --watch`. The function that it gives waits for the next report. */
export function watch(folder) {
  const child = spawn(process.execPath, [cli(), 'check', '--watch', '--reporter', 'json'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  onTestFinished(() => void child.kill())
  let output = ''
  child.stdout.on('data', (chunk) => (output += chunk))
  return async () => {
    await expect.poll(() => output, { timeout: 240_000 }).toContain('\n')
    const [report] = output.split('\n')
    output = output.slice(report.length + 1)
    return pointed(folder, JSON.parse(report))
  }
}
