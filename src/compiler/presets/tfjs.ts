import { refusingEquality, rulesFor, type Description, type Rule } from './description.js'

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod', '**': 'pow' }
const ORDERINGS = { '<': 'less', '<=': 'lessEqual', '>': 'greater', '>=': 'greaterEqual' }
const LOGIC = { '&': 'logicalAnd', '|': 'logicalOr', '^': 'logicalXor' }

const takes = ['Tensor', 'number', 'boolean', 'Array']
const IS_MASK = "$a.dtype === 'bool'"
const ARE_MASKS = `${IS_MASK} && (typeof $b === 'boolean' || $b.dtype === 'bool')`

const bothWays = (name: string, key: string, when?: string): Rule[] => [
  { key, takes, when, code: `$.${name}($a, $b)` },
  { key: `r${key}`, takes, when, code: `$.${name}($b, $a)` },
]

export const tfjs: Description = {
  name: 'tfjs',
  modules: ['@tensorflow/tfjs', '@tensorflow/tfjs-core', '@tensorflow/tfjs-node'],
  telltales: ['dataId dtype'],
  chains: true,
  library: '@tensorflow/tfjs-core',
  kinds: { Tensor: '$b instanceof $.Tensor', Array: 'Array.isArray($b)' },
  helpers: {
    ...refusingEquality(
      "'==' gives a boolean, and cannot compare tensors. Use tf.equal(a, b), or '===' for identity.",
    ),
    // `div` rounds down if neither tensor has fractions.
    divide: [
      'left«: $.Tensor», right«: $.Tensor»',
      "if (left.dtype === 'float32' || right.dtype === 'float32') return $.div(left, right);",
      "return $.tidy(() => $.div($.cast(left, 'float32'), right));",
    ],
  },
  classes: {
    Tensor: {
      rules: [
        { key: '/', takes: ['Tensor'], code: '$divide($a, $b)' },
        ...rulesFor(ARITHMETIC, bothWays),
        ...rulesFor(LOGIC, (name, key) => bothWays(name, key, ARE_MASKS)),
        ...rulesFor(ORDERINGS, (name, key) => ({ key, takes, code: `$.${name}($a, $b)` })),
        { key: '==', code: '$refuseEquality($a, $b)' },
        { key: 'minus', code: '$.neg($a)' },
        // `+a` clones: the caller may dispose of a result, so it must never be the operand itself.
        { key: 'plus', code: '$.clone($a)' },
        { key: '~', when: IS_MASK, code: '$.logicalNot($a)' },
      ],
    },
  },
}
