// Finds the functions that a file passes to `define`, on any graph, compiled or not.
import type { CallExpression, Node } from 'oxc-parser'
import { isFunction, unwrap, walk, type FunctionNode } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { constantKeys, resolve, staticName } from './constants.js'
import { readOptions } from './definition.js'

export interface NodeSignature {
  /** The index of the argument that holds the graph's parameters. */
  paramsIndex: number
  /** The keys of the lazy dependencies. */
  lazyKeys: string[]
}

export function findNodeFunctions(scopes: Scopes): Map<Node, NodeSignature> {
  const signatures = new Map<Node, NodeSignature>()
  for (const call of scopes.nodes) {
    if (call.type !== 'CallExpression' || !isDefineCall(call, scopes)) continue
    const options = readOptions(call.arguments[2], scopes)
    const lazyKeys = constantKeys(options?.get('lazy'), scopes)?.map(({ key }) => key) ?? []
    for (const [paramsIndex, argument] of [call.arguments[1], options?.get('fallback')].entries()) {
      for (const fn of argument ? findFunctions(argument, scopes) : []) {
        signatures.set(fn, { paramsIndex, lazyKeys })
      }
    }
  }
  return signatures
}

function isDefineCall({ callee }: CallExpression, scopes: Scopes): boolean {
  const method = resolve(callee, scopes)
  // `const { define: add } = graph`
  const access = scopes.bindingOf(method)?.identifier.parent ?? method
  return staticName(access, scopes) === 'define'
}

/** The expressions that `fn` returns. */
export function findReturnValues(fn: FunctionNode): Node[] {
  if (fn.body?.type !== 'BlockStatement') return fn.body ? [fn.body] : []
  const values: Node[] = []
  walk(fn.body, {
    enter(node) {
      if (node.type === 'ReturnStatement' && node.argument) values.push(node.argument)
      return !isFunction(node)
    },
  })
  return values
}

/** The functions that `expression` may evaluate to or wrap, through tables, loops and factories. */
function findFunctions(expression: Node, scopes: Scopes): Node[] {
  const candidates = new Set<Node>()
  const addCandidates = (...nodes: (Node | null | undefined)[]) => {
    for (const node of nodes) if (node) candidates.add(resolve(node, scopes))
  }
  addCandidates(expression)
  for (const node of candidates) {
    if (node.type === 'ConditionalExpression') addCandidates(node.consequent, node.alternate)
    else if (node.type === 'LogicalExpression') addCandidates(node.left, node.right)
    else if (node.type === 'ArrayExpression') addCandidates(...node.elements)
    else if (node.type === 'ObjectExpression') addCandidates(...node.properties)
    else if (node.type === 'Property') addCandidates(node.value)
    else if (node.type === 'SpreadElement') addCandidates(node.argument)
    else if (node.type === 'MemberExpression') {
      const object = resolve(node.object, scopes)
      const key = staticName(node, scopes)
      if (object.type !== 'ObjectExpression' || key === undefined) addCandidates(object)
      else addCandidates(object.properties.findLast((one) => staticName(one, scopes) === key))
    } else if (node.type === 'CallExpression') {
      const callee = resolve(node.callee, scopes)
      addCandidates(...node.arguments, ...(isFunction(callee) ? findReturnValues(callee) : []))
    } else {
      const declaration = scopes.referenceOf(unwrap(node))?.binding?.declaration
      const loop = declaration?.parent?.parent
      if (declaration?.type !== 'VariableDeclarator') continue
      addCandidates(loop?.type === 'ForOfStatement' ? loop.right : declaration.init)
    }
  }
  return [...candidates].filter(isFunction)
}
