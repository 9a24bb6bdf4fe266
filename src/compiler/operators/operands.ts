import type { Node } from 'oxc-parser'
import { mayBeInNumericText, NUMERIC_TEXT } from '../numeric-text.js'
import { unwrap } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import { orderOf, type Scopes } from '../syntax/scopes.js'
import { findPrimitives, inputsOf } from './flow.js'
import { guessValues } from './guesses.js'
import { BINARY, UNARY, type Operator } from './table.js'

/** What the text of a file tells of its operands. */
export class Operands {
  /**
   * Proven primitive, so the operator may stay native. Annotations and built-ins can be wrong, so
   * they are no proof.
   */
  readonly isPrimitive: (node: Node) => boolean
  /** Probably primitive. This only chooses between forms of output that mean the same. */
  readonly looksPrimitive: (node: Node) => boolean
  readonly looksObject: (node: Node) => boolean
  readonly #isNumber: (node: Node) => boolean
  readonly #hasObjectFormulas: boolean
  readonly #scopes: Scopes
  /** Marks, by node order, each `+` whose left operand is certainly a string. */
  readonly #concatenations: Uint8Array

  constructor(scopes: Scopes) {
    this.#scopes = scopes
    this.#concatenations = new Uint8Array(scopes.nodes.length)
    // Backwards, so that a left operand is known before its sum.
    for (let i = scopes.nodes.length - 1; i >= 0; i--) {
      const node = scopes.nodes[i]!
      if (node.type === 'BinaryExpression' && node.operator === '+' && this.#isString(node.left)) {
        const hasWords = this.#hasWords(node.left) || this.#hasWords(node.right)
        this.#concatenations[i] = hasWords ? WITH_WORDS : CONCATENATES
      }
    }
    const givesPrimitive = (node: Node) => this.#concatenates(node) || isNeverObject(node)
    const inputs = inputsOf(scopes)
    this.isPrimitive = findPrimitives(
      scopes,
      {
        isPrimitive: (node) => this.#isConstant(node),
        holdsPrimitives: () => false,
        givesPrimitive,
      },
      inputs,
    )
    const { isNumber, isObject, hasObjectFormulas } = guessValues(scopes)
    this.#isNumber = isNumber
    this.looksObject = isObject
    this.#hasObjectFormulas = hasObjectFormulas
    this.looksPrimitive = findPrimitives(
      scopes,
      {
        isPrimitive: (node) => this.#isConstant(node) || isCell(node) || isNumber(node),
        holdsPrimitives: (binding) => isAnnotatedPrimitive(binding) || isNumber(binding),
        givesPrimitive,
      },
      inputs,
    )
  }

  /** Whether an overload could ever apply. */
  mayDispatch(node: Node, { kind }: Operator): boolean {
    const [first, second] = operandsOf(node)
    if (!second) return !this.isPrimitive(first)
    if (kind === 'in') return !this.isPrimitive(second)
    if (kind === 'equality' && (this.#isNullish(first) || this.#isNullish(second))) return false
    return !this.#joinsText(node) && !(this.isPrimitive(first) && this.isPrimitive(second))
  }

  /** A guess that no overload will apply: the operands look primitive, or the result a number. */
  looksNative(node: Node): boolean {
    if (operandsOf(node).every(this.looksPrimitive) || this.#isNumber(node)) return true
    const { parent } = node
    return parent?.type === 'AssignmentExpression' && isCell(parent.left)
  }

  /** A guess that an overload will apply, so that a test for numbers would be in vain. */
  looksOverloaded(node: Node): boolean {
    if (this.looksNative(node) || isNeverObject(node)) return false
    if (node.type === 'UnaryExpression' && node.operator === '!') return false
    return this.looksObject(node) || operandsOf(node).some(this.looksObject)
  }

  /**
   * Whether operands here are likely to be objects. In a method with a computed key, which probably
   * defines an operator, they are numbers.
   */
  expectsObjects(node: Node): boolean {
    if (!this.#hasObjectFormulas) return false
    for (let outer = node.parent; outer; outer = outer.parent) {
      if (outer.type === 'MethodDefinition' && outer.computed) return false
    }
    return true
  }

  /**
   * Whether an operand looks like a coordinate: `v.x`, the `x` of `{ x }`, or a short formula of
   * those and numbers.
   */
  isCoordinate(operand: Node, room = 4): boolean {
    const node = unwrap(operand)
    if (node.type === 'BinaryExpression') {
      const fits = (part: Node) => this.looksPrimitive(part) || this.isCoordinate(part, room - 1)
      return room > 0 && operandsOf(node).every(fits)
    }
    const holder = this.#scopes.bindingOf(node)?.identifier.parent ?? node
    const key =
      holder.type === 'MemberExpression'
        ? holder.property
        : holder.type === 'Property' && holder.key
    return !!key && key.type === 'Identifier' && /^(?:[xyzw]|re|im)$/.test(key.name)
  }

  /** A variable that is declared with a number, and later given what may be anything. */
  startsNumeric(operand: Node): boolean {
    const declaration = this.#scopes.bindingOf(unwrap(operand))?.declaration
    const init = declaration?.type === 'VariableDeclarator' && declaration.init
    return (
      !!init &&
      init.type === 'Literal' &&
      typeof init.value === 'number' &&
      !this.isPrimitive(operand)
    )
  }

  /** Whether the text shows that a value is neither `null` nor `undefined`. */
  isPresent(operand: Node): boolean {
    const { type } = unwrap(operand)
    return /^(?:Literal|(?:New|Binary|Unary)Expression)$/.test(type) && !this.#isNullish(operand)
  }

  #concatenates(node: Node): boolean {
    return this.#concatenations[orderOf(node)]! > 0
  }

  #isConstant(node: Node): boolean {
    switch (node.type) {
      case 'Literal':
        return !('regex' in node)
      case 'TemplateLiteral':
        return true
      case 'Identifier':
        return CONSTANT_GLOBALS.has(node.name) && this.#scopes.isGlobal(node, node.name)
      default:
        return false
    }
  }

  #isNullish(operand: Node): boolean {
    const node = unwrap(operand)
    if (node.type === 'Literal') return node.raw === 'null'
    if (node.type === 'UnaryExpression') return node.operator === 'void'
    return this.#scopes.isGlobal(node, 'undefined')
  }

  /** The expression, or the initializer of the constant that it names. */
  #resolveConstant(operand: Node): Node {
    const node = unwrap(operand)
    const binding = this.#scopes.bindingOf(node)
    if (binding?.kind !== 'const' || binding.untracked) return node
    const { declaration, identifier } = binding
    const isPlain = declaration.type === 'VariableDeclarator' && declaration.id === identifier
    return isPlain ? unwrap(declaration.init ?? node) : node
  }

  #isString(operand: Node): boolean {
    const node = this.#resolveConstant(operand)
    if (node.type === 'Literal') return typeof node.value === 'string'
    if (node.type === 'UnaryExpression') return node.operator === 'typeof'
    return node.type === 'TemplateLiteral' || this.#concatenates(node)
  }

  /** Whether a string has a character that no numeric string has. */
  #hasWords(operand: Node): boolean {
    const node = this.#resolveConstant(operand)
    if (node.type === 'Literal')
      return typeof node.value === 'string' && !mayBeInNumericText(node.value)
    if (node.type === 'UnaryExpression') return node.operator === 'typeof'
    if (node.type !== 'TemplateLiteral') return this.#concatenations[orderOf(node)] === WITH_WORDS
    return node.quasis.some(({ value }) => !mayBeInNumericText(value.cooked ?? ''))
  }

  /** Whether a `+` has on its left a string that is no number, so that nothing can make it throw. */
  #joinsText(node: Node): boolean {
    if (!this.#concatenates(node)) return false
    const left = this.#resolveConstant(operandsOf(node)[0])
    return left.type === 'Literal' ? !NUMERIC_TEXT.test(`${left.value}`) : this.#hasWords(left)
  }
}

/** The marks of a `+` whose left operand is certainly a string. */
const CONCATENATES = 1
const WITH_WORDS = 2

const CONSTANT_GLOBALS = new Set(['undefined', 'NaN', 'Infinity'])

export function operandsOf(node: Node): [Node] | [Node, Node] {
  if (node.type === 'UnaryExpression' || node.type === 'UpdateExpression') return [node.argument]
  const { left, right } = node as Node & { left: Node; right: Node }
  return [left, right]
}

function isNeverObject(node: Node): boolean {
  if (node.type === 'UnaryExpression') return !UNARY.has(node.operator)
  if (node.type !== 'BinaryExpression') return false
  const kind = BINARY.get(node.operator)?.kind
  return kind !== 'arithmetic' && kind !== 'ordering'
}

/** `m[3]`, as in code that works on the cells of a matrix. */
function isCell(node: Node): boolean {
  if (node.type !== 'MemberExpression' || node.property.type !== 'Literal') return false
  return typeof node.property.value === 'number'
}

function isAnnotatedPrimitive({ identifier }: Binding): boolean {
  const type = identifier.typeAnnotation?.typeAnnotation.type
  return type !== undefined && /^TS(?:Number|BigInt|String|Boolean)Keyword$/.test(type)
}
