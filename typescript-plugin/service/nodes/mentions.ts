// Finds, by syntax alone, where a file may name a node of a graph. Whether `model` in
// `model.get('net')` is a graph, and has such a node, is for the caller to find out.
import type { CallExpression, Node } from 'oxc-parser'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import { keyLiteral, staticName } from '../../../src/compiler/graphs/constants.js'
import { readOptions } from '../../../src/compiler/graphs/definition.js'
import { packagePath } from '../../../src/compiler/graphs/factories.js'
import type { Module, Modules } from '../../../src/compiler/graphs/modules.js'
import { parametersOf } from '../../../src/compiler/graphs/parameters.js'
import { isFunction, outermost, stringValue, unwrap } from '../../../src/compiler/syntax/ast.js'

/** Where a key is spelt. */
export interface Spelling {
  key: string
  /** The file of a node's function may not be that of its `define`. */
  module: Module
  /** Without the quotes. */
  span: Span
  /** As in `'net'`, `{ net: n }`, `{ net }` and `deps.net`. */
  form: 'string' | 'property' | 'shorthand' | 'member'
}

export interface Mention extends Spelling {
  /** The expression, in the file that was searched, whose node this would be. */
  graph: Node
}

/** The methods of graphs and live graphs that take a key, or a list of keys, first. */
const KEYED = /^(?:get|getMany|has|plan|status|invalidate|override|observe|subscribe)$/

/** A string or a constant that holds one, or each of a list of them. */
export function stringsIn(argument: Node | null | undefined, module: Module): Spelling[] {
  const node = argument && unwrap(argument)
  if (node?.type === 'ArrayExpression')
    return node.elements.flatMap((one) => stringsIn(one, module))
  const literal = node && keyLiteral(node, module.source.scopes)
  if (!literal) return []
  const span = { start: literal.start + 1, end: literal.end - 1 }
  return [{ key: stringValue(literal)!, module, span, form: 'string' }]
}

/** The name of a property or of a member. */
function nameIn(node: Node, module: Module): Spelling[] {
  const isMember = node.type === 'MemberExpression'
  if (!isMember && node.type !== 'Property' && node.type !== 'TSPropertySignature') return []
  const name = isMember ? node.property : node.key
  if (node.computed || name.type !== 'Identifier') return stringsIn(name, module)
  const form = isMember
    ? 'member'
    : 'shorthand' in node && node.shorthand
      ? 'shorthand'
      : 'property'
  return [{ key: name.name, module, span: { start: name.start, end: name.end }, form }]
}

/** The names in an object literal or a pattern. */
const namesIn = (node: Node | undefined, module: Module): Spelling[] =>
  node?.type === 'ObjectExpression' || node?.type === 'ObjectPattern'
    ? node.properties.flatMap((property) => nameIn(property, module))
    : []

/** What is taken from an object of nodes that is assigned to this pattern or variable. */
function takenBy(target: Node | undefined, module: Module, seen: Set<Node>): Spelling[] {
  if (!target || seen.has(target)) return []
  seen.add(target)
  if (target.type === 'AssignmentPattern') return takenBy(target.left, module, seen)
  const type = (target as { typeAnnotation?: { typeAnnotation: Node } }).typeAnnotation
  const members = type?.typeAnnotation.type === 'TSTypeLiteral' ? type.typeAnnotation.members : []
  const references = module.source.scopes.bindingOf(target)?.references ?? []
  return [
    ...namesIn(target, module),
    ...members.flatMap((member) => nameIn(member, module)),
    ...references.flatMap(({ identifier }) => takenFrom(identifier, module, seen)),
  ]
}

/** What is taken from the object of nodes that an expression gives, or promises. */
function takenFrom(expression: Node, module: Module, seen = new Set<Node>()): Spelling[] {
  const node = outermost(expression)
  const parent = node.parent!
  if (parent.type === 'AwaitExpression') return takenFrom(parent, module, seen)
  if (parent.type === 'VariableDeclarator') return takenBy(parent.id, module, seen)
  if (parent.type !== 'MemberExpression' || parent.object !== node) return []
  const isThen = staticName(parent, module.source.scopes) === 'then'
  const callback = isThen && (parent.parent as Partial<CallExpression>).arguments?.[0]
  return callback ? takenIn(callback, 0, module) : nameIn(parent, module)
}

const takenIn = (fn: Node | undefined, position: number, module: Module): Spelling[] =>
  fn && isFunction(fn) ? takenBy(parametersOf(fn)[position], module, new Set()) : []

/** `'user.name'` may be a key, or a place inside the node `user`. */
const startsOf = (path: Spelling): Spelling[] =>
  [...path.key.matchAll(/\./g)].map(({ index }) => ({
    ...path,
    key: path.key.slice(0, index),
    span: { start: path.span.start, end: path.span.start + index },
  }))

function inMethod(
  call: CallExpression,
  method: string,
  module: Module,
  modules: Modules,
): Spelling[] {
  const [first, second, third] = call.arguments
  const { scopes } = module.source
  if (method === 'include') return stringsIn(readOptions(second, scopes)?.get('params'), module)
  const keys = stringsIn(first, module)
  if (method === 'define') {
    const options = readOptions(third, scopes)
    const fn = second && modules.follow(second, module)
    return [
      ...keys,
      ...['deps', 'lazy'].flatMap((name) => stringsIn(options?.get(name), module)),
      ...(fn ? takenIn(fn.node, 1, fn.module) : []),
    ]
  }
  if (!KEYED.test(method)) return []
  if (method === 'subscribe') {
    const isMany = first?.type === 'ArrayExpression' || keys[0]?.key === '*'
    return [...keys, ...(isMany ? takenIn(second, 0, module) : keys.flatMap(startsOf))]
  }
  const overrides = third && modules.follow(third, module)
  return [
    ...keys,
    ...(overrides ? namesIn(overrides.node, overrides.module) : []),
    ...(method === 'getMany' ? takenFrom(call, module) : []),
  ]
}

export function mentionsIn(module: Module, modules: Modules): Mention[] {
  const { scopes } = module.source
  /** These include the calls of a method that was taken from its graph. */
  const known = new Map<Node, [graph: Node, method: string]>()
  for (const { creation, uses } of module.graphs) {
    for (const call of uses.defines) known.set(call, [creation, 'define'])
    for (const call of uses.includes) known.set(call, [creation, 'include'])
    for (const { call, method } of uses.queries) known.set(call, [creation, method])
  }

  const mentions: Mention[] = []
  const add = (graph: Node, found: Spelling[]) =>
    mentions.push(...found.map((spelling) => ({ ...spelling, graph })))
  for (const call of scopes.nodes) {
    if (call.type !== 'CallExpression') continue
    const callee = unwrap(call.callee)
    const own = packagePath(callee, scopes)
    const isMethod = !own && callee.type === 'MemberExpression'
    const [graph, method = ''] =
      known.get(call) ?? (isMethod ? [callee.object, staticName(callee, scopes)] : [])
    const [first, second, , fourth] = call.arguments
    if (!first) continue
    if (graph) add(graph, inMethod(call, method, module, modules))
    // `explain(model, 'net')` has this shape, and so has a hook such as `useLive(live, 'net')`.
    else add(first, stringsIn(second, module))
    if (method === 'include') {
      add(first, stringsIn(readOptions(second, scopes)?.get('replace'), module))
    } else if (own === 'graph getSettled') {
      add(first, [...namesIn(fourth, module), ...takenFrom(call, module)])
    }
  }
  return mentions
}
