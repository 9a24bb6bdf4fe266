import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { formula } from '../native/support.js'
import { packedProject } from '../support/pack.js'
import { MARK, ROOT } from '../support/run.js'
import { bundled, dispatches, typedProject } from './support.js'

const DECIMAL = `import { Decimal } from 'decimal.js'; import 'unplugin-formula/presets/decimal';`
const THREE = `import { Mesh, Vector3 } from 'three'; import 'unplugin-formula/presets/three';`
const VEC = `export class Vec {
  constructor(readonly x: number) {}
  [Symbol.for('+')](other: Vec) { return new Vec(this.x + other.x) }
  [Symbol.for('r*')](k: number) { return new Vec(k * this.x) }
}`

/** Builds a project both ways. Both must print `expected`. Gives the typed code. */
async function prints(expected, files, settings?) {
  const folder = await typedProject(
    typeof files === 'string' ? { 'src/main.ts': MARK + files } : files,
    settings,
  )
  const typed = await bundled(folder)
  expect((await bundled(folder, { optimize: 'speed' })).run()).toBe(expected)
  expect(typed.run()).toBe(expected)
  return { folder, code: typed.code }
}

describe.each(['5.9', '6', '7.1'])('on TypeScript %s', (version) => {
  test('what types do not decide is dispatched, and listed with the reason', async () => {
    const { folder, code } = await prints(
      '6 4 4 4 2 4 3',
      `${DECIMAL} import { defer } from 'unplugin-formula/operators'
      const row: any = { count: 3, price: new Decimal(2) }, two = new Decimal(2)
      const byAny = two * row.count
      const doubled = row.price * 2
      const generic = <T extends Decimal>(a: T) => a + a
      const mixed = (a: Decimal | number) => a * 2
      const shy = { [Symbol.for('*')]: (n: number): number | typeof defer => n }
      const declined = shy * 2
      const next = doubled + 0
      const plain = <T extends number>(a: T) => a + 1
      console.log([byAny, doubled, generic(two), mixed(two), declined, next, plain(2)].join(' '))`,
      { version },
    )
    expect(dispatches(folder)).toEqual([
      "3: the right operand is typed 'any'",
      "4: the left operand is typed 'any'",
      "5: 'T' is a type parameter",
      "6: the members of 'number | Decimal' take different methods",
      expect.stringMatching(/^8: the '\*' method of .* may decline$/),
      "9: the left operand is typed 'any'",
    ])
    expect(code).toContain('unplugin-formula/presets/decimal')
  })

  test('a function that an import cycle calls early has its keys', async () => {
    const files = {
      'src/vec.ts': VEC,
      'src/early.ts': `import { Vec } from './vec.js'; import { twice } from './main.js'
        export const early = twice(new Vec(2)).x`,
      'src/main.ts': `${MARK}import { Vec } from './vec.js'; import { early } from './early.js'
        import { apart } from './apart.js'
        export function twice(v: Vec, more = 0 * v) { return v + v + more }
        console.log(early, apart(new Vec(1)).x)`,
      'src/apart.ts': `${MARK}import { Vec } from './vec.js'
        export function apart(v: Vec) { return v + new Vec(2) }`,
    }
    const { folder } = await prints('4 3', files, { version })
    expect(formula(folder, 'show', 'src/apart.ts').stdout).toMatch(/^const _op_addKey = Symbol/)
  })
})

test("a subclass's own operator runs where the type names its base", async () => {
  const { folder } = await prints(
    '99 7',
    `${THREE} import { add, addAssign } from 'unplugin-formula/operators'
    class Odd extends Vector3 { [add](_: any): any { return new Vector3(99, 0, 0) } }
    class Base { n = 1; [add](other: Base) { return other } }
    class Keen extends Base { [addAssign](_: Base) { this.n = 7; return this } }
    const v: Vector3 = new Odd()
    let base: Base = new Keen()
    base += new Base()
    console.log((v + v).x, base.n)`,
  )
  expect(dispatches(folder)).toEqual([
    "7: a subtype of 'Base' may have a '+=' method",
    "8: the project gives 'Vector3', or a subclass, operators of its own",
  ])
})

test('an operator that `overload` replaces in another file is not the preset’s', async () => {
  const { code } = await prints('42 6', {
    'src/replace.ts': `${DECIMAL} import { overload } from 'unplugin-formula/operators'
      overload(Decimal, { '+': () => new Decimal(42) })`,
    'src/main.ts': `${MARK} import { Decimal } from 'decimal.js'; import './replace.js'
      const two = new Decimal(2)
      console.log(String(two + two), String(two * 3))`,
  })
  expect(code).toContain('two.times(3)')
})

test.each([
  ['an interface', 'interface Sum { [add](other: any): any }; const f = (a: Sum) => a + a'],
  ['a key by hand', 'const f = (a: Decimal) => a[add](a)'],
])('a preset stays where %s reaches its methods', (_, declaration) =>
  prints(
    '4',
    `${DECIMAL} import { add } from 'unplugin-formula/operators'
    ${declaration}
    console.log(String(f(new Decimal(2))))`,
  ),
)

test('another instance of mathjs keeps its own functions', () =>
  prints(
    '0.333',
    `import { all, create } from 'mathjs'
    import { overloadMathjs } from 'unplugin-formula/presets/mathjs'
    const math = create(all, { precision: 3 })
    overloadMathjs(math)
    console.log(String(math.bignumber(1) / math.bignumber(3)))`,
  ))

test('a read-only target changes in place, whatever its type says', async () => {
  const { code } = await prints(
    '3 3 5',
    `${THREE}
    const mesh = new Mesh(), step = new Vector3(1, 0, 0), fixed = new Vector3(4, 0, 0)
    const loose: { position: Vector3 } = mesh, frozen: Readonly<Vector3> = step
    mesh.position += frozen * 2
    loose.position += step
    fixed += step
    console.log(mesh.position.x, loose.position.x, fixed.x)`,
  )
  expect(code).not.toContain('unplugin-formula')
})

test('equality and `!` take an element that is missing', () =>
  prints(
    'false true true',
    `${DECIMAL}
    const none: Decimal[] = [], flags: { [Symbol.iterator]?: never; n: 1 }[] = []
    console.log(none[0] === new Decimal(1), new Decimal(1) != none[0], !flags[0])`,
    { options: { equality: 'both' } },
  ))

test('the nodes of a compiled graph are typed, and its own code is left alone', async () => {
  const { code } = await prints(
    '11.9',
    `${DECIMAL} import { createGraph } from 'unplugin-formula/graph'
    export const bill = createGraph<{ net: Decimal }>()
      .define('tax', ({ net }) => net * 0.19)
      .define('total', ({ net }, { tax }) => net + tax)
    console.log(String(bill.get('total', { net: new Decimal(10) })))`,
  )
  expect(code).not.toMatch(/_op_|presets/)
})

test('JavaScript is trusted only where it is checked', async () => {
  const helper = `${MARK}\nexport function twice(v = 0) { return v + v }`
  const { folder } = await prints(
    '4 4',
    {
      'src/loose.js': helper,
      'src/held.js': `// @ts-check\n${helper}`,
      'src/main.ts': `${DECIMAL} import { twice } from './loose.js'; import * as held from './held.js'
        console.log(String(twice(new Decimal(2) as any)), held.twice(2))`,
    },
    { compilerOptions: { allowJs: true } },
  )
  expect(dispatches(folder, 'src/loose.js')).toEqual(['2: TypeScript does not check this file'])
  expect(dispatches(folder, 'src/held.js')).toEqual([])
})

test.each([
  ['ahead of', "import { twice } from '../loose.js'; import './set-up.js'"],
  [
    'behind',
    "import './set-up.js'; import 'unplugin-formula/presets/decimal'; import { twice } from '../loose.js'",
  ],
])('a marked file that the tsconfig lacks, %s the import, still has the preset', (_, imports) =>
  prints('4', {
    'loose.js': `${MARK}export const twice = (v) => v + v`,
    'src/set-up.ts': DECIMAL,
    'src/main.ts': `${imports}; import { Decimal } from 'decimal.js'
      console.log(String(twice(new Decimal(2))))`,
  }),
)

test('a CommonJS file that would lose its preset stops the build', async () => {
  const folder = await typedProject({
    'loose.cjs': `${MARK}module.exports = (v) => v + v`,
    'src/main.ts': `${DECIMAL} import twice from '../loose.cjs'; console.log(twice(new Decimal(2)))`,
  })
  await expect(bundled(folder)).rejects.toThrow(/loose\.cjs dispatches.*\[preset-dropped\]/)
})

test('a namespace, a byte-order mark, CRLF and a prologue move nothing', () =>
  prints(
    '5',
    {
      'src/vec.ts': VEC.replaceAll("for('", "for('oo/"),
      'src/main.ts': `\uFEFF// é😀\r\n'use strict'\r\n'use operator overloading'\r\n'use other'\r\nimport { Vec } from './vec.js'\r\nconst f = () => {\r\nreturn 2 *\r\nnew Vec(1) + new Vec(3) }\r\nconsole.log(f().x)`,
    },
    { options: { symbolsNamespace: 'oo' } },
  ))

test('a type error is dispatched, with all that it leads to', async () => {
  const { folder } = await prints('6', {
    'src/main.ts': `${MARK} class Bare { x = 1 }
      Object.assign(Bare.prototype, { [Symbol.for('*')]: (n: number) => ({ [Symbol.for('+')]: (m: number) => n * m }) })
      console.log(new Bare() * 2 + 3)`,
  })
  expect(dispatches(folder)).toEqual([
    "3: no method takes 'Bare' and 'number'",
    '3: the left operand has a type error',
  ])
})

test('without a tsconfig or TypeScript, the error says what is missing', () => {
  const files = { 'main.ts': `${MARK}export const f = (a: number) => a + a` }
  const show = (more) =>
    formula(packedProject({ ...files, ...more }), 'show', 'main.ts', '--optimize', 'types')
  expect(show({})).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no tsconfig\.json.*\[types-unavailable\]/),
  })
  expect(show({ 'tsconfig.json': '{}' }).stderr).toMatch(
    /TypeScript is not installed.*\[types-unavailable\]/,
  )
})

test('a false type does what the manual says', async () => {
  const folder = await typedProject({
    'src/main.ts': `${MARK}${DECIMAL} ${THREE}
      const lie = <T>(value: unknown) => value as T
      const attempt = (run: () => unknown) => { try { return String(run()) } catch { return 'throws' } }
      const [nine, ten] = [new Decimal(9), new Decimal(10)]
      console.log([
        () => lie<number>(nine) + lie<number>(ten),
        () => lie<number>(nine) < lie<number>(ten),
        () => lie<Decimal>(9) + ten,
        () => nine + lie<Decimal>('10'),
        () => nine * lie<Decimal>('10'),
        () => (new Vector3(1, 2, 3) + lie<Vector3>(1)).x,
      ].map(attempt).join(' '))`,
  })
  expect((await bundled(folder, { optimize: 'speed' })).run()).toBe('19 true 19 throws throws 2')
  expect((await bundled(folder)).run()).toBe('910 false throws 19 90 NaN')
})

test("the README's formula is shipped as it says", async () => {
  const sample = (name) =>
    readFileSync(join(ROOT, 'README.md'), 'utf8').split(`// ${name}\n`)[1].split('```')[0]
  const folder = await typedProject({ 'src/total.ts': sample('total.ts') })
  expect(formula(folder, 'build').status).toBe(0)
  const shipped = readFileSync(join(folder, 'out/total.js'), 'utf8')
  expect(shipped.trim()).toBe(`${sample('total.js').trim()};`)
})

test('values that convert to a number are compared as they are, with no error', async () => {
  const { folder, code } = await prints(
    'true 2',
    `class Moment { constructor(readonly time: number) {} valueOf() { return this.time } }
    console.log(new Moment(1) < new Moment(2), +new Moment(2))`,
  )
  expect(code).not.toContain('_op_')
  expect(formula(folder, 'check').status).toBe(0)
})

test('a built library keeps no import of /compiled', async () => {
  const folder = await typedProject(
    { 'src/main.ts': `${MARK}import 'unplugin-formula/compiled'\nexport const two = 1 + 1` },
    { compilerOptions: { declaration: true }, options: { optimize: 'speed' } },
  )
  expect(formula(folder, 'build').status).toBe(0)
  for (const name of ['main.js', 'main.d.ts']) {
    expect(readFileSync(join(folder, 'out', name), 'utf8')).not.toContain('unplugin-formula')
  }
})

test('a method that takes a literal type is resolved', async () => {
  const { folder } = await prints(
    '9',
    `const x = { [Symbol.for('**')]: (_: 2) => 9 }
    console.log(x ** 2)`,
  )
  expect(dispatches(folder)).toEqual([])
})

test('a numeric string beside a decimal throws, and other text is joined', async () => {
  const { folder } = await prints(
    'TypeError TypeError 100 EUR Ann: 100',
    `${DECIMAL} const total = new Decimal(100), row = { fee: '5', name: 'Ann' }
    const attempt = (action: () => string) => { try { return action() } catch (error) { return (error as Error).name } }
    console.log([attempt(() => total + row.fee), attempt(() => row.fee + total), total + ' EUR', row.name + ': ' + total].join(' '))`,
  )
  expect(dispatches(folder)).toEqual(['3: the string on its left may be numeric'])
})

test('an object with operators is not compared by its valueOf', async () => {
  await prints(
    'TypeError',
    `const metres = { valueOf: () => 1, [Symbol.for('+')]: () => 0 }
    try { console.log(metres < metres) } catch (error) { console.log((error as Error).name) }`,
    { options: { strict: 'auto' } },
  )
})
