import type { ResolvedOptions } from '../options.js'
import type { Insertion } from '../rewrite.js'
import type { Scope } from '../syntax/bindings.js'
import { writeColdCall } from './cold-call.js'
import { DEFER_KEY, keyName, registeredName } from './table.js'

/**
 * Expressions that reach a built-in without naming it, for a file that shadows both it and
 * `globalThis`.
 */
const UNNAMED = {
  // No literal leads to it. This matches no value, so dates are checked as other objects are.
  Date: '(function () {})',
  Number: '(0).constructor',
  Object: '({}).constructor',
  Symbol: '({}).constructor.getOwnPropertySymbols([].constructor.prototype)[0].constructor',
  TypeError: '(((a) => { try { a() } catch (error) { return error.constructor } })())',
}

/**
 * The declarations that lowered code needs. A file's stand at its end. They are `var` and
 * `function` alone, and keys are made on first use: a hoisted function can be called through an
 * import cycle before any statement of its module has run. Where types show that there is no such
 * cycle, the keys are constants at the file's start.
 *
 * A function that must not reach outside itself has a compact set of its own.
 */
export class Helpers {
  /**
   * Whether the helpers are written for size: no keys in variables, and one look-up function for
   * all operators.
   */
  readonly isCompact: boolean
  /** The variables that hold keys, each with the value that the generated `init` assigns to it. */
  readonly #variables = new Map<string, string>()
  /** By module, the specifiers that a typed build imports from it. */
  readonly #imports = new Map<string, Set<string>>()
  readonly #functions = new Map<string, string>()
  readonly #sites: Insertion[] = []
  readonly #siteCounts = new Map<string, number>()

  constructor(
    readonly prefix: string,
    readonly options: ResolvedOptions,
    /** The scope in which the helpers are declared. */
    readonly scope: Scope,
    readonly makesKeysFirst = false,
  ) {
    this.isCompact = options.optimize === 'size' || !!scope.parent
  }

  /** A comment that keeps a generated function out of coverage reports. */
  get #hint(): string {
    return this.options.purpose === 'coverage' ? '/* istanbul ignore next -- @preserve */\n' : ''
  }

  /** Declares a function once, and gives its name. `write` gives its parameters and its lines. */
  function(
    word: string,
    write: (name: string) => [parameters: string, ...lines: string[]],
  ): string {
    const name = this.prefix + word
    if (!this.#functions.has(name)) {
      const [parameters, ...lines] = write(name)
      const body = lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ')
      this.#functions.set(name, `${this.#hint}function ${name}(${parameters}) {\n  ${body}\n}`)
    }
    return name
  }

  /** Declares a function for one place in the user's function `owner`, and gives its name. */
  site(owner: string, parameters: readonly string[], body: readonly Insertion[]): string {
    const count = (this.#siteCounts.get(owner) ?? 0) + 1
    this.#siteCounts.set(owner, count)
    const name = `${this.prefix}${owner}_${count}`
    const head = `${this.#hint}function ${name}(${parameters.join(', ')}) {\n  ${this.ready()}\n  `
    this.#sites.push({ text: head, origin: null }, ...body, { text: '\n}\n', origin: null })
    return name
  }

  /**
   * A variable that holds a key's symbol. Code may read it only after the statement from `ready`
   * has run.
   */
  key(key: string): string {
    if (this.isCompact) return this.symbol(key)
    const name = this.prefix + keyName(key)
    if (!this.#variables.has(name)) this.#variables.set(name, this.symbol(key))
    return name
  }

  /**
   * A variable that holds `Object.prototype.valueOf`. Code may read it only after the statement
   * from `ready` has run.
   */
  plainValueOf(): string {
    const name = `${this.prefix}valueOf`
    this.#variables.set(name, '{}.valueOf')
    return name
  }

  /**
   * A `Symbol.for(…)` call for a key. It is slower than `key`, so it is for code that seldom runs.
   */
  symbol(key: string): string {
    return `${this.global('Symbol')}.for(${this.registered(key)})`
  }

  /** A key's name in the symbol registry, as a string literal. */
  registered(key: string): string {
    return JSON.stringify(registeredName(key, this.options.symbolsNamespace))
  }

  ready(): string {
    return this.isCompact || this.makesKeysFirst
      ? ''
      : `${this.key(DEFER_KEY)} || ${writeColdCall(`${this.prefix}init`, [])};`
  }

  /** The local name of a function that a preset's library exports. */
  imported(library: string, preset: string, name: string): string {
    const local = `${this.prefix}${preset}_${name}`
    const specifiers = this.#imports.get(library) ?? new Set()
    this.#imports.set(library, specifiers.add(`${name} as ${local}`))
    return local
  }

  /** Declares the helper that tests whether a value is an object or a function. */
  objectTest(): string {
    const test = `typeof a === 'object' ? a !== null : typeof a === 'function'`
    return this.function('isObject', () => ['a', `return ${test};`])
  }

  isObject(value: string): string {
    return `${this.objectTest()}(${value})`
  }

  /** An expression for a built-in, even where the user's code shadows its name. */
  global(name: keyof typeof UNNAMED): string {
    if (!this.scope.lookup(name)) return name
    return this.scope.lookup('globalThis') ? UNNAMED[name] : `globalThis.${name}`
  }

  /** The statements that must precede the user's, in one line. */
  head(): string {
    const statements = [...this.#imports].map(
      ([library, specifiers]) => `import { ${[...specifiers].join(', ')} } from '${library}';`,
    )
    const constants = [...this.#variables].map(([name, value]) => `${name} = ${value}`)
    if (this.makesKeysFirst && constants.length > 0)
      statements.push(`const ${constants.join(', ')};`)
    return statements.join(' ')
  }

  /**
   * The helpers' text. Pass `inOneLine` where the user's code follows, so that its line numbers do
   * not change.
   */
  declarations(inOneLine: boolean): Insertion[] {
    const lines: string[] = []
    if (this.#variables.size > 0 && !this.makesKeysFirst) {
      lines.push(`var ${[...this.#variables.keys()].join(', ')};`)
      const assignments = [...this.#variables].map(([name, value]) => `${name} = ${value};`)
      this.function('init', () => ['', ...assignments])
    }
    if (this.#functions.size + this.#sites.length === 0) return []
    lines.push(...this.#functions.values())
    const pieces = [{ text: `${lines.join('\n')}\n`, origin: null }, ...this.#sites]
    if (!inOneLine) return pieces
    return pieces.map(({ text, origin }) => ({ text: text.replace(/\n */g, ' '), origin }))
  }
}
