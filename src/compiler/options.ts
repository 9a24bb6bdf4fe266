import { inspect, types } from 'node:util'
import { diagnostic, NOWHERE } from './diagnostics/diagnostic.js'
import { FormulaError } from './diagnostics/report.js'
import type { Purpose } from './purpose.js'

export type FilterPattern = string | RegExp | readonly (string | RegExp)[] | null

export interface Options {
  /**
   * Which equality operators dispatch: `'loose'` is `==` and `!=`, `'strict'` is `===` and `!==`.
   * @default 'off'
   */
  equality?: 'off' | 'loose' | 'strict' | 'both'
  /** Files to compile. By default, JavaScript, TypeScript and the scripts of components. */
  include?: FilterPattern
  /** Files to leave alone. By default, those in `node_modules`. */
  exclude?: FilterPattern
  /**
   * When the plugin runs among a bundler's others. An explicit `undefined` is the order listed.
   * @default 'pre'
   */
  enforce?: 'pre' | 'post' | undefined
  /** Log each file that is compiled. */
  debug?: boolean
  /** A prefix for operator keys: `'oo'` makes them `Symbol.for('oo/+')`. */
  symbolsNamespace?: string | false
  /**
   * Which objects throw at a native operator. With `'auto'`, those that overload another operator.
   * `true` lets through only one that has a conversion of its own, and `'always'` only dates and
   * boxed primitives.
   * @default 'auto'
   */
  strict?: boolean | 'auto' | 'always'
  /**
   * Whether a component's directive covers its template too.
   * @default true
   */
  templates?: boolean
  /**
   * `'size'` writes each operator as a call of one shared function. `'types'` asks TypeScript which
   * method an operator calls, in a one-shot build, and is `'speed'` elsewhere. The meaning is the same.
   * @default 'speed'
   */
  optimize?: 'speed' | 'size' | 'types'
  /**
   * How the type check reports code that is well typed and gives a wrong number.
   * @default 'error'
   */
  pitfalls?: 'warn' | 'error' | 'off'
}

export interface ResolvedOptions extends Pick<Options, 'include' | 'exclude' | 'enforce'> {
  equality: NonNullable<Options['equality']>
  debug: boolean
  symbolsNamespace: string | false
  strict: NonNullable<Options['strict']>
  templates: boolean
  optimize: NonNullable<Options['optimize']>
  pitfalls: NonNullable<Options['pitfalls']>
  /** What the build is for. The host sets this, and the user cannot. */
  purpose?: Purpose | undefined
}

interface Rule {
  valid: string
  accepts(value: unknown): boolean
}

function oneOf(...values: unknown[]): Rule {
  const shown = values.map((value) => inspect(value))
  return {
    valid: `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}`,
    accepts: (value) => values.includes(value),
  }
}

const pattern: Rule = {
  valid: 'a glob, a regular expression or an array of them',
  accepts: (value) =>
    value === null ||
    [value].flat().every((item) => typeof item === 'string' || types.isRegExp(item)),
}

const RULES: Record<keyof Options, Rule> = {
  equality: oneOf('off', 'loose', 'strict', 'both'),
  include: pattern,
  exclude: pattern,
  enforce: oneOf('pre', 'post'),
  debug: oneOf(true, false),
  symbolsNamespace: {
    valid: 'a string or false',
    accepts: (value) => value === false || typeof value === 'string',
  },
  strict: oneOf('auto', 'always', true, false),
  templates: oneOf(true, false),
  optimize: oneOf('speed', 'size', 'types'),
  pitfalls: oneOf('warn', 'error', 'off'),
}

export const OPTION_NAMES = Object.keys(RULES) as readonly (keyof Options)[]

/** Throws a `FormulaError` for an unknown option or value. */
export function resolveOptions(options: Options = {}): ResolvedOptions {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalid('the options', options, 'an object')
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      const values = { option: inspect(name), valid: OPTION_NAMES.join(', ') }
      throw new FormulaError(diagnostic('option-unknown', NOWHERE, values))
    }
    const { accepts, valid } = RULES[name as keyof Options]
    if (value !== undefined && !accepts(value)) throw invalid(`the option '${name}'`, value, valid)
  }
  return {
    equality: options.equality ?? 'off',
    include: options.include,
    exclude: options.exclude,
    enforce: 'enforce' in options ? options.enforce : 'pre',
    debug: options.debug ?? false,
    symbolsNamespace: options.symbolsNamespace || false,
    strict: options.strict ?? 'auto',
    templates: options.templates ?? true,
    optimize: options.optimize ?? 'speed',
    pitfalls: options.pitfalls ?? 'error',
  }
}

function invalid(option: string, value: unknown, valid: string): FormulaError {
  const shown = inspect(value, { depth: 1, breakLength: Infinity })
  return new FormulaError(diagnostic('option-invalid', NOWHERE, { option, value: shown, valid }))
}
