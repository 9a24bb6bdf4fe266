import { OVERLOADING } from '../directives.js'
import { BINARY, COMPOUND, registeredName, UNARY, UPDATE } from '../operators/table.js'
import type { Operator } from '../operators/table.js'
import type { ResolvedOptions } from '../options.js'

/**
 * The functions that a template calls in place of its operators. They are written as marked source
 * and compiled like any other, so an operator means in a template what it means in a script.
 */
export class Calls {
  readonly prefix: string
  readonly #qualifier: string
  readonly #options: ResolvedOptions
  readonly #functions = new Map<string, string>()

  /** `qualifier` is what the template writes ahead of a function's name to reach it. */
  constructor(prefix: string, qualifier: string, options: ResolvedOptions) {
    this.prefix = prefix
    this.#qualifier = qualifier
    this.#options = options
  }

  /**
   * The function for an operator, which takes its operands. For `+=` and the like it returns the
   * value to assign.
   */
  apply({ name, token, kind }: Operator): string {
    const isUnary = kind === 'unary' || kind === 'not'
    return this.#use(name, isUnary ? `(a) { return ${token}a }` : `(a, b) { return a ${token} b }`)
  }

  /**
   * The function for `++` or `--`. It takes a variable's value and a setter, or else an object and
   * a key.
   */
  update({ name, token }: Operator, prefix: boolean, isMember: boolean): string {
    const of = (target: string) => (prefix ? token + target : target + token)
    const word = name + (prefix ? 'Before' : 'After')
    return isMember
      ? this.#use(`${word}At`, `(o, k) { return ${of('o[k]')} }`)
      : this.#use(word, `(a, set) { const result = ${of('a')}; set(a); return result }`)
  }

  /**
   * The function that reads a property before the right operand runs. It returns
   * `[object, key, value]` for `assign`.
   */
  hold(): string {
    return this.#use('hold', '(o, k) { return [o, k, o[k]] }')
  }

  /**
   * The function for `o.k += b`. After a change in place it stores with `Reflect.set`, which calls
   * a setter but tolerates a read-only property.
   */
  assign({ name, token }: Operator): string {
    const isInPlace = `globalThis.Object.is(a, old) && typeof old?.[${this.#key(token)}] === 'function'`
    const store = `if (${isInPlace}) globalThis.Reflect.set(o, k, a); else o[k] = a`
    return this.#use(
      `${name}At`,
      `([o, k, old], b) { let a = old; a ${token} b; ${store}; return a }`,
    )
  }

  /** The function that, under `strict: 'always'`, throws if a tested condition is an object. */
  test(token: string): string {
    const { name } = BINARY.get(token) ?? UNARY.get(token)!
    const body = `const condition = ${this.#asCondition(token)}; if (condition) {} return condition`
    return this.#use(`${name}Tested`, `(value) { ${body} }`)
  }

  /** The function for `!condition` under `strict: 'always'`. */
  negate(): string {
    return this.#use('notCondition', `(value) { return !(${this.#asCondition('<')}) }`)
  }

  first(): string {
    return this.#use('first', '(a) { return a }')
  }

  useAll(): void {
    for (const table of [BINARY, COMPOUND, UNARY]) table.forEach((operator) => this.apply(operator))
    for (const operator of UPDATE.values()) {
      for (const prefix of [true, false]) {
        for (const isMember of [true, false]) this.update(operator, prefix, isMember)
      }
    }
    COMPOUND.forEach((operator) => this.assign(operator))
    this.hold()
    if (this.#options.strict !== 'always') return
    for (const { token, kind } of [...BINARY.values(), ...UNARY.values()]) {
      if (kind === 'ordering' || kind === 'not') this.test(token)
    }
    this.negate()
  }

  /**
   * The functions' names. They are sorted, so that moving an expression in the template leaves the
   * script unchanged.
   */
  get names(): string[] {
    return [...this.#functions.keys()].sort()
  }

  source(): string {
    const functions = this.names.map((name) => `function ${name}${this.#functions.get(name)}`)
    return [`'${OVERLOADING}';`, ...functions].join('\n')
  }

  /** An expression that evaluates to `value`, in a form that the compiler treats as a condition. */
  #asCondition(token: string): string {
    const operand = `{ [${this.#key(token)}]: () => value }`
    return token === '!' ? `!${operand}` : `${operand} ${token} 0`
  }

  #key(token: string): string {
    const name = registeredName(token, this.#options.symbolsNamespace)
    return `globalThis.Symbol.for(${JSON.stringify(name)})`
  }

  #use(word: string, definition: string): string {
    this.#functions.set(this.prefix + word, definition)
    return this.#qualifier + this.prefix + word
  }
}
