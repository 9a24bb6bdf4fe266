import formula from './index.js'

/**
 * Creates the plugin for Rsbuild.
 *
 * @example
 * // rsbuild.config.ts
 * import formula from 'unplugin-formula/rsbuild'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.rsbuild = formula.rsbuild
export default plugin
