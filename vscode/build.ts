// Packs the extension as formula.vsix, around the package as it was last built.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { build, type BuildOptions } from 'esbuild'
import { install } from '../scripts/install.ts'

const HERE = import.meta.dirname
const ROOT = join(HERE, '..')
const STAGE = join(HERE, 'dist')
const BUNDLED = join(STAGE, 'bundled')
const PLUGIN = join(STAGE, 'node_modules/unplugin-formula')

/** oxc-parser falls back on this where it finds no native binding. */
const WASM = '@oxc-parser/binding-wasm32-wasi'
/** The editor plugin, `formula show` and `formula graph` load none of these. */
const UNUSED = new Set(['unplugin', 'vscode-jsonrpc', 'diff'])
const NOT_RUN =
  /\.map$|dist[\\/]esbuild$|(?<!prelude)\.d\.[cm]?ts$|(?:readme|changelog)\.md$|wasip1|wasi.*browser/i

interface Manifest {
  name: string
  version: string
  dependencies?: Record<string, string>
  peerDependencies?: Record<string, string>
  peerDependenciesMeta?: Record<string, { optional?: boolean }>
}

const manifestOf = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
const writeManifest = (folder: string, manifest: object) =>
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2))
const copy = (from: string, to: string) =>
  cpSync(from, to, { recursive: true, filter: (path) => !NOT_RUN.test(path) })

/** Copies installed packages, with what they need apart from optional and so native ones. */
function copyPackages(names: string[], from: string, top: string, seen = new Set<string>()): void {
  for (const name of names) {
    let parent = from
    while (!existsSync(join(parent, 'node_modules', name))) {
      if (relative(top, parent) === '') throw new Error(`${name} is not installed in ${top}.`)
      parent = join(parent, '..')
    }
    const folder = join(parent, 'node_modules', name)
    if (seen.has(folder)) continue
    seen.add(folder)
    copy(folder, join(BUNDLED, relative(top, folder)))
    const { dependencies, peerDependencies = {}, peerDependenciesMeta } = manifestOf(folder)
    const peers = Object.keys(peerDependencies).filter(
      (peer) => !peerDependenciesMeta?.[peer]?.optional,
    )
    copyPackages([...Object.keys(dependencies ?? {}), ...peers], folder, top, seen)
  }
}

function bundlePackage(): void {
  const parser = manifestOf(join(ROOT, 'node_modules/oxc-parser')).version
  if (manifestOf(join(HERE, 'node_modules', WASM)).version !== parser) {
    throw new Error(`Install ${WASM}@${parser} in vscode/: it must match oxc-parser.`)
  }
  for (const name of ['package.json', 'dist']) {
    copy(join(ROOT, name), join(BUNDLED, 'node_modules/unplugin-formula', name))
  }
  const needed = Object.keys(manifestOf(ROOT).dependencies ?? {}).filter((name) => !UNUSED.has(name))
  copyPackages(needed, ROOT, ROOT)
  copyPackages([WASM], HERE, HERE)
}

install(HERE)
execFileSync(process.execPath, [join(ROOT, 'node_modules/typescript-7/bin/tsc'), '-p', HERE], {
  stdio: 'inherit',
})

rmSync(STAGE, { recursive: true, force: true })
// The target is the Node that VS Code embeds.
const options: BuildOptions = { bundle: true, platform: 'node', target: 'node24', external: ['vscode'] }
const bundle = (source: string, outfile: string, footer?: BuildOptions['footer']) =>
  build({ ...options, entryPoints: [join(HERE, source)], outfile, footer })
await bundle('src/extension.ts', join(STAGE, 'extension.cjs'))
// tsserver wants the function itself.
await bundle('src/server-plugin.ts', join(PLUGIN, 'typescript-plugin/index.js'), {
  js: 'module.exports = module.exports.default',
})
bundlePackage()

// vsce packs from node_modules only what the manifest depends on.
const { name, version } = manifestOf(ROOT)
writeManifest(PLUGIN, { name, version })
writeManifest(STAGE, {
  ...manifestOf(HERE),
  version,
  dependencies: { [name]: version },
  devDependencies: undefined,
  type: undefined,
})
cpSync(join(HERE, 'media'), join(STAGE, 'media'), { recursive: true })
cpSync(join(HERE, 'README.md'), join(STAGE, 'README.md'))
cpSync(join(ROOT, 'LICENSE'), join(STAGE, 'LICENSE'))
writeFileSync(join(STAGE, '.vscodeignore'), '**/.inputs\n')

const { createVSIX } = await import('@vscode/vsce')
const packagePath = join(HERE, 'formula.vsix')
await createVSIX({ cwd: STAGE, packagePath, useYarn: false, allowMissingRepository: true })
