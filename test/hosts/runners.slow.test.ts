import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { MARK } from '../support/run.js'
import * as hosts from './support.js'

const { attempt, expectProgram, fixture, hostProject, run, tool } = hosts
const NODE = process.execPath
const ADDS = "{ [Symbol.for('+')]: () => 'added' }"
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) })

/** `sums.ts` is tested in full. In `partial.ts`, a branch of line 5 and the function of line 7 are not. */
const CHECKED = {
  'formula.config.json': '{ "strict": "always", "equality": "loose" }',
  'sums.ts': `'use operator overloading'
import { createGraph, tabulate } from 'unplugin-formula/graph'
export function total(a: any, rows: any[], box: any) {
  let sum = a * 2 + -a
  for (let i = 0; i < rows.length; i++) sum += rows[i]
  box.count++
  box.sum += sum
  try {
    box.k.n -= 1
  } catch {
    box.count += 1
  }
  return sum > 3 && sum != 9 ? sum : 0
}
export const order = createGraph<{ price: any; count: any }>()
  .define('net', ({ price, count }) => price * count)
  .define('tax', (_, { net }) => {
    if (net > 10) return net / 4
    return 0
  })
  .define('total', (_, { net, tax }) => net + tax)
export const table = (price: number[]) => tabulate(order, 'net', { price, count: price })
const own = createGraph<{ x: any }>().define('twice', ({ x }) => x + x)
export const twice = (x: any) => own.get('twice', { x })
`,
  'partial.ts': `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
export const graph = createGraph<{ a: any }>()
  .define('size', ({ a }) => a * 2)
  .define('capped', (_, { size }) => (size > 9 ? size - 1 : size + 1))

export function uncalled(a: any, b: any) {
  return a * b
}
`,
  'sums.test.ts': `import { graph } from './partial.js'
import { order, table, total, twice } from './sums.js'
declare const test: any, expect: any
test('adds', () => {
  const box = { count: 0, sum: 0 }
  expect([total(2, [3], box), total(1, [], { ...box, k: { n: 1 } }), twice(${ADDS})]).toEqual([5, 0, 'added'])
  expect([2, 8].map((count) => order.get('total', { price: 2, count }))).toEqual([4, 20])
  expect([table([3]), graph.get('capped', { a: 1 })]).toEqual([[9], 3])
})`,
}

function expectCoverage(folder, ending = 'ts') {
  const report = JSON.parse(readFileSync(join(folder, 'coverage/coverage-final.json'), 'utf8'))
  const missed = (file) => {
    const { fnMap, f, statementMap, s, branchMap, b } = report[join(folder, `${file}.${ending}`)]
    const lines = (places, counts) =>
      Object.keys(places)
        .filter((key) => [counts[key]].flat().includes(0))
        .map((key) => (places[key].loc ?? places[key]).start.line)
    expect(Object.keys(s).length).toBeGreaterThan(3)
    return {
      functions: lines(fnMap, f),
      branches: lines(branchMap, b),
      lines: lines(statementMap, s),
    }
  }
  expect(missed('sums')).toEqual({ functions: [], branches: [], lines: [] })
  const lines = expect.arrayContaining([8])
  expect(missed('partial')).toEqual({ functions: [7], branches: [5], lines })
  expect(Math.min(...missed('partial').lines)).toBeGreaterThan(6)
}

describe('Jest', () => {
  const config = (options) => ({
    'package.json': JSON.stringify({
      babel: {
        presets: [
          ['@babel/preset-env', { targets: { node: 'current' } }],
          '@babel/preset-typescript',
          '@babel/preset-react',
        ],
      },
      jest: {
        cacheDirectory: '<rootDir>/.cache',
        moduleNameMapper: { '^(\\./(?:sums|partial))\\.js$': '$1' },
        moduleFileExtensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json'],
        transform: { '\\.[cm]?[jt]sx?$': ['unplugin-formula/jest', options] },
      },
    }),
  })
  const jest = (...args) => [
    NODE,
    tool('jest/bin/jest.js'),
    '--runInBand',
    '--no-watchman',
    ...args,
  ]

  test('runs the shared program through babel-jest, and its cache follows the options', () => {
    const folder = hostProject({
      ...fixture('program'),
      'main.test.js': `test('runs', () => {
        require('node:fs').writeFileSync('report.json', JSON.stringify(require('./main.ts').report))
      })`,
    })
    const report = (options) => {
      writeFiles(folder, config(options))
      run(folder, ...jest())
      return JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
    }
    expectProgram(report({ equality: 'loose' }))
    expect(report({}).equal).toBe(false)
  })

  test.for([
    { t: 'babel-jest', provider: 'babel' },
    { t: 'babel-jest', provider: 'v8' },
    { t: 'ts-jest', provider: 'babel' },
    { t: 'ts-jest', provider: 'v8' },
    { t: ['@swc/jest', { jsc: { target: 'es2022' } }], provider: 'babel' },
  ])('delegates to $t, with true coverage by $provider', ({ t: transformer, provider }) => {
    const folder = hostProject({
      ...CHECKED,
      ...config({ transformer }),
      ...tsconfig({ strict: true, target: 'es2022', module: 'commonjs' }),
    })
    run(folder, ...jest('--coverage', `--coverageProvider=${provider}`))
    expectCoverage(folder)
  })

  test('follows formula.config.json, and warns of a marked file on every run', () => {
    const folder = hostProject({
      ...config({}),
      'formula.config.json': '{ "equality": "loose", "include": "*.test.js" }',
      'outside.js': hosts.MARKED,
      'a.test.js': `${MARK}import './outside.js'
        test('compares', () => expect({ [Symbol.for('==')]: () => true } == 1).toBe(true))`,
    })
    for (const cache of ['cold', 'warm']) {
      const { status, output } = attempt(folder, ...jest())
      expect([status, hosts.codesIn(output)], cache + output).toEqual([0, ['file-not-included']])
    }
  })

  // These are the calls of Jest 29 for an ES module. Jest 30.5 prefers the synchronous ones.
  test('takes a Babel config that only loads asynchronously', () => {
    const code = `${MARK}console.log(${ADDS} + 1)`
    const folder = hostProject({
      'babel.config.js': 'await 0\nexport default {}',
      'main.js': `import entry from 'unplugin-formula/jest'
        const transformer = entry.createTransformer()
        const config = { rootDir: process.cwd(), cwd: process.cwd() }
        const file = [${JSON.stringify(code)}, config.cwd + '/a.js', { config, configString: '' }]
        await transformer.getCacheKeyAsync(...file)
        eval((await transformer.processAsync(...file)).code)`,
    })
    expect(run(folder, NODE, 'main.js')).toBe('added')
  })

  test("follows a marked file's own map", () => {
    const source = `${MARK}\ninterface Gone {\n  a: 1\n}\nexports.sum = (v: any) => v + v`
    const { code, map } = transformSync(source, {
      loader: 'ts',
      sourcemap: true,
      sourcefile: 'source.ts',
    })
    const folder = hostProject({
      ...config({}),
      'made.js': `${code}//# sourceMappingURL=made.js.map`,
      'made.js.map': map,
      'a.test.js': `const v = { [Symbol.for('+')]: () => new Error().stack }
        test('maps', () => expect(require('./made.js').sum(v)).toContain('source.ts:5:'))`,
    })
    run(folder, ...jest())
  })

  test('names a transformer that is missing', () => {
    const folder = hostProject({ ...CHECKED, ...config({ transformer: 'absent-jest' }) })
    expect(attempt(folder, ...jest()).output).toMatch(/'absent-jest'.*\[jest-transformer\]/)
  })
})

test.for(['v8', 'istanbul'])('Vitest has true coverage after a plain run, with %s', (provider) => {
  const folder = hostProject({
    ...CHECKED,
    'vitest.config.js': `import formula from 'unplugin-formula/vite'
      export default { plugins: [formula()], test: { globals: true } }`,
  })
  run(folder, NODE, tool('vitest/vitest.mjs'), 'run')
  const flags = ['--coverage', `--coverage.provider=${provider}`]
  run(folder, NODE, tool('vitest/vitest.mjs'), 'run', ...flags)
  expectCoverage(folder)
})

test.for(['ts', 'js'])('c8 has true coverage of %s under /register', (ending) => {
  const files = Object.entries(CHECKED).map(([name, text]) => [
    name.replace(/ts$/, ending),
    ending === 'ts' ? text : text.replace(/: (?:any|number)(?:\[\])?|<\{.*?\}>|declare .*/g, ''),
  ])
  const folder = hostProject({
    ...Object.fromEntries(files),
    'globals.js': `import assert from 'node:assert'
      globalThis.test = (_, run) => run()
      globalThis.expect = (value) => ({ toEqual: (other) => assert.deepEqual(value, other) })`,
  })
  const imports = ['--import', 'unplugin-formula/register', '--import', './globals.js']
  run(folder, NODE, tool('c8/bin/c8.js'), '-r', 'json', NODE, ...imports, `sums.test.${ending}`)
  expectCoverage(folder, ending)
})

test("Vite's dev server runs the shared program for SSR", () => {
  const folder = hostProject({
    ...fixture('program'),
    // Vite runs no CommonJS source in development.
    'serve.js': `import formula from 'unplugin-formula/vite'
      import { createServer, createServerModuleRunner } from 'vite'
      const server = await createServer({
        plugins: [formula({ equality: 'loose' })],
        resolve: { alias: { './twice-cjs.cjs': './twice-js.js', './twice-cts.cts': './twice-mts.mts' } },
        server: { middlewareMode: true, ws: false },
        logLevel: 'error',
      })
      await createServerModuleRunner(server.environments.ssr, { hmr: false }).import('/main.ts')
      await server.close()`,
  })
  expectProgram(JSON.parse(run(folder, NODE, 'serve.js')))
})

test('Next.js builds server and client components with Turbopack', () => {
  const app = hosts.app()
  const program = fixture('program')
  const folder = hostProject({
    ...Object.fromEntries(
      ['Before.tsx', 'After.jsx', 'step.ts', 'vec.ts'].map((name) => [name, app[name]]),
    ),
    'body.ts': program['body.ts'],
    'formula.config.json': '{ "equality": "loose" }',
    'next.config.js': `export default {
      typescript: { ignoreBuildErrors: true },
      turbopack: {
        root: ${JSON.stringify(hosts.tools())},
        rules: {
          '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}': {
            condition: { all: [{ not: 'foreign' }, { content: /use (operator|computation|native)/ }] },
            loaders: [{ loader: 'unplugin-formula/loader', options: {} }],
          },
        },
      },
    }`,
    'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>',
    'app/page.jsx': `${MARK}import { After } from '../After.jsx'
      import { Before } from '../Before.tsx'
      import { body } from '../body.ts'
      import { step } from '../step.ts'
      const pull = body.get('acceleration', { mass: 2, velocity: step * 4, gravity: step * 3 })
      export default () => <><Before /><After /><i>{String(pull == step + step)}</i></>`,
  })
  const build = [NODE, tool('next/dist/bin/next'), 'build', '--turbopack']
  run(folder, ...build)
  const page = readFileSync(join(folder, '.next/server/app/index.html'), 'utf8')
  expect(page).toContain(
    '<button id="react-before">(2, 4)</button><p id="react-after">(4, 8)</p><i>true</i>',
  )

  writeFiles(folder, { 'body.ts': program['broken.ts'] })
  expect(attempt(folder, ...build).output).toContain('body.ts:3:23')
})

test.runIf(hosts.hasBinaries)('Bun runs the shared program with the plugin preloaded', () => {
  const folder = hostProject({
    ...fixture('program'),
    'preload.js': `import formula from 'unplugin-formula/bun'
      Bun.plugin(formula({ equality: 'loose' }))`,
  })
  const report = run(folder, hosts.bun(), '--no-install', '--preload', './preload.js', 'main.ts')
  expectProgram(JSON.parse(report), { mapped: false })
})
