import type { Node } from 'oxc-parser'
import type { Piece } from '../../rewrite.js'
import { unwrap } from '../../syntax/ast.js'
import type { Route, Routes } from '../routes.js'
import { writePlainBlame } from './plain-blame.js'
import { testOf, writeRoute } from './route.js'
import type { Parts, Writer } from './writer.js'

/** The globals that the code uses. */
export const GLOBALS = ['globalThis', 'Symbol', 'WeakMap', 'Object']

/** Writes the expression that stands for a graph which needs no runtime: an object of functions. */
export function writePlain(parts: Parts, routes: Routes): void {
  const { lines, names } = parts
  const functions = new Map<string, Node>()
  const writer: Writer = {
    ...parts,
    isPlain: true,
    functionOf({ key, call }) {
      functions.set(names.of('fn', key), call.arguments[1]!)
      return names.of('fn', key)
    },
  }

  /** Only these keys are asked for, so the last needs no test. */
  const methodOf = (list: Route[], isMany: boolean) => {
    const choices = list.map((route, place) => {
      const call = `${writeRoute(writer, route, isMany)}(params)`
      return place === list.length - 1 ? call : `${testOf(route, isMany)} ? ${call}`
    })
    const head = isMany ? 'getMany: (keys, params)' : 'get: (key, params)'
    return choices.length > 0 ? [`${head} => ${choices.join('\n  : ')},`] : []
  }

  const writeBody = () => {
    const methods = [...methodOf(routes.get, false), ...methodOf(routes.getMany, true)]
    for (const [name, source] of functions) lines.line(`var ${name} = `, ...functionOf(source), ';')
    writePlainBlame(writer)
    lines.block('return {', () => methods.forEach((method) => lines.line(method)), '};')
  }
  lines.add('/* @__PURE__ */ (() => {')
  lines.block('', writeBody, '})()')
}

/**
 * A named function is wrapped in an arrow, because it may be declared after the graph is created.
 */
function functionOf(source: Node): Piece[] {
  const node = unwrap(source)
  if (node.type !== 'Identifier') return [node]
  const [first, second] = [`${node.name}_1`, `${node.name}_2`]
  return [`(${first}, ${second}) => `, node, `(${first}, ${second})`]
}
