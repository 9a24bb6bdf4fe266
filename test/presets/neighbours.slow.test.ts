// The oldest library of each preset, other copies of one, and libraries that need no preset.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { overloadTsl } from '../../src/presets/tsl.js'
import { formula } from '../native/support.js'
import { toolsOf } from '../node/support.js'
import { packedProject, writeFiles } from '../support/pack.js'
import { evaluate, MARK, node, project, ROOT, toJavaScript } from '../support/run.js'
import { tsconfig } from '../types/workspace.js'

const tools = () => toolsOf('presets')
const load = (name) => createRequire(join(tools(), 'index.js'))(name)

function oldProject(main, options = {}) {
  const folder = packedProject(
    {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], outDir: 'out' }),
      'formula.config.json': JSON.stringify({ strict: 'always', pitfalls: 'error', ...options }),
      'main.ts': `${MARK}\n${main}`,
    },
    tools(),
  )
  return { folder, run: () => node(join(folder, 'out/main.js')) }
}

test('the oldest libraries give what the newest do', () => {
  const source = readFileSync(join(ROOT, 'test/presets/fixtures/samples.mjs'), 'utf8')
  const files = { 'main.mjs': toJavaScript(source, 'main.mjs', { equality: 'strict' }) }
  const [oldest, newest] = [packedProject(files, tools()), project(files)].map((folder) =>
    node(join(folder, 'main.mjs'))
      .split('\n')
      .map((line) => line.replace(/^\w+/, '')),
  )
  expect(newest.filter((line) => !line.endsWith('throws')).length).toBeGreaterThan(1000)
  expect(oldest).toEqual(newest)
})

test('the manual names the versions that are tested', () => {
  const page = readFileSync(join(ROOT, 'docs/reference/presets.md'), 'utf8')
  const { devDependencies } = load('./package.json')
  for (const name of ['decimal.js', 'big.js', 'bignumber.js', 'three', 'mathjs']) {
    expect(page).toContain(`${name} ${devDependencies[name].replace(/\.\d+$/, '')}`)
  }
})

test('the oldest TSL builds the nodes of its methods', () => {
  const three = load('three-with-tsl/webgpu')
  overloadTsl(three)
  const { x, y } = three.TSL.uv()
  const built = evaluate('return 2 * x + y < -x', { scope: { x, y } })
  const shape = (one) => (one.op ? [shape(one.aNode), one.op, shape(one.bNode)] : one.nodeType)
  const plain = (one) => (one.isVarNode ? plain(one.node) : one)
  expect(shape(plain(built))).toEqual(shape(plain(three.TSL.mul(2, x).add(y).lessThan(x.negate()))))
  expect(plain(built).op).toBe('<')
})

test('the oldest declarations are typed, and a typed build calls what they have', () => {
  const { folder, run } = oldProject(
    `import Big from 'big.js'
    import { BigNumber } from 'bignumber.js'
    import { Decimal } from 'decimal.js'
    import { unit } from 'mathjs'
    import { Vector4 } from 'three'
    ${['big', 'bignumber', 'decimal', 'mathjs', 'three'].map((name) => `import 'unplugin-formula/presets/${name}'`).join('\n')}
    const v: Vector4 = new Vector4(2, 4, 6, 8) / new Vector4(2, 2, 2, 2)
    const all: [Big, BigNumber, Decimal] = [Big(1) + 2n, new BigNumber(1) + 2n, 5n - new Decimal(2)]
    console.log([v.toArray(), all, 2 * unit('1 m')].join(' '))`,
    { optimize: 'types' },
  )
  expect(formula(folder, 'build')).toMatchObject({ status: 0, stdout: '' })
  expect(run()).toBe('1,2,3,4 3,3,3 2 m')
})

test.each(['@prisma/client/runtime/library', '@prisma/client-runtime-utils'])(
  'the Decimal of %s fits that of decimal.js, and needs overloadDecimal for operators',
  (library) => {
    const head = `import { Decimal } from 'decimal.js'
      import 'unplugin-formula/presets/decimal'
      import { Decimal as Stored } from '${library}'
      const [stored, own] = [new Stored(2), new Decimal(1)]\n`
    const { folder, run } = oldProject(
      `${head}console.log(String(own + stored), String(stored * 2))`,
    )
    writeFiles(folder, {
      // Before 10.5, a private field keeps any other class from fitting, with or without the preset.
      'tsconfig.json': tsconfig({
        lib: ['es2022', 'dom'],
        outDir: 'out',
        paths: { 'decimal.js': [join(ROOT, 'node_modules/decimal.js/decimal.d.ts')] },
      }),
      'plain.ts': `${head}export const swapped: [Decimal, Stored] = [stored, own]`,
    })
    expect(formula(folder, 'build').stdout).toMatch(
      /^main\.ts\(6,\d+\): error TS93012: .* Call overloadDecimal from .*\n$/,
    )
    expect(run).toThrow('It is from another copy or clone of decimal.js')
    const call = `import { overloadDecimal } from 'unplugin-formula/presets/decimal'
      overloadDecimal(Stored)\n`
    const main = readFileSync(join(folder, 'main.ts'), 'utf8')
    writeFiles(folder, { 'main.ts': main.replace('console.log', `${call}$&`) })
    expect(formula(folder, 'build')).toMatchObject({ status: 0, stdout: '' })
    expect(run()).toBe('3 4')
  },
)

test('the errors of a missing preset and of a second copy name their cure', () => {
  const { folder, run } = oldProject(`import { Decimal } from 'decimal.js'
    import { Vector3 } from 'three'
    export const all = [new Decimal(1) * 2, new Decimal(1) < new Decimal(2), 2 * new Vector3()]`)
  const cures = () => formula(folder, 'build').stdout.match(/presets\/\w+'.*? \[[\w-]+\]/g)
  expect(cures()).toEqual([
    "presets/decimal'. [preset-missing]",
    "presets/decimal'. [object-not-overloaded]",
    "presets/three'. [preset-missing]",
  ])
  expect(run).toThrow("For decimal.js, import 'unplugin-formula/presets/decimal'")

  writeFiles(folder, {
    'copy.d.ts': readFileSync(
      join(tools(), 'node_modules/@types/big.js/index.d.ts'),
      'utf8',
    ).replace(/export as namespace.*/, ''),
    'main.ts': `${MARK}import type Big from 'big.js'
      import 'unplugin-formula/presets/big'
      import type { Big as Copy } from './copy.js'
      export const f = (copy: Copy): [unknown, Big] => [copy * 2, copy]`,
  })
  expect(cures().map((cure) => cure.replace(/ on .* /, ' '))).toEqual(
    Array(2).fill("presets/big' [second-copy]"),
  )
})

test("Luxon, Day.js and Moment are ordered and converted under strict: 'always'", () => {
  const { folder, run } = oldProject(`import dayjs from 'dayjs'
    import { DateTime } from 'luxon'
    import moment from 'moment'
    const [a, b, c] = [DateTime.fromMillis(9), dayjs(9), moment(9)]
    console.log(a < DateTime.fromMillis(10), b >= dayjs(10), c < moment(10), +a + +b + +c)`)
  expect(formula(folder, 'build')).toMatchObject({ status: 0, stdout: '' })
  expect(run()).toBe('true false true 27')
})
