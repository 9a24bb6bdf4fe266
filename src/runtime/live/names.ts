import { nearest } from '../graphs/nearest.js'
import { checkParameterNames, getGraphReads, rejectParameter } from '../graphs/parameter-names.js'
import { isPlain } from './paths.js'
import type { Scope } from './state.js'

/**
 * Throws for a new parameter that no node reads, if it resembles one that a node reads, or if none
 * of `names` is a parameter at all.
 */
export function checkNewNames({ hub, params }: Scope, names: string[], caller: string): void {
  // A getter of a class may read fields that no node names.
  const reads = isPlain(params) && getGraphReads(hub.graph)
  if (!reads) return
  const candidates = names.filter((name) => reads.has(name) || !Object.hasOwn(params, name))
  checkParameterNames(hub.graph, candidates, caller)
  if (names.some((name) => reads.has(name) || Object.hasOwn(params, name))) return
  rejectParameter(names[0]!, nearest(names[0]!, [...reads, ...Object.keys(params)]), caller)
}
