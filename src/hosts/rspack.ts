import formula from './index.js'

/**
 * Creates the plugin for Rspack.
 *
 * @example
 * // rspack.config.ts
 * import formula from 'unplugin-formula/rspack'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.rspack = formula.rspack
export default plugin
