// Bundles main.ts in the current folder with one tool's esbuild plugin.
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const PLUGINS = {
  operators: async () => (await import('../../dist/esbuild.js')).default(),
  tsover: async () => (await import('tsover/plugin')).esbuildPlugin({ include: '*.ts' }),
}

await build({
  entryPoints: ['main.ts'],
  outfile: 'out.mjs',
  bundle: true,
  format: 'esm',
  nodePaths: [fileURLToPath(new URL('node_modules', import.meta.url))],
  plugins: [await PLUGINS[process.argv[2]]()],
})
