import { fileURLToPath } from 'node:url'
import type { Options } from '../compiler/options.js'
import { babelPlugin, type BabelApi, type BabelPlugin } from './adapters/babel.js'
import { fingerprint } from './fingerprint.js'
import { createHost } from './host.js'
import { readSettings } from './settings.js'

interface ConfigApi extends BabelApi {
  cache: { invalidate(key: () => string): void }
  addExternalDependency?(path: string): void
}


/**
 * The Babel plugin. Babel calls it, and passes the folder of the config that lists it.
 *
 * @example
 * // babel.config.js
 * export default { plugins: ['unplugin-formula/babel'] }
 */
export default function formula(babel: object, given?: Options, folder?: string): BabelPlugin {
  const api = babel as ConfigApi
  const settings = readSettings(given, folder)
  api.cache.invalidate(() => fingerprint(readSettings(given, folder).options))
  // Only one options file is named, because babel-loader caches nothing while any dependency is missing.
  api.addExternalDependency?.(settings.optionsFile ?? settings.dependencies[0]!)
  // babel-loader's key omits the plugin's code, but holds the timestamp of each dependency.
  api.addExternalDependency?.(fileURLToPath(import.meta.url))
  const plugin = babelPlugin(api, createHost(settings))
  // The name holds the options, because @babel/register keys its cache on plugin names.
  return { ...plugin, name: `${plugin.name}:${fingerprint(settings.options)}` }
}
