import {
  createConcatenation,
  rulesFor,
  TEXT_CHECK,
  type Description,
  type Rule,
} from './description.js'

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod' }
const BITWISE = { '&': 'and', '|': 'or', '^': 'xor' }
const COMPARISONS = { '<': 'lt', '<=': 'lte', '>': 'gt', '>=': 'gte', '==': 'eq', '===': 'eq' }
const SHIFTS = { '<<': 'shln', '>>': 'shrn' }

/**
 * bn.js's shorter methods, such as `addn`, for a number below 2 ** 26. `modn` is left out, since it
 * returns a number.
 */
const FOR_NUMBERS = new Map(
  'add:addn sub:subn mul:muln div:divn lt:ltn lte:lten gt:gtn gte:gten eq:eqn'
    .split(' ')
    .map((pair) => pair.split(':') as [string, string]),
)

/** Rules for a number and a bigint. `write` is given the code that makes a `BN` of one. */
function withPrimitives(key: string, write: (other: string) => string, small?: string): Rule[] {
  return [
    { key, takes: ['number'], code: write('new $a.constructor($whole($b))'), small },
    { key, takes: ['bigint'], code: write('new $a.constructor($b.toString())') },
  ]
}

function forward(method: string, key: string): Rule[] {
  const short = FOR_NUMBERS.get(method)
  return [
    { key, takes: ['BN'], code: `$a.${method}($b)` },
    ...withPrimitives(key, (other) => `$a.${method}(${other})`, short && `$a.${short}($b)`),
  ]
}

const reflected = (method: string, key: string) =>
  withPrimitives(`r${key}`, (other) => `${other}.${method}($a)`)

const shifts = (method: string, key: string): Rule[] => [
  { key, takes: ['number'], code: `$a.${method}($whole($b))`, small: `$a.${method}($b)` },
  { key, takes: ['bigint'], code: `$a.${method}($Number($b))` },
  { key, takes: ['BN'], code: `$a.${method}($b.toNumber())` },
]

const rules: Rule[] = [
  ...rulesFor({ ...ARITHMETIC, ...BITWISE, ...COMPARISONS }, forward),
  ...rulesFor({ ...ARITHMETIC, ...BITWISE }, reflected),
  ...rulesFor(SHIFTS, shifts),
  { key: '**', takes: ['BN'], code: '$a.pow($exponent($b))' },
  ...withPrimitives('**', (other) => `$a.pow($exponent(${other}))`),
  ...withPrimitives('r**', (other) => `${other}.pow($exponent($a))`),
  createConcatenation(),
  { key: 'minus', code: '$a.neg()' },
  { key: 'plus', code: '$a.clone()' },
  { key: '++', code: '$a.addn(1)' },
  { key: '--', code: '$a.subn(1)' },
]

const unchecked = (code: string) =>
  code.replace('$whole($b)', '$$b').replace(/\$exponent\((.*)\)\)$/, '$1)')

export const bn: Description = {
  name: 'bn',
  modules: ['bn.js'],
  exportsDefault: true,
  telltales: ['toTwos iaddn'],
  kinds: { BN: '$.isBN($b)' },
  classes: {
    BN: { rules: rules.map((rule) => ({ ...rule, plain: rule.plain ?? unchecked(rule.code) })) },
  },
  // These throw where bn.js would silently drop a fraction, or the sign of an exponent.
  helpers: {
    ...TEXT_CHECK,
    whole: [
      'n',
      'if ($Number.isSafeInteger(n)) return n;',
      "throw new RangeError('A BN takes whole numbers below 2 ** 53, and ' + n + ' is none.');",
    ],
    exponent: [
      'n',
      'if (!n.isNeg()) return n;',
      "throw new RangeError('A BN takes no negative exponent.');",
    ],
  },
}
