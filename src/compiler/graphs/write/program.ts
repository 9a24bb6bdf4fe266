import type { StaticNode } from '../analyse.js'
import { mayBeAskedAnything, type Route, type Routes } from '../routes.js'
import { batchesOf, writeBatch } from './batch.js'
import { writeLoop } from './loop.js'
import { testOf, writeRoute } from './route.js'
import { joined } from './text.js'
import { destructuresParams, type Parts, type Writer } from './writer.js'

/** Writes the argument of a graph's factory: `Compiled` in the runtime. With no `routes`, it holds no code. */
export function writeProgram(parts: Parts, routes: Routes | undefined): void {
  const { graph, lines, names } = parts
  const { uses, inclusions, nodes } = graph
  const open = inclusions.length > 0 && uses.handovers.length > 0 ? 'isOpen: true, ' : ''
  const mayNeedBatches =
    mayBeAskedAnything(graph) ||
    !routes?.servesAllRequests ||
    uses.takers.has('graph bind') ||
    (uses.takers.has('graph tabulate') && routes.loops.length === 0)
  const batches = !graph.isAsync && mayNeedBatches ? batchesOf(graph) : []
  if (!routes || [batches, routes.get, routes.getMany, routes.loops].flat().length === 0) {
    return lines.add(`{ ${open}v3: 0 }`)
  }

  const functionOf = ({ key }: StaticNode) => names.of('fn', key)
  const writer: Writer = { ...parts, functionOf, isPlain: false }
  const writeBody = () => {
    const [singles, lists] = [routes.get, routes.getMany].map((list, isMany) =>
      list.map((route) => ({ route, name: writeRoute(writer, route, !!isMany) })),
    )
    const writeMembers = () => {
      writeMethod(writer, 'get', singles!)
      writeMethod(writer, 'getMany', lists!)
      if (batches.length > 0)
        lines.block('batches: [', () => batches.forEach((one) => writeBatch(writer, one)), '],')
      if (routes.loops.length > 0)
        lines.block('loops: [', () => routes.loops.forEach((one) => writeLoop(writer, one)), '],')
    }
    lines.block('return {', writeMembers, '};')
  }
  const used =
    routes.getMany.length > 0 ? 3 : routes.get.length > 0 ? 2 : Math.min(1, routes.loops.length)
  const given = ['blame', 'runtime_get', 'runtime_getMany']
    .slice(0, used)
    .map((role) => names.of(role))
  lines.add(`{ ${open}v3: (${[`[${joined(nodes.map(functionOf))}]`, ...given].join(', ')}) => {`)
  lines.block('', writeBody, '} }')
}

function writeMethod(
  { lines, names }: Writer,
  method: 'get' | 'getMany',
  choices: { route: Route; name: string }[],
): void {
  if (choices.length === 0) return
  const inputs = `${method === 'get' ? 'key' : 'keys'}, params, results, options`
  // A call with nullish parameters is left to the runtime, so that it throws the same error as
  // uncompiled code.
  const needsParams = choices.some(({ route }) => [...route.inlined].some(destructuresParams))
  const writeTests = () => {
    for (const { route, name } of choices)
      lines.line(`if (${testOf(route, method === 'getMany')}) return ${name}(params);`)
  }
  const writeBody = () => {
    lines.block(`if (!results && !options${needsParams ? ' && params != null' : ''}) {`, writeTests)
    lines.line(`return ${names.of(`runtime_${method}`)}(${inputs});`)
  }
  lines.block(`${method}: (${inputs}) => {`, writeBody, '},')
}
