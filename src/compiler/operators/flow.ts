import type { Node } from 'oxc-parser'
import { isWrapper, outermost, unwrap } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import { orderOf, type Scopes } from '../syntax/scopes.js'

/**
 * What the flow analysis may assume to be primitive. Any other value that it cannot trace may be an
 * object.
 */
export interface Premises {
  /** For an expression that is not built from others, such as a call or a property. */
  isPrimitive(node: Node): boolean
  /** For a binding whose values the text does not show, such as a parameter. */
  holdsPrimitives(binding: Binding): boolean
  /** For an operator that gives a primitive whatever its operands are. */
  givesPrimitive(node: Node): boolean
}

/**
 * Finds the expressions that can only be primitive. It spreads "may be an object" from its sources
 * through operators and bindings, so a counter that feeds only itself is found primitive.
 */
export function findPrimitives(
  scopes: Scopes,
  premises: Premises,
  inputs = inputsOf(scopes),
): (node: Node) => boolean {
  // Marks what may be an object, indexed by node order. A binding uses the slot of its declaring
  // identifier.
  const reached = new Uint8Array(scopes.nodes.length)
  const pending: Binding[] = []

  const reachBinding = (binding: Binding | undefined) => {
    if (!binding || reached[binding.order] || premises.holdsPrimitives(binding)) return
    reached[binding.order] = 1
    pending.push(binding)
  }

  const spreadFrom = (node: Node) => {
    for (let parent = node.parent; parent; node = parent, parent = node.parent) {
      const { type } = parent
      if (type === 'VariableDeclarator' && parent.init === node) {
        reachBinding(scopes.bindingOf(parent.id))
      }
      if (!takesValueOf(parent, node) || reached[orderOf(parent)]) return
      if (premises.givesPrimitive(parent)) return
      reached[orderOf(parent)] = 1
      if (type === 'AssignmentExpression') reachBinding(scopes.bindingOf(unwrap(parent.left)))
    }
  }

  for (const binding of inputs.bindings) reachBinding(binding)
  for (const node of inputs.expressions) if (!premises.isPrimitive(node)) spreadFrom(node)
  for (const { references } of pending) for (const use of references) spreadFrom(use.identifier)

  return (node) => {
    const binding = scopes.bindingOf(node)
    if (binding) return !reached[binding.order]
    return isDerived(node) ? !reached[orderOf(node)] : premises.isPrimitive(node)
  }
}

/**
 * The bindings and expressions whose values the analysis cannot trace, such as parameters and
 * calls.
 */
export function inputsOf(scopes: Scopes): { bindings: Binding[]; expressions: Node[] } {
  const bindings: Binding[] = []
  const expressions: Node[] = []
  for (const node of scopes.nodes) {
    const binding = node.type === 'Identifier' && scopes.bindingOf(node)
    if (binding) {
      if (binding.identifier === node && !showsEveryValue(binding)) bindings.push(binding)
    } else if (!isDerived(node)) {
      const { parent } = node
      if (parent && (parent.type === 'VariableDeclarator' || isDerived(parent)))
        expressions.push(node)
    }
  }
  return { bindings, expressions }
}

function isDerived(node: Node): boolean {
  switch (node.type) {
    case 'BinaryExpression':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'AssignmentExpression':
    case 'LogicalExpression':
    case 'ConditionalExpression':
    case 'SequenceExpression':
      return true
    default:
      return isWrapper(node)
  }
}

function takesValueOf(parent: Node, child: Node): boolean {
  if (parent.type === 'ConditionalExpression') return parent.test !== child
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) === child
  return isWrapper(parent) ? parent.expression === child : isDerived(parent)
}

function showsEveryValue({ kind, untracked, scope, identifier, writes }: Binding): boolean {
  if (untracked || (kind !== 'const' && kind !== 'let' && kind !== 'var')) return false
  // Another script, or a component's template, can assign to a top-level variable.
  if (!scope.parent && kind !== 'const') return false
  return isPlainTarget(identifier) && writes.every((write) => isPlainTarget(write.identifier))
}

/**
 * Whether an identifier is assigned directly: not in a pattern, and not by `for…in` or `for…of`.
 */
function isPlainTarget(identifier: Node): boolean {
  const parent = outermost(identifier).parent!
  if (parent.type !== 'VariableDeclarator') {
    return parent.type === 'AssignmentExpression' || parent.type === 'UpdateExpression'
  }
  const declaration = parent.parent!
  return !('left' in declaration.parent! && declaration.parent.left === declaration)
}
