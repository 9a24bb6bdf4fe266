// `price * (1 - 0.07)` is 92.99999999999999 for a decimal 100: the brackets hold only floats.
import type { BinaryExpression, Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { wrapping, type Fix } from '../../src/compiler/fixes.js'
import { unwrap } from '../../src/compiler/syntax/ast.js'
import type { Kind } from '../resolver/values.js'
import { sidesOf, type Operation, type Pitfall, type TypedFile } from './typed-file.js'

const ARITHMETIC = /^(?:[-+*/%]|\*\*)$/
const isExact = ({ preset, name }: Kind) => !!preset.classes[name]!.exact

export function roundedAsFloat(node: Operation, file: TypedFile): Pitfall | undefined {
  if (!file.siteOf(node)) return undefined
  for (const [operand, other] of sidesOf(node)) {
    const { float, kind } = floatMeeting(operand, other, file) ?? {}
    if (!float || !kind) continue
    const name = float === operand && file.constructorAt(node, kind)
    const fixes = name ? exactly(operand, name) : []
    return { ...diagnostic('rounded-as-float', float, { type: kind.name }), fixes }
  }
  return undefined
}

/** `sum(prices) + 0.1 + 0.2` is 0.30000000000000004 if there are no prices. */
export function findFloatFallback(node: Operation, file: TypedFile): Pitfall | undefined {
  if (!file.siteOf(node) || !ARITHMETIC.test(node.operator.replace(/=$/, ''))) return undefined
  for (const [operand, other] of sidesOf(node)) {
    const kind = file.kindsOf(operand).find(isExact)
    if (!kind || !mayBeNumber(operand, file) || !mayBeNumber(other, file)) continue
    // Zero and one number give an exact result. It is the next operator that rounds.
    if (isZeroOrObject(operand, file)) continue
    const mayRound =
      hasFraction(other, file) || (!file.isSmallInteger(other) && startsFromZero(operand, file))
    if (mayRound)
      return {
        ...diagnostic('float-fallback', file.tokenOf(node), {
          type: kind.name,
          operator: node.operator,
        }),
        fixes: [],
      }
  }
  return undefined
}

const mayBeNumber = (node: Node, file: TypedFile) => !!file.typeOf(node)?.mayBe('number')

/** Whether a node has the type of `sum(prices)`: `Decimal | 0`. */
function isZeroOrObject(node: Node, file: TypedFile): boolean {
  const members = file.membersOf(node)
  const numbers = members.filter((type) => type.is('number'))
  return members.length > 1 && numbers.join() === '0'
}

/** Whether a formula computes with such a value, directly or through a variable. */
function startsFromZero(root: Node, file: TypedFile): boolean {
  const parts = new Set([root])
  for (const part of parts) {
    const node = unwrap(part)
    if (isZeroOrObject(part, file)) return true
    if (node.type === 'BinaryExpression') parts.add(node.left).add(node.right)
    else parts.add(file.initializerOf(node) ?? part)
  }
  return false
}

/**
 * The number in an operand that was computed in floats, if it then meets an exact type such as
 * `Decimal`.
 */
export function floatMeeting(operand: Node, other: Node, file: TypedFile) {
  const float = madeFrom(operand, file)
  // Rule out by syntax first: asking the checker is slow, and most operands compute nothing.
  const computes = /^(?:Binary|Unary|Conditional)Expression$/.test(unwrap(float).type)
  if (!computes && !file.initializerOf(float)) return undefined
  const kind = [other, operand].flatMap((one) => file.kindsOf(one)).find(isExact)
  const isRounded = kind && isNumber(float, file) && hasFraction(float, file, { mustCompute: true })
  return isRounded ? { float, kind } : undefined
}

/**
 * The argument of `new Decimal(1 - 0.07)`, which is rounded before the constructor sees it. Any
 * other operand is returned as it is.
 */
function madeFrom(operand: Node, file: TypedFile): Node {
  const node = unwrap(operand)
  if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return operand
  const [only, second] = node.arguments
  const isClass = /^(?:decimal|big|bignumber|fraction)$/i.test(file.textOf(node.callee))
  return only && !second && isClass ? only : operand
}

export function isNumber(node: Node, file: TypedFile): boolean {
  const members = file.membersOf(node)
  return members.length > 0 && members.every((type) => type.is('number'))
}

/**
 * Whether a division or a literal such as 0.07 feeds an expression, directly or through a constant.
 * With `mustCompute`, a lone literal does not count, since a decimal reads it exactly.
 */
export function hasFraction(root: Node, file: TypedFile, { mustCompute = false } = {}): boolean {
  const parts = new Map([[root, !mustCompute]])
  const isFraction = (value: unknown) =>
    typeof value === 'number' && value % 1 !== 0 && !isNaN(value)
  for (const [part, counts] of parts) {
    const node = unwrap(part)
    const follow = (inner: Node, computes = false) => {
      if (!parts.has(inner)) parts.set(inner, counts || computes)
    }
    if (node.type === 'Literal') {
      if (counts && isFraction(node.value)) return true
    } else if (node.type === 'BinaryExpression') {
      // An operator on objects is skipped, since it gets a check of its own.
      if (!ARITHMETIC.test(node.operator) || !isNumber(part, file)) continue
      if (node.operator === '/' || (node.operator === '**' && isNegated(node.right))) return true
      follow(node.left, true)
      follow(node.right, true)
    } else if (node.type === 'UnaryExpression') {
      if (ARITHMETIC.test(node.operator)) follow(node.argument)
    } else if (node.type === 'ConditionalExpression') {
      follow(node.consequent)
      follow(node.alternate)
    } else {
      const isConstant = file.tree.scopes.bindingOf(node)?.writes.length === 0
      const value = isConstant && file.initializerOf(node)
      if (value) follow(value)
      // The type of an imported constant tells its value.
      else if (counts && isFraction(Number(`${file.typeOf(part)}`))) return true
    }
  }
  return false
}

export function isNegated(node: Node): boolean {
  const inner = unwrap(node)
  return inner.type === 'UnaryExpression' && inner.operator === '-'
}

/**
 * The quick fix: wraps the first operand of each innermost operator in `new name(…)`, so that no
 * float is computed.
 */
function exactly(operand: Node, name: string): Fix[] {
  const operatorIn = (part: Node): BinaryExpression[] => {
    let node = part
    while (node.type === 'ParenthesizedExpression' || node.type === 'UnaryExpression') {
      node = node.type === 'UnaryExpression' ? node.argument : node.expression
    }
    return node.type === 'BinaryExpression' ? [node as BinaryExpression] : []
  }
  const operators = operatorIn(operand)
  for (const { left, right } of operators) operators.push(...operatorIn(left), ...operatorIn(right))
  // No fix for an exponent, which some libraries want whole, or for bitwise operators, which they
  // lack.
  const { parent } = operand
  const isExponent = parent && 'operator' in parent && parent.operator.startsWith('**')
  const isPlain = operators.every(({ operator }) => /^[-+*/%]$/.test(operator))
  if (operators.length === 0 || isExponent || !isPlain) return []
  const edits = operators
    .filter(({ left, right }) => operatorIn(left).length + operatorIn(right).length === 0)
    .flatMap(({ left }) => wrapping(left, `new ${name}(`, ')'))
  return [{ title: `Compute it with ${name}`, edits }]
}
