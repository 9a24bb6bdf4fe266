import type { CallExpression, Node } from 'oxc-parser'
import type { SourceFile } from '../source-file.js'
import { isFunction, isTypeOnly, outermost, unwrap } from '../syntax/ast.js'
import type { StaticGraph, StaticNode } from './analyse.js'
import { GLOBALS } from './write/plain.js'

/**
 * Whether a graph needs no runtime: nothing outside its file can reach it, and it is only asked
 * for literal keys, once it is complete. `edited` are the calls of all the file's graphs.
 */
export function isContained(graph: StaticGraph, { scopes }: SourceFile, edited: readonly Node[]) {
  const { uses, nodes, requests, creation } = graph
  const isSeen = uses.escapes || uses.isDetached || uses.takers.size > 0
  if (graph.obstacle || graph.isAsync || graph.inclusions.length > 0 || isSeen) return false
  const isPlainQuery = ({ call }: { call: CallExpression }) =>
    call.arguments.length <= 2 && call.arguments[1]?.type !== 'SpreadElement'
  if (requests.length === 0 || requests.length < uses.queries.length) return false
  if (!uses.queries.every(isPlainQuery)) return false

  const scope = scopes.scopeOf(creation)
  if (GLOBALS.some((name) => scope.lookup(name))) return false
  const own = new Set<Node>([creation, ...uses.defines])
  const others = edited.filter((node) => !own.has(node))
  // Nothing can ask such a graph for a label, but computing one could have an effect.
  const isDroppable = ([name, value]: [string, Node]) =>
    name === 'label' ? unwrap(value).type === 'Literal' : name === 'deps' || name === 'lazy'
  const isMovable = ({ call, isChecked, options }: StaticNode) => {
    const holds = (node: Node) => node.start >= call.callee.end && node.end <= call.end
    return (
      isChecked &&
      scopes.scopeOf(call) === scope &&
      call.callee.type === 'MemberExpression' &&
      [...options].every(isDroppable) &&
      !others.some(holds)
    )
  }
  return nodes.every(isMovable) && isDefinedAtOnce(graph)
}

/** The statement that does nothing but run this chain, and perhaps name its result. */
function statementOf(chain: Node): Node | undefined {
  const parent = outermost(chain).parent!
  if (parent.type === 'ExpressionStatement') return parent
  const declaration = parent.type === 'VariableDeclarator' ? parent.parent : undefined
  const isAlone =
    declaration?.type === 'VariableDeclaration' && declaration.declarations.length === 1
  return isAlone ? declaration : undefined
}

/** Whether no other code runs between its creation and its last node, and so none can ask early. */
function isDefinedAtOnce({ creation, last, uses }: StaticGraph): boolean {
  const defines = new Set<Node>(uses.defines)
  const ends = [creation, ...defines].filter((call) => !isContinued(call, defines))
  if (ends.length === 1) return true
  const statements = ends.map(statementOf)
  const { body } = (statements[0]?.parent ?? {}) as { body?: unknown }
  if (!Array.isArray(body) || statements.some((found) => found?.parent !== statements[0]!.parent)) {
    return false
  }
  const known = new Set(statements)
  return (body as Node[]).every(
    (node) =>
      node.end <= creation.start || node.start >= last!.end || known.has(node) || isInert(node),
  )
}

const isContinued = (call: Node, defines: ReadonlySet<Node>) => {
  const member = outermost(call).parent!
  return defines.has(member.parent!) && (member.parent as CallExpression).callee === member
}

function isInert(statement: Node): boolean {
  if (statement.type !== 'VariableDeclaration')
    return isFunction(statement) || isTypeOnly(statement)
  return statement.declarations.every(
    ({ id, init }) =>
      id.type === 'Identifier' && (!init || isFunction(unwrap(init)) || init.type === 'Literal'),
  )
}
