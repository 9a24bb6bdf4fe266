import { readerOf, type Evaluate, type UntypedGraph } from './core.js'
import { evaluateAsync } from './evaluate-async.js'
import { evaluate } from './call.js'
import { createHolder } from './hold.js'
import { fail, quote, type Values } from './node.js'
import { checkParameterNames } from './parameter-names.js'
import { Planner } from './planner.js'
import { BOUND, isPlain, merged, sourceOf, type Source } from './source.js'
import type { AsyncGraphReader, Given, GraphReader, Remaining } from './types.js'

/**
 * Fixes some of a graph's parameters, and returns a read-only graph that takes the rest. A node
 * that depends only on the fixed parameters runs once, when it is first needed.
 *
 * @example
 * import { bind, createGraph } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number; count: number }>()
 *   .define('net', ({ price, count }) => price * count)
 * const tea = bind(order, { price: 4 })
 * console.log(tea.get('net', { count: 3 })) // 12
 */
export function bind<Params, Results, Bound extends Partial<Params>>(
  graph: AsyncGraphReader<Params, Results>,
  params: Bound & Given<Unknown<Params, Bound>>,
): AsyncGraphReader<Remaining<Params, Bound>, Results>
export function bind<Params, Results, Bound extends Partial<Params>>(
  graph: GraphReader<Params, Results>,
  params: Bound & Given<Unknown<Params, Bound>>,
): GraphReader<Remaining<Params, Bound>, Results>
export function bind(graph: unknown, params: any): unknown {
  const base = sourceOf(graph, 'bind')
  if (!params || typeof params !== 'object') fail('bind needs an object of parameters')
  const internals = base.bound?.graph ?? base.view()
  const bound = base.complete(isPlain(params) ? { ...params } : params) as Values
  // A getter of a class may read fields that no node names.
  if (isPlain(params)) checkParameterNames(internals, Object.keys(bound), 'bind')
  const holder = createHolder(internals, bound)
  Object.assign(holder.held, base.bound?.held)
  const names = Object.keys(bound)

  const source: Source = {
    view: holder.view,
    complete(given: any) {
      for (const name of given ? names : []) {
        if (name in given && !Object.is(given[name], bound[name])) {
          fail(`${quote(name)} is bound to another value. Leave it out, or bind the graph anew.`)
        }
      }
      holder.calls++
      return merged(given, bound)
    },
    bound: { graph: internals, params: bound, held: holder.held, version: holder.version },
  }

  const general = readerOf((keys, finish, given, results, options) => {
    const call = (run: Evaluate) =>
      run(holder.view(results), keys, finish, source.complete(given), results, options)
    return internals.isAsync
      ? new Promise((resolve) => resolve(call(evaluateAsync)))
      : call(evaluate)
  })

  /** Once a call of a key has shown nothing new, the next ones go through compiled code. */
  const routes = new Map<string, { version: number; planner?: Planner }>()
  const get: UntypedGraph['get'] = (key, given, results, options) => {
    if (results || options) return general.get(key, given, results, options)
    const route = routes.get(key)
    if (route?.version !== holder.version()) {
      const value = general.get(key, given)
      routes.set(key, { version: holder.version() })
      return value
    }
    route.planner ??= new Planner(holder.view(), holder.held)
    return route.planner.get(key, source.complete(given))
  }

  const { has, plan, describe } = graph as UntypedGraph
  return { [BOUND]: source, has, plan, describe, ...general, ...(!internals.isAsync && { get }) }
}

/** Makes a misspelt parameter an error, which inference alone would let through. */
type Unknown<Params, Bound> = { [Name in Exclude<keyof Bound, keyof Params>]: never }
