import type { CallExpression, Node } from 'oxc-parser'
import { outermost } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { isExported, isFixed, staticName } from './constants.js'
import { packagePath } from './factories.js'

/** What a file does with one graph. */
export interface Uses {
  /** The variable that first holds it. */
  name: string | undefined
  /** In the order in which they would run. */
  defines: CallExpression[]
  includes: CallExpression[]
  queries: { method: string; call: CallExpression }[]
  /** Where the graph, or its `define`, is passed to code that may add nodes. */
  handovers: Node[]
  /** A variable that is used to define nodes, but may hold another graph by then. */
  reassigned: Node | undefined
  /** Whether code out of sight can reach it: it is exported, returned, stored or passed. */
  escapes: boolean
  /** The functions of this package that are given it, such as `'live open'`. */
  takers: Set<string>
  /** Whether a method is taken from it, or anything else but called on it. */
  isDetached: boolean
}

const adds = (method: string | undefined) => method === 'define' || method === 'include'

/** Follows a graph through chains, variables and detached methods. */
export function findUses(creation: CallExpression, scopes: Scopes, isComponent: boolean): Uses {
  const uses: Uses = {
    name: undefined,
    defines: [],
    includes: [],
    queries: [],
    handovers: [],
    reassigned: undefined,
    escapes: false,
    takers: new Set(),
    isDetached: false,
  }
  /** Expressions whose value is the graph, or the method named. */
  const pending: [node: Node, method?: string | undefined][] = [[creation]]

  const bind = (target: Node, method?: string) => {
    const binding = scopes.bindingOf(target)
    const mayDefine = method === undefined || adds(method)
    uses.isDetached ||= method !== undefined
    if (!binding || !isFixed(binding) || target !== binding.identifier) {
      uses.escapes ||= mayDefine
      const defines = binding?.references.some(
        ({ identifier }) => method || adds(staticName(outermost(identifier).parent!, scopes)),
      )
      if (mayDefine && defines) uses.reassigned ??= target
      return
    }
    if (method === undefined) uses.name ??= binding.name
    // A component's template and other scripts see its top-level names.
    uses.escapes ||= isComponent && binding.scope === scopes.root
    uses.escapes ||= mayDefine && (isExported(binding) || binding.untracked)
    for (const { identifier, isWrite } of binding.references) {
      if (!isWrite) pending.push([identifier, method])
    }
  }

  const destructure = (pattern: Node & { type: 'ObjectPattern' }) => {
    uses.isDetached = true
    for (const property of pattern.properties) {
      const name = staticName(property, scopes)
      if (name !== undefined && property.type === 'Property') bind(property.value, name)
      else uses.escapes = true
    }
  }

  for (const [expression, method] of pending) {
    const node = outermost(expression)
    const parent = node.parent!
    if (parent.type === 'ExpressionStatement') continue
    if (parent.type === 'ChainExpression') pending.push([parent, method])
    else if (parent.type === 'VariableDeclarator') {
      if (parent.id.type === 'ObjectPattern' && !method) destructure(parent.id)
      else bind(parent.id, method)
    } else if (method !== undefined && parent.type === 'CallExpression' && parent.callee === node) {
      if (adds(method)) {
        uses[method === 'define' ? 'defines' : 'includes'].push(parent)
        pending.push([parent])
      } else uses.queries.push({ method, call: parent })
    } else if (method !== undefined && !adds(method)) uses.isDetached = true
    else if (parent.type === 'MemberExpression' && parent.object === node) {
      const name = method ? undefined : staticName(parent, scopes)
      if (name === undefined) uses.handovers.push(node)
      else pending.push([parent, name])
    } else if (parent.type === 'CallExpression' || parent.type === 'NewExpression') {
      const taker = packagePath(parent.callee, scopes)
      if (taker) uses.takers.add(taker)
      else uses.handovers.push(node)
    } else if (parent.type === 'AssignmentExpression') {
      if (parent.left === node) uses.handovers.push(node)
      else bind(parent.left, method)
    } else uses.escapes = true
  }
  uses.escapes ||= uses.handovers.length > 0
  uses.defines.sort((a, b) => a.end - b.end)
  return uses
}
