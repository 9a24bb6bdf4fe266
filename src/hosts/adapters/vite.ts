import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { Environment, Plugin, ResolvedConfig, UserConfig } from 'vite'
import { diagnostic, NOWHERE } from '../../compiler/diagnostics/diagnostic.js'
import { summarise } from '../../compiler/diagnostics/report.js'
import { fingerprint } from '../fingerprint.js'
import { MARK } from '../marks.js'
import { isNews } from '../settings.js'
import { NAME, type Core, type CoreAt } from './core.js'
import { FILTER, show, transform, type Build, type Context } from './rollup.js'
import type { PackageCheck } from './vite-packages.js'
import type { CacheKeyGenerator } from './vitest.js'

/**
 * The plugin's state for one resolved config. Several configs can share a plugin, as Vitest's
 * projects do.
 */
interface ConfigState extends Build {
  config?: ResolvedConfig
  packages?: Promise<PackageCheck>
}

interface VitestContext {
  vitest: { config: { coverage: { enabled?: boolean } } }
  project: { vite: { config: object } }
  defineCacheKeyGenerator?(generator: CacheKeyGenerator): void
  /** The name in Vitest 4. */
  experimental_defineCacheKeyGenerator?(generator: CacheKeyGenerator): void
}

/** `root` is for a framework whose project lies above Vite's root. */
export function vitePlugin(coreAt: CoreAt, root?: string): Plugin {
  let latest: ConfigState = { core: coreAt(root) }
  // Before 3.1, Vitest does not tell a plugin whether it measures coverage.
  let isCovered = () => !!process.env.VITEST
  const states = new WeakMap<object, ConfigState>()
  // Vite 5 has no environments.
  const stateOf = ({ environment }: { environment?: Environment }) =>
    (environment && states.get(environment.getTopLevelConfig())) ?? latest
  const { enforce } = latest.core.settings.options

  const hook: Plugin['transform'] & object = {
    filter: FILTER,
    async handler(code, id, flags) {
      const state = stateOf(this)
      const context = this as Context
      if (state.hot) {
        const check = await packagesOf(state)
        if (check.isPrebundled(id))
          return show(context, await check.ofPrebundled(id, this.environment))
        if (flags?.ssr) show(context, await check.ofImports(code, id, this.environment))
      }
      if (id.endsWith('.astro') && MARK.test(code))
        show(context, await withoutIntegration(state, id))
      return transform(context, state, code, id)
    },
  }

  return {
    name: NAME,
    enforce,
    transform: hook,

    async config(given) {
      const core = coreAt(root ?? given.root)
      const { options } = core.settings
      const config: UserConfig = { worker: { plugins: () => [apart(NAME, () => latest.core)] } }
      if (options.exclude == null) return config

      // The name holds the options, because Vite's dependency cache is keyed on plugin names only.
      const name = `${NAME}:${fingerprint(options)}`
      // Before Vite 7, this hook has no `this`.
      if (this?.meta.rolldownVersion) {
        return {
          ...config,
          optimizeDeps: { rolldownOptions: { plugins: [apart(name, () => core)] } },
        }
      }
      const { esbuildPlugin } = await import('./esbuild.js')
      const plugins = [{ ...esbuildPlugin(() => core), name }]
      return { ...config, optimizeDeps: { esbuildOptions: { plugins } } }
    },

    configResolved(config) {
      const hot = config.command === 'serve'
      const core = coreAt(root ?? config.root, !hot && !config.build.watch)
      latest = { core, config, hot, watches: !hot, plugins: hot ? [] : config.plugins }
      if (hot) latest.isCovered = () => isCovered()
      states.set(config, latest)
      // The dev server restarts when one of these changes.
      config.configFileDependencies.push(...core.settings.dependencies)
      // The dev server gets no filter, because an unmarked module can import a marked package.
      hook.filter = hot ? undefined : FILTER
      if (enforce === 'pre' && followsReactCompiler(config)) hook.order = 'pre'
    },

    ...({
      async configureVitest(context: VitestContext) {
        isCovered = () => !!context.vitest.config.coverage.enabled
        const { settings } = (states.get(context.project.vite.config) ?? latest).core
        const { createCacheKeyGenerator } = await import('./vitest.js')
        const define =
          context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator
        define?.(createCacheKeyGenerator(settings, isCovered))
      },
    } as object),

    buildStart() {
      const state = stateOf(this)
      if (state.config?.build.watch) state.core = coreAt(state.core.settings.root)
    },

    async generateBundle(_, bundle) {
      const state = stateOf(this)
      const consumer = this.environment?.config.consumer
      if (!state.config || !(consumer ? consumer === 'server' : state.config.build.ssr)) return
      const imports = Object.values(bundle).flatMap((file) =>
        file.type === 'chunk' ? [...file.imports, ...file.dynamicImports] : [],
      )
      const externals = imports.filter((name) => !(name in bundle))
      show(this as Context, await (await packagesOf(state)).ofExternals(externals))
    },
  }
}

/**
 * A plugin for workers and dependencies, which Vite bundles separately, without the main build's
 * plugins.
 */
function apart(name: string, coreOf: () => Core): Plugin {
  return {
    name,
    enforce: coreOf().settings.options.enforce,
    transform: {
      filter: FILTER,
      handler(code, id) {
        return transform(this as Context, { core: coreOf() }, code, id)
      },
    },
  }
}

function packagesOf(state: ConfigState): Promise<PackageCheck> {
  const load = () => import('./vite-packages.js')
  return (state.packages ??= load().then((it) => new it.PackageCheck(state.core, state.config!)))
}

async function withoutIntegration({ core, config }: ConfigState, id: string) {
  if (config?.plugins.some(({ name }) => name === `${NAME}:astro`)) return []
  if ((await core.host()).verdictOn(id) !== 'compile' || !isNews(core.settings, id)) return []
  const found = diagnostic('astro-integration-missing', NOWHERE, {})
  return [{ code: found.code, message: `${id}: ${summarise(found)}` }]
}

/**
 * Whether React Compiler is listed ahead of us. It hoists functions out of a directive's scope, so
 * we must run first. We overtake no other plugin, since one may be what turns a file into
 * JavaScript.
 */
function followsReactCompiler({ plugins, root }: ResolvedConfig): boolean {
  const names = plugins.map(({ name }) => name)
  const ahead = names.slice(0, names.indexOf(NAME))
  if (ahead.some((name) => name.includes('react-compiler'))) return true
  if (!ahead.some((name) => name.includes('babel'))) return false
  try {
    return !!createRequire(join(root, 'package.json')).resolve('babel-plugin-react-compiler')
  } catch {
    return false
  }
}
