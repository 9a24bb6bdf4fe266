import type { Node } from 'oxc-parser'
import { unwrap } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { truthTestOf } from '../syntax/uses.js'
import type { Operator } from './table.js'

/**
 * Finds where `strict: 'always'` must refuse an object: a comparison that builds a query or a mask
 * would count as true in `if (a < b)`, whatever it says.
 */
export class Conditions {
  constructor(
    readonly scopes: Scopes,
    readonly dispatchingAt: (node: Node) => Operator | undefined,
  ) {}

  /** If the node is a condition whose truth is tested, the operator to name in the error. */
  tested(node: Node): string | undefined {
    const test = truthTestOf(node, this.scopes)
    // The operand of `!` is not checked here: `!` may be overloaded, so its dispatch does the
    // check.
    return test && test.type !== 'UnaryExpression' ? this.operatorIn(node) : undefined
  }

  /**
   * The operator that makes an expression a condition, if it is one: an ordering, a `!`, conditions
   * joined by `&`, `|` or `^`, or a constant that holds one.
   */
  operatorIn(root: Node): string | undefined {
    const pending = new Set([root])
    for (const written of pending) {
      const node = unwrap(written)
      const operator = this.dispatchingAt(node)
      if (operator?.kind === 'ordering' || operator?.kind === 'not') return operator.token
      if (node.type === 'BinaryExpression' && /^[&|^]$/.test(node.operator)) {
        pending.add(node.left).add(node.right)
      }
      const { kind, declaration, identifier } = this.scopes.bindingOf(node) ?? {}
      if (kind !== 'const' || declaration?.type !== 'VariableDeclarator') continue
      if (declaration.id === identifier && declaration.init) pending.add(declaration.init)
    }
    return undefined
  }
}
