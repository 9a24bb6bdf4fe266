import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { formula, projectOn, VEC } from '../native/support.js'
import { runs } from '../support/property.js'
import { MARK, node, ROOT } from '../support/run.js'
import { toolchain } from '../toolchains/index.js'
import { tsconfig } from '../types/workspace.js'

const fixture = (name) => readFileSync(join(ROOT, 'test/rewrites/fixtures', name), 'utf8')

async function projectOf(files, { version = '7.1', options = {} } = {}) {
  const folder = await projectOn(version, {
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], outDir: 'out', plugins: [] }),
    'formula.config.json': JSON.stringify({ strict: 'always', pitfalls: 'error', ...options }),
    'print.js': "console.log(JSON.stringify(await import('./out/main.js')))",
    ...files,
  })
  const { tsc } = await toolchain(version)
  const printed = ({ status, stdout }) => {
    expect([status, stdout]).toEqual([0, ''])
    return JSON.parse(node(join(folder, 'print.js')))
  }
  return {
    read: (name = 'main.ts') => readFileSync(join(folder, name), 'utf8'),
    run: (...args) => formula(folder, ...args),
    byTsc: () => printed(tsc(folder)),
    byFormula: () => printed(formula(folder, 'build')),
  }
}

test('adopt writes operators, counts what it leaves, and has nothing to do a second time', async () => {
  const { read, run, byTsc, byFormula } = await projectOf({ 'main.ts': fixture('before.ts') })
  const before = byTsc()
  expect(run('adopt').status).toBe(2)
  expect(run('adopt', '--dry-run').stdout).toContain('+export const payment = rate /')
  expect(read()).toBe(fixture('before.ts'))

  const { status, stdout } = run('adopt', '--yes')
  expect([status, read()]).toEqual([0, fixture('adopted.ts')])
  expect(stdout).toContain('23 of 28 calls can be operators.')
  expect(stdout).toMatch(/2 for a change in place\n(?: {2}1 for .*\n){3}/)
  expect(byFormula()).toEqual(before)
  expect(run('adopt', '--yes').stdout).toContain('Nothing to change.')
})

test('eject writes calls that plain tsc takes, and lists the set-up', async () => {
  const files = { 'main.ts': fixture('marked.ts'), 'vec.ts': VEC.replace(/^.*overloading.*\n/, '') }
  const { read, run, byTsc, byFormula } = await projectOf(files)
  const before = byFormula()
  const { status, stdout } = run('eject', '--yes')
  expect(status, stdout).toBe(0)
  expect(stdout).toMatch(/to remove:\n {2}formula\.config\.json/)
  for (const line of [
    'total = total.plus(next().times(2)) // A comment.',
    'v.multiplyScalar(2)\n',
    'new Decimal(1).minus(total), total.plus(1).toFixed(), total.neg().gte(3)',
    '  total\n  .plus(next().times(3)) // The fee.\n  .minus(1)',
    'v.clone().add(v).multiplyScalar(2).sub(v)',
    "(_, { net }) => net.times(1.2), ['net'])",
  ]) {
    expect(read()).toContain(line)
  }
  expect(read()).not.toMatch(/overloading|presets\/decimal/)
  expect(byTsc()).toEqual(before)
  expect(run('eject', '--yes').stdout).toContain('Nothing to change.')
})

test('each leaves a file that it cannot vouch for, and names the place', async () => {
  const head = "import { Decimal } from 'decimal.js'\n"
  const files = {
    'main.ts': `\uFEFF${head}export const a = new Decimal(1).plus(2)\n`.replaceAll('\n', '\r\n'),
    'text.ts': `${head}export const f = (a: Decimal) => a.plus(1) < a\n`,
    'same.ts': `${head}export const f = (a: Decimal) => a.plus(1) === a\n`,
    'twin.ts': `${head}export function f(a: Decimal) {\n  return a.neg() != a\n}\nexport const g = (a: Decimal) => a.neg()\n`,
    'loose.ts': `${head}export function f(n: any) {\n  return n * 2\n}\nexport const a = Decimal(1).neg()\n`,
    'vague.ts': `${MARK}\nexport const f = (a: any) => a * 2\n`,
  }
  const { read, run } = await projectOf(files, { version: '6' })
  const adopted = run('adopt', '--yes').stdout
  expect(adopted).toContain(
    "text.ts:2:44: This file stays as it is: the directive could change this '<'",
  )
  expect(adopted).toMatch(/same\.ts:\d+:\d+: This file stays as it is: .*compared-by-identity/)
  expect(adopted).toContain('twin.ts:3:18: This function keeps its calls')
  expect(read('twin.ts')).toMatch(/a\.neg\(\) != a[^]*=> -a/)
  expect(read()).toMatch(/^\uFEFF'use operator overloading'\r\n(?:.*\r\n){3}.*\(1\) \+ 2\r\n$/)

  expect(read('loose.ts')).toMatch(
    /\{\n {2}'use native operators'\n {2}return n \* 2[^]*= -Decimal/,
  )

  const { status, stdout } = run('eject', '--yes')
  expect(stdout).toContain(
    "vague.ts:2:32: This file stays as it is: the left operand is typed 'any'.",
  )
  expect(status).toBe(1)
  expect(read()).toContain('new Decimal(1).plus(2)\r\n')
  // The file that stays marked may lean on this import.
  expect(read('loose.ts')).toBe(
    files['loose.ts'].replace(head, `${head}import 'unplugin-formula/presets/decimal'\n`),
  )
  for (const name of ['text.ts', 'same.ts', 'vague.ts']) expect(read(name)).toBe(files[name])
})

test('the functions and chains of TSL, TensorFlow.js and Temporal go there and back', async () => {
  const main = `import * as tf from '@tensorflow/tfjs-core'
import { Temporal } from 'temporal-polyfill'
import { mul, uv } from 'three/tsl'

export const shade = () => mul(2, uv().x).add(uv().y.negate())
export const loss = (a: tf.Tensor, b: tf.Tensor) => tf.div(tf.sub(a, b), 2)
export const due = (day: Temporal.PlainDate, wait: Temporal.Duration) => day.add(wait).since(day)
`
  const { read, run } = await projectOf({ 'main.ts': main })
  run('adopt', '--yes')
  for (const text of ['{ uv }', '2 * uv().x + -uv().y', '(a - b) / 2'])
    expect(read()).toContain(text)
  expect(run('eject', '--yes').status).toBe(0)
  expect(read()).toBe(main.replace('mul, uv', 'uv, mul'))
})

test('eject keeps the results where an operator is more than one call', async () => {
  const { read, run, byTsc, byFormula } = await projectOf({ 'main.ts': fixture('libraries.ts') })
  const before = byFormula()
  expect(before.totals).toEqual(['5', '6', '3', '33', '6'])
  const { status, stdout } = run('eject', '--yes')
  expect(status, stdout).toBe(0)
  for (const text of [
    'lamports.muln(3).divn(7).add(new BN(many))',
    'new Fraction(1).sub(third.mul(2))',
    'const target = next()\ntarget.total = target.total.plus(10)',
  ]) {
    expect(read()).toContain(text)
  }
  expect(byTsc()).toEqual(before)
})

test('mathjs goes there and back', async () => {
  const main = `import { add, complex, divide, fraction, matrix, multiply, pow, smaller, subtract, unit } from 'mathjs'
const [m, z, f, u] = [matrix([[1, 2], [3, 4]]), complex(1, 2), fraction(1, 3), unit('2 m')]
export const all = [add(multiply(m, m), m), subtract(z, z), add(f, f), add(u, u), divide(u, 2), pow(m, 2), smaller(f, 1)].map(String)
`
  const typed = `${MARK}\nimport { bignumber, complex, fraction, matrix, unit } from 'mathjs'
import 'unplugin-formula/presets/mathjs'
const [m, z, f, u, b] = [matrix([[1, 2], [3, 4]]), complex(1, 2), fraction(1, 3), unit('2 m'), bignumber(2)]
const [truth, size]: [boolean, number] = [f < 1, (m ** 2 - 2 * m).size()[0]!]
export const own = [truth, size, (z * z / 2).re, (1 - f * f).toFraction(), (u * 3 / 2).toNumber('cm'), (b ** 2 + 1).toFixed(1)]
`
  const { read, run, byTsc, byFormula } = await projectOf({
    'main.ts': `${main}export * from './typed.js'`,
    'typed.ts': typed,
  })
  const before = byFormula()
  const adopted = run('adopt', '--yes')
  expect(read(), adopted.stdout).toContain('[m * m + m, z - z, f + f, u + u, u / 2, m ** 2, f < 1]')
  expect(byFormula()).toEqual(before)
  const { status, stdout } = run('eject', '--yes')
  expect(status, stdout).toBe(0)
  expect(byTsc()).toEqual(before)
})

const oneOf = (words) => fc.constantFrom(...words.split(' '))
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''))

function chains(name, methods, negation) {
  const plain = oneOf('2 k -k 0.5 k+1 note(3) (k>1?2:3)')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(`${name}A`, `${name}B`, `note(${name}A)`, `new ${name}(7)`),
      joined(
        tie('value'),
        fc.constantFrom('.', '\n  .', ' /* c */ .'),
        oneOf(methods),
        '(',
        fc.oneof(tie('value'), plain, fc.constant("'1.5'")),
        ')',
      ),
      joined(tie('value'), `.${negation}()`),
      joined(tie('value'), '.pow(2)'),
    ),
  }))
  return fc.oneof(
    value,
    joined(value, '.', oneOf('lt gte eq'), '(', value, ')'),
    joined(value, '.toFixed(3)'),
  )
}

const { integer, ratio } = fc.letrec((tie) => ({
  integer: fc.oneof(
    { maxDepth: 4 },
    oneOf('bnA bnB note(bnA)'),
    joined(tie('integer'), '.', oneOf('add sub mul div mod xor'), '(', tie('integer'), ')'),
    joined(tie('integer'), '.', oneOf('addn(7) subn(9) muln(0) divn(3) shln(2) muln(k/8) neg()')),
  ),
  ratio: fc.oneof(
    { maxDepth: 4 },
    oneOf('third note(third)'),
    joined(tie('ratio'), '.', oneOf('add sub mul div mod'), '(', tie('ratio'), ')'),
    joined(tie('ratio'), '.', oneOf("add(k) div(0.3) sub('2/7') pow(2) neg()")),
  ),
}))

const { vector } = fc.letrec((tie) => ({
  vector: fc.oneof({ maxDepth: 3 }, oneOf('u w note(u)'), tie('fresh')),
  fresh: fc.oneof(
    { maxDepth: 3 },
    joined(tie('vector'), '.clone()'),
    joined(tie('fresh'), '.', oneOf('add sub multiply'), '(', tie('vector'), ')'),
    joined(
      tie('fresh'),
      '.',
      oneOf('multiplyScalar divideScalar addScalar'),
      '(',
      oneOf('3 k grow(u)'),
      ')',
    ),
  ),
}))

test('random chains give the same before, after adopt and after eject', async () => {
  const arbitraries = [
    chains('Decimal', 'plus sub mul dividedBy mod', 'neg'),
    chains('Big', 'add minus times div', 'neg'),
    chains('BigNumber', 'plus minus multipliedBy div', 'negated'),
    vector,
    integer,
    ratio,
  ]
  const programs = (
    await Promise.all(arbitraries.map((arbitrary) => fc.sample(arbitrary, runs(60))))
  ).flat()
  const main = `import Big from 'big.js'
import { BigNumber } from 'bignumber.js'
import BN from 'bn.js'
import { Decimal } from 'decimal.js'
import Fraction from 'fraction.js'
import { Vector3 } from 'three'
const Rough = Decimal.clone({ precision: 4 })
const [DecimalA, DecimalB, BigA, BigB] = [new Decimal('1.1'), new Rough(3), Big('0.7'), Big(-3)]
const [BigNumberA, BigNumberB] = [new BigNumber('2.5'), new BigNumber(9)]
const [u, w, k] = [new Vector3(1, 2, 3), new Vector3(0.1, 5, -7), Number(4)]
const [bnA, bnB, third] = [new BN('123456789012'), new BN(-7), new Fraction(1, 3)]
export const log: string[] = []
const show = (value: unknown) => JSON.stringify(value, (_, one) => (typeof one === 'bigint' ? String(one) : one))
const note = <T>(value: T) => (log.push(show(value)), value)
const grow = (v: Vector3) => ++v.x
function attempt(run: () => unknown) {
  try { return show(run()) } catch (error) { return String(error) }
}
export const results = [
${programs.map((text) => `  attempt(() => ${text}),`).join('\n')}
]
`
  const { read, run, byTsc, byFormula } = await projectOf(
    { 'main.ts': main },
    { options: { equality: 'strict' } },
  )
  const before = byTsc()
  const { stdout } = run('adopt', '--yes')
  const [, converted, total] = /(\d+) of (\d+) calls/.exec(stdout)
  expect(converted / total, stdout.slice(-900)).toBeGreaterThan(0.9)
  expect(byFormula()).toEqual(before)
  const ejected = run('eject', '--yes')
  expect(ejected.status, ejected.stdout.slice(-900)).toBe(0)
  expect(read()).not.toContain('unplugin-formula')
  expect(byTsc()).toEqual(before)
})

test('a standalone function runs from its text when typed, dispatched and ejected', async () => {
  const main = (formula) => `${MARK}
import 'unplugin-formula/presets/decimal'
import { Decimal } from 'decimal.js'
import { Vec } from './vec.js'
function work(v: Vec, d: Decimal) {
  'use standalone'
  return [(v + v * 2).x, (${formula}).toFixed()]
}
export const result = new Function(\`return \${work}\`)()(new Vec(1, 2), new Decimal(5))
`
  const files = { 'main.ts': main('1 - d'), 'vec.ts': VEC.replace(/^.*overloading.*\n/, '') }
  const typed = await projectOf(files, { options: { optimize: 'types' } })
  expect(typed.byFormula()).toEqual({ result: [3, '-4'] })
  // `new Decimal(1).minus(d)` would name the import.
  const { status, stdout } = typed.run('eject', '--yes')
  expect([status, typed.read()]).toEqual([1, main('1 - d')])
  expect(stdout).toMatch(/main\.ts:7:29: .*outside its 'use standalone' function/)

  const { run, byTsc, byFormula } = await projectOf({ ...files, 'main.ts': main('d - 1') })
  expect(byFormula()).toEqual({ result: [3, '4'] })
  expect(run('eject', '--yes').status).toBe(0)
  expect(byTsc()).toEqual({ result: [3, '4'] })

  const rounded = await projectOf({ ...files, 'main.ts': main('d * (1 - 0.07)') })
  expect(rounded.run('check').stdout).toMatch(/main\.ts\(7,.*\[rounded-as-float\]/)
})
