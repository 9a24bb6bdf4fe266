import { NUMERIC_TEXT } from '../numeric-text.js'

/**
 * What one operator method of a preset does for some operands. In its texts, `$a` is the receiver
 * and `$b` the other operand, so `$b` is the left one under `'r-'`. `$.name` is a function of the
 * library, `$Number` is the global, and any other `$name` is a helper or a parameter.
 */
export interface Rule {
  key: string
  /** The kinds of the other operand. With none, the method is unary or takes anything. */
  takes?: readonly string[]
  /** A run-time condition without which the method declines. Types cannot decide it. */
  when?: string
  /** An expression that gives the result. */
  code: string
  /** What `formula eject` writes instead of `code`, where `code` only adds a run-time check. */
  plain?: string
  /** The library's shorter call, for a `$b` that is a small integer literal. */
  small?: string
  /** The formula for one component. It must take the same floating-point steps as `code`. */
  component?: string
  /** Whether `code` changes the receiver and returns it. */
  inPlace?: boolean
}

export interface PresetClass {
  /** Tried in order. */
  rules: readonly Rule[]
  /** The properties that hold its components, in the order of its constructor's parameters. */
  components?: readonly string[]
  /**
   * Set for a class that holds numbers which a float cannot. It tells whether a value is made with
   * `new` or by a function.
   */
  exact?: 'constructor' | 'function'
}

/**
 * A preset's operators, as data. scripts/preset-methods.ts writes its run-time methods from this,
 * and a typed build writes the same code in place of an operator.
 */
export interface Description {
  /** The preset's name: `three` for `unplugin-formula/presets/three`. */
  name: string
  /** The modules from which a program imports the library's classes. */
  modules: readonly string[]
  /** Whether the library's class is its default export. */
  exportsDefault?: boolean
  /**
   * For each class, some property names, by which a diagnostic recognises it when the preset is not
   * imported.
   */
  telltales: readonly string[]
  /** Other names of the methods that the rules call. */
  aliases?: Record<string, string>
  /** Whether each function of the library is also a method of its first argument. */
  chains?: boolean
  /** The library declares wider results than its operators have, so `formula eject` adds a cast. */
  hasWideResults?: boolean
  /** The module from which a typed build imports the library's functions. */
  library?: string
  /**
   * The run-time test of `$b` for each kind of object. The preset's `OperandKinds` has their types.
   * `number`, `bigint`, `string` and `boolean` are kinds too.
   */
  kinds: Record<string, string>
  /** By kind. */
  classes: Record<string, PresetClass>
  /**
   * Functions that the rules call. `formula eject` copies them into the user's file, so they carry
   * types, between `«` and `»`.
   */
  helpers?: Record<string, [parameters: string, ...lines: string[]]>
  /**
   * Whether the preset patches the library's setters, which otherwise refuse to be assigned the
   * value they already hold.
   */
  patchesSetters?: boolean
}

export const PLACEHOLDER = /\$(\.?\w+)/g

export const withoutTypes = (helper: string) => helper.replace(/«.*?»/g, '')

/** A rule for each entry of a table from keys to names, such as `{ '+': 'add' }`. */
export const rulesFor = (
  names: Record<string, string>,
  write: (name: string, key: string) => Rule | Rule[],
): Rule[] => Object.entries(names).flatMap(([key, name]) => write(name, key))

export const equalities = (takes: readonly string[], code: string): Rule[] =>
  ['==', '==='].map((key) => ({ key, takes, code }))

/** `total + ' EUR'`, where `receiver` is the code for the left side. It needs `TEXT_CHECK`. */
export const createConcatenation = (receiver = '$a.toString()'): Rule => ({
  key: '+',
  takes: ['string'],
  code: `${receiver} + $checkText($b)`,
  plain: `${receiver} + $b`,
})

/** The helper `checkText`, which throws where a string was probably meant as a number. */
export const TEXT_CHECK: NonNullable<Description['helpers']> = {
  checkText: [
    'text',
    `if (!${NUMERIC_TEXT}.test(text)) return text;`,
    `throw new $TypeError("Operator '+' would join the numeric string '" + text + "' as text. " +`,
    "  'Convert it to add it, or use a template literal.');",
  ],
}

/**
 * The helper `refuseEquality`, for a library that has no equality method which returns a boolean.
 */
export const refusingEquality = (message: string): NonNullable<Description['helpers']> => ({
  refuseEquality: ['', `throw new $TypeError(${JSON.stringify(message)});`],
})
