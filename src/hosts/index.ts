import { createRequire } from 'node:module'
import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin'
import type { Options } from '../compiler/options.js'
import type * as Bun from './adapters/bun.js'
import { NAME, prepareCore } from './adapters/core.js'
import { esbuildPlugin } from './adapters/esbuild.js'
import { farmHooks } from './adapters/farm.js'
import { rollupPlugin } from './adapters/rollup.js'
import { vitePlugin } from './adapters/vite.js'
import { applyTo, type Compiler } from './adapters/webpack.js'

export type { Options }

type Formula = UnpluginInstance<Options | undefined, false>

const formula: Formula = createUnplugin((given, meta) => {
  const coreAt = prepareCore(given)
  const plugin: UnpluginOptions = { name: NAME, enforce: coreAt().settings.options.enforce }
  const apply = (compiler: object) => applyTo(compiler as Compiler, coreAt)

  switch (meta.framework) {
    case 'vite':
      return { ...plugin, vite: vitePlugin(coreAt) }
    case 'webpack':
    case 'rspack':
      return { ...plugin, webpack: apply, rspack: apply }
    case 'rsbuild':
      return {
        ...plugin,
        rsbuild: {
          setup: (api: {
            modifyRspackConfig(edit: (config: { plugins: object[] }) => void): void
          }) => api.modifyRspackConfig(({ plugins }) => void plugins.push({ apply })),
        },
      }
    case 'esbuild':
      return { ...plugin, esbuild: { setup: esbuildPlugin(coreAt).setup } }
    case 'bun': {
      const { setUpBun }: typeof Bun = createRequire(import.meta.url)('./bun-hooks.js')
      return { ...plugin, bun: { setup: (build: Bun.BunBuild) => setUpBun(build, given) } }
    }
    case 'farm':
      return { ...plugin, farm: farmHooks(coreAt) }
    default:
      return { ...plugin, ...rollupPlugin(coreAt) }
  }
})

/** The name that unplugin-op-overloading exports. */
export const OperatorOverloading: Formula = formula

// `require` returns the default export, so the named export is a property of it too.
export default Object.assign(formula, { OperatorOverloading })
