import type { Node } from 'oxc-parser'
import { unwrap } from '../syntax/ast.js'
import { orderOf } from '../syntax/scopes.js'
import { formulaOperatorAt, type Edits, type Lowering, type OperatorContext } from './lowering.js'
import { operandsOf } from './operands.js'
import { atomsOf, type Atom, type Operation, type Value } from './operation.js'
import type { Outline } from './outline.js'
import { writeOperation } from './paths.js'
import { operatorSpan, type Operator } from './table.js'
import { assignmentParentheses } from './temporaries.js'

/** Keeps the nesting of a very long sum within what engines can parse. */
const MAX_OPERATIONS = 16

/**
 * Lowers a tree of operators to a flat sequence, with one test for as many operators as it can:
 *
 *     f() * x + y
 *     (t = f(), typeof t === 'number' && typeof x === 'number' && typeof y === 'number'
 *       ? (t * x) + y : ⟨dispatch⟩)
 *
 * An operand that could have an effect keeps its text in place and goes to a temporary. Any
 * operator can call a method, so those that precede such an operand are evaluated ahead of it.
 */
export class Formula {
  readonly #lowering: Lowering
  readonly #context: OperatorContext
  readonly #outline: Outline
  readonly #stack: Value[] = []
  /** The index of the first temporary that will be free once the pending operations have run. */
  #free: number
  #peak: number

  constructor(lowering: Lowering, context: OperatorContext, outline: Outline) {
    this.#lowering = lowering
    this.#context = context
    this.#outline = outline
    this.#peak = this.#free = context.temporaries.live
    outline.write('(')
  }

  /** Pushes the value of an expression. */
  evaluate(root: Node): void {
    const pending: (Node | [Node, Operator])[] = [root]
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (Array.isArray(next)) {
        const operation = this.apply(...next)
        this.#stack.push(operation)
        if (operation.size >= MAX_OPERATIONS) this.#flush()
        continue
      }
      const node = unwrap(next)
      const operator = formulaOperatorAt(node, this.#lowering)
      if (!operator) {
        this.#stack.push(this.hold(node))
        continue
      }
      this.#lowering.absorbed[orderOf(node)] = 1
      pending.push([node, operator], ...operandsOf(node).reverse())
    }
  }

  /** Evaluates an expression as it stands, and gives text that reads its value again. */
  hold(node: Node): Atom {
    const { rewrite, stability, operands } = this.#lowering
    const primitive = operands.isPrimitive(node)
    if (stability.holds(node, this.#outline.span.end)) {
      const text = rewrite.source.slice(node.start, node.end)
      const isSigned = node.type === 'UnaryExpression'
      return { text: isSigned ? `(${text})` : text, primitive, origin: node.start }
    }
    this.#flush()
    const text = this.#take()
    const [opening, closing] = assignmentParentheses(node)
    this.#outline.write({ text: `${text} = ${opening}`, origin: node.start })
    this.#outline.keep(node)
    this.#outline.write(`${closing}, `)
    return { text, primitive, origin: node.start }
  }

  /** Reads an assignment's target by `text`, pushes its value on the stack, and returns it. */
  read(target: Node, text: string): Atom {
    const { stability, operands } = this.#lowering
    const atom = { text, primitive: operands.isPrimitive(target), origin: target.start }
    if (!stability.holds(target, this.#outline.span.end)) {
      atom.text = this.#take()
      this.#outline.write({ text: `${atom.text} = ${text}, `, origin: target.start })
    }
    this.#stack.push(atom)
    return atom
  }

  /** Takes the values on top of the stack, and gives an operation on them. */
  apply(node: Node, operator: Operator): Operation {
    const operands = this.#stack.splice(-operandsOf(node).length)
    const size = operands.reduce((sum, value) => sum + ('size' in value ? value.size : 0), 1)
    const origin = operatorSpan(this.#lowering.rewrite.source, node).start
    const { negatesCondition } = this.#lowering.useOf(node, operator)
    return { node, operator, negatesCondition, operands, size, origin }
  }

  finish(result = this.#stack.pop()!): Edits {
    this.#outline.write(...('size' in result ? this.#write(result) : [result.text]), ')')
    // Reserve this formula's temporaries: its operands are lowered later, and must not reuse them.
    this.#context.temporaries.live = this.#peak
    return this.#outline.finish()
  }

  #take(): string {
    const { temporaries } = this.#context
    temporaries.live = this.#free++
    this.#peak = Math.max(this.#peak, this.#free)
    return temporaries.take()
  }

  /** Evaluates the pending operations, in order, into temporaries. */
  #flush(): void {
    for (const [index, value] of this.#stack.entries()) {
      if (!('size' in value)) continue
      const { prefix } = this.#context.temporaries
      const code = this.#write(value)
      this.#free -= atomsOf(value).filter(({ text }) => text.startsWith(prefix)).length
      const text = this.#take()
      this.#outline.write(`${text} = `, ...code, ', ')
      const primitive = this.#lowering.operands.isPrimitive(value.node)
      this.#stack[index] = { text, primitive, origin: value.node.start }
    }
  }

  #write(operation: Operation) {
    this.#context.temporaries.live = this.#free
    return writeOperation(operation, this.#lowering, this.#context)
  }
}
