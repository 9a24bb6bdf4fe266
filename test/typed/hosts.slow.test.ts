import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { attempt, codesIn, hostProject, run } from '../hosts/support.js'
import { formula } from '../native/support.js'
import { writeFiles } from '../support/pack.js'
import { node, ROOT } from '../support/run.js'
import { toolchain } from '../toolchains/index.js'
import { tsconfig } from '../types/workspace.js'
import { bundled, typedProject } from './support.js'

const amount = (type, value) => `import { Decimal } from 'decimal.js'
  export type Amount = ${type}
  export const amount: Amount = ${value}, zero = new Decimal(0)`

/** formulas.ts has its types through a file that does not change with them. */
const FILES = {
  'src/amount.ts': amount('Decimal', "new Decimal('0.1')"),
  'src/order.ts': `import { amount, type Amount } from './amount.js'
    export interface Order { price: Amount }
    export const order: Order = { price: amount }`,
  'src/formulas.ts': `'use operator overloading'
import type { Order } from './order.js'
export const total = (order: Order) => order.price * 3
export class Faulty { id = 1; [Symbol.for('-')](_: number): number { throw new Error('here') } }
export const fail = (faulty: Faulty) => faulty - 1`,
  'src/main.ts': `import 'unplugin-formula/presets/decimal'
    import { fail, Faulty, total } from './formulas.js'
    import { order } from './order.js'
    console.log(String(total(order)))
    try { fail(new Faulty()) } catch (error) { console.log((error as Error).stack!.split('\\n')[2]) }`,
}
const AS_NUMBER = { 'src/amount.ts': amount('number', '0.1') }

const read = (folder, file) => readFileSync(join(folder, file), 'utf8')

function expectTyped(folder, main, formulas = main) {
  const [total, frame] = node('--enable-source-maps', join(folder, main)).split('\n')
  expect(total).toBe('0.3')
  expect(frame).toContain('formulas.ts:5:48')
  expect(read(folder, formulas)).toContain('.price.times(3)')
  expect(read(folder, main)).not.toMatch(/unplugin-formula|defer/)
}

const expectNumbers = (folder, main) =>
  expect(node(join(folder, main)).split('\n')[0]).toBe('0.30000000000000004')

const packing = (
  name,
  cache,
  load,
) => `import { ${name} } from '${name === 'rspack' ? '@rspack/core' : 'webpack'}'
  import formula from 'unplugin-formula/${name}'
  const compiler = ${name}({
    mode: 'production', target: 'node', devtool: 'source-map', entry: './src/main.ts',
    output: { path: process.cwd() + '/out', filename: 'main.cjs' },
    optimization: { minimize: false },
    externals: { 'decimal.js': 'commonjs decimal.js', 'unplugin-formula/presets/decimal': 'commonjs unplugin-formula/presets/decimal' },
    resolve: { extensionAlias: { '.js': '.ts' } },
    cache: ${cache},
    module: { rules: [{ test: /\\.ts$/, loader: '${load}', options: { jsc: { target: 'es2022' } } }] },
    plugins: [formula()],
  })
  const close = (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString())
    compiler.close(() => process.exit())
  }
  if (watches) compiler.watch({}, close)
  else compiler.run(close)`

const rolling = (name, more = '') => `import { ${name}, watch } from '${name}'
  import formula from 'unplugin-formula/${name}'
  import swc from '@rollup/plugin-swc'
  import * as fs from 'node:fs'
  const toSource = { name: 'to-source', resolveId: (id) => id.startsWith('./') ? process.cwd() + '/src/' + id.slice(2).replace('.js', '.ts') : null }
  const output = { file: 'out/main.js', sourcemap: true }
  const options = { input: 'src/main.ts', external: [/^decimal|^unplugin/], plugins: [toSource, formula(), ${name === 'rollup' ? "swc({ swc: { jsc: { target: 'es2022' } } })" : ''}] }
  if (watches) watch({ ...options, output }).on('event', ({ code }) => code === 'END' && process.exit())
  else {
    ${more ? "if (fs.existsSync('cache.json')) options.cache = JSON.parse(fs.readFileSync('cache.json'))" : ''}
    const bundle = await ${name}(options)
    await bundle.write(output)
    ${more}
  }`

/** Each builds src/main.ts into out/, with whatever cache the tool has. */
const SCRIPTS = {
  esbuild: `import { build, context } from 'esbuild'
    import formula from 'unplugin-formula/esbuild'
    const options = { entryPoints: ['src/main.ts'], outdir: 'out', bundle: true, format: 'esm', packages: 'external', sourcemap: true, plugins: [formula()] }
    if (watches) await (await context(options)).rebuild().then(() => process.exit())
    else await build(options)`,
  vite: `import { build } from 'vite'
    import formula from 'unplugin-formula/vite'
    const built = await build({ plugins: [formula()], logLevel: 'warn', build: { ssr: 'src/main.ts', outDir: 'out', sourcemap: true, watch: watches ? {} : null, rolldownOptions: { external: [/^decimal|^unplugin/] } } })
    if (watches) built.on('event', ({ code }) => code === 'END' && process.exit())`,
  rollup: rolling('rollup', "fs.writeFileSync('cache.json', JSON.stringify(bundle.cache))"),
  rolldown: rolling('rolldown'),
  webpack: packing(
    'webpack',
    "{ type: 'filesystem', cacheDirectory: process.cwd() + '/cache' }",
    'swc-loader',
  ).replace('{ webpack }', 'webpack'),
  rspack: packing(
    'rspack',
    "{ type: 'persistent', storage: { type: 'filesystem', directory: process.cwd() + '/cache' } }",
    'builtin:swc-loader',
  ),
}

function bundlerProject(script, more = {}) {
  const folder = hostProject({
    ...FILES,
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'] }, { include: ['src'] }),
    'formula.config.json': '{ "optimize": "types", "strict": "always" }',
    'build.js': `const watches = process.argv[2] === 'again'\n${script}`,
    ...more,
  })
  // The packed preset must find it too.
  try {
    symlinkSync(
      join(ROOT, 'node_modules/decimal.js'),
      join(folder, '../node_modules/decimal.js'),
      'junction',
    )
  } catch (error) {
    if (error.code !== 'EEXIST') throw error
  }
  return folder
}

test.each(Object.keys(SCRIPTS))(
  '%s: one build is typed, a watch is not, and no cache is stale',
  (name) => {
    const folder = bundlerProject(SCRIPTS[name])
    const main = name.endsWith('pack') ? 'out/main.cjs' : 'out/main.js'
    const build = (...flags) => run(folder, process.execPath, 'build.js', ...flags)

    build('again')
    expect(read(folder, main)).toMatch(/presets\/decimal[^]*defer|defer[^]*presets\/decimal/)
    expect(node(join(folder, main))).toMatch(/^0\.3\n/)
    build()
    expectTyped(folder, main)
    writeFiles(folder, AS_NUMBER)
    build()
    expectNumbers(folder, main)
  },
)

test('a file that another plugin has changed is dispatched, with a warning', () => {
  const shift =
    "{ name: 'shift', transform: { order: 'pre', handler: (code, id) => id.endsWith('formulas.ts') ? ' ' + code : null } }"
  const folder = bundlerProject(
    SCRIPTS.rolldown.replace('toSource, formula()', `toSource, ${shift}, formula()`),
  )
  const { status, output } = attempt(folder, process.execPath, 'build.js')
  expect([status, codesIn(output)]).toEqual([0, ['types-unused']])
  expect(node(join(folder, 'out/main.js'))).toMatch(/^0\.3\n/)
})

test('a marked component keeps the presets', () => {
  const script = SCRIPTS.vite.replace(
    '[formula()]',
    "[formula(), (await import('@vitejs/plugin-vue')).default()]",
  )
  const folder = bundlerProject(script, {
    'src/Twice.vue': `<script>\n'use operator overloading'\nexport default { twice: (v) => v + v }\n</script>`,
    'src/main.ts': `import 'unplugin-formula/presets/decimal'
      import { amount } from './amount.js'
      import Twice from './Twice.vue'
      console.log(String(Twice.twice(amount)))`,
  })
  run(folder, process.execPath, 'build.js')
  expect(node(join(folder, 'out/main.js'))).toBe('0.2')
})

const compilerOptions = { sourceMap: true, declaration: true, incremental: true }

describe.each(['5.9', '6', '7.1'])('on TypeScript %s', (version) => {
  const commands = {
    'formula build': (folder) => formula(folder, 'build'),
    ...(version !== '7.1' && { tspc: async (folder) => (await toolchain(version)).tspc(folder) }),
  }

  test.each(Object.keys(commands))(
    '%s gives a library that needs nothing of ours',
    async (name) => {
      const folder = await typedProject(FILES, {
        version,
        compilerOptions,
        options: { pitfalls: 'off' },
      })
      expect(await commands[name](folder)).toMatchObject({ status: 0, stdout: '' })
      expectTyped(folder, 'out/main.js', 'out/formulas.js')
      expect(read(folder, 'out/main.d.ts')).not.toContain('unplugin-formula')
      writeFiles(folder, AS_NUMBER)
      expect(await commands[name](folder)).toMatchObject({ status: 0, stdout: '' })
      expectNumbers(folder, 'out/main.js')
    },
  )
})

test('a bundler has the types of a referenced project that is not built', async () => {
  const folder = await typedProject({
    ...FILES,
    'tsconfig.json': JSON.stringify({ files: [], references: [{ path: 'app.json' }] }),
    'app.json': tsconfig(
      { lib: ['es2022', 'dom'], noEmit: true },
      { include: ['src'], references: [{ path: 'lib' }] },
    ),
    'lib/tsconfig.json': tsconfig({ composite: true, outDir: 'out' }),
    'lib/amount.ts': FILES['src/amount.ts'],
    'src/amount.ts': "export * from '../lib/amount.js'",
  })
  const typed = await bundled(folder)
  expect(typed.code).toContain('.price.times(3)')
  expect(typed.run()).toMatch(/^0\.3\n/)
})
