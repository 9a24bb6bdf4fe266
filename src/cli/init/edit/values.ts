import type { Node, ObjectExpression, ObjectProperty, Program } from 'oxc-parser'
import { isFunction, stringValue, unwrap, walk } from '../../../compiler/syntax/ast.js'
import { Unsafe } from '../../changes/files.js'

export { Unsafe }

export function ifSafe<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch (error) {
    if (error instanceof Unsafe) return undefined
    throw error
  }
}

/**
 * Wrappers such as `defineConfig`, known to keep the settings they are given. Any other call might
 * drop our edit.
 */
const PASSES_ON = /^(?:define\w*|merge\w*|with[A-Z]\w*|getViteConfig|freeze)$/

export function findAll<Found extends Node>(root: Node, test: (node: Node) => node is Found) {
  const found: Found[] = []
  walk(root, { enter: (node) => void (test(node) && found.push(node)) })
  return found
}

export function nodesOf<Type extends Node['type']>(root: Node, type: Type) {
  return findAll(root, (node): node is Node & { type: Type } => node.type === type)
}

/** `a` of `a`, and `b` of `a.b`. */
export function nameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name
  if (node.type !== 'MemberExpression') return undefined
  return node.computed ? stringValue(node.property) : nameOf(node.property)
}

export function keyOf(property: Node): string | undefined {
  if (property.type !== 'Property') return undefined
  return stringValue(property.key) ?? (property.computed ? undefined : nameOf(property.key))
}

function programOf(node: Node): Program {
  while (node.parent) node = node.parent
  return node as Program
}

const usesOf = (name: string, node: Node) =>
  nodesOf(programOf(node), 'Identifier').filter((each) => each.name === name)

/** What an expression stands for, through variables that are given one value in this file. */
export function valueOf(given: Node): Node {
  const seen = new Set<Node>()
  let node = unwrap(given)
  while (node.type === 'Identifier' && !seen.has(node)) {
    seen.add(node)
    const sources = usesOf(node.name, node).flatMap((use): (Node | null)[] => {
      const { parent } = use
      if (parent?.type === 'VariableDeclarator' && parent.id === use) return [parent.init]
      if (parent?.type === 'FunctionDeclaration' && parent.id === use) return [parent]
      const isAssigned = parent?.type === 'AssignmentExpression' && parent.left === use
      const isParameter = parent && isFunction(parent) && parent.body !== use
      return isAssigned || isParameter ? [null] : []
    })
    if (sources.length !== 1 || !sources[0]) break
    node = unwrap(sources[0])
  }
  return node
}

/** The expression after `export default` or `module.exports =`. */
export function exportOf(program: Program): Node {
  const found = findAll(program, (node): node is Node => {
    if (node.type === 'ExportDefaultDeclaration' || node.type === 'TSExportAssignment') return true
    if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return false
    return nameOf(node.left.object) === 'module' && nameOf(node.left) === 'exports'
  })
  const [only] = found
  if (!only || found.length > 1) throw new Unsafe('it does not have one default export')
  if (only.type === 'ExportDefaultDeclaration') return only.declaration
  return only.type === 'TSExportAssignment' ? only.expression : (only as { right: Node }).right
}

/** Every object that an expression can give as a config: each branch, return and element. */
export function configsIn(given: Node, depth = 0): ObjectExpression[] {
  const node = valueOf(given)
  const all = (nodes: readonly (Node | null)[]) => {
    if (nodes.length === 0 || nodes.includes(null) || depth > 20) throw computed()
    return [...new Set(nodes.flatMap((each) => configsIn(each!, depth + 1)))]
  }
  if (isFunction(node)) return all(resultsOf(node))
  switch (node.type) {
    case 'ObjectExpression':
      return [node]
    case 'ArrayExpression':
      return all(node.elements)
    case 'ConditionalExpression':
      return all([node.consequent, node.alternate])
    case 'AwaitExpression':
      return all([node.argument])
    case 'CallExpression': {
      const callee = valueOf(node.callee)
      if (isFunction(callee)) return all([callee])
      // `withX(config, options)` takes the config first, and `merge(base, config)` last.
      const inner = node.callee.type === 'CallExpression' ? node.callee.callee : node.callee
      const name = nameOf(inner) ?? ''
      if (!PASSES_ON.test(name)) throw computed()
      return all(name.startsWith('merge') ? node.arguments.slice(-1) : node.arguments.slice(0, 1))
    }
    default:
      throw computed()
  }
}

const computed = () => new Unsafe('its config is not written out in it')

function resultsOf(owner: Node & { body: Node | null }): (Node | null)[] {
  if (owner.body?.type !== 'BlockStatement') return [owner.body]
  const results: (Node | null)[] = []
  walk(owner.body, {
    enter(node) {
      if (node.type === 'ReturnStatement') results.push(node.argument)
      return !isFunction(node)
    },
  })
  return results
}

/**
 * The property that gives `key` its value. Throws `Unsafe` if a spread or an assignment may set the
 * key too.
 */
export function propertyOf(
  object: ObjectExpression,
  key: string,
  depth = 0,
): ObjectProperty | undefined {
  const isAssigned = nodesOf(programOf(object), 'AssignmentExpression').some(
    ({ left }) => left.type === 'MemberExpression' && nameOf(left) === key,
  )
  if (isAssigned) throw new Unsafe(`it assigns to '${key}'`)
  const last = object.properties.findLast((property) => mayGive(property, key, 0))
  if (!last || keyOf(last) === key) return last as ObjectProperty | undefined
  const spread = last.type === 'SpreadElement' && valueOf(last.argument)
  if (spread && spread.type === 'ObjectExpression' && depth < 20) {
    return propertyOf(spread, key, depth + 1)
  }
  throw new Unsafe(`'${key}' may come from another object`)
}

function mayGive(given: Node, key: string, depth: number): boolean {
  const node = valueOf(given)
  const any = (...nodes: Node[]) => nodes.some((each) => mayGive(each, key, depth + 1))
  if (depth > 20) return true
  if (node.type === 'Property') return (keyOf(node) ?? key) === key
  if (node.type === 'SpreadElement') return any(node.argument)
  if (node.type === 'ObjectExpression') return any(...node.properties)
  if (node.type === 'ConditionalExpression') return any(node.consequent, node.alternate)
  if (node.type === 'LogicalExpression' && node.operator === '&&') return any(node.right)
  return node.type !== 'Literal' && !isCommandLine(node)
}

/**
 * Whether a node is the `flags` of `defineConfig((flags) => ({ ...flags }))`. Those are
 * command-line flags, so they hold no plugin.
 */
function isCommandLine(node: Node): boolean {
  let owner = node.parent
  while (owner && !isFunction(owner)) owner = owner.parent
  const call = owner?.parent
  if (!owner?.params[0] || call?.type !== 'CallExpression') return false
  const isFirst = node.type === 'Identifier' && nameOf(owner.params[0]) === node.name
  return isFirst && nameOf(call.callee) === 'defineConfig'
}

/** The value of an expression that JSON could hold, else `undefined`. */
export function dataOf(given: Node): unknown {
  const node = unwrap(given)
  const whole = (values: unknown[]) => !values.includes(undefined)
  if (node.type === 'ArrayExpression') {
    const values = node.elements.map((element) => (element ? dataOf(element) : undefined))
    return whole(values) ? values : undefined
  }
  if (node.type === 'ObjectExpression') {
    const pairs = node.properties.map((property) =>
      property.type === 'Property' ? [keyOf(property), dataOf(property.value)] : [undefined],
    )
    return pairs.every(whole) ? Object.fromEntries(pairs) : undefined
  }
  if (node.type !== 'Literal') return stringValue(node)
  return 'regex' in node || 'bigint' in node ? undefined : node.value
}
