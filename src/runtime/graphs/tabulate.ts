import type { UntypedGraph } from './core.js'
import { fail, isGiven, quote } from './node.js'
import { checkParameterNames } from './parameter-names.js'
import { fillerOf, paramsAt, type ColumnValues, type Filler } from './rows.js'
import { sourceOf } from './source.js'
import { commitRows, createRowBuffer, type Writable } from './table-output.js'
import type { Given, GraphReader, KeyOf } from './types.js'

/** For each parameter, its value in each row. */
export type Columns<Params> = 0 extends 1 & Params
  ? Record<string, ArrayLike<any>>
  : { [Name in keyof Params]: ArrayLike<Params[Name]> }

/** An array of `Out` must be able to hold the value. */
type Holding<Out, Value> =
  Out extends Writable<infer Item> ? ([Value] extends [Item] ? Out : never) : never

/** A compiled loop counts in 32-bit integers. */
const MAX_ROWS = 0x7fffffff

interface Plan {
  /** The names of the columns. */
  shape: string
  /** What a bound reader knew when it was made. */
  version: number | undefined
  fill: Filler
}

/** By reader and key, the plan of the last table. */
const plans = /* @__PURE__ */ new WeakMap<object, Map<string, Plan>>()

/**
 * Computes one node for each row of `columns`. The results go in `out`, or in a new array.
 *
 * @example
 * import { createGraph, tabulate } from 'unplugin-formula/graph'
 *
 * const order = createGraph<{ price: number; count: number }>()
 *   .define('net', ({ price, count }) => price * count)
 * console.log(tabulate(order, 'net', { price: [4, 5], count: [3, 2] })) // [ 12, 10 ]
 */
export function tabulate<Params, Results, Key extends KeyOf<Results>>(
  graph: GraphReader<Params, Results>,
  key: Key,
  columns: Given<Columns<Params>>,
): Results[Key][]
export function tabulate<Params, Results, Key extends KeyOf<Results>, Out extends Writable<any>>(
  graph: GraphReader<Params, Results>,
  key: Key,
  columns: Given<Columns<Params>>,
  out: Out & Given<Holding<Out, Results[Key]>>,
): Out
export function tabulate(
  graph: unknown,
  key: string,
  given: any,
  out?: Writable<unknown>,
): unknown {
  const source = sourceOf(graph, 'tabulate')
  const { isAsync, order } = source.view()
  if (isAsync) fail('tabulate needs a graph that is not async. Call get for each row instead.')
  order([key])
  if (Array.isArray(given)) fail('tabulate takes columns, such as { x: [1, 2] }, and not rows')
  const columns: ColumnValues = Object.setPrototypeOf({ ...given }, null)
  const names = Object.keys(columns)
  const rows = countRows(columns, names)
  for (const name of names) {
    if (!isGiven(source.bound?.params, name)) continue
    fail(`${quote(name)} is bound, and so cannot be a column`)
  }
  if (rows > MAX_ROWS) fail(`tabulate takes at most ${MAX_ROWS} rows. Pass the columns in parts.`)
  out ??= Array<unknown>(rows)
  if (!isColumn(out)) fail('out is not an array or a typed array')
  if (out.length < rows) fail(`out has room for ${out.length} rows, and the columns have ${rows}`)
  const buffer = createRowBuffer(out, Object.values(columns), rows)

  const known = plans.get(graph as object) ?? new Map<string, Plan>()
  const shape = JSON.stringify(names)
  let plan = known.get(key)
  let row = 0
  if (plan?.shape !== shape || plan.version !== source.bound?.version()) {
    const givenNames = [...names, ...Object.keys(source.bound?.params ?? {})]
    checkParameterNames(source.bound?.graph ?? source.view(), givenNames, 'tabulate')
    // The first row shows which nodes need not run again.
    const { get } = graph as UntypedGraph
    if (rows === 0) return out
    if (source.bound) buffer[0] = get(key, paramsAt(source, columns, row++), {})
    plan = { shape, version: source.bound?.version(), fill: fillerOf(source, key) }
    plans.set(graph as object, known.set(key, plan))
  }
  source.complete(undefined)
  if (row < rows) plan.fill(columns, buffer as unknown[], row, rows)
  commitRows(key, buffer, out)
  return out
}

const isColumn = (value: unknown) =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)

function countRows(columns: ColumnValues, names: string[]): number {
  const [first = fail('tabulate needs at least one column')] = names
  for (const name of names) {
    if (!isColumn(columns[name])) {
      fail(`The column ${quote(name)} is not an array or a typed array. For one value, use bind.`)
    }
    const [length, rows] = [columns[name]!.length, columns[first]!.length]
    if (length !== rows) {
      fail(`The column ${quote(name)} has ${length} rows, and ${quote(first)} has ${rows}`)
    }
  }
  return columns[first]!.length
}
