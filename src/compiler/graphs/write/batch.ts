import type { StaticGraph, StaticNode } from '../analyse.js'
import { MAX_CALLS } from '../routes.js'
import { joined } from './text.js'
import { callOf, originOf, type Writer } from './writer.js'

/** The graph's nodes in order, in groups whose functions an engine can inline into one. */
export function batchesOf({ nodes, order }: StaticGraph): StaticNode[][] {
  const members = order
    .map((index) => nodes[index]!)
    .filter(({ lazy, options }) => lazy.size === 0 && !options.has('fallback'))
  const count = Math.ceil(members.length / MAX_CALLS)
  const size = Math.ceil(members.length / count)
  return Array.from({ length: count }, (_, i) => members.slice(i * size, (i + 1) * size))
}

/**
 * Writes a `BatchEntry` of the runtime. This file cannot know which nodes another will want, or
 * where an including graph keeps their values:
 *
 *   [[0, 1], (index_net, index_tax) => (params, values, mask) => {
 *     var at, net;
 *     try {
 *       if (mask & 1) values[at = index_net] = net = fn_net(params); else net = values[index_net];
 *       if (mask & 2) values[at = index_tax] = fn_tax(params, net);
 *     } catch (error) { return [at, error]; }
 *   }],
 */
export function writeBatch(writer: Writer, members: StaticNode[]): void {
  const { graph, lines, names } = writer
  const inputs = ['params', 'values', 'mask'].map((role) => names.of(role))
  const [params, values, mask] = inputs
  const [at, error] = [names.of('at'), names.of('error')]
  const indexOf = (key: string) => names.of('index', key)
  const touched = members.flatMap((node) => [...(node.inputs ?? node.deps), node])
  const indexes = [...new Set(touched.map(({ key }) => indexOf(key)))]

  // Within a batch, a value goes by a variable: reading it back takes twice as long.
  const needed = new Set(
    members.flatMap((node) => (node.inputs ?? node.deps).map(({ key }) => key)),
  )
  const locals = members.map(({ key }) => key).filter((key) => needed.has(key))
  const stored = (key: string) => `${values}[${indexOf(key)}]`
  const valueOf = (key: string) => (locals.includes(key) ? names.of('value', key) : stored(key))

  const writeMember = (node: StaticNode, place: number) => {
    const { key } = node
    const [local, otherwise] = locals.includes(key)
      ? [`${valueOf(key)} = `, ` else ${valueOf(key)} = ${stored(key)};`]
      : ['', '']
    const target = `${values}[${at} = ${indexOf(key)}]`
    const call = callOf(writer, node, params!, valueOf)
    lines.line(`if (${mask} & ${2 ** place}) ${target} = ${local}${call};${otherwise}`)
  }
  const writeBody = () => {
    lines.line(`var ${joined([at, ...locals.map(valueOf)])};`)
    const writeMembers = () =>
      members.forEach((node, place) => lines.at(originOf(node), () => writeMember(node, place)))
    lines.block('try {', writeMembers, `} catch (${error}) { return [${at}, ${error}]; }`)
  }
  const numbers = joined(members.map(({ key }) => String(graph.indexes.get(key))))
  const head = `[[${numbers}], (${joined(indexes)}) => (${inputs.join(', ')}) => {`
  lines.block(head, writeBody, '}],')
}
