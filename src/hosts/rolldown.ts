import { prepareCore } from './adapters/core.js'
import { rollupPlugin } from './adapters/rollup.js'
import type formula from './index.js'

// This entry bypasses unplugin, whose load time would be most of our cost in a build with no marked
// file.
/**
 * Creates the plugin for Rolldown.
 *
 * @example
 * // rolldown.config.ts
 * import formula from 'unplugin-formula/rolldown'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.rolldown = (options) => rollupPlugin(prepareCore(options))
export default plugin
