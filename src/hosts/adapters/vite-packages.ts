import { isBuiltin } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { inspect } from 'node:util'
import type { Environment, ResolvedConfig, ResolveFn } from 'vite'
import { diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import { toReports } from '../../compiler/diagnostics/report.js'
import type { Warning } from '../host.js'
import { importsIn, markedFilesFrom, PACKAGE_NAME, readIfAny } from '../package-files.js'
import { isNews } from '../settings.js'
import type { Core } from './core.js'

type Patterns = boolean | string | RegExp | readonly (string | RegExp)[] | undefined

/**
 * Warns of marked files in packages that never pass through a plugin: those that are pre-bundled or
 * external.
 */
export class PackageCheck {
  readonly #core: Core
  readonly #config: ResolvedConfig
  readonly #resolve: ResolveFn
  readonly #seen = new Set<string>()

  constructor(core: Core, config: ResolvedConfig) {
    this.#core = core
    this.#config = config
    // Unlike a plugin's `this.resolve`, this resolver finds the files of external packages, and
    // triggers no pre-bundling.
    this.#resolve = config.createResolver({ isBuild: false })
  }

  isPrebundled(id: string): boolean {
    return id.startsWith(`${this.#config.cacheDir}/deps`)
  }

  /**
   * Warnings for a pre-bundled package. Its sources are read, because the bundle may be cached and
   * have lost its directives.
   */
  async ofPrebundled(id: string, environment?: Environment): Promise<Warning[]> {
    const optimizer = environment?.mode === 'dev' ? environment.depsOptimizer : undefined
    const [file] = id.split('?')
    const entry =
      optimizer?.metadata.depInfoList.find((info) => info.file === file)?.src ??
      sourceInCache(file!)
    if (!entry || !this.#isNew(entry)) return []
    return this.#search(entry, async (code, path) => {
      const host = await this.#core.host()
      return host.verdictOn(path) === 'compile' ? [] : host.passOver(code, path)
    })
  }

  /**
   * Warnings for the external packages that a module imports. No hook sees what the dev server
   * externalises, so this repeats its decision.
   */
  async ofImports(code: string, importer: string, environment?: Environment): Promise<Warning[]> {
    const warnings = []
    const names = importsIn(code).filter((name) => this.#isNewPackage(name))
    for (const specifier of names) {
      const entry = await this.#locate(specifier, importer)
      if (!entry || !this.#isExternal(specifier, entry, environment)) continue
      warnings.push(...(await this.#ofExternal(specifier, entry)))
    }
    return warnings
  }

  /** Warnings for the external packages that the chunks of a server build import. */
  async ofExternals(specifiers: readonly string[]): Promise<Warning[]> {
    const warnings = []
    for (const specifier of specifiers.filter((name) => this.#isNewPackage(name))) {
      const entry = await this.#locate(specifier, join(this.#config.root, 'package.json'))
      if (entry) warnings.push(...(await this.#ofExternal(specifier, entry)))
    }
    return warnings
  }

  #isNew(key: string): boolean {
    return !this.#seen.has(key) && !!this.#seen.add(key)
  }

  #isNewPackage(specifier: string): boolean {
    return PACKAGE_NAME.test(specifier) && !isBuiltin(specifier) && this.#isNew(specifier)
  }

  /**
   * A failure is ignored: the import may be in a comment, and Vite itself reports a real one that
   * is wrong.
   */
  #locate(specifier: string, importer: string) {
    return this.#resolve(specifier, importer, false, true).catch(() => undefined)
  }

  #isExternal(specifier: string, entry: string, environment?: Environment): boolean {
    if (!/\.[cm]?js$/.test(entry)) return false
    const isInstalled = entry.includes('/node_modules/')
    const { test } = this.#config as { test?: { server?: { deps?: { inline?: Patterns } } } }
    // Vitest moves `noExternal` into `server.deps.inline`, which it matches against paths.
    if (process.env.VITEST && test?.server?.deps) {
      const within = (name: string) => entry.includes(`/node_modules/${name}`)
      return isInstalled && !matches(test.server.deps.inline, entry, within)
    }
    const { external, noExternal } = environment?.config.resolve ?? this.#config.ssr
    const [name] = PACKAGE_NAME.exec(specifier)!
    if (Array.isArray(external) && [name, specifier].some((it) => external.includes(it)))
      return true
    const isNamed = (glob: string) => {
      const parts = glob.split(/\*+/).map((part) => part.replace(/\W/g, '\\$&'))
      return new RegExp(`^${parts.join('.*')}$`).test(name)
    }
    return (isInstalled || external === true) && !matches(noExternal, name, isNamed)
  }

  #ofExternal(specifier: string, entry: string): Promise<Warning[]> {
    const name = inspect(PACKAGE_NAME.exec(specifier)![0])
    return this.#search(entry, async (code, path) => {
      const { findMark } = await import('../skipped.js')
      const place = findMark(code, path)
      if (!place || (await this.#core.host()).verdictOn(path) === 'ignored') return []
      if (!isNews(this.#core.settings, `external ${name}`)) return []
      return toReports([diagnostic('package-external', place, { name })], code, path)
    })
  }

  async #search(entry: string, check: (code: string, path: string) => Promise<Warning[]>) {
    const warnings = []
    for (const { code, path } of markedFilesFrom(entry)) warnings.push(...(await check(code, path)))
    return warnings
  }
}

function matches(patterns: Patterns, text: string, matchesName: (name: string) => boolean) {
  if (typeof patterns === 'boolean') return patterns
  return [patterns ?? []]
    .flat()
    .some((it) => (typeof it === 'string' ? matchesName(it) : text.search(it) >= 0))
}

/**
 * The entry of a pre-bundled package, from Vite's `_metadata.json`. It is for Vite 5, which has no
 * environment API.
 */
function sourceInCache(bundle: string): string | undefined {
  const folder = dirname(bundle)
  const metadata = JSON.parse(readIfAny(join(folder, '_metadata.json')) ?? '{}')
  const entries = Object.values<{ file: string; src: string }>(metadata.optimized ?? {})
  const found = entries.find(({ file }) => resolve(folder, file) === resolve(bundle))
  return found && resolve(folder, found.src)
}
