import { visitorKeys } from 'oxc-parser'
import type { ArrowFunctionExpression, Function as PlainFunction, Node } from 'oxc-parser'

export type FunctionNode = PlainFunction | ArrowFunctionExpression
export type Identifier = Extract<Node, { type: 'Identifier' }>

export interface Visitor {
  /** Returns `false` to skip the node's children and its `leave`. */
  enter(node: Node): boolean | void
  leave?(node: Node): void
}

/** Depth first, setting each node's `parent`. A long sum is a deep tree, so this never recurses. */
export function walk(root: Node, visitor: Visitor): void {
  // A `null` on the stack means that the node beneath it is to be left.
  const pending: (Node | null)[] = [root]
  while (pending.length > 0) {
    const node = pending.pop()
    if (!node) {
      visitor.leave!(pending.pop()!)
      continue
    }
    if (visitor.enter(node) === false) continue
    // A fast path: two nodes in five are plain identifiers, which have no children to look for.
    if (node.type === 'Identifier' && !node.typeAnnotation && !node.decorators?.length) {
      visitor.leave?.(node)
      continue
    }
    if (visitor.leave) pending.push(node, null)
    const keys = visitorKeys[node.type]!
    for (let k = keys.length - 1; k >= 0; k--) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[keys[k]!]
      if (!value) continue
      if (!Array.isArray(value)) {
        value.parent = node
        pending.push(value)
        continue
      }
      for (let i = value.length - 1; i >= 0; i--) {
        const child = value[i]
        if (!child) continue
        child.parent = node
        pending.push(child)
      }
    }
  }
}

/** Whether `root`, or any node within it, passes the test. */
export function holds(root: Node, test: (node: Node) => boolean): boolean {
  let found = false
  walk(root, { enter: (node) => void (found ||= test(node)) })
  return found
}

export function isFunction(node: Node): node is FunctionNode {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return true
    default:
      return false
  }
}

export const isModuleSyntax = ({ type }: Node) => /^(?:Import|Export)\w*Declaration$/.test(type)

/** Parentheses and TypeScript's assertions: they leave a value as it is. */
export function isWrapper(node: Node): node is Node & { expression: Node } {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return true
    default:
      return false
  }
}

/** `(x as T)!` gives `x`. */
export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression
  return node
}

/** The reverse of `unwrap`: `x` gives `(x as T)!`. */
export function outermost(node: Node): Node {
  while (node.parent && isWrapper(node.parent) && node.parent.expression === node) {
    node = node.parent
  }
  return node
}

const EMITTED_TYPESCRIPT = new Set([
  'TSEnumDeclaration',
  'TSEnumBody',
  'TSEnumMember',
  'TSModuleDeclaration',
  'TSModuleBlock',
  'TSParameterProperty',
  'TSExportAssignment',
  'TSImportEqualsDeclaration',
])

/** Whether the node, with all that is in it, is gone once types are stripped. */
export function isTypeOnly(node: Node): boolean {
  const { type, declare } = node as Node & { declare?: boolean }
  if (declare) return true
  return type[0] === 'T' && type[1] === 'S' && !EMITTED_TYPESCRIPT.has(type) && !isWrapper(node)
}

/** The value of a string literal or of a template with no substitution. */
export function stringValue(node: Node): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined
  return node.quasis[0]!.value.cooked ?? undefined
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/|<!--.*)*/y

/** The offset of the first token at or after `offset`. */
export function skipTrivia(code: string, offset: number): number {
  TRIVIA.lastIndex = offset
  TRIVIA.test(code)
  return TRIVIA.lastIndex
}
