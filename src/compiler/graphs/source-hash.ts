// Hashes a graph's formulas, so that a live graph can tell whether a snapshot's values came from
// them. It reads the syntax tree, which formatting, comments and build modes do not change.
import { visitorKeys, type Node } from 'oxc-parser'
import { isFunction, isTypeOnly, outermost, unwrap } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import type { Scopes } from '../syntax/scopes.js'
import { isDiscarded } from '../syntax/uses.js'
import type { StaticGraph } from './analyse.js'
import { quoted, resolve, staticName } from './constants.js'
import type { Definition } from './definition.js'

export interface SourceHash {
  digest: string
  /** The node whose definition holds the hash: the last one that it covers. */
  holder: Definition
  /** Expressions whose values are set outside the file or by a factory's caller, such as `RATE`. */
  capturedPaths: string[]
}

/** The fields of a syntax node that affect its behaviour, apart from its children. */
// prettier-ignore
const SCALAR_FIELDS = [
  'name', 'operator', 'kind', 'computed', 'async', 'generator', 'prefix', 'delegate', 'static', 'await',
]

/** Returns `undefined` for a graph that no live graph can open. */
export function hashGraphSource(
  { uses }: StaticGraph,
  definitions: Definition[],
  scopes: Scopes,
): SourceHash | undefined {
  const isOpened = [...uses.takers].some((taker) => taker.startsWith('live'))
  const holder = definitions.findLast((node) => !isImportedFunction(node, scopes))
  if (!(uses.escapes || isOpened) || !holder) return undefined

  const tokens: string[] = []
  const capturedPaths = new Set<string>()
  const bindings = new Set<Binding>()
  const roots = new Set<Node>(definitions.flatMap(({ call }) => call.arguments))
  const outputScope = scopes.scopeOf(holder.call)
  for (const root of roots) {
    serializeTree(root, tokens, (identifier) => {
      const binding = scopes.referenceOf(identifier)?.binding
      if (!binding || containsNode(root, binding.identifier)) return
      const isExternal = binding.kind === 'import' || binding.kind === 'parameter'
      if (isExternal && outputScope.lookup(binding.name) === binding) {
        const path = getReadPath(identifier, binding, scopes)
        if (path) capturedPaths.add(path)
      }
      if (bindings.has(binding)) return
      bindings.add(binding)
      for (const source of findValueSources(binding, scopes)) roots.add(source)
    })
  }
  return { digest: hashText(JSON.stringify(tokens)), holder, capturedPaths: [...capturedPaths] }
}

/** Whether a node's function is imported, so that the file's hash cannot cover it. */
export function isImportedFunction({ call }: Definition, scopes: Scopes): boolean {
  let node = resolve(call.arguments[1]!, scopes)
  while (node.type === 'MemberExpression') node = unwrap(node.object)
  return scopes.bindingOf(node)?.kind === 'import'
}

/** Two 32-bit lanes, since the compiler also runs in browsers, which have no synchronous digest. */
function hashText(text: string): string {
  let [low, high] = [0x811c9dc5, 0x9e3779b9]
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193)
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x5bd1e995)
  }
  return ((high >>> 12) * 2 ** 32 + (low >>> 0)).toString(36)
}

const containsNode = (outer: Node, inner: Node) =>
  outer.start <= inner.start && inner.end <= outer.end

/** Appends the tokens of `root` without its types. A long sum is a deep tree, so it never recurses. */
function serializeTree(root: Node, tokens: string[], onName: (identifier: Node) => void): void {
  const pending: (Node | string)[] = [root]
  while (pending.length > 0) {
    const item = pending.pop()!
    if (typeof item === 'string') {
      tokens.push(item)
      continue
    }
    const node = unwrap(item)
    const fields = node as unknown as Record<string, unknown>
    tokens.push(node.type, getScalarText(node))
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') onName(node)
    pending.push(')')
    for (const key of visitorKeys[node.type]!.toReversed()) {
      if (!fields[key]) continue
      for (const child of ([fields[key]].flat() as (Node | null)[]).reverse()) {
        if (!child || !isErased(child)) pending.push(child ?? 'hole', key)
      }
    }
  }
}

const isErased = (node: Node) =>
  isTypeOnly(node) ||
  node.type === 'EmptyStatement' ||
  (node.type === 'Identifier' && node.name === 'this' && isFunction(node.parent!))

function getScalarText(node: Node): string {
  switch (node.type) {
    case 'Literal':
      return 'regex' in node ? node.raw! : typeof node.value + String(node.value)
    case 'TemplateElement':
      return node.value.raw.replaceAll('\r\n', '\n')
    case 'JSXText':
      return node.value
    case 'MemberExpression':
      return `${node.computed} ${node.optional}`
    case 'CallExpression':
      return `${node.optional}`
    default:
      return SCALAR_FIELDS.map((field) => Reflect.get(node, field) || '').join()
  }
}

/** The chain of property accesses that starts at `identifier`: `a.b.c` for `a`. */
function getMemberChain(identifier: Node): Node[] {
  const chain = [outermost(identifier)]
  for (;;) {
    const parent = chain.at(-1)!.parent!
    if (parent.type !== 'MemberExpression' || parent.object !== chain.at(-1)) return chain
    chain.push(outermost(parent))
  }
}

function isWriteTarget(node: Node): boolean {
  const parent = node.parent!
  if (parent.type === 'AssignmentExpression') return parent.left === node
  return parent.type === 'UpdateExpression'
}

function isCallee(node: Node): boolean {
  const parent = node.parent!
  return 'callee' in parent && parent.callee === node
}

/** An expression for the data that is read through `identifier`, as far as its keys are literal. */
function getReadPath(identifier: Node, binding: Binding, scopes: Scopes): string | undefined {
  const chain = getMemberChain(identifier)
  const end = chain.at(-1)!
  if (identifier.type !== 'Identifier' || isWriteTarget(end)) return undefined
  if (isCallee(end)) {
    // A method that is called for its effect, such as `log.push(…)`, reads no data.
    if (chain.length === 1 || isDiscarded(end.parent!)) return undefined
    chain.pop()
  }
  let path = binding.name
  for (const member of chain.slice(1)) {
    const key = staticName(unwrap(member), scopes)
    if (key === undefined) break
    path += `[${quoted(key)}]`
  }
  // A reference to a whole namespace would defeat tree shaking.
  const isNamespace = binding.declaration.type === 'ImportNamespaceSpecifier'
  return isNamespace && path === binding.name ? undefined : path
}

/** The code that gives `binding` its value: its declaration, and whatever assigns or mutates it. */
function findValueSources(binding: Binding, scopes: Scopes): Node[] {
  const { declaration, kind, references, scope } = binding
  const owner = declaration.parent!
  if (owner.type === 'ImportDeclaration') return [declaration, owner.source]
  const sources = kind === 'parameter' ? [] : [declaration]
  const loop = owner.parent
  if (loop?.type === 'ForOfStatement' || loop?.type === 'ForInStatement') sources.push(loop.right)
  for (const reference of references) {
    const end = getMemberChain(reference.identifier).at(-1)!
    const parent = end.parent!
    const isMethodCall = isCallee(end) && unwrap(end) !== reference.identifier
    const isObjectArgument =
      parent.type === 'CallExpression' &&
      parent.arguments[0] === end &&
      parent.callee.type === 'MemberExpression' &&
      scopes.isGlobal(parent.callee.object, 'Object')
    const mayMutate =
      (isMethodCall || isObjectArgument) && parent.parent?.type === 'ExpressionStatement'
    if (!reference.isWrite && !isWriteTarget(end) && !mayMutate) continue
    // The statement in the binding's own scope includes the conditions and loops around the write.
    let statement = end
    while (statement.parent && statement.parent !== scope.node) statement = statement.parent
    sources.push(statement)
  }
  return sources
}
