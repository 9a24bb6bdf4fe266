// `let s = points[0]; s += p` changes the caller's point, where `+=` works in place.
import type { AssignmentExpression, CallExpression, Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { wrapping, type Fix } from '../../src/compiler/fixes.js'
import {
  findSharedAssignments,
  type Protection,
} from '../../src/compiler/graphs/shared-assignments.js'
import { isFunction, outermost, unwrap } from '../../src/compiler/syntax/ast.js'
import type { Binding } from '../../src/compiler/syntax/bindings.js'
import { isDiscarded } from '../../src/compiler/syntax/uses.js'
import { callbackAround, isShaderNode } from './shaders.js'
import { replacement, type Operation, type Pitfall, type TypedFile } from './typed-file.js'

/** Methods of collections that give one of their items. */
const PICKS = /^(?:at|get|find|findLast)$/

/** Where a variable's value comes from. An item of a list or of a pattern has no expression. */
type Source = Node | 'item'

const protectionsByFile = new WeakMap<TypedFile, Map<number, Protection>>()

/** Whether the compiler makes the assignment create a new object, as it does in a graph's node. */
function assignsCopy(node: AssignmentExpression, file: TypedFile): boolean {
  if (!protectionsByFile.has(file)) protectionsByFile.set(file, findSharedAssignments(file.tree))
  return protectionsByFile.get(file)!.get(file.tokenOf(node).start) === 'copy'
}

export function changedInPlace(node: Operation, file: TypedFile): Pitfall | undefined {
  const site = file.siteOf(node)
  if (!site || node.type !== 'AssignmentExpression') return undefined
  const { key } = site.operator.candidates[0]
  const type = file.membersOf(node.left).find((one) => one.methods(key).length > 0)
  const isShader = type && isShaderNode(node.left, file)
  if (!type || (isShader && !callbackAround(node, /^Fn$/, file))) return undefined

  const binding = file.tree.scopes.bindingOf(unwrap(node.left))
  const sources = binding ? sourcesAt(node, binding, file) : []
  const shared = sources.filter((one) => one === 'item' || isShared(one, file))
  const isReadonly = /^\w*Readonly\w*</.test(`${type}`)
  const isWrong =
    shared.length > 0 ? isReadonly || !isMeant(binding!) : isReadonly && sources.length === 0
  if (!isWrong || (binding?.kind !== 'const' && assignsCopy(node, file))) return undefined

  const fixes: Fix[] = []
  const copy = isShader ? 'toVar' : 'clone'
  const copied = shared.filter(
    (one): one is Node => one !== 'item' && !!file.typeOf(one)?.fits(type),
  )
  if (copied.length > 0 && copied.length === shared.length && type.property(copy) !== undefined) {
    const edits = copied.flatMap((one) => file.calling(one, `${copy}()`))
    fixes.push({ title: `Start from ${copy}()`, edits })
  }
  if (!isShader && binding && /^(?:let|var|parameter)$/.test(binding.kind)) {
    fixes.push(asNewObject(node, binding.name, file))
  }
  const values = { operator: node.operator, target: file.textOf(node.left), type: `${type}` }
  return { ...diagnostic('changed-in-place', site.token, values), fixes }
}

/**
 * Whether a change in place must be intended: the variable is a `const`, which can take no new
 * object, or nothing reads it.
 */
function isMeant({ kind, references }: Binding): boolean {
  const isRead = references.some(
    ({ identifier, isWrite }) => !isWrite || !isDiscarded(identifier.parent!),
  )
  return kind === 'const' || !isRead
}

/** `s += a - b` becomes `s = s + (a - b)`. */
function asNewObject(node: AssignmentExpression, name: string, file: TypedFile): Fix {
  const start = `= ${name} ${node.operator.slice(0, -1)}`
  const isLoose = /^(?:Binary|Logical|Conditional|Assignment|Yield|TSAs|TSSatisfies)/
  const brackets = isLoose.test(node.right.type) ? wrapping(node.right, '(', ')') : []
  return {
    title: `Write ${name} ${start} …`,
    edits: [replacement(file.tokenOf(node), start), ...brackets],
  }
}

/**
 * The values that a variable may hold at `use`. There are none for a plain parameter or a loop's
 * variable.
 */
function sourcesAt(use: Node, binding: Binding, file: TypedFile): Source[] {
  const assignments = binding.references.flatMap(({ identifier }) => {
    const parent = identifier.parent!
    const isAssigned = parent.type === 'AssignmentExpression' && parent.left === identifier
    return isAssigned && /^(?:\?\?|\|\|)?=$/.test(parent.operator) ? parent : []
  })
  const last = assignments.findLast((one) => one.operator === '=' && alwaysPrecedes(one, use))
  const mayReach = (one: Node) =>
    last
      ? one.start > last.start && one.end <= use.start
      : one.end <= use.start || sharesLoop(one, use)
  const first = last?.right ?? startOf(binding, file) ?? []
  return [first, ...assignments.filter(mayReach).map(({ right }) => right)].flat()
}

function startOf({ declaration, identifier }: Binding, file: TypedFile): Source | undefined {
  if (declaration.type === 'VariableDeclarator') {
    const { id, init } = declaration
    if (!init || id === identifier) return init ?? undefined
    return isShared(init, file) ? 'item' : init
  }
  // `points.reduce((sum, point) => …)` starts from the first point.
  const call = declaration.parent
  const isSum = isFunction(declaration) && declaration.params[0] === identifier
  const reduces = call?.type === 'CallExpression' && /^reduce(?:Right)?$/.test(methodName(call))
  return isSum && reduces ? (call.arguments[1] ?? 'item') : undefined
}

function methodName({ callee }: CallExpression): string {
  return callee.type === 'MemberExpression' && !callee.computed ? callee.property.name : ''
}

/**
 * Whether an expression yields an object that is reachable under another name too. A function's
 * result is assumed to be new.
 */
function isShared(value: Node, file: TypedFile): boolean {
  const node = unwrap(value)
  switch (node.type) {
    case 'ChainExpression':
      return isShared(node.expression, file)
    case 'ConditionalExpression':
      return isShared(node.consequent, file) || isShared(node.alternate, file)
    case 'LogicalExpression':
      return isShared(node.left, file) || isShared(node.right, file)
    case 'CallExpression':
      return PICKS.test(methodName(node))
    case 'Identifier':
      return node.name !== 'undefined' && !isHandedOver(node, file)
    default:
      return node.type === 'MemberExpression' || node.type === 'ThisExpression'
  }
}

/**
 * Whether a name is a constant of the same block that holds a new object, and is used only here.
 */
function isHandedOver(name: Node, file: TypedFile): boolean {
  const { scopes } = file.tree
  const { kind, references, scope } = scopes.bindingOf(name) ?? {}
  const isOnlyUse = kind === 'const' && references!.length === 1 && scope === scopes.scopeOf(name)
  const value = isOnlyUse && scope.parent && file.initializerOf(name)
  return !!value && !isShared(value, file)
}

function alwaysPrecedes(assignment: Node, use: Node): boolean {
  const statement = outermost(assignment).parent!
  const block = statement.parent!
  const isInList = statement.type === 'ExpressionStatement' && /Block|Program|Case/.test(block.type)
  return isInList && statement.end <= use.start && use.end <= block.end
}

function sharesLoop(node: Node, use: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const isRepeated = /^(?:For|While|DoWhile)/.test(outer.type)
    if (isRepeated && outer.start <= use.start && use.end <= outer.end) return true
  }
  return false
}
