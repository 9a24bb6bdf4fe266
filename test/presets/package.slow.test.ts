import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build as esbuild } from 'esbuild'
import { build as vite } from 'vite'
import { expect, test } from 'vitest'
import webpack from 'webpack'
import { node, project, ROOT, toJavaScript } from '../support/run.js'
import { workspace } from '../types/workspace.js'

const marked = (text) => toJavaScript(`'use operator overloading';${text}`, 'main.js')

/** The library, a formula on it, and what that prints. */
const USES = {
  decimal: ['decimal.js', '0.1 + lib.Decimal(0.2)', '0.3'],
  big: ['big.js', '0.1 + lib.Big(0.2)', '0.3'],
  bignumber: ['bignumber.js', '0.1 + lib.BigNumber(0.2)', '0.3'],
  bn: ['bn.js', '7 / new (lib.default ?? lib)(2)', '3'],
  fraction: ['fraction.js', '1 - new lib.Fraction(1, 3)', '0.(6)'],
  three: ['three', '(2 * new lib.Vector2(1, 2)).toArray()', '2,4'],
  tsl: ['three/tsl', '(lib.uv() < 1).isNode', 'true'],
  temporal: ['temporal-polyfill/global', '-Temporal.Duration.from("P1D")', '-P1D'],
  mathjs: ['mathjs', '2 * lib.unit("3 m")', '6 m'],
  tfjs: ['@tensorflow/tfjs-core', '(1 + lib.scalar(2)).arraySync()', '3'],
}

test.each([
  ['main.mjs', 'await import'],
  ['main.cjs', 'require'],
])('each preset works from %s', (file, load) => {
  const blocks = Object.entries(USES).map(
    ([name, [library, formula]]) => `{
      const lib = ${load}('${library}')
      ${load}('unplugin-formula/presets/${name}')
      console.log(String(${formula}))
    }`,
  )
  const folder = workspace({
    [file]: marked(`${load}('@tensorflow/tfjs-backend-cpu');${blocks.join('')}`),
  })
  expect(node(join(folder, file)).split('\n')).toEqual(Object.values(USES).map((use) => use[2]))
})

const BUNDLERS = {
  esbuild: (entry, outdir) =>
    esbuild({ entryPoints: [entry], outdir, bundle: true, minify: true, format: 'esm' }),
  vite: (input, outDir) =>
    vite({
      configFile: false,
      logLevel: 'error',
      build: {
        outDir,
        modulePreload: false,
        rolldownOptions: { input, output: { entryFileNames: 'main.js' } },
      },
    }),
  webpack: (entry, path) =>
    promisify(webpack)({
      mode: 'production',
      entry,
      output: { path },
      optimization: { minimize: false },
    }),
}

test.each(Object.keys(BUNDLERS))('a bare import survives tree-shaking in %s', async (name) => {
  const folder = workspace({
    'main.js': marked(`import Big from 'big.js'
      import 'unplugin-formula/presets/big'
      console.log(String(0.1 + Big(0.2)))`),
  })
  await BUNDLERS[name](join(folder, 'main.js'), join(folder, 'out'))
  expect(node(join(folder, 'out/main.js'))).toBe('0.3')
})

test('tensor formulas have gradients, in a bundle', async () => {
  const folder = workspace({
    'main.js': marked(`import { grad, tensor } from '@tensorflow/tfjs-core'
      import '@tensorflow/tfjs-core/dist/register_all_gradients'
      import '@tensorflow/tfjs-backend-cpu'
      import 'unplugin-formula/presets/tfjs'
      console.log(grad((x) => 3 * x ** 2 - -x / 2)(tensor([1, 2])).arraySync().join())`),
  })
  const outfile = join(folder, 'out.cjs')
  await esbuild({
    entryPoints: [join(folder, 'main.js')],
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  })
  expect(node(outfile)).toBe('6.5,12.5')
})

test('the tables of the manual are up to date: run scripts/presets-page.ts', () => {
  const script = `import { presetsPage } from '${new URL('../../scripts/presets-page.ts', import.meta.url)}'
    console.log(await presetsPage())`
  expect(node('--input-type=module', '--eval', script)).toBe(
    readFileSync(join(ROOT, 'docs/reference/presets.md'), 'utf8').trim(),
  )
})

test.each([
  ['fraction', 'mathjs'],
  ['mathjs', 'fraction'],
])('a Fraction does the same with the %s preset before the %s preset', (first, second) => {
  const directory = project({
    'main.mjs': `'use operator overloading'
      import { fraction } from 'mathjs'
      import { overloadFraction } from 'unplugin-formula/presets/fraction'
      // mathjs has a copy of its own here. In a project with one copy, the import does this.
      const Fraction = fraction(1).constructor
      const load = { fraction: () => overloadFraction(Fraction), mathjs: () => import('unplugin-formula/presets/mathjs') }
      await load.${first}()
      await load.${second}()
      const attempt = (action) => { try { return action() } catch (error) { return error.name } }
      const seven = new Fraction(7)
      const actions = [() => seven % 2, () => -seven % 7, () => -seven % 2, () => -9 % seven, () => seven * 250000.01]
      console.log(actions.map(attempt).map(String).join())`,
  })
  const output = node('--import', 'unplugin-formula/register', join(directory, 'main.mjs'))
  expect(output).toBe('1,0,RangeError,RangeError,1750000.07')
})

test('a BigNumber clone made before the preset loads throws, and names the remedy', () => {
  const directory = project({
    'main.mjs': `'use operator overloading'
      import { BigNumber } from 'bignumber.js'
      const Cents = BigNumber.clone()
      await import('unplugin-formula/presets/bignumber')
      console.log(new Cents(10) + new Cents(9))`,
  })
  expect(() => node('--import', 'unplugin-formula/register', join(directory, 'main.mjs'))).toThrow(
    "Apply overloadBigNumber from 'unplugin-formula/presets/bignumber' to it.\n",
  )
})
