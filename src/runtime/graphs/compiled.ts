// What the compiler writes for a graph. Published libraries hold it, so it must not change: another
// format takes another name.
import type { UntypedGraph } from './core.js'
import { fail, inputKeys, type GraphNode, type NodeFunction } from './node.js'
import type { Blame } from './program-blame.js'

/**
 * What stands in `define` in the place of a function.
 *
 * With `inputs`, the function takes its dependencies one by one after the parameters. A number
 * there counts the graph's own definitions, and a key that is itself a number is in a list.
 * `reads` are the only parameters that it reads: none if absent, and unknown if 0.
 */
export type Definition = [
  fn: NodeFunction,
  inputs: (number | string | [number])[] | 0,
  reads?: string[] | 0,
  sourceHash?: SourceHash,
]

/**
 * A hash of a graph's source, alone or with functions that read the values it takes from outside
 * its file. One definition holds it for all. An empty string marks a node that it does not
 * cover.
 */
export type SourceHash = string | (string | (() => unknown))[]

/** Runs those nodes of a batch whose bit is set in `mask`. It gives nothing, unless one fails. */
export type BatchFunction = (
  params: unknown,
  values: unknown[],
  mask: number,
) => [index: number, error: unknown] | undefined

/**
 * Some of a file's nodes, in an order in which they can run. `make` takes an index into `values`
 * for each key that they touch, in the order of first use: a node's inputs, and then the node.
 */
export type BatchEntry = [members: number[], make: (...indexes: number[]) => BatchFunction]

/**
 * Fills a table. Its arguments are arrays, because V8 deoptimises when a short-lived object's shape
 * is collected.
 */
export type LoopFunction = (
  row: number,
  end: number,
  out: unknown,
  /** By `reads`. In a loop for a bound reader, a bound parameter has none, and is in `fixed`. */
  columns: (ArrayLike<unknown> | undefined)[],
  fixed: unknown[],
  /** By place in the table's order, the nodes that must not run, each with its value in a list. */
  held: ([unknown] | undefined)[],
  /** Returns the parameters of a row, for an error message. */
  getRowParams: (row: number) => unknown,
) => void

export type LoopEntry = [node: number, reads: string[], fill: LoopFunction, mayBeBound?: true]

/** Called once the graph is complete. Nodes are numbered by their definitions. */
export type Program = (
  fns: NodeFunction[],
  blame: Blame,
  /** The runtime's own methods, for the calls that the program has no route for. */
  get: UntypedGraph['get'],
  getMany: UntypedGraph['getMany'],
) => Partial<Pick<UntypedGraph, 'get' | 'getMany'>> & {
  batches?: BatchEntry[]
  loops?: LoopEntry[]
}

/** The argument of a factory. Another format has another name in place of `v3`. */
export interface Compiled {
  v3?: Program | 0
  /** Other code may yet define what its nodes need, so it is not checked as it loads. */
  isOpen?: true
}

/** Gives the nodes their batches and loops, and gives back the program's own methods. */
export function install(
  program: Program,
  own: GraphNode[],
  blame: Blame,
  ...methods: [UntypedGraph['get'], UntypedGraph['getMany']]
) {
  const fns = own.map(({ fn, inputs, watch }): NodeFunction =>
    inputs ? fn : (params, deps) => watch(fn, params, deps),
  )
  const { batches = [], loops = [], ...routes } = program(fns, blame, ...methods)
  for (const [numbers, make] of batches) {
    const members = numbers.map((number) => own[number]!)
    const touched = members.flatMap((node) => [...inputKeys(node), node.key])
    const batch = { make, keys: [...new Set(touched)] }
    members.forEach((node, place) => Object.assign(node, { batch, bit: 1 << place }))
  }
  for (const loop of loops) own[loop[0]]!.loop = loop
  return routes
}

/**
 * Throws for a graph in a format that this runtime does not read.
 *
 * @hidden
 */
export const rejectFormat = (): never =>
  fail('This graph was compiled by another version of unplugin-formula. Rebuild its package.')
