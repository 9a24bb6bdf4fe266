import { equalities, type Description, type PresetClass, type Rule } from './description.js'

const POINTS = [
  'Instant',
  'ZonedDateTime',
  'PlainDateTime',
  'PlainDate',
  'PlainTime',
  'PlainYearMonth',
]

// A polyfill need not be global, so `compare` is reached through the value.
const COMPARISON = '$a.constructor.compare($a, $b)'

const ORDERINGS = ['<', '<=', '>', '>=']

const orderings = (kind: string): Rule[] =>
  ORDERINGS.map((key) => ({ key, takes: [kind], code: `${COMPARISON} ${key} 0` }))

const compareDurations = (key: string): Rule => {
  const test = `${ORDERINGS.includes(key) ? key : '==='} 0`
  const code = `$compareDurations($a, $b) ${test}`
  return { key, takes: ['Duration'], code, plain: `${COMPARISON} ${test}` }
}

const SHIFTS: Rule[] = [
  { key: '+', takes: ['Duration'], code: '$a.add($b)' },
  { key: '-', takes: ['Duration'], code: '$a.subtract($b)' },
]

const point = (kind: string): PresetClass => ({
  rules: [
    ...SHIFTS,
    { key: 'r+', takes: ['Duration'], code: '$a.add($b)' },
    { key: '-', takes: [kind], code: '$a.since($b)' },
    ...orderings(kind),
    ...equalities([kind], '$a.equals($b)'),
  ],
})

const classes: Description['classes'] = {
  ...Object.fromEntries(POINTS.map((kind) => [kind, point(kind)])),
  Duration: {
    rules: [
      ...SHIFTS,
      { key: '*', takes: ['number'], code: '$scaleDuration($a, $b, 1)' },
      { key: 'r*', takes: ['number'], code: '$scaleDuration($a, $b, 1)' },
      { key: '/', takes: ['number'], code: '$scaleDuration($a, 1, $b)' },
      { key: '/', takes: ['Duration'], code: '$durationRatio($a, $b)' },
      ...[...ORDERINGS, '==', '==='].map(compareDurations),
      { key: 'minus', code: '$a.negated()' },
      { key: 'plus', code: '$a' },
    ],
  },
  PlainMonthDay: { rules: equalities(['PlainMonthDay'], '$a.equals($b)') },
}

const UNITS =
  "const units = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds', 'milliseconds', 'microseconds', 'nanoseconds']« as const»;"
const AMBIGUOUS =
  "throw new RangeError('Years, months and weeks have no fixed length. Use round or total, with relativeTo.');"

// As in Temporal's own sums, a day is 24 hours.
const helpers: Description['helpers'] = {
  // V8's own error for this has no text.
  compareDurations: [
    'first, second',
    'const isVariable = [first, second].some((one) => one.years || one.months || one.weeks);',
    `if (isVariable && first.toString() !== second.toString()) ${AMBIGUOUS}`,
    'return first.constructor.compare(first, second);',
  ],
  scaleDuration: [
    'duration«: $Temporal.Duration», factor«: number», divisor«: number»',
    'const Duration = duration.constructor« as typeof $Temporal.Duration»;',
    UNITS,
    'const scaled = units.map((unit) => (duration[unit] * factor) / divisor);',
    "if (!scaled.every($Number.isFinite)) throw new RangeError('A duration must be finite.');",
    'if (scaled.every($Number.isInteger)) return new Duration(...scaled);',
    `if (duration.years || duration.months || duration.weeks) ${AMBIGUOUS}`,
    'const sizes = [864e11, 36e11, 6e10, 1e9, 1e6, 1e3, 1].map(BigInt);',
    'const total = sizes.reduce((sum, size, i) => sum + size * BigInt(duration[units[i + 3]«!»]), 0n);',
    '«// Each number counts as its decimal digits, so that a tenth of an hour is six minutes.»',
    'const asRatio = (n«: number») => {',
    "  const [digits = '', power] = n.toExponential().split('e');",
    "  const [whole, part = ''] = digits.split('.');",
    '  const shift = $Number(power) - part.length;',
    '  const tens = (count«: number») => 10n ** BigInt(Math.max(count, 0));',
    '  return { over: BigInt(whole + part) * tens(shift), under: tens(-shift) };',
    '};',
    'const top = asRatio(factor), bottom = asRatio(divisor);',
    'const twice = (2n * total * top.over * bottom.under) / (top.under * bottom.over);',
    'const length = twice / 2n + (twice % 2n), second = 1000000000n;',
    'const result = new Duration(0, 0, 0, 0, 0, 0, $Number(length / second), 0, 0, $Number(length % second));',
    'return result.round({ largestUnit: units.find((unit) => duration[unit])«!» });',
  ],
  durationRatio: [
    'first«: $Temporal.Duration», second«: $Temporal.Duration»',
    UNITS,
    'const within = (from«: number», to«: number») =>',
    '  [first, second].every((one) => units.every((unit, i) => !one[unit] || (from <= i && i < to)));',
    'const by = (size«: (one: $Temporal.Duration) => number») => size(first) / size(second);',
    'if (within(0, 2)) return by((one) => one.years * 12 + one.months);',
    'if (within(2, 4)) return by((one) => one.weeks * 7 + one.days);',
    "if (within(3, 10)) return by((one) => one.total('nanoseconds'));",
    AMBIGUOUS,
  ],
}

export const temporal: Description = {
  name: 'temporal',
  modules: ['temporal-polyfill', 'temporal-polyfill/global', '@js-temporal/polyfill'],
  telltales: ['since until subtract equals', 'negated blank'],
  // The kinds are tested exactly, because Temporal's methods would also take strings and plain
  // objects, and a date for a date and time.
  kinds: Object.fromEntries(
    Object.keys(classes).map((kind) => [kind, `$b?.[Symbol.toStringTag] === 'Temporal.${kind}'`]),
  ),
  classes,
  helpers,
}
