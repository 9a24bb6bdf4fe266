// Svelte updates a store or a legacy variable where it sees an assignment to a member that starts
// at its name. Lowering takes such an assignment apart, so Svelte is shown one that assigns nothing:
//
//     $cart.sums[i] += v   →   first($cart.sums[i] += v, $cart.absent &&= 0)
import MagicString from 'magic-string'
import type { Node } from 'oxc-parser'
import { overloadsAt } from '../directives.js'
import { operatorOf } from '../operators/table.js'
import type { SourceFile } from '../source-file.js'
import { unwrap, walk, type Identifier } from '../syntax/ast.js'
import { keepStatementEnd, wrapInCall, type Editing } from './call-edits.js'
import type { Calls } from './calls.js'

/** The variable whose member a compound assignment or an update changes. */
export function ownerOfTarget(node: Node): Identifier | undefined {
  if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return undefined
  let root = unwrap(node.type === 'UpdateExpression' ? node.argument : node.left)
  if (root.type !== 'MemberExpression') return undefined
  while (root.type === 'MemberExpression') root = unwrap(root.object)
  return root.type === 'Identifier' ? root : undefined
}

export function announce(editing: Editing, node: Node, owner: Identifier, calls: Calls): void {
  editing.edits.appendLeft(node.end, `, ${owner.name}.${calls.prefix}absent &&= 0`)
  wrapInCall(editing, node, calls.first())
}

/** Adds those marker assignments to a script, before its operators are lowered. */
export function announceInScript(file: SourceFile, calls: Calls): MagicString {
  const editing = { code: file.code, edits: new MagicString(file.code) }
  walk(file.program, {
    enter() {},
    leave(node) {
      const owner = ownerOfTarget(node)
      if (!owner || !operatorOf(node, 'off') || !overloadsAt(node, file.directives)) return
      if (!mayBeWatched(owner, file)) return
      announce(editing, node, owner, calls)
      if (node.type === 'UpdateExpression') keepStatementEnd(editing, node)
    },
  })
  return editing.edits
}

/**
 * Whether Svelte may need to be told of a change. It does not track a function's locals, and
 * `$state` tracks its members itself.
 */
function mayBeWatched(owner: Identifier, { scopes }: SourceFile): boolean {
  const binding = scopes.bindingOf(owner)
  if (!binding) return true
  const { declaration, scope } = binding
  const init =
    declaration.type === 'VariableDeclarator' && declaration.init && unwrap(declaration.init)
  const callee = init && init.type === 'CallExpression' && init.callee
  return (
    scope === scopes.root && !(callee && callee.type === 'Identifier' && callee.name === '$state')
  )
}
