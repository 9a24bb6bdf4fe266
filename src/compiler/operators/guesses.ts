import type { Node } from 'oxc-parser'
import { unwrap } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import { orderOf, type Scopes } from '../syntax/scopes.js'

/**
 * Operators whose two operands are usually of one kind. `*` is not one: a vector is scaled by a
 * number.
 */
export const LIKE_OPERANDS = /^(?:[-+%&|^]=?|[<>]=?)$/
const ARITHMETIC = /^(?:[-+*/%&|^]|\*\*|<<|>>>?)=?$/

/**
 * The set of the values that are guessed. `Sets` is a union-find over node orders whose root is the
 * least member, and order 0 is the program, which is no value.
 */
const GUESSED = 0

class Sets {
  readonly #leaders: Int32Array

  constructor(size: number) {
    this.#leaders = new Int32Array(size)
    for (let order = 0; order < size; order++) this.#leaders[order] = order
  }

  leaderOf(member: number): number {
    const leaders = this.#leaders
    while (leaders[member] !== member) member = leaders[member] = leaders[leaders[member]!]!
    return member
  }

  join(a: number, b: number): void {
    const first = this.leaderOf(a)
    const second = this.leaderOf(b)
    this.#leaders[Math.max(first, second)] = Math.min(first, second)
  }
}

export interface Guesses {
  isNumber(value: Node | Binding): boolean
  isObject(value: Node): boolean
  /** Whether the file computes with an object, or instantiates a class that is not built in. */
  hasObjectFormulas: boolean
}

/**
 * Guesses at values from their use.
 *
 * A number is an index, an argument or result of `Math`, a length, and whatever is added to,
 * compared with or assigned from one of these. A literal is no evidence, since `z + 1` is as
 * natural for a complex number.
 *
 * An object is made by `new` or has a member that no primitive has. So is whatever is assigned from
 * one, is computed from one, or is annotated with the same type. What looks like both is neither.
 */
export function guessValues(scopes: Scopes): Guesses {
  const numbers = new Sets(scopes.nodes.length)
  const objects = new Sets(scopes.nodes.length)
  const valueOf = (written: Node): number => {
    const node = unwrap(written)
    return scopes.bindingOf(node)?.order ?? orderOf(node)
  }
  const same = (a: Node, b: Node) => {
    const [first, second] = [valueOf(a), valueOf(b)]
    numbers.join(first, second)
    objects.join(first, second)
  }
  // Variables whose type is tested. They hold more than one kind of value, so nothing is guessed of
  // them.
  const mixed = new Set<number>()
  const byType = new Map<string, Node>()
  const ofType = (node: Node, name: string) => {
    same(node, byType.get(name) ?? node)
    byType.set(name, node)
  }
  let hasObjectFormulas = false
  const operations: [Node, ...Node[]][] = []

  for (const node of scopes.nodes) {
    switch (node.type) {
      case 'Identifier': {
        const type = node.typeAnnotation?.typeAnnotation
        if (type?.type !== 'TSTypeReference' || type.typeName.type !== 'Identifier') break
        ofType(node, type.typeName.name)
        break
      }
      case 'MemberExpression':
        if (isNumeric(node)) numbers.join(orderOf(node), GUESSED)
        else if (!node.computed) {
          const owner = objects.leaderOf(valueOf(node.object))
          if (owner !== GUESSED && !PRIMITIVE_MEMBER.test(node.property.name)) {
            objects.join(owner, GUESSED)
          }
        } else if (node.property.type !== 'Literal') numbers.join(valueOf(node.property), GUESSED)
        break
      case 'CallExpression':
        if (!isNumeric(node)) break
        for (const value of [node, ...node.arguments]) numbers.join(valueOf(value), GUESSED)
        break
      case 'NewExpression':
        if (scopes.isGlobal(node.callee, 'Date')) break
        hasObjectFormulas ||= !!scopes.bindingOf(node.callee)
        objects.join(orderOf(node), GUESSED)
        if (node.callee.type === 'Identifier') ofType(node, node.callee.name)
        break
      case 'VariableDeclarator':
        if (node.init) same(node.id, node.init)
        break
      case 'UnaryExpression':
        if (/^[-+~]$/.test(node.operator)) operations.push([node, node.argument])
        if (node.operator === 'typeof') mixed.add(valueOf(node.argument))
        break
      case 'AssignmentExpression':
      case 'BinaryExpression':
        if (node.operator === 'instanceof') mixed.add(valueOf(node.left))
        if (node.operator === '=') same(node.left, node.right)
        if (node.type === 'AssignmentExpression') same(node, node.left)
        if (ARITHMETIC.test(node.operator)) operations.push([node, node.left, node.right])
        if (!LIKE_OPERANDS.test(node.operator)) break
        numbers.join(valueOf(node.left), valueOf(node.right))
        numbers.join(orderOf(node), valueOf(node.left))
    }
  }

  const isOnly = (sets: Sets, others: Sets) => (value: Node | Binding) => {
    const member = 'type' in value ? valueOf(value) : value.order
    return sets.leaderOf(member) === GUESSED && others.leaderOf(member) !== GUESSED
  }
  const hasMembers = isOnly(objects, numbers)
  const isObject = (node: Node) => hasMembers(node) && !mixed.has(valueOf(node))
  // Sort by end offset, so that an operand, or a variable's value, comes before its use.
  operations.sort(([a], [b]) => a.end - b.end || b.start - a.start)
  for (const [node, ...operands] of operations) {
    if (operands.some(isObject)) objects.join(orderOf(node), GUESSED)
    hasObjectFormulas ||= isObject(node)
  }
  return { isObject, hasObjectFormulas, isNumber: isOnly(numbers, objects) }
}

const PRIMITIVE_MEMBER =
  /^(?:length|at|valueOf|constructor|to[A-Z]\w+|(?:char|codePoint|pad|trim|replace|match|subs|locale)\w*|(?:starts|ends)With|(?:i|lastI)ndexOf|includes|concat|repeat|search|slice|split)$/

/** `xs.length`, `Math.PI` and `Math.sqrt(x)`. */
function isNumeric(node: Node): boolean {
  const member = node.type === 'CallExpression' ? node.callee : node
  if (member.type !== 'MemberExpression') return false
  if (member.object.type === 'Identifier' && member.object.name === 'Math') return true
  return member === node && !member.computed && member.property.name === 'length'
}
