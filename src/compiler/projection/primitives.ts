import type { Node } from 'oxc-parser'
import { BINARY, UNARY } from '../operators/table.js'
import type { SourceFile } from '../source-file.js'
import type { Binding } from '../syntax/bindings.js'

/**
 * `nullish` is kept apart, because a variable that starts as `null` or `undefined` can later take
 * any type.
 */
type Kind = 'string' | 'nullish' | 'other'

const NUMERIC_ARRAY = /^(?:Float|Int|Uint|BigInt|BigUint)\d+(?:Clamped)?Array$/

/**
 * Finds expressions whose *type* the text shows to be primitive. Their operators stay as written,
 * which is exact and costs nothing. Unlike the lowering, this trusts annotations.
 */
export class Primitives {
  readonly #file: SourceFile
  readonly #kinds = new Map<Node, Kind>()

  constructor(file: SourceFile) {
    this.#file = file
  }

  /** To be called for each node after its children. */
  visit(node: Node): void {
    const kind = this.#classify(node)
    if (kind) this.#kinds.set(node, kind)
  }

  /**
   * Stops treating a node as primitive, for a `!` that is projected and so has its overload's type.
   */
  forget(node: Node): void {
    this.#kinds.delete(node)
  }

  has(node: Node): boolean {
    return this.#kinds.has(node)
  }

  isString(node: Node): boolean {
    return this.#kinds.get(node) === 'string'
  }

  isNullish(node: Node): boolean {
    return this.#kinds.get(node) === 'nullish'
  }

  /** A variable with no type of its own that is only ever assigned primitives with `=`. */
  startsPrimitive(node: Node): boolean {
    const binding = this.#file.scopes.bindingOf(node)
    if (binding?.declaration.type !== 'VariableDeclarator') return false
    const { id, init } = binding.declaration
    if (id !== binding.identifier || id.typeAnnotation || init || this.#hasJsDoc(id)) return false
    const values = binding.writes.flatMap(({ identifier: { parent } }) =>
      parent?.type === 'AssignmentExpression' && parent.operator === '=' ? [parent.right] : [],
    )
    return values.length > 0 && values.every((value) => this.has(value) && !this.isNullish(value))
  }

  #classify(node: Node): Kind | undefined {
    switch (node.type) {
      case 'Literal':
        if ('regex' in node) return undefined
        return node.raw === 'null' ? 'nullish' : typeof node.value === 'string' ? 'string' : 'other'
      case 'TemplateLiteral':
        return 'string'
      case 'Identifier':
        return this.#ofVariable(node)
      case 'ParenthesizedExpression':
        return this.#hasJsDoc(node) ? undefined : this.#kinds.get(node.expression)
      case 'TSNonNullExpression':
      case 'TSSatisfiesExpression':
        return this.#kinds.get(node.expression)
      case 'TSAsExpression':
      case 'TSTypeAssertion':
        return isNamed(node.typeAnnotation, /^const$/)
          ? this.#kinds.get(node.expression)
          : ofType(node.typeAnnotation)
      case 'UnaryExpression':
        if (node.operator === 'typeof') return 'string'
        if (node.operator === 'void') return 'nullish'
        return UNARY.get(node.operator)?.kind === 'unary' ? this.#ofAll(node.argument) : 'other'
      case 'UpdateExpression':
        return this.#ofAll(node.argument)
      case 'BinaryExpression': {
        if (node.operator === '+' && this.isString(node.left)) return 'string'
        const kind = BINARY.get(node.operator)?.kind
        return kind === 'arithmetic' || kind === 'ordering'
          ? this.#ofAll(node.left, node.right)
          : 'other'
      }
      case 'LogicalExpression':
        return this.#ofAll(node.left, node.right)
      case 'ConditionalExpression':
        return this.#ofAll(node.consequent, node.alternate)
      case 'CallExpression':
        return node.callee.type === 'MemberExpression' && this.#isMath(node.callee.object)
          ? 'other'
          : undefined
      case 'MemberExpression':
        return this.#ofMember(node)
      default:
        return undefined
    }
  }

  #ofAll(...operands: Node[]): Kind | undefined {
    return operands.every((operand) => this.has(operand)) ? 'other' : undefined
  }

  #ofVariable(node: Node): Kind | undefined {
    const { scopes } = this.#file
    const reference = scopes.referenceOf(node)
    if (!reference || reference.dynamic) return undefined
    if (!reference.binding) {
      const { name } = reference.identifier
      if (name === 'undefined') return 'nullish'
      return name === 'NaN' || name === 'Infinity' ? 'other' : undefined
    }
    return this.#ofBinding(reference.binding)
  }

  #ofBinding({ declaration, identifier }: Binding): Kind | undefined {
    const annotation = identifier.typeAnnotation?.typeAnnotation
    if (annotation) return ofType(annotation)
    if (declaration.type !== 'VariableDeclarator' || declaration.id !== identifier) return undefined
    const kind = declaration.init && this.#kinds.get(declaration.init)
    return kind && kind !== 'nullish' && !this.#hasJsDoc(identifier) ? kind : undefined
  }

  #ofMember(node: Node & { type: 'MemberExpression' }): Kind | undefined {
    if (!node.computed && this.#isMath(node.object)) return 'other'
    const type = this.#annotationOf(node.object)
    const array = type?.type === 'TSTypeOperator' ? type.typeAnnotation : type
    if (!array || (array.type !== 'TSArrayType' && !isNamed(array, NUMERIC_ARRAY))) return undefined
    if (!node.computed) return node.property.name === 'length' ? 'other' : undefined
    return array.type === 'TSArrayType' ? ofType(array.elementType) : 'other'
  }

  #annotationOf(node: Node): Node | undefined {
    return this.#file.scopes.referenceOf(node)?.binding?.identifier.typeAnnotation?.typeAnnotation
  }

  #isMath(node: Node): boolean {
    return this.#file.scopes.isGlobal(node, 'Math')
  }

  /**
   * Whether a JSDoc comment precedes a declaration or parentheses. In JavaScript, it may give them
   * another type.
   */
  #hasJsDoc(node: Node): boolean {
    const { code, dialect } = this.#file
    if (dialect.language !== 'jsx') return false
    const declaration = node.type === 'Identifier' ? node.parent!.parent! : node
    const exported = declaration.parent?.type === 'ExportNamedDeclaration' && declaration.parent
    return [node, exported || declaration].some(({ start }) => {
      while (start > 0 && /\s/.test(code[start - 1]!)) start--
      return code.endsWith('*/', start)
    })
  }
}

function isNamed(type: Node, name: RegExp): boolean {
  return type.type === 'TSTypeReference' && 'name' in type.typeName && name.test(type.typeName.name)
}

function ofType(type: Node): Kind | undefined {
  if (type.type === 'TSStringKeyword') return 'string'
  if (type.type === 'TSUnionType') return type.types.every(ofType) ? 'other' : undefined
  const isPrimitive = /^TS(?:(?:Number|BigInt|Boolean|Null|Undefined)Keyword|LiteralType)$/
  return isPrimitive.test(type.type) ? 'other' : undefined
}
