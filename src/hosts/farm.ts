import formula from './index.js'

/**
 * Creates the plugin for Farm.
 *
 * @example
 * // farm.config.ts
 * import formula from 'unplugin-formula/farm'
 *
 * export default { plugins: [formula()] }
 */
const plugin: typeof formula.farm = formula.farm
export default plugin
