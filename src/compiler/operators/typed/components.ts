import type { Node } from 'oxc-parser'
import { unwrap } from '../../syntax/ast.js'
import { orderOf } from '../../syntax/scopes.js'
import type { Lowering } from '../lowering.js'
import { operandsOf } from '../operands.js'
import type { Expression } from './expression.js'
import { ruleOf } from './template.js'

/** An operator that applies to each component of a vector separately. */
export interface Step {
  names: readonly string[]
  /** The formula for one component, in terms of `$a` and `$b`. */
  component: string
  /** The index of the operand that is `$a`. */
  receiver: number
  isOtherScalar: boolean
}

const [ASSIGNMENT, SUM, PRODUCT, ATOM] = [0, 1, 2, 3]

/** The text of each component. A number has the same text for all. */
interface Value {
  parts: string[]
  precedence: number
  /** The vector whose class the result has. */
  model: string
  /** The temporaries that hold, or once held, its components. */
  variables?: string[]
  /**
   * Whether `parts` are formulas that have not been evaluated yet, so that a later side effect
   * could change them.
   */
  isPending?: boolean
}

export function stepAt(node: Node, { callAt }: Lowering): Step | undefined {
  const found = callAt(node)
  if (!found?.call.byComponent) return undefined
  const { operator, call } = found
  const { rule, preset } = ruleOf(call)!
  return {
    names: preset.classes[call.rule!.kind]!.components!,
    component: rule.component!,
    receiver: operator.candidates[call.candidate]!.receiver,
    isOtherScalar: rule.takes?.[0] === 'number',
  }
}

/**
 * Writes a formula of vectors by components, with no intermediate object:
 *
 *     p + v * dt   →   new p.constructor(p.x + v.x * dt, p.y + v.y * dt)
 *
 * An operand with an effect may change a vector that precedes it, so the results that dispatch
 * would have made by then go to temporaries first:
 *
 *     a + b + f()   →   (t0 = a.x + b.x, t1 = a.y + b.y, t2 = f(), new a.constructor(t0 + t2.x, …))
 */
export class Components {
  readonly #stack: Value[] = []
  /** Where the last operand that can have an effect starts. */
  #lastEffect = -1

  constructor(
    readonly root: Step,
    readonly expression: Expression,
    readonly lowering: Lowering,
  ) {}

  /** All of a formula, as one new object. */
  write(node: Node): void {
    this.#findEffects(node, false)
    this.#evaluate(node, false)
    const { parts, model } = this.#stack.pop()!
    this.expression.write(`new ${model}.constructor(${parts.join(', ')})`)
  }

  /**
   * Evaluates the operands of `target += right`, and gives the code that changes the target. A
   * component depends on no other, so the target may stand in its own formula.
   */
  changeInPlace(target: string, right: Node): string {
    const { root } = this
    this.#findEffects(right, root.isOtherScalar)
    this.#stack.push(this.#vector(target))
    this.#evaluate(right, root.isOtherScalar)
    return this.#apply(root, 2).parts.join(', ')
  }

  /** The step at an operand, if it belongs to this formula. */
  stepOf(node: Node, isScalar: boolean): Step | undefined {
    const step = !isScalar && node.type !== 'AssignmentExpression' && stepAt(node, this.lowering)
    return step && step.names === this.root.names ? step : undefined
  }

  #eachOperand(node: Node, step: Step, visit: (operand: Node, isScalar: boolean) => void): void {
    for (const [index, operand] of operandsOf(node).entries()) {
      visit(unwrap(operand), index !== step.receiver && step.isOtherScalar)
    }
  }

  #findEffects(node: Node, isScalar: boolean): void {
    const step = this.stepOf(node, isScalar)
    if (step) this.#eachOperand(node, step, (...operand) => this.#findEffects(...operand))
    else if (!this.expression.isInert(node)) this.#lastEffect = node.start
  }

  #evaluate(node: Node, isScalar: boolean): void {
    const { expression } = this
    const step = this.stepOf(node, isScalar)
    if (step) {
      this.lowering.absorbed[orderOf(node)] = 1
      this.#eachOperand(node, step, (...operand) => this.#evaluate(...operand))
      return void this.#stack.push(this.#apply(step, operandsOf(node).length))
    }
    if (!expression.isInert(node)) this.#flush()
    const isSettled = node.start > this.#lastEffect && expression.isVariable(node)
    const text = isSettled ? expression.textOf({ node }) : expression.hold({ node })
    const vector = this.#vector(text)
    this.#stack.push(isScalar ? { ...vector, parts: vector.parts.map(() => text) } : vector)
  }

  #vector(model: string): Value {
    return { parts: this.root.names.map((name) => `${model}.${name}`), precedence: ATOM, model }
  }

  #apply({ component, receiver, names }: Step, count: number): Value {
    const operands = this.#stack.splice(-count)
    const [a, b] = receiver === 0 ? operands : operands.toReversed()
    if (component === '$a') return { ...a!, isPending: true }
    const precedence = component.includes('=')
      ? ASSIGNMENT
      : / [-+] /.test(component)
        ? SUM
        : PRODUCT
    const parts = names.map((_, index) =>
      component.replace(/\$[ab]/g, (name, at: number) => {
        const operand = name === '$a' ? a! : b!
        // Floating-point arithmetic is not associative, so a right operand keeps its parentheses.
        const isTight =
          operand.precedence > precedence || (at === 0 && operand.precedence === precedence)
        return isTight ? operand.parts[index]! : `(${operand.parts[index]})`
      }),
    )
    const variables = a!.variables ?? b?.variables
    return { parts, precedence, model: a!.model, variables, isPending: true }
  }

  #flush(): void {
    for (const [index, { parts, model, variables, isPending }] of this.#stack.entries()) {
      if (!isPending) continue
      const held = parts.map((part, at) => this.expression.assign(part, variables?.[at]))
      this.#stack[index] = { parts: held, precedence: ATOM, model, variables: held }
    }
  }
}
