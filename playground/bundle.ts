import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { build, type BuildOptions, type Plugin } from 'esbuild'
import { licencesOf } from './licences.ts'

export const HERE = import.meta.dirname
export const ROOT = join(HERE, '..')
const PARSER = join(HERE, 'node_modules/@oxc-parser/binding-wasm32-wasi')

const read = (...path: string[]) => readFileSync(join(...path), 'utf8')
const readVersion = (directory: string): string =>
  JSON.parse(read(directory, 'package.json')).version
const standIn = (name: string) => join(HERE, `src/node/${name}.ts`)

const withoutCommands: Plugin = {
  name: 'without-commands',
  setup({ onResolve }) {
    onResolve({ filter: /\/source\.js$/ }, ({ path, resolveDir }) =>
      join(resolveDir, path) === join(ROOT, 'src/cli/source.js')
        ? { path: standIn('cli-source') }
        : undefined,
    )
  },
}

/** What TypeScript may read in the browser, by its path there. */
function declarations(): Record<string, string> {
  const files: Record<string, string> = {}
  const add = (from: string, to: string, folder: string, pattern: RegExp) => {
    for (const found of readdirSync(join(from, folder), { recursive: true, encoding: 'utf8' })) {
      const name = join(folder, found).replaceAll('\\', '/')
      if (pattern.test(name)) files[`/node_modules/${to}/${name}`] = read(from, name)
    }
  }
  const addPackage = (name: string, folder: string, pattern: RegExp) =>
    add(join(ROOT, 'node_modules', name), name, folder, pattern)
  addPackage('typescript', 'lib', /^lib\/lib\.(?!dom|scripthost).+\.d\.ts$/)
  addPackage('decimal.js', '.', /^(?:package\.json|decimal\.d\.ts)$/)
  const types = /^dist\/types\/(?:runtime|inspect|presets\/(?:decimal|numbers)).*\.d\.ts$/
  add(ROOT, 'unplugin-formula', 'dist/types', types)
  add(ROOT, 'unplugin-formula', 'dist/typescript-plugin', /prelude\.d\.ts$/)
  files['/node_modules/unplugin-formula/package.json'] = read(ROOT, 'package.json')
  return files
}

function samples(): Record<string, string> {
  const folder = join(HERE, 'samples')
  return Object.fromEntries(
    readdirSync(folder).map((name) => [basename(name, '.ts'), read(folder, name)]),
  )
}

async function bundle(outdir: string): Promise<void> {
  const version = readVersion(PARSER)
  const expected = readVersion(join(ROOT, 'node_modules/oxc-parser'))
  if (version !== expected) {
    throw new Error(
      `The compiler uses oxc-parser ${expected}, and the playground has ${version}. ` +
        `In playground/, run: npm install -DE @oxc-parser/binding-wasm32-wasi@${expected}`,
    )
  }
  rmSync(outdir, { recursive: true, force: true })
  mkdirSync(outdir, { recursive: true })
  const common = {
    absWorkingDir: HERE,
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    legalComments: 'eof',
    metafile: true,
    logLevel: 'warning',
  } satisfies BuildOptions
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: { page: 'src/page/main.ts', style: 'src/page/style.css' },
      define: { SAMPLES: JSON.stringify(samples()) },
    }),
    // Printed values show the names of their classes, so those must survive.
    build({
      ...common,
      entryPoints: { runner: 'src/sandbox/runner.ts' },
      format: 'iife',
      minify: false,
      minifyWhitespace: true,
      keepNames: true,
    }),
    build({
      ...common,
      entryPoints: { analysis: 'src/analysis/worker.ts' },
      inject: [standIn('globals')],
      plugins: [withoutCommands],
      alias: {
        // oxc's browser entry names a build that is not published for every version.
        '@oxc-parser/binding-wasm32-wasip1': join(HERE, 'src/analysis/parser.js'),
        'get-tsconfig': standIn('get-tsconfig'),
        'node:path': 'pathe',
        ...Object.fromEntries(
          ['buffer', 'crypto', 'fs', 'module', 'util'].map((name) => [
            `node:${name}`,
            standIn(name),
          ]),
        ),
      },
      define: { DECLARATIONS: JSON.stringify(JSON.stringify(declarations())) },
    }),
  ])
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs))
  writeFileSync(join(outdir, 'licences.txt'), licencesOf(inputs, HERE))
  copyFileSync(join(PARSER, 'parser.wasm32-wasi.wasm'), join(outdir, 'parser.wasm32-wasi.wasm'))
  copyFileSync(join(HERE, 'src/page/index.html'), join(outdir, 'index.html'))
}

if (import.meta.main) await bundle(join(HERE, 'dist'))
