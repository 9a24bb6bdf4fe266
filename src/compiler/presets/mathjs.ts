import {
  createConcatenation,
  equalities,
  rulesFor,
  TEXT_CHECK,
  type Description,
  type Rule,
} from './description.js'

const ARITHMETIC = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'mod',
  '**': 'pow',
}
const ORDERINGS = { '<': 'smaller', '<=': 'smallerEq', '>': 'larger', '>=': 'largerEq' }
const LOGIC = { '&': 'and', '|': 'or', '^': 'xor' }

// Strings, booleans and `null` are left out, although mathjs would read them as numbers.
const SCALARS = ['number', 'bigint', 'BigNumber', 'Complex', 'Fraction']
const WHOLES = ['Matrix', 'Array']
const takes = [...SCALARS, 'Unit', ...WHOLES]

const COMMON: Rule[] = [
  ...rulesFor(ARITHMETIC, (name, key) => [
    { key, takes, code: `$.${name}($a, $b)` },
    { key: `r${key}`, takes, code: `$.${name}($b, $a)` },
  ]),
  createConcatenation(),
  ...rulesFor(ORDERINGS, (name, key) => ({ key, takes, code: `$.${name}($a, $b)` })),
  { key: 'minus', code: '$.unaryMinus($a)' },
  { key: '++', code: '$.add($a, 1)' },
  { key: '--', code: '$.subtract($a, 1)' },
]

const COPY: Rule = { key: 'plus', code: '$a.clone()' }

const SCALAR: Rule[] = [
  ...COMMON,
  ...equalities(SCALARS, '$.equal($a, $b)'),
  ...equalities(WHOLES, '$.deepEqual($a, $b)'),
]

const isMask = (operand: string) => `$.getMatrixDataType(${operand}) === 'boolean'`

export const mathjs: Description = {
  name: 'mathjs',
  modules: ['mathjs'],
  telltales: ['toNumeric equalBase', 're im toPolar', 'storage datatype'],
  library: 'mathjs',
  hasWideResults: true,
  helpers: TEXT_CHECK,
  kinds: {
    ...Object.fromEntries(
      ['BigNumber', 'Complex', 'Fraction', 'Unit', 'Array'].map((kind) => [
        kind,
        `$.typeOf($b) === '${kind}'`,
      ]),
    ),
    Matrix: "$.typeOf($b).endsWith('Matrix')",
  },
  classes: {
    BigNumber: { rules: [...SCALAR, { key: 'plus', code: '$a' }], exact: 'function' },
    Complex: { rules: [...SCALAR, COPY] },
    Fraction: { rules: [...SCALAR, COPY], exact: 'function' },
    Unit: {
      rules: [...COMMON, COPY, ...equalities(['Unit'], '$a.equalBase($b) && $.equal($a, $b)')],
    },
    Matrix: {
      rules: [
        ...COMMON,
        COPY,
        ...equalities([...SCALARS, ...WHOLES], '$.deepEqual($a, $b)'),
        ...rulesFor(LOGIC, (name, key) => ({
          key,
          takes: ['Matrix'],
          when: `${isMask('$a')} && ${isMask('$b')}`,
          code: `$.${name}($a, $b)`,
        })),
        { key: '~', when: isMask('$a'), code: '$.not($a)' },
      ],
    },
  },
}
