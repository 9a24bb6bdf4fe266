import { prepareCore } from './adapters/core.js'
import { esbuildPlugin } from './adapters/esbuild.js'
import type formula from './index.js'

// This entry bypasses unplugin, whose load time would be most of our cost in a build with no marked
// file.
/**
 * Creates the plugin for esbuild. List it before other plugins.
 *
 * @example
 * import { build } from 'esbuild'
 * import formula from 'unplugin-formula/esbuild'
 *
 * await build({ entryPoints: ['src/main.ts'], bundle: true, outdir: 'dist', plugins: [formula()] })
 */
const plugin: typeof formula.esbuild = (options) => esbuildPlugin(prepareCore(options))
export default plugin
