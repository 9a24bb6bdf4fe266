import type { Node } from 'oxc-parser'
import { isFunction, unwrap } from '../syntax/ast.js'

/** The variables that one call of a function holds operands in. They are handed out as a stack. */
export class Temporaries {
  /** How many are in use by the expressions around the one being lowered. */
  live: number
  readonly prefix: string
  readonly #first: number
  #peak: number

  constructor(prefix: string, first = 0) {
    this.prefix = prefix
    this.live = this.#first = this.#peak = first
  }

  take(): string {
    this.#peak = Math.max(this.#peak, this.live + 1)
    return `${this.prefix}${this.live++}`
  }

  /** A set for one expression, whose names do not hide the ones in use around it. */
  nested(): Temporaries {
    return new Temporaries(this.prefix, this.live)
  }

  /**
   * Takes over the declaration of a nested set's variables, where its expression cannot be wrapped
   * in an arrow function.
   */
  adopt(nested: Temporaries): void {
    this.#peak = Math.max(this.#peak, nested.#peak)
  }

  /** The names to declare, joined by commas. */
  list(): string {
    const length = this.#peak - this.#first
    return Array.from({ length }, (_, i) => `${this.prefix}${this.#first + i}`).join(', ')
  }
}

/**
 * The parentheses that a value needs to be assigned to a temporary. `(0, …)` keeps an anonymous
 * function from taking the temporary's name.
 */
export function assignmentParentheses(value: Node): [opening: string, closing: string] {
  const inner = unwrap(value)
  if (isFunction(inner) || inner.type === 'ClassExpression') return ['(0, ', ')']
  return value.type === 'SequenceExpression' ? ['(', ')'] : ['', '']
}
