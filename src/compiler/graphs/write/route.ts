import type { StaticNode } from '../analyse.js'
import { literalOf } from '../constants.js'
import { walkFrom } from '../order.js'
import { parametersOf } from '../parameters.js'
import type { Route } from '../routes.js'
import { splitOf } from '../split.js'
import { joined, member, objectOf } from './text.js'
import { destructuresParams, originOf, statementOf, valuesIn, writeGuarded } from './writer.js'
import { formatNaNCheck, getNodeId, type Writer } from './writer.js'

/**
 * Writes one straight-line function for a key or a list of keys, and gives its name:
 *
 *   var get_tax = (params) => {
 *     var at, net, value_tax;
 *     try {
 *       at = 0; { let price = params.price; net = (price * 2); }
 *       at = 1; { value_tax = (Math.round(net / 4)); }
 *     } catch (error) { throw blame.call(null, error, at, params); }
 *     if (value_tax !== value_tax) blame.checkNaN?.(1, params);
 *     return value_tax;
 *   };
 *
 * A node that a lazy dependency may run is in a function of its own, which runs it once.
 */
export function writeRoute(writer: Writer, route: Route, isMany: boolean): string {
  const { graph, lines, names, inliner, isPlain } = writer
  const { targets, order, reach, inlined } = route
  const [params, at] = [names.of('params'), names.of('at')]
  const valueOf = valuesIn(writer, route)
  const needOf = (key: string) => names.of('need', key)
  const deferred = deferredIn(writer, route)
  /**
   * Whether `params` is known not to be nullish here, because an earlier node would have thrown.
   */
  let hasParams = !isPlain

  const writeNode = (node: StaticNode) => {
    const testsParams = !hasParams && inlined.has(node) && destructuresParams(node)
    lines.line(`${at} = ${getNodeId(writer, node)}; `)
    // For nullish parameters the original function is called, so that it throws its usual error. A
    // graph with a runtime tests for that earlier.
    if (testsParams)
      lines.add(`if (${params} == null) ((`, parametersOf(node.fn!)[0]!, `) => {})(${params}); `)
    hasParams ||= testsParams && !deferred.has(node)
    const wiring = {
      params: () => params,
      parameter: (name: string) => member(params, name),
      result: valueOf(node.key),
      valueOf: (key: string) => (node.lazy.has(key) ? needOf(key) : valueOf(key)),
    }
    lines.add(...statementOf(writer, route, node, wiring))
  }

  const writeDeferred = (node: StaticNode) => {
    const [state, caller] = [names.of('state', node.key), names.of('caller')]
    const writeOnce = () => {
      for (const { key } of node.deps) {
        const dep = graph.nodes[graph.indexes.get(key)!]!
        if (!node.lazy.has(key) && deferred.has(dep)) lines.line(`${needOf(key)}();`)
      }
      lines.line(`var ${caller} = ${at};`)
      writeNode(node)
      lines.line(`${at} = ${caller}; ${state} = null;`)
    }
    lines.block(
      `var ${state}, ${needOf(node.key)} = () => {`,
      () => {
        lines.block(`if (${state} !== null) {`, writeOnce)
        lines.line(`return ${valueOf(node.key)};`)
      },
      '};',
    )
  }

  /** `steps` run in order. `declared` has also the nodes that only a lazy dependency runs. */
  const writeFunction = (
    head: string,
    steps: StaticNode[],
    declared: StaticNode[],
    result: string,
    checkedNodes: readonly StaticNode[],
  ) => {
    const writeSteps = () => {
      for (const node of steps) {
        if (deferred.has(node)) lines.line(`${needOf(node.key)}();`)
        else lines.at(originOf(node), () => writeNode(node))
      }
    }
    const writeBody = () => {
      // A variable that is a number on every path need not be boxed.
      const variables = declared.map(
        (node) => valueOf(node.key) + (deferred.has(node) ? ' = 0' : ''),
      )
      lines.line(`var ${joined([at, ...variables])};`)
      const called = new Set(declared.flatMap(({ lazy }) => [...lazy]))
      for (const node of reach) {
        if (deferred.has(node) && declared.includes(node))
          lines.at(originOf(node), () => writeDeferred(node))
        else if (called.has(node.key))
          lines.line(`var ${needOf(node.key)} = () => ${valueOf(node.key)};`)
      }
      writeGuarded(writer, params, writeSteps)
      for (const node of checkedNodes) {
        const value = valueOf(node.key)
        lines.line(`if (${value} !== ${value}) ${formatNaNCheck(writer, node, params)};`)
      }
      lines.line(`return ${result};`)
    }
    lines.block(`var ${head} => {`, writeBody, '};')
  }

  const name = names.of(isMany ? 'getMany' : 'get', targets.map(({ key }) => key).join(' '))
  const values = targets.map(({ key }) => [key, valueOf(key)] as const)
  const result = isMany ? objectOf(values) : values[0]![1]
  const all = [...new Set([...order, ...reach])]
  const cut = inlined.size === all.length && splitOf(all, targets, inliner.overloads)
  if (!cut) return (writeFunction(`${name} = (${params})`, order, all, result, targets), name)

  const [first, rest] = [all.slice(0, cut.point), names.of('rest_of', name)]
  const passed = `(${joined([params, ...cut.passed.map(({ key }) => valueOf(key))])})`
  writeFunction(`${name} = (${params})`, first, first, rest + passed, [])
  writeFunction(
    `${rest} = ${passed}`,
    order.slice(cut.point),
    all.slice(cut.point),
    result,
    targets,
  )
  return name
}

/** The nodes that a lazy dependency needs, and that have not run when its caller does. */
function deferredIn({ graph: { nodes, edges, indexes } }: Writer, { order }: Route) {
  const [done, deferred] = [new Set<StaticNode>(), new Set<StaticNode>()]
  for (const node of order) {
    const called = [...node.lazy].map((key) => indexes.get(key)!)
    for (const index of walkFrom(edges, called).order)
      if (!done.has(nodes[index]!)) deferred.add(nodes[index]!)
    done.add(node)
  }
  return deferred
}

/** The test of `key` or `keys` that picks a route. */
export function testOf({ targets }: Route, isMany: boolean): string {
  const keys = targets.map(literalOf)
  if (!isMany) return `key === ${keys[0]}`
  return joined(
    [`keys.length === ${keys.length}`, ...keys.map((key, i) => `keys[${i}] === ${key}`)],
    ' &&',
  )
}
