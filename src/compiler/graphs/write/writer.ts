import { writeColdCall } from '../../operators/cold-call.js'
import type { Piece } from '../../rewrite.js'
import type { StaticGraph, StaticNode } from '../analyse.js'
import { literalOf } from '../constants.js'
import type { Inliner, InlineNames } from '../inline.js'
import { parametersOf } from '../parameters.js'
import type { Route } from '../routes.js'
import { joined, objectOf, type Lines, type Names } from './text.js'

export interface Parts {
  graph: StaticGraph
  lines: Lines
  names: Names
  inliner: Inliner
}

/** Engines learn types for each function in the text, so every graph gets functions of its own. */
export interface Writer extends Parts {
  /** The variable that holds a node's function. */
  functionOf(node: StaticNode): string
  /** There is no runtime: a node's function is as the user wrote it, and `blame` takes its key. */
  isPlain: boolean
}

export const originOf = ({ call }: StaticNode) => call.arguments[0]!.start

export const destructuresParams = ({ fn }: StaticNode) =>
  parametersOf(fn!)[0]?.type === 'ObjectPattern'

const depsObject = ({ deps }: StaticNode, valueOf: InlineNames['valueOf']) =>
  objectOf(deps.map(({ key }) => [key, valueOf(key)]))

export function callOf(
  writer: Writer,
  node: StaticNode,
  params: string,
  valueOf: InlineNames['valueOf'],
) {
  const inputs = writer.isPlain ? undefined : node.inputs?.map(({ key }) => valueOf(key))
  return `${writer.functionOf(node)}(${joined([params, ...(inputs ?? [depsObject(node, valueOf)])])})`
}

/** The statement that gives a node its value in a route: its body, or a call. */
export function statementOf(
  writer: Writer,
  { inlined }: Route,
  node: StaticNode,
  wiring: Omit<InlineNames, 'label' | 'deps'>,
): Piece[] {
  const { result, params, valueOf } = wiring
  if (!inlined.has(node)) return [`${result} = ${callOf(writer, node, params(), valueOf)};`]
  const deps = () => depsObject(node, valueOf)
  return writer.inliner.write(node.fn!, {
    ...wiring,
    deps,
    label: writer.names.of('node', node.key),
  })
}

/** Gives the variable for each key's value in a route. Where it can, that is the user's own name. */
export function valuesIn({ inliner, names }: Writer, { inlined }: Route): (key: string) => string {
  const shared = inliner.namesFor([...inlined])
  return (key) => shared.get(key) ?? names.of('value', key)
}

/**
 * Wraps a body in a `try` that blames the node numbered `at`. Setting `at` costs nothing once
 * optimised, since it is a constant on each path to the handler. `params` is the
 * expression for the call's parameters.
 */
export function writeGuarded(
  { lines, names }: Writer,
  params: string,
  writeBody: () => void,
): void {
  const error = names.of('error')
  const handler = `throw ${writeColdCall(names.of('blame'), [error, names.of('at'), params])};`
  lines.block('try {', writeBody, `} catch (${error}) { ${handler} }`)
}

/** The expression by which `blame` identifies a node. */
export const getNodeId = ({ graph, isPlain }: Writer, node: StaticNode): string =>
  isPlain ? literalOf(node) : String(graph.indexes.get(node.key))

/**
 * The call that reports a NaN value of `node`. It starts with a property read, so V8 leaves its
 * branch out of optimised code. An earlier runtime has no `checkNaN`.
 */
export function formatNaNCheck(writer: Writer, node: StaticNode, params: string): string {
  const check = `${writer.names.of('blame')}.checkNaN${writer.isPlain ? '' : '?.'}`
  return `${check}(${getNodeId(writer, node)}, ${params})`
}
