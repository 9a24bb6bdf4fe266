import formula from './index.js'

/**
 * Creates the plugin for `Bun.build` and `Bun.plugin`. List it before other plugins.
 *
 * @example
 * import formula from 'unplugin-formula/bun'
 *
 * // Pass this to Bun.build.
 * export const config = { entrypoints: ['src/main.ts'], outdir: 'dist', plugins: [formula()] }
 */
const plugin: typeof formula.bun = formula.bun
export default plugin
