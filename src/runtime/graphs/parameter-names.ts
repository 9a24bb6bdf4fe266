import type { Internals } from './core.js'
import { nearest } from './nearest.js'
import { fail, quote, type GraphNode } from './node.js'
import { readsOf } from './reads.js'

/** The graph's parameters that `node` or its fallback may read, or `undefined` if unknown. */
export function getNodeReads(node: GraphNode): readonly string[] | undefined {
  // A node with a `feed` reads the value of another node, not the graph's parameters.
  if (node.feed) return []
  const { reads, isComplete } = readsOf(node)
  return isComplete ? [...reads.keys()] : undefined
}

const graphReadsCache = /* @__PURE__ */ new WeakMap<
  Internals['nodes'],
  { nodeCount: number; reads: ReadonlySet<string> | undefined }
>()

/** The parameters that any node may read, or `undefined` if the reads of one node are unknown. */
export function getGraphReads({ nodes }: Internals): ReadonlySet<string> | undefined {
  const cached = graphReadsCache.get(nodes)
  if (cached?.nodeCount === nodes.size) return cached.reads
  const lists = [...nodes.values()].map(getNodeReads)
  const reads = lists.every((list) => list !== undefined) ? new Set(lists.flat()) : undefined
  graphReadsCache.set(nodes, { nodeCount: nodes.size, reads })
  return reads
}

export const rejectParameter = (name: string, suggestion: string | undefined, caller: string) =>
  fail(
    `${caller} got the parameter ${quote(name)}, which no node reads.` +
      (suggestion === undefined ? '' : ` Did you mean ${quote(suggestion)}?`),
  )

/**
 * Throws if no node reads one of `names`, and a node reads a similar name that `names` lacks. Other
 * unread names are accepted, because a row of data may have more fields than the graph needs.
 */
export function checkParameterNames(
  internals: Internals,
  names: Iterable<string>,
  caller: string,
): void {
  const reads = getGraphReads(internals)
  if (!reads) return
  const givenNames = new Set(names)
  let absentNames: string[] | undefined
  for (const name of givenNames) {
    if (reads.has(name)) continue
    absentNames ??= [...reads].filter((read) => !givenNames.has(read))
    const lowerCaseName = name.toLowerCase()
    const suggestion =
      absentNames.find((absent) => absent.toLowerCase() === lowerCaseName) ??
      nearest(name, absentNames) ??
      absentNames.find((absent) => isTransposition(name, absent))
    if (suggestion !== undefined) rejectParameter(name, suggestion, caller)
  }
}

/** Whether swapping two adjacent characters of `name` gives `other`. */
const isTransposition = (name: string, other: string) =>
  name
    .split('')
    .some((char, i) => name.slice(0, i) + name.charAt(i + 1) + char + name.slice(i + 2) === other)
