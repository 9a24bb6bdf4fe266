import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import * as hosts from './support.js'

const { attempt, codesIn, compilerProject, fixture, run, MARKED_PACKAGE } = hosts
const NODE = process.execPath
const ADDS = "{ [Symbol.for('+')]: () => 'added', valueOf: () => 1 }"
const USES_PACKAGE = `import { twice } from 'marked'\nexport const result = twice(${ADDS})`

test.for(['vite5', 'vite'])('%s builds, serves and warns', (vite) => {
  const folder = compilerProject({
    ...fixture('program', 'app/'),
    ...MARKED_PACKAGE,
    'app/uses.js': USES_PACKAGE,
    'app/formula.config.json': '{ "equality": "loose" }',
    'run.js': `import { writeFileSync } from 'node:fs'
      import formula from 'unplugin-formula/vite'
      import { build, createLogger, createServer } from '${vite}'
      const report = {}
      async function step(name, options, more, action) {
        const warnings = []
        const config = {
          root: 'app',
          plugins: [formula(options)],
          logLevel: 'warn',
          customLogger: { ...createLogger('warn'), warn: (text) => warnings.push(text) },
          // Vite runs no CommonJS source in development.
          resolve: { alias: { './twice-cjs.cjs': './twice-js.js', './twice-cts.cts': './twice-mts.mts' } },
          server: { middlewareMode: true, ws: false, hmr: false, watch: null },
          optimizeDeps: { noDiscovery: true },
          ...more,
        }
        const server = action && (await createServer(config))
        const value = server ? await action(server) : void (await build(config))
        await server?.close()
        report[name] = { value, warnings: warnings.join() }
      }
      const load = async (server) => (await server.ssrLoadModule('/uses.js')).result
      async function prebundled(server) {
        const { code } = await server.transformRequest('/uses.js')
        const bundle = await server.transformRequest(/from ["'](.*?)["']/.exec(code)[1].replace('/@fs', ''))
        const { twice } = await import('data:text/javascript,' + encodeURIComponent(bundle.code))
        return twice(${ADDS})
      }
      const ssr = (entry, outDir) => ({ build: { ssr: entry, outDir, sourcemap: true, emptyOutDir: true } })
      const optimizeDeps = { include: ['marked'] }
      await step('build', { include: '*' }, ssr('main.ts', '../dist'))
      await step('external in a build', {}, ssr('uses.js', '../other'))
      await step('external', {}, {}, load)
      await step('excluded', { exclude: '**/marked/**' }, {}, load)
      await step('not external', {}, { ssr: { noExternal: ['mark*'] } }, load)
      await step('remedy', { exclude: [] }, { ssr: { noExternal: ['marked'] } }, load)
      await step('prebundled', {}, { optimizeDeps }, prebundled)
      await step('prebundled before', {}, { optimizeDeps }, prebundled)
      await step('prebundled remedy', { exclude: [] }, { optimizeDeps }, prebundled)
      writeFileSync('report.json', JSON.stringify(report))`,
  })
  run(folder, NODE, 'run.js')
  hosts.expectProgram(hosts.runBundle(folder))
  const report = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
  const steps = Object.entries(report).map(([name, { value, warnings }]) => [
    name,
    [value, ...codesIn(warnings)].join(' ').trim(),
  ])
  expect(Object.fromEntries(steps)).toEqual({
    build: '',
    'external in a build': 'package-external',
    external: '2 package-external',
    excluded: '2',
    'not external': '2 file-in-dependency',
    remedy: 'added',
    prebundled: '2 file-in-dependency',
    'prebundled before': '2 file-in-dependency',
    'prebundled remedy': 'added',
  })
})

test.for([
  ['formula()]', '2', ['package-external']],
  ["formula({ exclude: [] })], ssr: { noExternal: ['marked'] }", "'added'", []],
])('Vitest and a marked package, with [%s', ([config, expected, codes]) => {
  const folder = hosts.hostProject({
    ...MARKED_PACKAGE,
    'a.test.js': `${USES_PACKAGE}\ntest('adds', () => expect(result).toBe(${expected}))`,
    'vitest.config.js': `import formula from 'unplugin-formula/vite'
      export default { test: { globals: true }, plugins: [${config} }`,
  })
  for (const cache of ['cold', 'warm']) {
    const { status, output } = attempt(folder, NODE, hosts.tool('vitest/vitest.mjs'), 'run')
    expect([status, codesIn(output)], cache + output).toEqual([0, codes])
  }
})

test('React Compiler may be listed first, in either of its forms', () => {
  const folder = compilerProject({
    'main.tsx': `import { renderToString } from 'react-dom/server.browser'
      import { Total } from './Total.tsx'
      const cents = (n: number): object => ({ n, [Symbol.for('+')]: (b: any) => cents(n + b.n), toString: () => n + 'c' })
      console.log(renderToString(<Total items={[cents(1), cents(2)]} />))
      process.exit()`,
    'Total.tsx': `export function Total({ items }: { items: any[] }) {
        ${MARK}
        return <b>{String(items.reduce((s, x) => s + x))}</b>
      }`,
    'build.js': `import babel from '@rolldown/plugin-babel'
      import react, { reactCompilerPreset } from '@vitejs/plugin-react'
      import formula from 'unplugin-formula/vite'
      import { build } from 'vite'
      const viaBabel = () => [react(), babel({ presets: [reactCompilerPreset()] })]
      const orders = {
        first: [formula(), viaBabel()],
        last: [viaBabel(), formula()],
        native: [react({ compiler: true }), formula()],
        post: [viaBabel(), formula({ enforce: 'post' })],
      }
      for (const [outDir, plugins] of Object.entries(orders)) {
        const rolldownOptions = { input: 'main.tsx', output: { entryFileNames: 'main.js' } }
        await build({ plugins, logLevel: 'warn', build: { outDir, minify: false, modulePreload: false, rolldownOptions } })
      }`,
  })
  const { status, output } = attempt(folder, NODE, 'build.js')
  expect([status, codesIn(output)], output).toEqual([0, ['after-react-compiler']])
  for (const order of ['first', 'last', 'native']) {
    expect(run(folder, NODE, `${order}/main.js`), order).toBe('<b>3c</b>')
    const bundle = readFileSync(join(folder, order, 'main.js'), 'utf8')
    expect(bundle, `${order} is memoised`).toMatch(/function Total\(.*\s+const \$ = /)
  }
})
