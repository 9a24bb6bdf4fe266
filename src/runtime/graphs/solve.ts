import type { UntypedGraph } from './core.js'
import { MISSING_PARAMETER } from './missing-parameters.js'
import { nearest } from './nearest.js'
import { quote, type Values } from './node.js'
import { checkParameterNames, getGraphReads, rejectParameter } from './parameter-names.js'
import { findZero, PRECISION, type SearchResult } from './search.js'
import { merged, sourceOf } from './source.js'
import type { AsyncGraphReader, Given, GraphReader, KeyOf } from './types.js'

export interface SolveOptions {
  /** The least and the greatest number to try. */
  between: readonly [low: number, high: number]
  /** By how much the result may miss the target. Without it, only by rounding errors. */
  tolerance?: number | undefined
}

/** The parameters that take any number. */
type Numeric<Params> = {
  [Name in KeyOf<Params>]: number extends Params[Name] ? Name : never
}[KeyOf<Params>]

/** The parameter that is solved for may be left out. */
type Others<Params, Name extends keyof Params> = Omit<Params, Name> & Partial<Pick<Params, Name>>

/** A decimal converts itself. `null` and `''` must not pass for 0. */
const numberOf = (value: unknown) =>
  typeof value === 'number' || typeof value === 'bigint' || (value && !Array.isArray(value))
    ? Number(value)
    : NaN

/**
 * The number for the parameter `param` at which `key` gives `target`. It throws a `RangeError`
 * where it finds none. For an async graph it gives a promise.
 *
 * @example
 * import { createGraph, solve } from 'unplugin-formula/graph'
 *
 * const pay = createGraph<{ gross: number }>()
 *   .define('net', ({ gross }) => gross - Math.max(0, gross - 1000) * 0.25)
 *
 * console.log(solve(pay, 'net', 2500, 'gross', {}, { between: [0, 10_000] })) // 3000
 */
export function solve<Params, Results, Name extends Numeric<Params>>(
  graph: AsyncGraphReader<Params, Results>,
  key: Given<KeyOf<Results>>,
  target: number,
  param: Name,
  params: Given<Others<Params, Name>>,
  options: SolveOptions,
): Promise<number>
export function solve<Params, Results, Name extends Numeric<Params>>(
  graph: GraphReader<Params, Results>,
  key: Given<KeyOf<Results>>,
  target: number,
  param: Name,
  params: Given<Others<Params, Name>>,
  options: SolveOptions,
): number
export function solve(
  graph: unknown,
  key: string,
  target: number,
  param: string,
  params: any,
  options: SolveOptions,
): unknown {
  const source = sourceOf(graph, 'solve')
  const internals = source.bound?.graph ?? source.view()
  const { get } = graph as UntypedGraph
  const steps = stepsOf(key, numberOf(target), param, options)
  const start = () => {
    const reads = getGraphReads(internals)
    if (reads && !reads.has(param)) rejectParameter(param, nearest(param, reads), 'solve')
    const givenNames = [params, source.bound?.params].flatMap((given) => Object.keys(given ?? {}))
    checkParameterNames(internals, [param, ...givenNames], 'solve')
    return steps.next()
  }
  const valueAt = (x: number) => get(key, merged(params as Values, { [param]: x }))
  if (internals.isAsync) {
    return (async () => {
      let step = start()
      while (!step.done) {
        const value = valueAt(step.value) as Promise<unknown>
        step = steps.next(await value.catch(wrapMissingParameter))
      }
      return step.value
    })()
  }
  let step = start()
  while (!step.done) {
    let value
    try {
      value = valueAt(step.value)
    } catch (error) {
      value = wrapMissingParameter(error)
    }
    step = steps.next(value)
  }
  return step.value
}

/**
 * A NaN result while a parameter is absent. That parameter may be optional, so the search goes on,
 * and `error` is thrown only if no result is a number.
 */
class MissingParameterResult {
  constructor(readonly error: unknown) {}
}

function wrapMissingParameter(error: unknown): MissingParameterResult {
  if ((error as { code?: unknown } | undefined)?.code !== MISSING_PARAMETER) throw error
  return new MissingParameterResult(error)
}

/** Yields each number to try, and is sent the node's value there. */
function* stepsOf(
  key: string,
  target: number,
  param: string,
  options: SolveOptions | undefined,
): Generator<number, number, unknown> {
  const { between, tolerance = 0 } = options ?? {}
  const [low = NaN, high = NaN] = Array.isArray(between) ? between : []
  if (!Number.isFinite(target)) throw new TypeError('The target of solve is not a finite number.')
  if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high)) {
    throw new TypeError('solve needs { between: [low, high] }: two finite numbers, the less first.')
  }
  if (!(tolerance >= 0)) throw new TypeError('The tolerance of solve is not a number from 0.')

  const search = findZero(low, high, Math.max(tolerance, Math.abs(target) * PRECISION))
  let step = search.next()
  let missing: MissingParameterResult | undefined
  while (!step.done) {
    const value = yield step.value
    if (value instanceof MissingParameterResult) missing ??= value
    step = search.next(numberOf(value) - target)
  }
  if (step.value.found !== undefined) return step.value.found
  if (missing && Number.isNaN(step.value.nearest.y)) throw missing.error
  throw new RangeError(
    `No ${quote(param)} between ${low} and ${high} was found at which ${quote(key)} is ${target}. ` +
      whyNot(step.value, target),
  )
}

function whyNot({ nearest: closest, jump }: SearchResult, target: number): string {
  const short = (value: number) => Number(value.toPrecision(12))
  if (Number.isNaN(closest.y)) {
    return 'It never gives a number. Use explain to see why.'
  }
  if (!jump) {
    const value = short(closest.y + target)
    return `It comes nearest at ${short(closest.x)}, with ${value}. Try another range.`
  }
  const [from, to] = jump.map(({ y }) => short(y + target))
  return `At ${short(jump[1].x)} it jumps from ${from} to ${to}. To accept a miss, give a tolerance.`
}
