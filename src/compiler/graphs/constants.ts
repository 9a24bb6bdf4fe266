import type { Node } from 'oxc-parser'
import { isFunction, outermost, stringValue, unwrap, type FunctionNode } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import type { Scopes } from '../syntax/scopes.js'

/** Aliases can form a ring, which would never end. */
export const MAX_ALIASES = 32

/** Whether a binding keeps the value that it is declared with. */
export function isFixed({ kind, untracked, writes, identifier }: Binding): boolean {
  if (kind === 'const' || kind === 'import') return true
  return !untracked && writes.every((write) => write.identifier === identifier)
}

export function isExported({ declaration }: Binding): boolean {
  return declaration.parent?.parent?.type === 'ExportNamedDeclaration'
}

/** The fixed binding that an identifier is sure to mean. */
export function fixedBinding(node: Node, scopes: Scopes): Binding | undefined {
  const reference = scopes.referenceOf(node)
  if (!reference?.binding || !isFixed(reference.binding)) return undefined
  // A namespace counts as dynamic too, but is far more likely to hold a graph than to hide a name.
  for (let { scope } = reference; reference.dynamic && scope.parent; scope = scope.parent) {
    if (scope.kind === 'with') return undefined
  }
  return reference.binding
}

/** Follows names to the expression or function declaration that gives their value. */
export function resolve(expression: Node, scopes: Scopes): Node {
  let node = unwrap(expression)
  for (let hops = 0; hops < MAX_ALIASES; hops++) {
    const binding = fixedBinding(node, scopes)
    if (!binding) break
    const { kind, declaration, identifier } = binding
    if (kind === 'function') return declaration
    if (declaration.type !== 'VariableDeclarator' || declaration.id !== identifier) break
    // In a component, `export let` declares a property, whose initial value is only a default.
    if (!declaration.init || (kind !== 'const' && isExported(binding))) break
    node = unwrap(declaration.init)
  }
  return node
}

export function constantFunction(node: Node, scopes: Scopes): FunctionNode | undefined {
  const value = resolve(node, scopes)
  return isFunction(value) ? value : undefined
}

/** The name in `a.name`, `a['name']` or `{ name: … }`. */
export function staticName(node: Node, scopes: Scopes): string | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'Property') return undefined
  const key = node.type === 'Property' ? node.key : node.property
  if (node.computed) return constantKey(key, scopes)?.key
  if (key.type === 'Identifier') return key.name
  return key.type === 'Literal' ? String(key.value) : undefined
}

/** A key, and the text that a diagnostic about it points to. */
export interface KeyUse {
  key: string
  node: Node
  /** A numeric enum's member is a number at run time, and so not the same key as its digits. */
  isNumber?: boolean
}

export const literalOf = ({ key, isNumber }: Omit<KeyUse, 'node'>) => (isNumber ? key : quoted(key))

export function constantKey(node: Node | null | undefined, scopes: Scopes): KeyUse | undefined {
  const value = node ? keyValue(node, scopes, 0) : undefined
  if (value === undefined) return undefined
  return { key: String(value), node: node!, isNumber: typeof value === 'number' }
}

export function constantKeys(list: Node | undefined, scopes: Scopes): KeyUse[] | undefined {
  const array = list && unwrap(list)
  if (array?.type !== 'ArrayExpression') return undefined
  const keys = array.elements.map((node) => constantKey(node, scopes))
  return keys.includes(undefined) ? undefined : (keys as KeyUse[])
}

/** The string that spells a key: the expression itself, or the value of its constant. */
export function keyLiteral(expression: Node, scopes: Scopes): Node | undefined {
  const value = memberValue(expression, scopes, 0)
  const node = value?.type === 'TSEnumMember' ? value.initializer : value
  return node && stringValue(node) !== undefined ? node : undefined
}

function keyValue(expression: Node, scopes: Scopes, depth: number): string | number | undefined {
  const node = memberValue(expression, scopes, depth)
  if (node?.type === 'Literal' && typeof node.value === 'number') return node.value
  if (node?.type !== 'TSEnumMember') return node && stringValue(node)
  const { members } = node.parent as Node & { type: 'TSEnumBody' }
  const place = members.indexOf(node)
  const from = members.findLastIndex(({ initializer }, at) => at <= place && initializer)
  if (from < 0) return place
  // Inside an enum, a name may be another member, which the scopes do not know.
  const initializer = unwrap(members[from]!.initializer!)
  const first = initializer.type === 'Literal' ? initializer.value : stringValue(initializer)
  if (typeof first === 'number') return first + place - from
  return from === place && typeof first === 'string' ? first : undefined
}

/** As `resolve`, and on through the members of enums and of objects that never change. */
function memberValue(expression: Node, scopes: Scopes, depth: number): Node | undefined {
  const node = resolve(expression, scopes)
  if (node.type !== 'MemberExpression') return node
  const name = node.computed
    ? stringValue(resolve(node.property, scopes))
    : staticName(node, scopes)
  if (name === undefined || depth > MAX_ALIASES) return undefined
  const owner = memberValue(node.object, scopes, depth + 1)
  const declaration = owner && fixedBinding(owner, scopes)?.declaration
  if (declaration?.type === 'TSEnumDeclaration' && !declaration.declare) {
    const nameOf = (id: Node) => (id.type === 'Identifier' ? id.name : stringValue(id))
    return declaration.body.members.find(({ id }) => nameOf(id) === name)
  }
  const object = owner && unchangingObject(owner, scopes)
  const isPlain = (property: Node) => property.type === 'Property' && !property.computed
  if (!object?.properties.every(isPlain)) return undefined
  const property = object.properties.findLast((found) => staticName(found, scopes) === name)
  return property?.type === 'Property' ? memberValue(property.value, scopes, depth + 1) : undefined
}

/** An object literal that is frozen, or is `as const` or inside one that is. */
function unchangingObject(node: Node, scopes: Scopes) {
  const isFrozen =
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    scopes.isGlobal(node.callee.object, 'Object') &&
    staticName(node.callee, scopes) === 'freeze'
  const object = isFrozen && node.arguments[0] ? unwrap(node.arguments[0]) : node
  if (object.type !== 'ObjectExpression') return undefined
  return isFrozen || isAsConst(object) ? object : undefined
}

function isAsConst(object: Node): boolean {
  const outer = outermost(object)
  for (let node = object; node !== outer;) {
    node = node.parent!
    const type = 'typeAnnotation' in node ? (node.typeAnnotation as Node) : undefined
    const name = type?.type === 'TSTypeReference' ? type.typeName : undefined
    if (node.type !== 'TSSatisfiesExpression' && name?.type === 'Identifier') {
      if (name.name === 'const') return true
    }
  }
  return outer.parent?.type === 'Property' && isAsConst(outer.parent.parent!)
}

/** A string literal that is safe in generated code and on a terminal. */
export function quoted(text: string): string {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(text).replace(/[\p{Cc}\u2028\u2029]|<(?=\/script|!--)/giu, escape)
}
