// The outermost loop around a node, within its function. Loops matter because TypeScript finds the
// type of an unannotated or union variable there by checking each value assigned to it. It looks
// into the right side of `=` but not of `+=`, and caches no call on the way.
import type { AssignmentExpression, Node } from 'oxc-parser'
import type { SourceFile } from '../source-file.js'
import { isFunction, walk } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'

function loopAround(node: Node): Node | undefined {
  let loop: Node | undefined
  for (let outer = node.parent; outer && !isFunction(outer); outer = outer.parent) {
    if (/^(?:For|While|DoWhile)/.test(outer.type)) loop = outer
  }
  return loop
}

function hasFixedType(binding: Binding | undefined): boolean {
  const annotation = binding?.identifier.typeAnnotation?.typeAnnotation
  if (annotation) return annotation.type !== 'TSUnionType' && !binding.identifier.optional
  const declaration = binding?.declaration
  return declaration?.type === 'VariableDeclarator' && declaration.init?.type === 'NewExpression'
}

/**
 * Whether TypeScript checks this expression again for each level of nesting, so that nested calls
 * would take exponential time. A chain of calls does not.
 */
export function isRechecked(node: Node, { scopes }: SourceFile): boolean {
  for (let outer = node.parent; outer && !isFunction(outer); outer = outer.parent) {
    const target =
      outer.type === 'AssignmentExpression'
        ? outer.left
        : outer.type === 'VariableDeclarator' && outer.id.typeAnnotation && outer.id
    if (target && !hasFixedType(scopes.bindingOf(target))) return loopAround(outer) !== undefined
  }
  return false
}

/**
 * Whether `=` in place of the compound operator could make a type depend on itself:
 *
 *     for (;;) { const step = steps[at]; at += step }
 */
export function feedsItself(node: AssignmentExpression, { code, scopes }: SourceFile): boolean {
  const loop = loopAround(node)
  if (!loop || hasFixedType(scopes.bindingOf(node.left))) return false
  const target = code.slice(node.left.start, node.left.end)
  const values = new Set<Node>([node.right])
  let found = false
  for (const value of values) {
    const isInitializer = value.parent!.type === 'VariableDeclarator'
    walk(value, {
      enter(inner) {
        const isAsLong = isInitializer && inner.end - inner.start === target.length
        found ||= isAsLong && code.startsWith(target, inner.start)
        const binding = scopes.referenceOf(inner)?.binding
        const declaration = binding?.declaration
        if (declaration?.type !== 'VariableDeclarator' || declaration.id.typeAnnotation) return
        if (declaration.init && declaration.start > loop.start) values.add(declaration.init)
        // A variable that is declared with no value has the type of what it was last assigned.
        for (const { identifier } of declaration.init ? [] : binding!.writes) {
          const { parent } = identifier
          if (parent?.type === 'AssignmentExpression' && parent.start > loop.start) {
            values.add(parent.right)
          }
        }
      },
    })
  }
  return found
}
