// A place that tests the truth of an operator's result, as `if` does. That cannot be overloaded.
import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import { operandsOf } from '../operators/operands.js'
import type { Operator } from '../operators/table.js'
import type { SourceFile } from '../source-file.js'
import { isFunction, outermost, unwrap } from '../syntax/ast.js'
import { isDiscarded, truthTestOf } from '../syntax/uses.js'

export interface TruthTest extends Span {
  /** Whether the test is a `!`, which an object may overload. */
  isNegation: boolean
}

const COMBINES = new Set(['&', '|', '^', '~', '!'])

/**
 * Tracks which expressions are conditions: comparisons, operators that combine them, and constants
 * that hold them.
 */
export class Conditions {
  readonly #scopes: SourceFile['scopes']
  readonly #known = new Set<Node>()

  constructor({ scopes }: SourceFile) {
    this.#scopes = scopes
  }

  /** To be called for each operator that may be overloaded, after those inside it. */
  visit(node: Node, { kind, token }: Operator): void {
    const combines = COMBINES.has(token) && operandsOf(node).some((one) => this.#has(one))
    if (kind === 'ordering' || combines) this.#known.add(node)
  }

  /**
   * The truth tests of an operator's result: directly, and through a variable that is never
   * reassigned.
   */
  testsOf(node: Node): TruthTest[] {
    const declarator = outermost(node).parent!
    const isHeld = this.#known.has(node) && declarator.type === 'VariableDeclarator'
    const binding = isHeld ? this.#scopes.bindingOf(declarator.id) : undefined
    const reads = binding?.writes.length === 0 ? binding.references : []
    return [node, ...reads.map(({ identifier }) => identifier)].flatMap((value) => {
      const test = truthTestOf(value, this.#scopes)
      if (!test) return []
      return { start: value.start, end: value.end, isNegation: test.type === 'UnaryExpression' }
    })
  }

  /**
   * Whether a `!` narrows no type, so that it can be projected as a call, which would not narrow.
   */
  narrowsNothing(negation: Node): boolean {
    const test = truthTestOf(negation, this.#scopes)
    if (test && test.type !== 'UnaryExpression') return false
    if (this.#known.has(negation)) return true
    const value = outermost(negation)
    const parent = value.parent!
    if (parent.type === 'BinaryExpression') return COMBINES.has(parent.operator)
    if (parent.type === 'MemberExpression') return parent.object === value
    if (parent.type !== 'CallExpression' || parent.callee === value) return false
    // A call as a statement may be an assertion that narrows, as `assert(!failed)` is. One that is
    // given a block, as in `If(!done, () => {})`, is not.
    const hasBlock = (one: Node) => isFunction(one) && one.body?.type === 'BlockStatement'
    return !isDiscarded(parent) || parent.arguments.some(hasBlock)
  }

  #has(operand: Node): boolean {
    const node = unwrap(operand)
    const binding = this.#scopes.referenceOf(node)?.binding
    if (binding?.declaration.type !== 'VariableDeclarator') return this.#known.has(node)
    const { init } = binding.declaration
    return binding.writes.length === 0 && !!init && this.#known.has(unwrap(init))
  }
}
