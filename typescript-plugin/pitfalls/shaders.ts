// Pitfalls in three.js's TSL. JavaScript runs a TSL function once, to build the shader, so some
// formulas build a different shader than they seem to.
import type { AssignmentExpression, Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { insertion, type Edit } from '../../src/compiler/fixes.js'
import { isFunction, unwrap } from '../../src/compiler/syntax/ast.js'
import { isDiscarded } from '../../src/compiler/syntax/uses.js'
import { hasFraction, isNegated, isNumber } from './floats.js'
import { replacement, sidesOf, type Operation, type Pitfall, type TypedFile } from './typed-file.js'

/** The functions whose callback becomes a block of the shader. */
const BLOCKS = /^(?:Loop|If|ElseIf|Else|Case|Default)$/

export const isShaderNode = (node: Node, file: TypedFile) =>
  file.kindsOf(node).some(({ preset }) => preset.name === 'tsl')

/** The nearest function around a node that is an argument of a call whose name matches `names`. */
export function callbackAround(node: Node, names: RegExp, file: TypedFile): Node | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const call = isFunction(outer) && outer.parent
    if (!call || call.type !== 'CallExpression') continue
    const { callee } = call
    const imported = file.tree.scopes.bindingOf(callee)?.declaration
    const isRenamed = imported?.type === 'ImportSpecifier'
    const name =
      callee.type === 'MemberExpression' ? callee.property : isRenamed ? imported.imported : callee
    if (names.test(file.textOf(name))) return outer
  }
  return undefined
}

/** In `Loop(4, () => { s = s + x })` the JavaScript variable takes a new node, and the loop is empty. */
export function reboundInShader(node: Operation, file: TypedFile): Pitfall | undefined {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return undefined
  const binding = file.tree.scopes.bindingOf(node.left)
  const block = binding && file.covers(node) && callbackAround(node, BLOCKS, file)
  if (!block || (block.start <= binding.identifier.start && binding.identifier.end <= block.end))
    return
  // A variable that starts with no shader node is only there to pass one out of the block.
  const start = file.initializerOf(node.left)
  if (!isShaderNode(start ?? binding.identifier, file) || (!start && binding.kind !== 'parameter'))
    return

  const { name } = binding
  const isVariable = start && /\.toVar\([^()]*\)$/.test(file.textOf(start))
  const declared = start && !isVariable ? file.calling(start, 'toVar()') : []
  const edits = [...declared, ...asStatement(node, file)]
  const fixes =
    start && isDiscarded(node) ? [{ title: `Assign to ${name} in the shader`, edits }] : []
  return { ...diagnostic('rebound-in-shader', node.left, { name }), fixes }
}

/** `s = s + x` becomes `s += x`, and `s = f(x)` becomes `s.assign(f(x))`. */
function asStatement({ left, right }: AssignmentExpression, file: TypedFile): Edit[] {
  const continues =
    right.type === 'BinaryExpression' &&
    /^[-+*/]$/.test(right.operator) &&
    file.textOf(right.left) === file.textOf(left)
  return continues
    ? [replacement({ start: left.end, end: right.right.start }, ` ${right.operator}= `)]
    : [replacement({ start: left.end, end: right.start }, '.assign('), insertion(right.end, ')')]
}

/** A number beside an integer node takes its type, so `0.5 * instanceIndex` multiplies by a whole number. */
export function truncatedInShader(node: Operation, file: TypedFile): Pitfall | undefined {
  if (!file.siteOf(node)) return undefined
  for (const [number, other] of sidesOf(node)) {
    if (!isTruncated(number, other, file)) continue
    const [type] = file.membersOf(other)
    const isTarget = node.type === 'AssignmentExpression' && node.left === other
    const fix = {
      title: 'Convert the node with toFloat()',
      edits: file.calling(other, 'toFloat()'),
    }
    const isScalar = !/"[iu]vec\d"/.test(`${type}`)
    const fixes = isScalar && !isTarget ? [fix] : []
    return { ...diagnostic('truncated-in-shader', unwrap(number), { type: `${type}` }), fixes }
  }
  return undefined
}

export function isTruncated(number: Node, other: Node, file: TypedFile): boolean {
  if (!isShaderNode(other, file) || !isNumber(number, file)) return false
  const [type] = file.membersOf(other)
  const isUnsigned = /"(?:uint|uvec\d)"|^IndexNode$/.test(`${type}`)
  const isInteger = type!.property('shiftLeft') !== undefined
  return isInteger && (hasFraction(number, file) || (isUnsigned && isNegated(number)))
}
