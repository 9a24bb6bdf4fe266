import { createRequire } from 'node:module'
import { fingerprint } from '../fingerprint.js'
import { DATA_FILE, MARK } from '../marks.js'
import { readIfAny } from '../package-files.js'
import { NAME, type Core, type CoreAt } from './core.js'

interface Module {
  resource?: string
  type?: string
}

interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void
  tapPromise(name: string, listener: (value: Value) => Promise<void>): void
}

interface Compilation {
  warnings: Error[]
  hooks: { finishModules: Hook<Iterable<Module>> }
}

/**
 * The key under which a webpack compiler holds the core of a typed build, for the loader to find.
 */
export const TYPED = Symbol.for('unplugin-formula/typed')

type CacheOptions = boolean | { type?: string; version?: string }

export interface Compiler {
  context: string
  modifiedFiles?: ReadonlySet<string>
  options: {
    mode?: string
    module: { rules: unknown[] }
    cache?: CacheOptions
    /** Rspack 1 has its persistent cache here. */
    experiments?: { cache?: CacheOptions }
  }
  hooks: { thisCompilation: Hook<Compilation>; beforeRun: Hook<unknown>; watchRun: Hook<unknown> }
  [TYPED]?: Core | undefined
}

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/
const DEPENDENCY = /[/\\]node_modules[/\\]/

export function applyTo(compiler: Compiler, coreAt: CoreAt): void {
  const core = coreAt(compiler.context)
  const { given, options } = core.settings
  // The loader applies `include` and `exclude` itself. The rule only keeps it from files that the
  // defaults rule out.
  const test = options.include == null ? CODE : undefined
  const exclude = options.exclude == null ? DEPENDENCY : undefined
  const loader = createRequire(import.meta.url).resolve(`${NAME}/loader`)
  // webpack's persistent cache is keyed on `ident` and not on the options, so `ident` holds their
  // hash.
  const ident = `${NAME}-${fingerprint(options, compiler.options.mode)}`
  // Rspack's persistent cache restores unchanged modules without matching the rules again.
  for (const cache of [compiler.options.cache, compiler.options.experiments?.cache]) {
    if (typeof cache === 'object' && cache.type === 'persistent') {
      cache.version = `${cache.version ?? ''}${ident}`
    }
  }
  const use = { loader, ident, options: given }
  const rule = {
    enforce: options.enforce,
    ...(test && { test }),
    ...(exclude && { exclude }),
    // `new URL('./file.js', import.meta.url)` asks for the file as it is.
    dependency: { not: ['url'] },
    use: [use],
  }
  // Loaders run from the last to the first, and with no `enforce` ours must precede the user's.
  if (options.enforce) compiler.options.module.rules.unshift(rule)
  else compiler.options.module.rules.push(rule)

  const start = (runsOnce: boolean) => () => {
    compiler[TYPED] = runsOnce ? coreAt(compiler.context, true) : undefined
    use.ident = runsOnce ? `${ident}-typed` : ident
  }
  if (options.optimize === 'types') {
    compiler.hooks.beforeRun.tap(NAME, start(true))
    compiler.hooks.watchRun.tap(NAME, start(false))
  }

  warnOfSpared(compiler, core, (path) => (test && !test.test(path)) || exclude?.test(path))
}

/**
 * Warns of marked files that the rule keeps from the loader. Reading them here costs far less than
 * running a loader on each.
 */
function warnOfSpared(compiler: Compiler, core: Core, isSpared: (path: string) => unknown): void {
  const seen = new Set<string>()
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    for (const path of compiler.modifiedFiles ?? []) seen.delete(path)
    compilation.hooks.finishModules.tapPromise(NAME, async (modules) => {
      const found = []
      for (const { resource, type } of modules) {
        const [path] = resource?.split('?') ?? []
        if (!path || seen.has(path) || !isSpared(path) || !type?.startsWith('javascript')) continue
        seen.add(path)
        const code = DATA_FILE.test(path) ? undefined : readIfAny(path)
        if (code && MARK.test(code)) found.push({ code, id: resource! })
      }
      for (const { code, id } of found) {
        compilation.warnings.push(...(await core.host()).passOver(code, id).map(withoutStack))
      }
    })
  })
}

export function withoutStack({ message, frame }: { message: string; frame?: string }): Error {
  const text = frame ? `${message}\n${frame}` : message
  return Object.assign(new Error(text), { stack: '', hideStack: true })
}
