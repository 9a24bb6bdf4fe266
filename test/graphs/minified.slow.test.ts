import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import { rollup } from 'rollup'
import { build as viteBuild } from 'vite'
import { expect, test } from 'vitest'
import webpack from 'webpack'
import { transform } from '../../src/compiler/transform.js'
import { project } from '../support/run.js'
import { GRAPH } from './support.js'

// A route, a batch and plain functions each have their own handler.
const CHAIN = `.define('data', ({ text }) => JSON.parse(text)).define('size', (_, { data }) => data.length)`
const MAIN = `${GRAPH}import { createGraph, failedNode } from 'unplugin-formula/graph'
  const plain = createGraph()${CHAIN}
  export const open = createGraph()${CHAIN}
  const outer = createGraph().include(open).define('more', (_, { size }) => size + 1)
  const asks = [(p) => plain.get('size', p), (p) => open.get('size', p), (p) => outer.get('more', p)]
  export const outcomes = asks.flatMap((ask) => ['[1]', '[', 'null'].map((text) => {
    try { return ask({ text }) } catch (error) { return error.name + ' in ' + failedNode(error) }
  }))`

const external = ['unplugin-formula/graph']
const TOOLS = {
  esbuild: (input, outfile) => buildSync({ entryPoints: [input], outfile, minify: true }),
  async Rollup(input, file) {
    const bundle = await rollup({ input, external, treeshake: 'smallest' })
    await bundle.write({ file })
  },
  Vite: (input, file) =>
    viteBuild({
      configFile: false,
      logLevel: 'silent',
      build: {
        ssr: input,
        minify: true,
        outDir: join(file, '..'),
        rollupOptions: { external, output: { entryFileNames: 'main.mjs' } },
      },
    }),
  webpack: (entry, file) =>
    new Promise((resolve, reject) => {
      const output = { path: join(file, '..'), filename: 'main.mjs', library: { type: 'module' } }
      const config = { mode: 'production', entry, output, externals: external }
      webpack({ ...config, experiments: { outputModule: true } }, (error, stats) =>
        error || stats.hasErrors() ? reject(error ?? new Error(stats.toString())) : resolve(stats),
      )
    }),
}

test.each(Object.keys(TOOLS))('a failure is still thrown and named after %s', async (tool) => {
  const { code } = transform(MAIN, 'main.js')
  const folder = project({ 'main.mjs': code })
  const file = join(folder, 'out/main.mjs')
  await TOOLS[tool](join(folder, 'main.mjs'), file)
  const { outcomes } = await import(pathToFileURL(file).href)
  const failures = ['SyntaxError in data', 'TypeError in size']
  expect(outcomes).toEqual([1, ...failures, 1, ...failures, 2, ...failures])
})
