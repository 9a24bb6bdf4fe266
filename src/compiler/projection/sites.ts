import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import { operandsOf } from '../operators/operands.js'
import { operatorOf, operatorSpan, type Operator } from '../operators/table.js'
import type { ResolvedOptions } from '../options.js'
import type { SourceFile } from '../source-file.js'
import { isTypeOnly, unwrap } from '../syntax/ast.js'
import { isDiscarded } from '../syntax/uses.js'
import { Conditions, type TruthTest } from './conditions.js'
import { feedsItself } from './loops.js'
import { Primitives } from './primitives.js'

/**
 * The most nested operators that are projected. Each becomes nested calls, over which TypeScript's
 * checker recurses.
 */
export const MAX_HEIGHT = 100

export interface Operand extends Span {
  /** Where its value is in the projected text. */
  projected: Span
  /** The projected expression is a box: the operand's type is that of its `__value`. */
  boxed: boolean
  /** Its text, if it is a name such as `a.b`, or `null`. */
  name: string | undefined
}

/** An operator that an overload could apply to. Spans are the user's unless called projected. */
export interface Site extends Span {
  operator: Operator
  token: Span
  operands: Operand[]
  /**
   * `call` is projected as a call. The others stay as written: `native` by design, `unmarked`
   * because no directive covers it, and `too-deep` above `MAX_HEIGHT`.
   */
  form: 'call' | 'native' | 'unmarked' | 'too-deep'
  /** An `unmarked` operator in the template of a marked component. */
  isStranded?: boolean
  /** The whole expression in the projected text. */
  projected: Span
  /** The call of the method in the projected text. */
  call?: Span
  /** What the result is assigned to, if TypeScript would widen that target's literal types. */
  target?: Operand
  /** Where the truth of the result is asked for, if anywhere. */
  tests?: TruthTest[]
  /** For a compound assignment whose target may be an object. `read` is a projected copy of that. */
  inPlace?: { names: Span[]; read: Span }
}

/**
 * Whether an operator is kept inside its projected call, as in `$.prefix.not(!a, a)`, so that
 * TypeScript checks it natively too.
 */
export const staysInCall = ({ kind }: Operator) => kind === 'update' || kind === 'not'

export interface FoundSite {
  site: Site
  node: Node
  /** Nodes around this one have a smaller depth, and nodes in it a greater. */
  depth: number
  /** The greatest number of projected operators nested in one another, from this one down. */
  height: number
}

/** Decides the form of each operator. Inner operators come first. */
export function findSites(
  file: SourceFile,
  { equality }: ResolvedOptions,
  isUsable: (node: Node) => boolean,
): Map<Node, FoundSite> {
  const { code, directives } = file
  const found = new Map<Node, FoundSite>()
  const primitives = new Primitives(file)
  const conditions = new Conditions(file)
  const heights = [0]
  const overloads = [false]

  const formOf = (node: Node, operator: Operator): Site['form'] | undefined => {
    const { kind, token } = operator
    const operands = operandsOf(node)
    const [first] = operands
    if (operands.every((operand) => primitives.has(operand))) return undefined
    if (token.startsWith('+') && operands[1] && primitives.isString(first)) return undefined
    if (kind === 'equality' && operands.some((one) => primitives.isNullish(one))) return undefined
    if (!overloads.at(-1)) return 'unmarked'
    conditions.visit(node, operator)
    // These operators narrow types, which a call would not, so they stay as written.
    if (kind === 'equality' || kind === 'in') return 'native'
    if (kind === 'not' && !conditions.narrowsNothing(node)) return 'native'
    if (kind === 'update' && isDiscarded(node)) return 'native'
    if (node.type === 'AssignmentExpression') {
      const isPlain = primitives.has(first) || primitives.startsPrimitive(first)
      // As written, `n *= b` has the type `number` even where `b` is `any`.
      if ((isPlain && isDiscarded(node)) || feedsItself(node, file)) return 'native'
    }
    return isUsable(node) ? 'call' : 'native'
  }

  file.scopes.replay({
    enter(node) {
      if (isTypeOnly(node) || node.type === 'TSEnumDeclaration') return false
      heights.push(0)
      overloads.push(directives.regions.get(node) ?? overloads.at(-1)!)
      return true
    },
    leave(node) {
      primitives.visit(node)
      let height = heights.pop()!
      const operator = operatorOf(node, equality)
      let form = operator && formOf(node, operator)
      if (form === 'call' && ++height > MAX_HEIGHT) form = 'too-deep'
      if (operator && form) {
        const site: Site = {
          start: node.start,
          end: node.end,
          operator,
          form,
          token: operatorSpan(code, node),
          operands: operandsOf(node).map(toOperand),
          projected: { start: node.start, end: node.end },
        }
        site.target = operator.kind === 'compound' ? site.operands[0] : assignedName(node)
        if (operator.kind === 'not' && form === 'call') primitives.forget(node)
        if (node.type === 'AssignmentExpression' && !primitives.has(node.left)) {
          const isRead =
            form === 'call' || (form === 'native' && feedsItself(node, file) && isDiscarded(node))
          if (isRead) site.inPlace = { names: namesOf(node.left), read: { start: 0, end: 0 } }
        }
        found.set(node, { site, node, depth: heights.length, height })
      }
      overloads.pop()
      heights.push(Math.max(heights.pop()!, height))
    },
  })

  // Nothing inside a `too-deep` operator is projected either, since TypeScript needs its stack for
  // the native operators.
  let tooDeep: Site | undefined
  for (const { site, node } of [...found.values()].reverse()) {
    const isInside = tooDeep && tooDeep.start <= site.start && site.end <= tooDeep.end
    if (isInside && site.form === 'call') site.form = 'too-deep'
    else if (!isInside && site.form === 'too-deep') tooDeep = site
    if (site.form === 'too-deep') delete site.inPlace
    const isBoolean = site.operator.kind === 'equality' || site.operator.kind === 'in'
    const tests = isBoolean || site.form === 'unmarked' ? [] : conditions.testsOf(node)
    if (tests.length > 0) site.tests = tests
  }
  return found
}

function toOperand(node: Node): Operand {
  const { start, end } = node
  return { start, end, projected: { start, end }, boxed: false, name: nameOf(node) }
}

function nameOf(node: Node): string | undefined {
  let path = ''
  if (node.type === 'ChainExpression') node = node.expression
  for (; node.type === 'MemberExpression'; node = node.object) {
    if (node.computed || node.property.type !== 'Identifier') return undefined
    path = `.${node.property.name}${path}`
  }
  if (node.type === 'Literal' && node.raw === 'null') return 'null'
  return node.type === 'Identifier' ? node.name + path : undefined
}

/** `x` in `x = a + b`. */
function assignedName(node: Node): Operand | undefined {
  const { parent } = node
  if (node.type !== 'BinaryExpression' || parent?.type !== 'AssignmentExpression') return undefined
  return parent.operator === '=' && parent.left.type === 'Identifier'
    ? toOperand(parent.left)
    : undefined
}

/** What TypeScript points at when a target is read-only: all of it, or its property. */
function namesOf(target: Node): Span[] {
  const whole = unwrap(target)
  const nodes = whole.type === 'MemberExpression' ? [whole, whole.property] : [whole]
  return nodes.map(({ start, end }) => ({ start, end }))
}
