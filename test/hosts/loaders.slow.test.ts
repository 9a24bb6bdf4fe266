import { describe, expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import { app, compilerProject, hostProject, run, runBundle } from './support.js'

const VUE_PLUGIN = "new (await import('vue-loader')).VueLoaderPlugin()"

/** Builds with webpack, given the text of its rules and plugins, and runs the result. */
function build(files, { rules, plugins = 'formula()', entry = './main.js', createProject = hostProject }) {
  const folder = createProject({
    ...files,
    'build.js': `import formula from 'unplugin-formula/webpack'
      import webpack from 'webpack'
      const swc = { loader: 'swc-loader', options: { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } } }
      webpack({
        mode: 'production',
        target: 'node',
        entry: '${entry}',
        devtool: 'source-map',
        optimization: { minimize: false },
        output: { filename: 'main.cjs' },
        resolve: { conditionNames: ['svelte', '...'] },
        module: { rules: [${rules}] },
        plugins: [${plugins}],
      }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
      })`,
  })
  run(folder, process.execPath, 'build.js')
  return runBundle(folder)
}

test.for([`${VUE_PLUGIN}, formula()`, `formula(), ${VUE_PLUGIN}`])(
  'vue-loader, with the plugins %s',
  (plugins) => {
    const main = `import { createSSRApp } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import Both from './Both.vue'
      import Options from './Options.vue'
      import Setup from './Setup.vue'
      Promise.all([Options, Setup, Both].map((component) => renderToString(createSSRApp(component))))
        .then((pages) => console.log(JSON.stringify(pages.map((page) => page.replace(/<.*?>/g, '')))))`
    const rules = `{ test: /\\.vue$/, loader: 'vue-loader' }, { test: /\\.ts$/, ...swc },
      { test: /\\.css$/, type: 'asset/source' }`
    const pages = build({ ...app(), 'main.js': main }, { rules, plugins })
    expect(pages).toEqual(['(2, 4)', '(6, 12)', '(5, 10) true'])
  },
)

test('svelte-loader', () => {
  const main = `import { render } from 'svelte/server'
    import Legacy from './Legacy.svelte'
    import Runes from './Runes.svelte'
    console.log(JSON.stringify([Runes, Legacy].map((c) => render(c).body.replace(/<.*?>/g, ''))))`
  const rules = `{ test: /\\.svelte(\\.ts)?$/, loader: 'svelte-loader', options: { compilerOptions: { generate: 'server' } } },
    { test: /\\.ts$/, ...swc }`
  const pages = build({ ...app(), 'main.js': main }, { rules })
  expect(pages).toEqual(['(6, 12) 0 (2, 4)', '(4, 8)'])
})

// ts-loader 9 uses TypeScript 6, and ts-loader 10 uses TypeScript 7.
describe.for([[9, hostProject], [10, compilerProject]])('ts-loader %i', ([, createProject]) => {
test.for([
  ['the plugin', "{ test: /\\.ts$/, loader: 'ts-loader' }", 'formula()'],
  ['no `enforce`', "{ test: /\\.ts$/, loader: 'ts-loader' }", 'formula({ enforce: undefined })'],
  ['the loader first', "{ test: /\\.ts$/, use: ['ts-loader', 'unplugin-formula/loader'] }", ''],
  ['the loader last', "{ test: /\\.ts$/, use: ['unplugin-formula/loader', 'ts-loader'] }", ''],
])('checks types and keeps the map, with %s', ([, rules, plugins]) => {
  const compilerOptions = { strict: true, sourceMap: true, target: 'es2022', rootDir: '.' }
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.ts': `${MARK}
interface Gone {
  lines: number
}
const v: any = { [Symbol.for('+')]: () => new Error().stack }
console.log(JSON.stringify(v + v))`,
  }
  expect(build(files, { rules, plugins, entry: './main.ts', createProject })).toMatch(
    /main\.ts:5:\d+\)\n.*main\.ts:6:/,
  )
})
})
