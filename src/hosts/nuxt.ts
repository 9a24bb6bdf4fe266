import { normalizePath } from '@rollup/pluginutils'
import type { Options } from '../compiler/options.js'
import { NAME, prepareCore } from './adapters/core.js'
import { FILTER, transform, type Context } from './adapters/rollup.js'
import { vitePlugin } from './adapters/vite.js'
import { applyTo, type Compiler } from './adapters/webpack.js'
import { fingerprint } from './fingerprint.js'

interface Tsconfig {
  compilerOptions?: { plugins?: { name?: string }[] }
}

interface NitroConfig {
  rollupConfig?: { plugins?: unknown }
  typescript?: { tsConfig?: Tsconfig }
}

interface Hooks {
  'webpack:config': { plugins: object[] }[]
  'rspack:config': { plugins: object[] }[]
  'nitro:config': NitroConfig
  'prepare:types': Partial<Record<'tsConfig' | 'sharedTsConfig' | 'serverTsConfig', Tsconfig>>
}

interface Nuxt {
  options: {
    rootDir: string
    buildDir: string
    watch: (string | RegExp)[]
    vite: { plugins?: unknown[] }
    formula?: Options
    formulaCacheKey?: string
  }
  hook<Name extends keyof Hooks>(name: Name, listener: (value: Hooks[Name]) => void): void
}

const EDITOR_PLUGIN = `${NAME}/typescript-plugin`

/**
 * The Nuxt module. It does not use `@nuxt/kit`, so that this package need not depend on it.
 *
 * @example
 * // nuxt.config.ts
 * export default { modules: ['unplugin-formula/nuxt'] }
 */
function formula(inline: Options | undefined, host: object): void {
  const nuxt = host as Nuxt
  const { rootDir, vite, watch } = nuxt.options
  const given = { ...nuxt.options.formula, ...inline }
  const coreAt = prepareCore(given)
  const core = coreAt(rootDir)
  if (core.settings.optionsFile) watch.push(core.settings.optionsFile)

  // The key of Nuxt's build cache covers its own options, and not formula.config.json.
  nuxt.options.formulaCacheKey = fingerprint(core.settings.options)

  vite.plugins = [vitePlugin(coreAt, rootDir), ...(vite.plugins ?? [])]
  const apply = (compiler: Compiler) => applyTo(compiler, () => core)
  for (const name of ['webpack:config', 'rspack:config'] as const) {
    nuxt.hook(name, (configs) => configs.forEach(({ plugins }) => plugins.push({ apply })))
  }

  // Nitro bundles the server's routes by itself, along with the app that is built already.
  const server = {
    name: NAME,
    transform: {
      order: core.settings.options.enforce,
      filter: FILTER,
      handler(this: Context, code: string, id: string) {
        const isBuilt = normalizePath(id).startsWith(
          `${normalizePath(nuxt.options.buildDir)}/dist/`,
        )
        return isBuilt ? null : transform(this, { core }, code, id)
      },
    },
  }
  const addEntry = (tsconfig: Tsconfig | undefined) => {
    const plugins = tsconfig && ((tsconfig.compilerOptions ??= {}).plugins ??= [])
    if (plugins?.every(({ name }) => name !== EDITOR_PLUGIN)) plugins.push({ name: EDITOR_PLUGIN })
  }
  nuxt.hook('nitro:config', (config) => {
    const rollup = (config.rollupConfig ??= {})
    rollup.plugins = [server, ...[rollup.plugins ?? []].flat()]
    addEntry(((config.typescript ??= {}).tsConfig ??= {}))
  })
  nuxt.hook('prepare:types', ({ tsConfig, sharedTsConfig, serverTsConfig }) => {
    for (const tsconfig of [tsConfig, sharedTsConfig, serverTsConfig]) addEntry(tsconfig)
  })
}

formula.getMeta = () => Promise.resolve({ name: NAME, configKey: 'formula' })

export default formula
