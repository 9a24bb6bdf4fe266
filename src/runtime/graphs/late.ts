// A node's value can keep the parameters or a lazy dependency, and use them after the node has
// returned: `(p) => (amount) => amount * p.rate`. No proxy sees that in time to keep the value from
// being shared, so it is judged from the function's text, which is there compiled or not.
import type { GraphNode } from './node.js'
import { readsOf } from './reads.js'
import { IS_PARAMS } from './track-reads.js'

/** The names of parameters. `null` stands for any. */
type ParameterNames = readonly (string | null)[]

/** The parameters that a node's value may read after the node has returned. */
export function lateReads(node: GraphNode): ParameterNames {
  if (node.feed) return []
  const { lateNames, isComplete } = readsOf(node)
  return isComplete ? lateNames : [null]
}

/** The parameters that a node may read at any time. */
export function possibleReads(node: GraphNode): ParameterNames {
  if (node.feed) return []
  const { reads, isComplete } = readsOf(node)
  return isComplete ? [...reads.keys()] : [null]
}

/** The functions, getters, instances and parameters within a value's plain objects and collections. */
function* partsOf(start: unknown) {
  const found = new Set<object>()
  const add = (value: unknown) => Object(value) === value && found.add(value as object)
  add(start)
  for (const value of found) {
    if (ArrayBuffer.isView(value) || value instanceof Date) continue
    const prototype = Object.getPrototypeOf(value)
    if (IS_PARAMS in value) yield value
    else if ([Array.prototype, Set.prototype, Map.prototype].includes(prototype)) {
      ;(value as Map<unknown, unknown>).forEach((item, key) => (add(item), add(key)))
    } else if (prototype && prototype !== Object.prototype) yield value
    else {
      for (const key of Reflect.ownKeys(value)) {
        const field = Reflect.getOwnPropertyDescriptor(value, key)
        add(field?.get ?? field?.value)
      }
    }
  }
}

/** Whether a value is more than plain data. An instance of a class may hold more than it shows. */
export const mayHoldCode = (value: unknown): boolean => !partsOf(value).next().done
