// `paid === due` is false for two equal decimals while the `equality` option is off.
import type { Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { insertion, wrapping, type Fix } from '../../src/compiler/fixes.js'
import type { OperandType } from '../../src/compiler/projection/operand-types.js'
import { holds, outermost, unwrap } from '../../src/compiler/syntax/ast.js'
import { replacement, type Operation, type Pitfall, type TypedFile } from './typed-file.js'

const EQUALS = ['eq', 'equals']

/** The type whose values an equality operator compares, if it has an equality of its own. */
export function comparedValues(node: Operation, file: TypedFile): OperandType | undefined {
  const { left, right, operator } = node
  if (!/^[!=]==?$/.test(operator)) return undefined
  if (isPlainlyNoValue(left) || isPlainlyNoValue(right) || guardsEquals(node)) return undefined
  const type = file.membersOf(left).find(hasEquality)
  return type && file.membersOf(right).some(hasEquality) ? type : undefined
}

export function comparedByIdentity(node: Operation, file: TypedFile): Pitfall | undefined {
  const { left, right, operator } = node
  const type = file.covers(node) && comparedValues(node, file)
  if (!type) return undefined

  const not = operator.startsWith('!') ? '!' : ''
  const between = { start: left.end, end: right.start }
  const fixes: Fix[] = []
  const isOneClass = [left, right].every((one) => file.typeOf(one)!.fits(type))
  const method = isOneClass && EQUALS.find((name) => type.property(name) !== undefined)
  if (method) {
    const edits = file.calling(left, `${method}(`)
    const call = [replacement(between, edits.pop()!.text), insertion(node.end, ')')]
    const opening = not ? not + (edits.length > 0 ? '(' : '') : edits[0]?.text
    const start = opening ? [insertion(node.start, opening)] : []
    fixes.push({ title: `Compare with ${method}`, edits: [...start, ...call] })
  }
  const edits = [...wrapping(node, `${not}Object.is(`, ')'), replacement(between, ', ')]
  fixes.push({ title: 'Test for the same object', edits })
  const values = { operator, type: `${type}` }
  return { ...diagnostic('compared-by-identity', file.tokenOf(node), values), fixes }
}

const hasEquality = (type: OperandType) =>
  type.methods('==').length + type.methods('===').length > 0

/**
 * Whether an operand shows by syntax that no values are compared: `other === this` asks about
 * identity, and a literal is no object.
 */
const isPlainlyNoValue = (node: Node) => /^(?:Literal|ThisExpression)$/.test(unwrap(node).type)

/** Whether the comparison is a shortcut before a real one, as in `a === b || a.eq(b)`. */
function guardsEquals(node: Node): boolean {
  const isEquals = (one: Node) => one.type === 'Identifier' && EQUALS.includes(one.name)
  const { parent } = outermost(node)
  return parent?.type === 'LogicalExpression' && holds(parent.right, isEquals)
}
