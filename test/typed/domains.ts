/**
 * What typed random programs are made of. `types` gives, for each type, its annotation and an
 * expression of a seed `n`. `formulas` are `[result, left, operators, right]`, with no `left` for a
 * unary operator, and `assignments` are `[target, operators, right]`. `setUp` declares `show`, which
 * makes a value comparable to the bit, and `disturb`, which changes one in place if it can.
 */
const ORDERINGS = '< <= > >='
const EQUALITIES = '== != === !=='
const sides = (type, operators, other = 'number') => [
  [type, type, operators, type],
  [type, type, operators, other],
  [type, other, operators, type],
]
const IMMUTABLE = 'const disturb = (_: unknown) => {}'

const own = {
  setUp: `import { add, addAssign, contains, multiply, overload, type Operators } from 'unplugin-formula/operators'
    const SUBTRACT = Symbol.for('-')
    const said = <T>(what: string, result: T) => (log.push(what), result)
    const size = (b: Pair | number): number => (typeof b === 'number' ? b : b.x)
    class Pair {
      x: number
      constructor(x: number) { this.x = x }
      [add](b: Pair | number) { return said('+', new Pair(this.x + size(b))) }
      [SUBTRACT](b: Pair) { b.x += 0.5; return said('-', new Pair(this.x - b.x)) }
      [multiply](k: number) { return said('*', new Pair(this.x * k)) }
      [Symbol.for('r*')](k: number) { return said('r*', new Pair(k * this.x + 1)) }
      [addAssign](b: Pair): Pair { this.x += b.x; return said('+=', this.x > 40 ? new Pair(1) : this) }
      [Symbol.for('minus')]() { return said('minus', new Pair(-this.x)) }
      [Symbol.for('plus')]() { return said('plus', this.x) }
      [Symbol.for('++')]() { return said('++', new Pair(this.x + 1)) }
      [Symbol.for('<')](b: Pair | number) { return said('<', this.x < size(b)) }
      [Symbol.for('>')](b: Pair | number) { return said('>', this.x > size(b)) }
      [Symbol.for('==')](b: Pair) { return said('==', this.x === b.x) }
      [Symbol.for('!')]() { return said('!', this.x < 0) }
      [contains](k: number) { return said('in', this.x > k) }
    }
    class Plain {
      y: number
      constructor(y: number) { this.y = y }
    }
    const table = {
      '+': (a: Plain, b: Plain) => said('plain +', new Plain(a.y + b.y)),
      'r-': (b: Plain, a: number) => said('plain r-', new Plain(a - b.y)),
    }
    overload(Plain, table)
    interface Plain extends Operators<typeof table> {}
    const show = (value: any) => value.x ?? value.y
    const disturb = (value: any) => { value.x &&= Number(value.x) * 1.5 }`,
  types: { Pair: ['Pair', 'new Pair(n)'], Plain: ['Plain', 'new Plain(n)'] },
  formulas: [
    ['Pair', 'Pair', '+ -', 'Pair'],
    ['Pair', 'Pair', '+ *', 'number'],
    ['Pair', 'number', '*', 'Pair'],
    ['Pair', '', '-', 'Pair'],
    ['number', '', '+', 'Pair'],
    ['boolean', 'Pair', '< > == != === !==', 'Pair'],
    ['boolean', 'number', '< > in', 'Pair'],
    ['boolean', '', '!', 'Pair'],
    ['Plain', 'Plain', '+', 'Plain'],
    ['Plain', 'number', '-', 'Plain'],
  ],
  assignments: [
    ['Pair', '+ -', 'Pair'],
    ['Pair', '*', 'number'],
    ['Pair', '++'],
    ['Plain', '+', 'Plain'],
  ],
  inPlace: [['Pair', '+', 'Pair']],
}

const numbers = (preset, imports, make) => ({
  preset,
  setUp: `${imports}\nconst show = (value: any) => [value.s, value.e, String(value)]\n${IMMUTABLE}`,
  types: { N: ['N', make] },
  formulas: [
    ...sides('N', '+ - * / %'),
    ...sides('N', '+ *', 'bigint'),
    ['N', 'N', '**', 'bigint'],
    ['N', '', '- +', 'N'],
    ['string', 'N', '+', 'string'],
    ['boolean', 'N', `${ORDERINGS} ${EQUALITIES}`, 'N'],
    ['boolean', 'N', ORDERINGS, 'number'],
    ['boolean', 'number', ORDERINGS, 'N'],
  ],
  assignments: [
    ['N', '+ - * /', 'N'],
    ['N', '+ - * /', 'number'],
    ['N', '++ --'],
  ],
})

const MADE = 'fromArray([n, 1 / n, -n / 3, 0.7, n / 7, 2, 0.1, 0, 3, -1, n, 0, 1, 2, 3, 1])'
const threeTypes = (names) =>
  Object.fromEntries(
    names.map((name) => [
      name,
      [name, `new ${name}().${MADE}${name === 'Quaternion' ? '.normalize()' : ''}`],
    ]),
  )
const three = (componentwise, others, formulas, extra = '') => {
  const assignments = [...componentwise, ...others].flatMap((name) => [
    [name, name === 'Quaternion' ? '+ - *' : '+ - * /', name],
    [name, '+ - * /', 'number'],
  ])
  return {
    preset: 'three',
    setUp: `import { ${[...componentwise, ...others]} } from 'three'
      const show = (value: any) => [value.constructor.name, ...value.toArray()]
      const disturb = (value: any) => value.fromArray(value.toArray().map((x: number) => x * 1.1))
      ${extra}`,
    types: threeTypes([...componentwise, ...others]),
    formulas: [
      ...[...componentwise, ...others].flatMap((name) => [
        ...sides(name, name === 'Quaternion' ? '+ - *' : '+ - * /'),
        [name, '', '- +', name],
        ['boolean', name, EQUALITIES, name],
      ]),
      ...formulas,
    ],
    assignments,
    inPlace: assignments,
  }
}

const subclassed = three(
  ['Vector3'],
  [],
  [],
  `class Traced extends Vector3 {
    override add(v: Vector3) { log.push('add'); return super.add(v) }
    override clone() { log.push('clone'); return super.clone() }
  }`,
)
subclassed.types.Vector3[1] = `new (n > 3 ? Traced : Vector3)().${MADE}`

export const DOMAINS = {
  own,
  decimal: numbers(
    'decimal',
    "import { Decimal as N } from 'decimal.js'\nconst Coarse = N.clone({ precision: 3 })",
    'new (n > 3 ? Coarse : N)(n)',
  ),
  big: numbers('big', "import N from 'big.js'", 'new N(n)'),
  bignumber: numbers('bignumber', "import { BigNumber as N } from 'bignumber.js'", 'new N(n)'),
  vectors: three(['Vector3'], [], []),
  subclassed,
  three: three(
    ['Vector2', 'Vector3', 'Vector4', 'Color'],
    ['Quaternion', 'Matrix3', 'Matrix4'],
    [
      ...['Quaternion', 'Matrix3', 'Matrix4'].map((name) => ['Vector3', name, '*', 'Vector3']),
      ['Vector2', 'Matrix3', '*', 'Vector2'],
      ['Vector4', 'Matrix4', '*', 'Vector4'],
      ['Vector3', 'Vector3', '*', 'Matrix3'],
      ['Vector4', 'Vector4', '*', 'Matrix4'],
    ],
  ),
  temporal: {
    preset: 'temporal',
    before: "import 'temporal-polyfill/global'",
    lib: ['esnext'],
    setUp: `const show = String\n${IMMUTABLE}`,
    types: {
      Day: ['Temporal.PlainDate', "Temporal.PlainDate.from('2024-01-30').add({ days: n | 0 })"],
      Span: ['Temporal.Duration', 'Temporal.Duration.from({ days: n | 0 })'],
    },
    formulas: [
      ['Day', 'Day', '+ -', 'Span'],
      ['Day', 'Span', '+', 'Day'],
      ['Span', 'Day', '-', 'Day'],
      ['Span', 'Span', '+ -', 'Span'],
      ['Span', '', '- +', 'Span'],
      ...['Day', 'Span'].map((name) => ['boolean', name, `${ORDERINGS} ${EQUALITIES}`, name]),
    ],
    assignments: ['Day', 'Span'].map((name) => [name, '+ -', 'Span']),
  },
  mathjs: {
    preset: 'mathjs',
    setUp: `import { bignumber, complex, matrix, unit } from 'mathjs'
      import type { BigNumber, Complex, Matrix, Unit } from 'mathjs'
      const show = JSON.stringify\n${IMMUTABLE}`,
    types: {
      Exact: ['BigNumber', 'bignumber(n)'],
      Complex: ['Complex', 'complex(n, 1)'],
      Length: ['Unit', "unit(n, 'm')"],
      Matrix: ['Matrix', 'matrix([[n, 1], [2, 3]])'],
    },
    formulas: [
      ['Exact', 'Exact', '+ - * /', 'Exact'],
      ...sides('Complex', '+ - * /'),
      ...sides('Matrix', '+ - *'),
      ['Length', 'Length', '+ -', 'Length'],
      ['Length', 'number', '*', 'Length'],
      ...['Exact', 'Complex', 'Length', 'Matrix'].flatMap((name) => [
        [name, '', '- +', name],
        ['boolean', name, EQUALITIES, name],
      ]),
      ['boolean', 'Length', ORDERINGS, 'Length'],
    ],
    assignments: [
      ['Complex', '+ *', 'Complex'],
      ['Length', '/', 'number'],
      ['Exact', '++ --'],
    ],
  },
  tfjs: {
    preset: 'tfjs',
    setUp: `import '@tensorflow/tfjs-backend-cpu'
      import { tensor, type Tensor } from '@tensorflow/tfjs-core'
      const show = (value: any) => [value.dtype, ...value.dataSync()]\n${IMMUTABLE}`,
    types: { Tensor: ['Tensor', 'tensor([n, -1 / n])'] },
    formulas: [...sides('Tensor', `+ - * / % ** ${ORDERINGS}`), ['Tensor', '', '- +', 'Tensor']],
    assignments: [['Tensor', '+ - * /', 'Tensor']],
  },
  tsl: {
    preset: 'tsl',
    setUp: `import { float } from 'three/tsl'
      import type { Node } from 'three/webgpu'
      const show = (node: any, depth = 0): unknown => depth > 5 ? '…' : [node.constructor.name,
        node.op, node.method, node.value, ...[...node.getChildren()].map((one) => show(one, depth + 1))]
      ${IMMUTABLE}`,
    types: { Float: ["Node<'float'>", 'float(n)'], Bool: ["Node<'bool'>", 'float(n).lessThan(3)'] },
    formulas: [
      ...sides('Float', '+ - * / % **'),
      ['Float', '', '- +', 'Float'],
      ['Bool', 'Float', ORDERINGS, 'Float'],
      ['Bool', 'number', ORDERINGS, 'Float'],
      ['Bool', 'Bool', '& | ^', 'Bool'],
    ],
    assignments: [['Float', '+ - * /', 'Float']],
    // Its setters need the preset.
    keepsPreset: true,
  },
}
