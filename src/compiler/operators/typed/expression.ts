import type { Node } from 'oxc-parser'
import { unwrap } from '../../syntax/ast.js'
import { isWordChar } from '../../syntax/characters.js'
import { LINE_BREAK } from '../../syntax/lines.js'
import type { Edits, Lowering, OperatorContext } from '../lowering.js'
import { operandsOf } from '../operands.js'
import { Outline } from '../outline.js'
import { operatorOf } from '../table.js'
import { assignmentParentheses } from '../temporaries.js'
import { isChain, OPERAND, type Template } from './template.js'

/** An operand in the source or, with `text`, a read of an assignment's target. */
export interface Operand {
  node: Node
  text?: string
  /** Whether `text` can be repeated: it is a temporary, or its value cannot change. */
  isHeld?: boolean
}

/**
 * Writes resolved operators in place of a span. An operand's text stays where it is if the call
 * would evaluate it once and in its turn, and otherwise goes to a temporary first:
 *
 *     f() + g()   →   f().plus(g())
 *     f() * g()   →   (t = f(), g().times(t))
 */
export class Expression {
  readonly #outline: Outline
  readonly #lowering: Lowering
  readonly #context: OperatorContext
  /** The operator's offset in the source, to which the generated code maps. */
  readonly #origin: number
  readonly #isStatement: boolean
  #isEmpty = true
  #isParenthesised = false

  constructor(span: Node, origin: number, lowering: Lowering, context: OperatorContext) {
    this.#outline = new Outline(lowering.rewrite, span)
    this.#lowering = lowering
    this.#context = context
    this.#origin = origin
    // A statement needs no parentheses, except at the top of a component, where it may become the
    // body of an arrow function.
    this.#isStatement =
      span.parent!.type === 'ExpressionStatement' && !lowering.file.dialect.component
  }

  write(text: string, origin = this.#origin): void {
    if (!text) return
    if (this.#isEmpty && !isWordChar(text.charCodeAt(0))) this.#guardStart()
    this.#isEmpty = false
    this.#outline.write({ text, origin })
  }

  /** Puts parentheses around the whole, unless it needs none. The first call must precede any text. */
  parenthesise(): void {
    if (this.#isParenthesised || this.#isStatement) return
    this.write('(')
    this.#isParenthesised = true
  }

  /** Assigns generated code to a variable, by default a new temporary, as a step of its own. */
  assign(code: string, variable = this.#context.temporaries.take()): string {
    this.parenthesise()
    this.write(`${variable} = ${code}, `)
    return variable
  }

  /** Evaluates an operand now, and gives text that reads its value again. */
  hold(operand: Operand): string {
    if (this.isStable(operand)) return this.textOf(operand)
    if (operand.text) return this.assign(operand.text)
    const variable = this.#context.temporaries.take()
    const [opening, closing] = assignmentParentheses(operand.node)
    this.parenthesise()
    this.write(`${variable} = ${opening}`, operand.node.start)
    this.#outline.keep(operand.node)
    this.write(`${closing}, `)
    return variable
  }

  /**
   * Moves to temporaries the operands that cannot stay in the template. Returns a function that
   * writes the template.
   */
  prepare(template: Template, operands: readonly Operand[]): () => void {
    const areInert = operands.every(({ node }) => this.isInert(node))
    const texts = operands.map((operand) =>
      this.isStable(operand) || (areInert && this.isVariable(operand.node))
        ? this.textOf(operand)
        : undefined,
    )
    for (const [index, operand] of operands.entries()) {
      if (!this.#fit(template, operands, texts)) texts[index] ??= this.hold(operand)
    }
    if (!isChain(template)) this.parenthesise()
    const parts = template.split(OPERAND)
    return () => {
      for (const [at, part] of parts.entries()) {
        const index = Number(part)
        if (at % 2 === 0) this.write(part)
        else if (texts[index]) this.write(texts[index], operands[index]!.node.start)
        else this.#keep(operands[index]!, at === 1 && !parts[0])
      }
    }
  }

  finish(): Edits {
    if (this.#isParenthesised) this.write(')')
    return this.#outline.finish()
  }

  textOf({ node, text }: Operand): string {
    return text ?? this.#lowering.rewrite.source.slice(node.start, node.end)
  }

  isStable({ node, isHeld }: Operand): boolean {
    return isHeld || this.#lowering.stability.holds(node, this.#outline.span.end)
  }

  /**
   * Whether a node is a plain variable: reading it has no side effect, though another operand's may
   * change it.
   */
  isVariable(node: Node): boolean {
    const reference = this.#lowering.file.scopes.referenceOf(node)
    return !!reference?.binding && !reference.binding.untracked && !reference.dynamic
  }

  /** Whether evaluating it can change nothing. A property may have a getter, so it does not count. */
  isInert(written: Node): boolean {
    const node = unwrap(written)
    if (node.type !== 'BinaryExpression' && node.type !== 'UnaryExpression') {
      return node.type === 'Literal' || node.type === 'ThisExpression' || this.isVariable(node)
    }
    const { dispatchingAt, callAt } = this.#lowering
    const kind = operatorOf(node, 'off')?.kind
    const isArithmetic = kind === 'arithmetic' || kind === 'unary'
    const isNative = !dispatchingAt(node) && !callAt(node)
    return isArithmetic && isNative && operandsOf(node).every((part) => this.isInert(part))
  }

  /**
   * Whether the template evaluates each operand that is not held exactly once, in order, and before
   * any call.
   */
  #fit(template: Template, operands: readonly Operand[], texts: readonly unknown[]): boolean {
    let last = -1
    return operands.every(({ node }, index) => {
      if (texts[index]) return true
      const [before = '', after = '', ...more] = template.split(`$${index}`)
      const isReceiver = !before && /^(?:[.[]|$)/.test(after)
      const isArgument = /(?:\(|, )$/.test(before) && /^[,)]/.test(after)
      const isInTurn = before.length > last && (!before.includes(')') || this.isInert(node))
      last = before.length
      return more.length === 0 && (isReceiver || isArgument) && isInTurn
    })
  }

  #keep({ node, text }: Operand, isReceiver: boolean): void {
    if (text) return this.write(text, node.start)
    const { source } = this.#lowering.rewrite
    const skipped = this.#isEmpty ? source.slice(this.#outline.span.start, node.start) : ''
    // Parentheses also keep a line break before the operand from ending a `return`.
    const isWrapped =
      node.type === 'SequenceExpression' ||
      (isReceiver && (!this.#mayBeReceiver(node) || skipped.search(LINE_BREAK) >= 0))
    if (isWrapped) this.write('(')
    else if (skipped) this.#guardStart()
    this.#isEmpty = false
    this.#outline.keep(node)
    if (isWrapped) this.write(')')
  }

  #mayBeReceiver(node: Node): boolean {
    const { rewrite, callAt } = this.#lowering
    const text = rewrite.source.slice(node.start, node.end)
    // At the start of a statement, these would begin a block or a declaration.
    if (/^(?:\{|(?:function|class|async|let)\b)/.test(text)) return false
    if (node.type === 'NewExpression') return node.callee.end < node.end && text.endsWith(')')
    if (node.type === 'BinaryExpression' || node.type === 'UnaryExpression') return !!callAt(node)
    return /^(?:Identifier|(?:This|Member|Call)Expression)$/.test(node.type)
  }

  #guardStart(): void {
    this.#lowering.semicolons.guardStart(this.#outline.span.start)
  }
}
