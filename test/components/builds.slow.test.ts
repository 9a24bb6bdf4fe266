import { expect, test } from 'vitest'
import { attempt, run } from '../hosts/support.js'
import { APP, componentProject, fixture, textsIn, tool } from './support.js'

const node = process.execPath

test("Vite's server build renders templates, and is silent", () => {
  const folder = componentProject(fixture('app'))
  const args = ['build', '--ssr', 'server.js', '-l', 'warn']
  expect(attempt(folder, node, tool('vite/bin/vite.js'), ...args)).toMatchObject({
    status: 0,
    output: '',
  })
  expect(textsIn(run(folder, node, 'dist/server.js'))).toEqual(APP)
})

test("Vite's dev server renders templates on the server", () => {
  const folder = componentProject({
    ...fixture('app'),
    'dev.js': `import { createServer } from 'vite'
      const server = await createServer({ server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } })
      await server.ssrLoadModule('/server.js')
      await server.close()`,
  })
  expect(textsIn(run(folder, node, 'dev.js'))).toEqual(APP)
})

test.for([
  ['production', 'new VueLoaderPlugin(), formula(options)'],
  ['development', 'formula(options), new VueLoaderPlugin()'],
])('vue-loader and svelte-loader render templates in %s', ([mode, plugins]) => {
  const folder = componentProject({
    ...fixture('app'),
    'build.js': `import formula from 'unplugin-formula/webpack'
      import { VueLoaderPlugin } from 'vue-loader'
      import webpack from 'webpack'
      const options = { templates: true }
      webpack({
        mode: '${mode}',
        target: 'node',
        entry: './server.js',
        optimization: { minimize: false },
        output: { filename: 'main.cjs' },
        externals: /^vue(?:\\/|$)/,
        externalsType: 'commonjs',
        resolve: { conditionNames: ['svelte', '...'] },
        module: { rules: [
          { test: /\\.vue$/, loader: 'vue-loader' },
          { test: /\\.css$/, type: 'asset/source' },
          { test: /\\.svelte$/, loader: 'svelte-loader', options: { compilerOptions: { generate: 'server' } } },
        ] },
        plugins: [${plugins}],
      }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
      })`,
  })
  run(folder, node, 'build.js')
  expect(textsIn(run(folder, node, 'dist/main.cjs'))).toEqual(APP)
})
