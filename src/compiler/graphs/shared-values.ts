// Traces a value back through a file, to tell whether it may be a node's dependency or parameter,
// or a part of one. Other nodes, later calls and the caller hold the same object.
import type { CallExpression, Node } from 'oxc-parser'
import { isFunction, outermost, unwrap, type FunctionNode } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import type { Scopes } from '../syntax/scopes.js'
import { isDiscarded } from '../syntax/uses.js'
import { constantFunction, staticName } from './constants.js'
import { findReturnValues, type NodeSignature } from './node-functions.js'
import { parametersOf } from './parameters.js'

const CALL = Symbol('call')

/** The accesses that lead from an expression to the traced value. `undefined` is any key. */
type AccessPath = readonly (string | undefined | typeof CALL)[]

/** Bounds the paths of a loop such as `item = item.next`. */
const MAX_PATH_LENGTH = 8

const ITEM_METHODS = new Set('at get find findLast pop shift'.split(' '))
const SHALLOW_COPY_METHODS = new Set(
  'slice filter concat sort reverse toSorted toReversed toSpliced with values toArray'.split(' '),
)
const ITERATION_METHODS = new Set(
  'forEach map flatMap filter find findLast findIndex some every'.split(' '),
)
const REDUCE_METHODS = new Set(['reduce', 'reduceRight'])

/** One query. The search is breadth first, so it does not recurse on long chains of aliases. */
export class SharedValueSearch {
  /** Whether the value came through a function that is called only for its side effects. */
  crossesVoidCall = false
  #isShared = false
  readonly #queue: [Node, AccessPath][] = []
  readonly #visited = new Map<Node, Set<string>>()
  /** For a function whose result is traced, the calls by which the search entered it. */
  readonly #entryCalls = new Map<Node, CallExpression[]>()

  constructor(
    readonly scopes: Scopes,
    readonly signatures: ReadonlyMap<Node, NodeSignature>,
  ) {}

  isShared(expression: Node): boolean {
    this.#enqueue(expression, [])
    for (const [node, path] of this.#queue) this.#traceExpression(node, path)
    return this.#isShared
  }

  #enqueue(expression: Node | null | undefined, path: AccessPath): void {
    if (!expression || path.length > MAX_PATH_LENGTH) return
    const node = unwrap(expression)
    const paths = this.#visited.get(node) ?? new Set()
    const pathKey = path.map(String).join()
    if (paths.has(pathKey)) return
    this.#visited.set(node, paths.add(pathKey))
    this.#queue.push([node, path])
  }

  #traceExpression(node: Node, path: AccessPath): void {
    const [key, ...rest] = path
    switch (node.type) {
      case 'Identifier':
        return this.#traceVariable(node, path)
      case 'MemberExpression':
        return this.#enqueue(node.object, [staticName(node, this.scopes), ...path])
      case 'ChainExpression':
        return this.#enqueue(node.expression, path)
      case 'AwaitExpression':
        return this.#enqueue(node.argument, path)
      case 'SequenceExpression':
        return this.#enqueue(node.expressions.at(-1), path)
      case 'ConditionalExpression':
        this.#enqueue(node.consequent, path)
        return this.#enqueue(node.alternate, path)
      case 'LogicalExpression':
        this.#enqueue(node.left, path)
        return this.#enqueue(node.right, path)
      case 'AssignmentExpression':
        if (!isPlainAssignment(node)) return
        if (node.operator !== '=') this.#enqueue(node.left, path)
        return this.#enqueue(node.right, path)
      case 'CallExpression':
        return this.#traceCall(node, path)
      case 'ArrayExpression': {
        if (path.length === 0) return
        const hasSpread = node.elements.some((element) => element?.type === 'SpreadElement')
        for (const [index, element] of node.elements.entries()) {
          if (element?.type === 'SpreadElement')
            this.#enqueue(element.argument, [undefined, ...rest])
          else if (hasSpread || key === undefined || key === `${index}`)
            this.#enqueue(element, rest)
        }
        return
      }
      case 'ObjectExpression':
        for (const property of path.length > 0 ? node.properties.toReversed() : []) {
          const name = staticName(property, this.scopes)
          if (property.type === 'SpreadElement') this.#enqueue(property.argument, path)
          else if (name === undefined || key === undefined) this.#enqueue(property.value, rest)
          else if (name === key) return this.#enqueue(property.value, rest)
        }
    }
  }

  #traceCall(call: CallExpression, path: AccessPath): void {
    const callee = unwrap(call.callee)
    const fn = constantFunction(callee, this.scopes)
    if (fn) {
      this.#entryCalls.set(fn, [...(this.#entryCalls.get(fn) ?? []), call])
      return this.#traceResult(fn, path)
    }
    this.#enqueue(callee, [CALL, ...path])
    if (callee.type !== 'MemberExpression') return
    const method = staticName(callee, this.scopes) ?? ''
    const [first, second] = call.arguments
    const callback = first && constantFunction(first, this.scopes)
    if (ITEM_METHODS.has(method)) this.#enqueue(callee.object, [undefined, ...path])
    if (REDUCE_METHODS.has(method)) this.#traceAccumulator(call, callee.object, path)
    if (path.length === 0) return
    const itemPath = [undefined, ...path.slice(1)]
    if (this.scopes.isGlobal(callee.object, 'Object')) {
      if (method === 'values') this.#enqueue(first, itemPath)
      if (method === 'assign') for (const source of call.arguments) this.#enqueue(source, path)
    } else if (this.scopes.isGlobal(callee.object, 'Array')) {
      if (method === 'from' && !second) this.#enqueue(first, itemPath)
    } else if (SHALLOW_COPY_METHODS.has(method)) this.#enqueue(callee.object, itemPath)
    else if (method === 'map' && callback) this.#traceResult(callback, path.slice(1))
  }

  #traceResult(fn: FunctionNode, path: AccessPath): void {
    for (const value of findReturnValues(fn)) this.#enqueue(value, path)
  }

  #traceAccumulator(
    { arguments: [reducer, initial] }: CallExpression,
    list: Node,
    path: AccessPath,
  ) {
    if (initial) this.#enqueue(initial, path)
    else this.#enqueue(list, [undefined, ...path])
    const fn = reducer && constantFunction(reducer, this.scopes)
    if (fn) this.#traceResult(fn, path)
  }

  #traceVariable(use: Node, path: AccessPath): void {
    const binding = this.scopes.bindingOf(use)
    if (!binding) return
    const targets = [binding.identifier, ...binding.writes.map(({ identifier }) => identifier)]
    const overwrite = targets.findLast((target) => alwaysOverwrites(target, use))
    for (const target of targets) {
      if (!overwrite || target.start >= overwrite.start) this.#traceTarget(target, path)
    }
    if (path.length > 0) this.#traceStores(binding, use, path)
  }

  /** Traces what `list.push(value)` and `object.key = value` store in a variable's object. */
  #traceStores({ references }: Binding, use: Node, [key, ...rest]: AccessPath): void {
    for (const { identifier } of references) {
      const member = identifier.parent!
      if (member.type !== 'MemberExpression' || member.object !== identifier) continue
      const name = staticName(member, this.scopes)
      const parent = member.parent!
      if (parent.type === 'CallExpression' && parent.callee === member) {
        if (name === 'push' || name === 'unshift' || name === 'set')
          this.#enqueue(parent.arguments.at(-1), rest)
      } else if (
        isPlainAssignment(parent) &&
        parent.left === member &&
        !containsNode(parent, use)
      ) {
        if (name === key || name === undefined || key === undefined)
          this.#enqueue(parent.right, rest)
      }
    }
  }

  /** Traces what is assigned to `target`, which may be a part of a destructuring pattern. */
  #traceTarget(target: Node, path: AccessPath): void {
    const node = outermost(target)
    const parent = node.parent!
    switch (parent.type) {
      case 'Property':
        return this.#traceTarget(parent.parent!, [staticName(parent, this.scopes), ...path])
      case 'ArrayPattern':
        return this.#traceTarget(parent, [`${(parent.elements as Node[]).indexOf(node)}`, ...path])
      case 'RestElement': {
        const pattern = parent.parent!
        if (path.length === 0 || isFunction(pattern)) return
        const key = pattern.type === 'ObjectPattern' ? path[0] : undefined
        return this.#traceTarget(pattern, [key, ...path.slice(1)])
      }
      case 'AssignmentPattern':
        this.#enqueue(parent.right, path)
        return this.#traceTarget(parent, path)
      case 'VariableDeclarator':
        return parent.init
          ? this.#enqueue(parent.init, path)
          : this.#traceTarget(parent.parent!, path)
      case 'ForOfStatement':
        return this.#enqueue(parent.right, [undefined, ...path])
      case 'AssignmentExpression':
        return isPlainAssignment(parent) ? this.#enqueue(parent.right, path) : undefined
      default: {
        if (!isFunction(parent)) return
        const index = parametersOf(parent).indexOf(node)
        if (index >= 0) this.#traceParameter(parent, index, path)
      }
    }
  }

  #traceParameter(fn: FunctionNode, index: number, path: AccessPath): void {
    const signature = this.signatures.get(fn)
    if (signature) this.#isShared ||= isSharedArgument(signature, index, path)
    const name = fn.type === 'FunctionDeclaration' ? fn.id : getDeclaredName(fn)
    const references = (name && this.scopes.bindingOf(name)?.references) ?? []
    const uses = this.#entryCalls.get(fn)?.map(({ callee }) => callee) ?? [
      fn,
      ...references.map(({ identifier }) => identifier),
    ]
    for (const use of uses.map(outermost)) {
      const call = use.parent!
      if (call.type !== 'CallExpression') continue
      const callee = unwrap(call.callee)
      if (call.callee === use) {
        this.crossesVoidCall ||= isDiscarded(call)
        this.#enqueue(call.arguments[index], path)
      } else if (callee.type === 'MemberExpression' && call.arguments[0] === use) {
        const method = staticName(callee, this.scopes) ?? ''
        const isReducer = REDUCE_METHODS.has(method)
        if (isReducer && index === 0) this.#traceAccumulator(call, callee.object, path)
        else if (isReducer ? index === 1 : index === 0 && ITERATION_METHODS.has(method)) {
          this.#enqueue(callee.object, [undefined, ...path])
        }
      }
    }
  }
}

/** The object of dependencies is new for each run, and so is the result of calling a function. */
function isSharedArgument(
  { paramsIndex, lazyKeys }: NodeSignature,
  index: number,
  path: AccessPath,
): boolean {
  if (index === paramsIndex) return !path.includes(CALL)
  if (index !== 1 || path.length === 0) return false
  const isLazyCall = path[1] === CALL && lazyKeys.includes(path[0] as string)
  return !path.slice(isLazyCall ? 2 : 0).includes(CALL)
}

function getDeclaredName(fn: FunctionNode): Node | undefined {
  const parent = outermost(fn).parent!
  return parent.type === 'VariableDeclarator' ? parent.id : undefined
}

const isPlainAssignment = (node: Node): node is Node & { type: 'AssignmentExpression' } =>
  node.type === 'AssignmentExpression' && ['=', '||=', '&&=', '??='].includes(node.operator)

const containsNode = (outer: Node, inner: Node) =>
  outer.start <= inner.start && inner.end <= outer.end

/** Whether `target` is assigned by a statement that always runs before `use`. */
function alwaysOverwrites(target: Node, use: Node): boolean {
  const assignment = target.parent!
  if (assignment.type !== 'AssignmentExpression' || assignment.operator !== '=') return false
  const statement = assignment.parent!
  const block = statement.parent!
  const isInBlock = statement.type === 'ExpressionStatement' && block.type === 'BlockStatement'
  return isInBlock && statement.end <= use.start && use.end <= block.end
}
