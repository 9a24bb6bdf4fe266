// How an expression's value is used by the code around it.
import type { Node } from 'oxc-parser'
import { outermost } from './ast.js'
import type { Scopes } from './scopes.js'

/**
 * The node that tests a value's truth, such as an `if`. It looks through nodes that only pass the
 * value on.
 */
export function truthTestOf(value: Node, scopes: Scopes): Node | undefined {
  for (let node = outermost(value); ; node = outermost(node.parent!)) {
    const parent = node.parent!
    switch (parent.type) {
      case 'IfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
        return parent.test === node ? parent : undefined
      case 'UnaryExpression':
        return parent.operator === '!' ? parent : undefined
      case 'CallExpression':
        return scopes.isGlobal(parent.callee, 'Boolean') ? parent : undefined
      case 'ConditionalExpression':
        if (parent.test === node) return parent
        break
      case 'LogicalExpression':
        if (parent.left === node && parent.operator !== '??') return parent
        break
      case 'SequenceExpression':
        if (parent.expressions.at(-1) !== node) return undefined
        break
      case 'AssignmentExpression':
        if (!/^(?:&&|\|\||\?\?)?=$/.test(parent.operator)) return undefined
        break
      default:
        return undefined
    }
  }
}

/** Whether nothing uses an expression's value. */
export function isDiscarded(node: Node): boolean {
  const parent = node.parent!
  if (parent.type === 'SequenceExpression') {
    return parent.expressions.at(-1) !== node || isDiscarded(parent)
  }
  if (parent.type === 'ForStatement') return parent.test !== node
  return parent.type === 'ExpressionStatement'
}

/** Whether a node starts a statement in a list, where a bracket could continue the one above. */
export function startsStatement(node: Node): boolean {
  let outer = node
  while (outer.type !== 'ExpressionStatement' && outer.parent?.start === node.start)
    outer = outer.parent
  return outer.type === 'ExpressionStatement' && /Block|Program|Case/.test(outer.parent!.type)
}
