import formula from './index.js'

/**
 * Creates the plugin for webpack.
 *
 * @example
 * // webpack.config.ts
 * import formula from 'unplugin-formula/webpack'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.webpack = formula.webpack
export default plugin
