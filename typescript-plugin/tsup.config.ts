import { readFileSync, writeFileSync } from 'node:fs'
import type { Plugin } from 'esbuild'
import { defineConfig } from 'tsup'
import { allKeyNames, declareKeys } from '../src/compiler/projection/keys.js'

/** Loads the parser on first use, so that a project with no marked file does not pay for it. */
const lazily: Plugin = {
  name: 'lazily',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^oxc-parser$/ }, ({ path, namespace }) =>
      namespace === 'lazy' ? { path, external: true } : { path, namespace: 'lazy' },
    )
    onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => {
      const load = `(loaded ??= require(${JSON.stringify(path)}))`
      const names = Object.keys(await import(path)).filter((name) => name !== 'default')
      const getters = names.map((name) => `get ${name}() { return ${load}.${name} }`)
      return { contents: `let loaded; module.exports = { ${getters.join(', ')} }` }
    })
  },
}

export default defineConfig({
  entry: ['typescript-plugin/bundle.ts'],
  outDir: 'dist/typescript-plugin',
  format: 'cjs',
  target: 'node24',
  shims: true,
  silent: true,
  removeNodeProtocol: false,
  noExternal: [/^oxc-parser$/],
  esbuildPlugins: [lazily],
  async onSuccess() {
    for (const name of ['index', 'transformer', 'compiler', 'with-operators', 'svelte']) {
      const stub = `module.exports = require('./bundle.cjs').default['${name}']()\n`
      writeFileSync(`dist/typescript-plugin/${name}.cjs`, stub)
    }
    const helpers = ['op', 'ns'].map(
      (set) => `declare const __formula_${set}: __formula_types.Helpers<'${set}'>`,
    )
    const parts = [readFileSync('typescript-plugin/prelude.d.ts', 'utf8'), ...helpers]
    const text = [...parts, declareKeys(allKeyNames(), false), ''].join('\n')
    writeFileSync('dist/typescript-plugin/prelude.d.ts', text)
  },
})
