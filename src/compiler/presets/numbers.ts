import {
  createConcatenation,
  equalities,
  rulesFor,
  TEXT_CHECK,
  type Description,
  type Rule,
} from './description.js'

const PLAIN = ['number', 'bigint']
const COMMUTATIVE = { '+': 'plus', '*': 'times' }
const ORDERED = { '-': 'minus', '/': 'div', '%': 'mod' }
const ORDERINGS = { '<': 'lt', '<=': 'lte', '>': 'gt', '>=': 'gte' }

const ALIASES = {
  add: 'plus',
  sub: 'minus',
  mul: 'times',
  multipliedBy: 'times',
  dividedBy: 'div',
  modulo: 'mod',
  toPower: 'pow',
  exponentiatedBy: 'pow',
  equals: 'eq',
  isEqualTo: 'eq',
  negated: 'neg',
  lessThan: 'lt',
  isLessThan: 'lt',
  lessThanOrEqualTo: 'lte',
  isLessThanOrEqualTo: 'lte',
  greaterThan: 'gt',
  isGreaterThan: 'gt',
  greaterThanOrEqualTo: 'gte',
  isGreaterThanOrEqualTo: 'gte',
}

/**
 * Converts a number on the left with the other operand's constructor, since a cloned constructor
 * has its own precision and rounding.
 */
const LEFT = 'new $a.constructor($b)'

const powers = (kind: string): Rule[] => [
  { key: '**', takes: [...PLAIN, kind], code: '$a.pow($b)' },
  { key: 'r**', takes: PLAIN, code: `${LEFT}.pow($a)` },
]

/** Before 10.5, decimal.js takes a bigint only as its digits. */
function withBigintAsText(description: Description): Description {
  const { rules, ...rest } = description.classes.Decimal!
  const split = rules.flatMap((rule) =>
    rule.takes?.includes('bigint')
      ? [
          { ...rule, takes: rule.takes.filter((kind) => kind !== 'bigint') },
          { ...rule, takes: ['bigint'], code: rule.code.replace('$b', '$$b.toString()') },
        ]
      : rule,
  )
  return { ...description, classes: { Decimal: { ...rest, rules: split } } }
}

/** `own` are the rules that the three libraries spell differently. */
function describe(
  library: Pick<Description, 'name' | 'modules' | 'telltales'>,
  kind: string,
  test: string,
  own: Rule[],
): Description {
  const takes = [...PLAIN, kind]
  const rules = [
    ...rulesFor({ ...COMMUTATIVE, ...ORDERED, ...ORDERINGS }, (method, key) => ({
      key,
      takes,
      code: `$a.${method}($b)`,
    })),
    ...rulesFor({ ...COMMUTATIVE, ...ORDERED }, (method, key) => ({
      key: `r${key}`,
      takes: PLAIN,
      code: key in COMMUTATIVE ? `$a.${method}($b)` : `${LEFT}.${method}($a)`,
    })),
    createConcatenation(),
    ...equalities(takes, '$a.eq($b)'),
    { key: 'plus', code: '$a' },
    // The 1 is a string, because big.js in its strict mode takes no number.
    { key: '++', code: "$a.plus('1')" },
    { key: '--', code: "$a.minus('1')" },
    ...own,
  ]
  return {
    ...library,
    aliases: ALIASES,
    helpers: TEXT_CHECK,
    kinds: { [kind]: test },
    classes: { [kind]: { rules, exact: 'constructor' } },
  }
}

export const decimal = withBigintAsText(
  describe(
    { name: 'decimal', modules: ['decimal.js'], telltales: ['toDecimalPlaces d e s'] },
    'Decimal',
    '$.isDecimal($b)',
    [...powers('Decimal'), { key: 'minus', code: '$a.neg()' }],
  ),
)

// The test reads `_isBigNumber`, which clones and other copies have too. `isBigNumber()` would read
// every digit.
export const bignumber = describe(
  { name: 'bignumber', modules: ['bignumber.js'], telltales: ['shiftedBy c e s'] },
  'BigNumber',
  '$b?._isBigNumber === true',
  [...powers('BigNumber'), { key: 'minus', code: '$a.negated()' }],
)

// Tested by shape, because the CommonJS and ES module copies of big.js share no class, and have no
// flag.
const IS_BIG = "typeof $b?.constructor?.RM === 'number' && $b.c?.length > 0"

export const big = describe(
  { name: 'big', modules: ['big.js'], telltales: ['cmp times c e s'] },
  'Big',
  IS_BIG,
  [
    { key: '**', takes: ['number'], code: '$a.pow($b)' },
    { key: '**', takes: ['bigint'], code: '$a.pow($Number($b))' },
    { key: '**', takes: ['Big'], code: '$a.pow($b.toNumber())' },
    { key: 'r**', takes: PLAIN, code: `${LEFT}.pow($a.toNumber())` },
    { key: 'minus', code: "$a.times('-1')" },
  ],
)

const FRACTION_OPERANDS = [...PLAIN, 'Fraction']

/** fraction.js gives its prototype no `constructor`, so a number on the left is added to a zero. */
const onTheLeft = (method: string, key: string): Rule => ({
  key: `r${key}`,
  takes: PLAIN,
  code: `$a.mul(0).add($b).${method}($a)`,
  plain: `${LEFT}.${method}($a)`,
})

const withRationalResult = (rule: Rule): Rule => ({
  ...rule,
  code: `$rational(${rule.code})`,
  plain: rule.plain ?? rule.code,
})

/** fraction.js rounds a number to a fraction with a small denominator: 250000.01 to 250000. */
function splitNumberRule(rule: Rule): Rule[] {
  if (!rule.takes?.includes('number')) return [rule]
  const convert = (code: string) => code.replace('$b', '$$toRatio($$b)')
  const { code, plain, small = plain ?? code } = rule
  return [
    { ...rule, takes: rule.takes.filter((kind) => kind !== 'number') },
    { ...rule, takes: ['number'], code: convert(code), plain: plain && convert(plain), small },
  ]
}

const fractionRules: Rule[] = [
  ...rulesFor(
    { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod', ...ORDERINGS },
    (method, key) => ({ key, takes: FRACTION_OPERANDS, code: `$a.${method}($b)` }),
  ),
  { key: 'r+', takes: PLAIN, code: '$a.add($b)' },
  { key: 'r*', takes: PLAIN, code: '$a.mul($b)' },
  ...rulesFor({ '-': 'sub', '/': 'div', '%': 'mod' }, onTheLeft),
  ...[
    { key: '**', takes: FRACTION_OPERANDS, code: '$a.pow($b)', small: '$a.pow($b)' },
    onTheLeft('pow', '**'),
  ].map(withRationalResult),
  // The native operator, and so `'' + a`, takes the fraction's value as a float.
  createConcatenation('$a.valueOf()'),
  ...equalities(FRACTION_OPERANDS, '$a.equals($b)'),
  { key: 'minus', code: '$a.neg()' },
  { key: 'plus', code: '$a' },
  { key: '++', code: '$a.add(1)' },
  { key: '--', code: '$a.sub(1)' },
]

export const fraction: Description = {
  name: 'fraction',
  modules: ['fraction.js'],
  exportsDefault: true,
  telltales: ['toContinued s n d'],
  kinds: { Fraction: "typeof $b?.toContinued === 'function'" },
  classes: { Fraction: { rules: fractionRules.flatMap(splitNumberRule), exact: 'constructor' } },
  helpers: {
    ...TEXT_CHECK,
    toRatio: [
      'value«: number»',
      'if ($Number.isSafeInteger(value)) return value;',
      "if (!$Number.isFinite(value)) throw new RangeError('A Fraction must be finite; received ' + value + '.');",
      "const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');",
      "const digits = mantissa.replace('.', ''), shift = $Number(exponent) + 1 - digits.length;",
      'const sign = BigInt(Math.sign(value));',
      "let over = BigInt(digits + '0'.repeat(Math.max(shift, 0))), under = BigInt('1' + '0'.repeat(Math.max(-shift, 0)));",
      'if (digits.length <= 15) return { n: sign * over, d: under };',
      '«// More digits come from a division, as in 1 / 3. Take the first convergent that gives this number.»',
      'let n = BigInt(1), d = BigInt(0), lastN = d, lastD = n;',
      'while (under && $Number(n) / $Number(d) !== Math.abs(value)) {',
      '  const whole = over / under, rest = over % under, nextN = whole * n + lastN, nextD = whole * d + lastD;',
      '  lastN = n;',
      '  lastD = d;',
      '  n = nextN;',
      '  d = nextD;',
      '  over = under;',
      '  under = rest;',
      '}',
      'return { n: sign * n, d };',
    ],
    rational: [
      'power',
      'if (power) return power;',
      "throw new RangeError('This power is no fraction. For a float, use valueOf() first.');",
    ],
  },
}
