// The TypeScript versions and real packages that tests run against. Each installs on first use.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { install, withLock } from '../../scripts/install.ts'

export const CLASSIC_VERSIONS = ['5.9', '6']
/** `.ci/run` sets this to stay within its time. It leaves out the longest repeats of other tests. */
export const IS_QUICK = !!process.env.QUICK_TESTS
/** For the long suites. The shorter ones run on 5.9 in any case. */
export const unlessQuick = (versions) => versions.filter((one) => !IS_QUICK || one !== '5.9')
export const PLUGINS = [
  { name: 'unplugin-formula/typescript-plugin' },
  { transform: 'unplugin-formula/typescript-plugin/transformer', transformProgram: true },
]

const HERE = dirname(fileURLToPath(import.meta.url))

function installed(name) {
  const folder = join(HERE, name)
  const modules = join(folder, 'node_modules')
  install(folder)
  // ts-patch fills its cache on the first run, and gives up if another process is doing so.
  withLock(folder, 'patch', () => {
    if (!CLASSIC_VERSIONS.includes(name) || existsSync(join(modules, '.patched'))) return
    const env = { ...process.env, TSP_COMPILER_TS_PATH: join(modules, 'typescript') }
    execFileSync(process.execPath, [join(modules, 'ts-patch/bin/tspc.js'), '--version'], { env })
    writeFileSync(join(modules, '.patched'), '')
  })
  return modules
}

/** `version` is '5.9', '6' or '7.1'. The last has neither `tspc` nor `tsserver`. */
export async function toolchain(version) {
  const modules = installed(version)
  const typescript = join(modules, 'typescript')
  const env = { ...process.env, TSP_COMPILER_TS_PATH: typescript }
  const paths = {
    typescript,
    tsc: join(typescript, 'bin/tsc'),
    tspc: join(modules, 'ts-patch/bin/tspc.js'),
    tsserver: join(typescript, 'lib/tsserver.js'),
  }
  const command =
    (script) =>
    (cwd, ...args) =>
      spawnSync(process.execPath, [script, ...args], {
        cwd,
        env,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      })
  return { paths, env, tsc: command(paths.tsc), tspc: command(paths.tspc) }
}

export const REAL_PACKAGES = ['immer', 'zod', '@math.gl/core']

/**
 * Makes a project of the TypeScript sources that a package ships. The options are stricter than
 * the package's own, so that there are errors to compare. Marking keeps the line numbers.
 */
export async function realProject(name, folder, { marked, plugins = PLUGINS, options = {} }) {
  const modules = installed('packages')
  const isSource = (path) => !/[\\/](?:tests|benchmarks)$/.test(path)
  cpSync(join(modules, name, 'src'), join(folder, 'src'), { recursive: true, filter: isSource })
  const types = '@math.gl/types'
  cpSync(join(modules, types), join(folder, 'node_modules', types), { recursive: true })
  for (const file of readdirSync(join(folder, 'src'), { recursive: true })) {
    if (!/(?<!\.d)\.ts$/.test(file)) continue
    const path = join(folder, 'src', file)
    const text = readFileSync(path, 'utf8')
    // A comment such as `@ts-nocheck` counts only ahead of the first statement.
    const [comments] = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/.exec(text)
    const directive = marked ? "'use operator overloading';\n" : '\n'
    writeFileSync(path, `${comments}\n${directive}${text.slice(comments.length)}`)
  }
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    skipLibCheck: true,
    noEmit: true,
    plugins,
    ...options,
  }
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include: ['src'] }),
  )
  return folder
}
