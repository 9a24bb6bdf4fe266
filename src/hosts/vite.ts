import { prepareCore } from './adapters/core.js'
import { vitePlugin } from './adapters/vite.js'
import type formula from './index.js'

// This entry bypasses unplugin, whose load time would be most of our cost in a build with no marked
// file.
/**
 * Creates the plugin for Vite and Vitest.
 *
 * @example
 * // vite.config.ts
 * import formula from 'unplugin-formula/vite'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.vite = (options) => vitePlugin(prepareCore(options))
export default plugin
