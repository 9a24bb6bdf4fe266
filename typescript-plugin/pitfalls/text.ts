// `balance + row.amount` is "1005" for a decimal 100 and the string '5'.
import type { Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { wrapping, type Fix } from '../../src/compiler/fixes.js'
import type { OperandType } from '../../src/compiler/projection/operand-types.js'
import { unwrap } from '../../src/compiler/syntax/ast.js'
import { sidesOf, type Operation, type Pitfall, type TypedFile } from './typed-file.js'

export function joinedAsText(node: Operation, file: TypedFile): Pitfall | undefined {
  if (!node.operator.startsWith('+') || !file.covers(node)) return undefined
  for (const [quantity, text] of sidesOf(node)) {
    const isNumber = unwrap(text).type === 'Literal' && /^[\d.]/.test(file.textOf(unwrap(text)))
    const type = !isNumber && file.membersOf(quantity).find(isQuantity)
    if (!type || !mayBeNumeral(text, file)) continue
    // A class's own method may take the string for a number.
    if (text === node.right && !file.typeOf(node)?.mayBe('string')) continue
    const isTarget = (operand: Node) =>
      node.type === 'AssignmentExpression' && node.left === operand
    const [kind] = file.kindsOf(quantity)
    const name = kind && file.constructorAt(node, kind)
    const fixes: Fix[] = []
    if (name && !isTarget(text)) {
      fixes.push({ title: `Add it as a ${kind.name}`, edits: wrapping(text, `new ${name}(`, ')') })
    }
    if (!isTarget(quantity)) {
      fixes.push({ title: 'Join them as text', edits: wrapping(quantity, 'String(', ')') })
    }
    return { ...diagnostic('joined-as-text', file.tokenOf(node), { type: `${type}` }), fixes }
  }
  return undefined
}

/**
 * Whether a type is number-like, so that a string beside it could be meant as a number. A vector is
 * not.
 */
const isQuantity = (type: OperandType) =>
  type.methods('+').length > 0 && type.methods('<').length + type.methods('**').length > 0

const NUMERAL_PART = /^[\d.,e+-]*$/i
const isNumeral = (text: string) => /^\s*[+-]?\.?\d/.test(text) && NUMERAL_PART.test(text.trim())

function mayBeNumeral(node: Node, file: TypedFile): boolean {
  const strings = file.membersOf(node).filter((type) => type.is('string'))
  const mayHoldOne = (type: OperandType) => {
    const [, literal] = /^"(.*)"$/s.exec(`${type}`) ?? []
    return literal === undefined || isNumeral(literal)
  }
  return strings.some(mayHoldOne) && !holdsWords(node, file)
}

/** Whether a literal that is no number goes into a string, as in `'Total: ' + name`. */
function holdsWords(root: Node, file: TypedFile): boolean {
  const parts = new Set([root])
  for (const part of parts) {
    const node = unwrap(part)
    if (node.type === 'Literal' && typeof node.value === 'string') {
      if (!isNumeral(node.value)) return true
    } else if (node.type === 'TemplateLiteral') {
      if (node.quasis.some(({ value }) => !NUMERAL_PART.test(value.raw))) return true
    } else if (node.type === 'BinaryExpression') parts.add(node.left).add(node.right)
    else if (node.type === 'ConditionalExpression') parts.add(node.consequent).add(node.alternate)
    else parts.add(file.initializerOf(node) ?? part)
  }
  return false
}
