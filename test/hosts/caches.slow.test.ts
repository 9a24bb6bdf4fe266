// Each persistent cache must be reused while nothing changes, and must miss when an input of the
// compiler changes. The option `debug` prints a line for each compiled file, which shows a miss.
import { appendFileSync, cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { MARK } from '../support/run.js'
import { attempt, compilerProject, hostProject, tools } from './support.js'

const MAIN = `${MARK}console.log('result:', { [Symbol.for('==')]: () => true } == 1)`
const IMPORT_BUNDLE = "await import('./dist/main.js')"

/** Runs the `bin` script of a tool in this process. */
const runCommand = (path, ...args) => `process.argv.splice(2, 9, ...${JSON.stringify(args)})
  await import('../../node_modules/${path}')`

const buildWith = (bundler, config) => `const compiler = ${bundler}({
    mode: 'production', target: 'node', entry: './main.js', optimization: { minimize: false }, ${config}
  })
  await new Promise((resolve, reject) => compiler.run((error, stats) => {
    if (error || stats.hasErrors()) reject(error ?? new Error(stats.toString()))
    else compiler.close(resolve)
  }))
  ${IMPORT_BUNDLE}`

const importPlugin = (host) => `import formula from 'unplugin-formula/${host}'\n`

/** `script` runs the tool and then the program. It can read the plugin's options from `options`. */
const HOSTS = {
  Vitest: {
    files: { 'main.test.js': "import './main.js'; test('loads', () => expect(1).toBe(1))" },
    script: `${importPlugin('vite')}import { startVitest } from 'vitest/node'
      await startVitest([], { watch: false, globals: true }, { plugins: [formula(options)] })`,
  },
  "Vite's dependency optimiser": {
    files: {
      'node_modules/marked/package.json': '{ "name": "marked", "type": "module" }',
      'node_modules/marked/index.js': MAIN,
    },
    script: `${importPlugin('vite')}import { optimizeDeps, resolveConfig } from 'vite'
      const config = { plugins: [formula({ ...options, exclude: [] })], optimizeDeps: { include: ['marked'] } }
      const { optimized } = await optimizeDeps(await resolveConfig(config, 'serve'))
      await import('data:text/javascript,' + encodeURIComponent(fs.readFileSync(optimized.marked.file, 'utf8')))`,
  },
  webpack: {
    script: `${importPlugin('webpack')}import webpack from 'webpack'
      ${buildWith('webpack', "plugins: [formula(options)], cache: { type: 'filesystem' }")}`,
  },
  Rspack: {
    script: `${importPlugin('rspack')}import { rspack } from '@rspack/core'
      ${buildWith('rspack', "plugins: [formula(options)], cache: { type: 'persistent' }")}`,
  },
  Rsbuild: {
    script: `${importPlugin('rsbuild')}import { createRsbuild } from '@rsbuild/core'
      const rsbuild = await createRsbuild({ config: {
        plugins: [formula(options)], source: { entry: { main: './main.js' } },
        performance: { buildCache: true }, output: { target: 'node', module: false, minify: false },
      } })
      await (await rsbuild.build()).close()
      ${IMPORT_BUNDLE}`,
  },
  Farm: {
    script: `${importPlugin('farm')}import { build } from '@farmfe/core'
      await build({ plugins: [formula(options)], compilation: {
        input: { main: './main.js' }, output: { targetEnv: 'node', format: 'cjs', entryFilename: 'main.js' },
        minify: false, presetEnv: false, progress: false,
      } })
      ${IMPORT_BUNDLE}`,
  },
  Jest: {
    files: { 'main.test.js': "require('./main.js'); test('loads', () => expect(1).toBe(1))" },
    script: `import jest from 'jest'
      const transform = { '\\\\.js$': ['unplugin-formula/jest', options] }
      await jest.run(['--runInBand', '--no-watchman', '--config', JSON.stringify({ transform, cacheDirectory: '.cache' })])`,
  },
  '@babel/register': {
    createProject: compilerProject,
    script: `import { createRequire } from 'node:module'
      const require = createRequire(import.meta.url)
      require('@babel/register').default({ plugins: [['unplugin-formula/babel', options]] })
      require('./main.js')
      await new Promise((resolve) => setTimeout(resolve, 2000))`,
  },
  // babel-loader computes its key before it loads any plugin, so no environment variable can be in it.
  'babel-loader': {
    createProject: compilerProject,
    changes: ['options', 'options file', 'package build'],
    script: `import webpack from 'webpack'
      const babel = { cacheDirectory: true, plugins: [['unplugin-formula/babel', options]] }
      ${buildWith('webpack', "module: { rules: [{ loader: 'babel-loader', options: babel }] }")}`,
  },
  Metro: {
    createProject: compilerProject,
    script: `import { withFormula } from 'unplugin-formula/metro'
      import metro from 'metro'
      import { FileStore } from 'metro-cache'
      const root = process.cwd()
      const config = await metro.loadConfig({}, withFormula({
        projectRoot: root, watchFolders: [root, root + '/../../node_modules/metro-runtime'].map((path) => fs.realpathSync(path)),
        maxWorkers: 1, reporter: { update() {} }, resolver: { useWatchman: false },
        cacheStores: [new FileStore({ root: root + '/.cache' })], fileMapCacheDirectory: root,
      }, options))
      fs.mkdirSync('dist', { recursive: true })
      await metro.runBuild(config, { entry: 'main.js', out: 'dist/main.js', dev: false, minify: false })
      ${IMPORT_BUNDLE}`,
  },
  Turbopack: {
    files: {
      'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>',
      'app/page.jsx': "import '../main.js'; export default () => null",
      'next.config.mjs': `export default {
        experimental: { turbopackFileSystemCacheForBuild: true, cpus: 1 },
        turbopack: {
          root: process.env.TOOLS_DIRECTORY,
          rules: { 'main.js': {
            condition: { not: 'foreign' },
            loaders: [{ loader: 'unplugin-formula/loader', options: JSON.parse(process.env.FORMULA_OPTIONS) }],
          } },
        },
      }`,
      'package.json': '{ "type": "module" }',
    },
    script: runCommand('next/dist/bin/next', 'build'),
  },
}

const CHANGES = ['options', 'options file', 'package build', 'build mode']

test.for(Object.entries(HOSTS))('the cache of %s', ([, host]) => {
  const { files, script, createProject = hostProject, changes = CHANGES } = host
  const directory = createProject({
    'package.json': '{ "name": "app" }',
    'formula.config.json': '{ "debug": true }',
    'main.js': MAIN,
    'run.mjs': `import fs from 'node:fs'
      const options = JSON.parse(process.env.FORMULA_OPTIONS)
      ${script}`,
    ...files,
  })
  // The installed package is shared between tests, so this one modifies a copy.
  const installed = join(directory, 'node_modules/unplugin-formula')
  cpSync(join(directory, '../node_modules/unplugin-formula'), installed, { recursive: true })

  const variables = { FORMULA_OPTIONS: '{}', TOOLS_DIRECTORY: tools() }
  const runHost = () => {
    const assignments = Object.entries(variables).map((entry) => entry.join('='))
    const command = ['env', ...assignments, process.execPath, 'run.mjs']
    const { status, output } = attempt(directory, ...command)
    expect(status, output).toBe(0)
    const isCompiled = output.includes('[unplugin-formula] compiled')
    return `${isCompiled ? 'miss' : 'hit'} ${/result: (true|false)/.exec(output)?.[1]}`
  }
  const steps = {
    'options file': () =>
      writeFiles(directory, { 'formula.config.json': '{ "debug": true, "equality": "loose" }' }),
    options: () => (variables.FORMULA_OPTIONS = '{ "equality": "off" }'),
    'package build': () => {
      const names = readdirSync(join(installed, 'dist')).filter((name) => name.endsWith('.js'))
      for (const name of names) appendFileSync(join(installed, 'dist', name), '\nvoid 0\n')
    },
    'build mode': () => (variables.NYC_CONFIG = '{}'),
  }

  expect([runHost(), runHost()]).toEqual(['miss false', 'hit false'])
  for (const [change, applyChange] of Object.entries(steps)) {
    if (!changes.includes(change)) continue
    applyChange()
    expect.soft(runHost(), change).toBe(`miss ${change === 'options file'}`)
  }
})
