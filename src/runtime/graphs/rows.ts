import type { LoopEntry } from './compiled.js'
import type { Internals } from './core.js'
import { isGiven, put, type GraphNode, type Values } from './node.js'
import { notFound, orderOf } from './order.js'
import { Planner } from './planner.js'
import { isPlain, merged, type Source } from './source.js'

export type ColumnValues = Record<string, ArrayLike<unknown>>

/** Writes one key's value for the rows from `row` up to `end`. */
export type Filler = (columns: ColumnValues, out: unknown[], row: number, end: number) => void

/**
 * A table is filled in several calls, because V8 optimises a repeated call better than one long
 * loop.
 */
const ROWS_PER_CALL = 2048

export function paramsAt({ bound }: Source, columns: ColumnValues, row: number): Values {
  const values: Values = {}
  for (const name in columns) put(values, name, columns[name]![row])
  return bound ? merged(values, bound.params) : values
}

/** Works out how to compute `key` for each row. */
export function fillerOf(source: Source, key: string): Filler {
  const { params, held } = source.bound ?? {}
  const graph = byDefinition(source.view(), key, held)
  const running = graph.order([key], held).filter((node) => !isGiven(held, node.key))
  // The getters of a class may give each node another value.
  const isFixed = isPlain(params)
  const { loop } = graph.nodes.get(key)!
  // A compiled loop cannot be used while a bound reader still wraps a node to learn whether to hold
  // it.
  const hasNoStandIn = running.every((node) => node === graph.nodes.get(node.key))
  if (loop && isFixed && hasNoStandIn && (!source.bound || loop[3])) {
    return inOneLoop(source, loop, orderOf(graph.nodes, notFound, true, [key], {}), running)
  }

  const planner = new Planner(graph, held)
  const plan = planner.planOf(key)
  const paramsOf = isFixed && !running.some(mayKeepParams) ? sharedParams : ownParams
  return (columns, out, row, end) => {
    const rowAt = paramsOf(source, columns, row)
    for (; row < end; row++) out[row] = planner.computeValue(plan, rowAt(row))
  }
}

/** A table takes the nodes in the order of definition, as a compiled loop has them. */
function byDefinition(graph: Internals, key: string, held: Values | undefined): Internals {
  // The nodes are taken from `order`, which is where a bound reader substitutes its wrappers.
  const current = new Map(graph.order([key], held).map((node) => [node.key, node]))
  return {
    ...graph,
    order: (keys, given = {}, isEager) => orderOf(current, notFound, true, keys, given, isEager),
  }
}

/**
 * Whether a node may read the parameters after its row has ended, so that rows cannot share one
 * object.
 */
const mayKeepParams = ({ reads, fallback, lazy }: GraphNode) => !reads || fallback || lazy

const ownParams = (source: Source, columns: ColumnValues) => (row: number) =>
  paramsAt(source, columns, row)

/**
 * Reuses one object for all rows. The first three columns each have their own assignment, which V8
 * makes several times quicker than one in a loop.
 */
function sharedParams(source: Source, columns: ColumnValues, first: number) {
  const params = paramsAt(source, columns, first)
  const [a, b, c, ...others] = Object.keys(columns) as [string, string?, string?, ...string[]]
  const [as, bs, cs, ...otherColumns] = Object.values(columns)
  return (row: number): Values => {
    params[a] = as![row]
    if (bs) params[b!] = bs[row]
    if (cs) params[c!] = cs[row]
    for (let i = 0; i < others.length; i++) params[others[i]!] = otherColumns[i]![row]
    return params
  }
}

function inOneLoop(
  source: Source,
  [, reads, fill, mayBeBound]: LoopEntry,
  order: readonly GraphNode[],
  running: GraphNode[],
): Filler {
  const { bound } = source
  const fixed = reads.map((name) => bound?.params[name])
  const held = order.map((node): [unknown] | undefined =>
    running.includes(node) ? undefined : [bound!.held[node.key]],
  )
  return (byName, out, row, end) => {
    // A parameter that has no column is `undefined` in each row.
    const columns = reads.map((name) => byName[name] ?? (mayBeBound ? undefined : []))
    const getRowParams = (index: number) => paramsAt(source, byName, index)
    for (; row < end; row += ROWS_PER_CALL) {
      // Without calls that skip the loop, V8 can stay in the slower code that it enters mid-loop.
      fill(row, row, out, columns, fixed, held, getRowParams)
      fill(row, Math.min(row + ROWS_PER_CALL, end), out, columns, fixed, held, getRowParams)
    }
  }
}
