// Separates the overrides in a caller's `results` object from the values that earlier calls
// collected in it. A collected value is reused only by a call with the same inputs.
import { areSameEntries, flattenValues } from './flatten.js'
import { fail, isGiven, put, type Nodes, type Values } from './node.js'
import { notFound } from './order.js'

interface Collection {
  /** The values that calls wrote to `results`, by key. */
  values: Map<string, unknown>
  /** The flattened inputs of those calls, or `undefined` if they cannot be compared. */
  inputs: unknown[] | undefined
  /** What calls with those inputs run with. A nested call shares it with its caller. */
  copy?: Values
}

const collections = /* @__PURE__ */ new WeakMap<Values, Collection>()

/** A private copy of `results`, so that overlapping calls with different inputs share no value. */
class CallResults {
  readonly #results: Values
  readonly #collection: Collection
  readonly #overrideKeys: readonly string[]

  constructor(results: Values, collection: Collection, overrideKeys: readonly string[]) {
    this.#results = results
    this.#collection = collection
    this.#overrideKeys = overrideKeys
  }

  static collect(copy: object, key: string, value: unknown): void {
    if (!(#results in copy) || CallResults.isOverridden(copy, key)) return
    const results = copy.#results
    if (!Object.isExtensible(results)) return
    const collection = collections.get(results)!
    // A later call with other inputs has started, so `results` now mixes the values of both.
    if (collection !== copy.#collection) collection.inputs = undefined
    collection.values.set(normalizeKey(key), value)
    put(results, key, value)
  }

  static isOverridden(copy: object, key: string): boolean {
    return #results in copy
      ? copy.#overrideKeys.includes(normalizeKey(key))
      : Object.hasOwn(copy, key)
  }
}

/** The key of a node may be a number, from an enum, which an object holds as a string. */
const normalizeKey = (key: string): string => (typeof key === 'number' ? String(key) : key)

/** Whether the caller supplied this node's value. A value from an earlier call does not count. */
export const isOverridden = (results: Values | undefined, key: string): boolean =>
  !!results && CallResults.isOverridden(results, key)

/** Stores a computed value in a call's `results`, and in the caller's unless that is frozen. */
export function collectResult(results: Values | undefined, key: string, value: unknown): void {
  if (!results || !Object.isExtensible(results)) return
  put(results, key, value)
  CallResults.collect(results, key, value)
}

/**
 * Returns the `results` that one call runs with: the overrides, and the collected values if the
 * graph, `params` and the overrides are unchanged. Throws for an override that matches no node.
 */
export function prepareResults(nodes: Nodes, params: unknown, results: Values): Values {
  if (Object(results) !== results) fail(`results must be an object, and is ${String(results)}`)
  const previous = collections.get(results)
  const isCollected = (key: string) =>
    previous?.values.has(key) && Object.is(previous.values.get(key), results[key])
  const keys = Reflect.ownKeys(results) as string[]
  const overrideKeys = previous ? keys.filter((key) => !isCollected(key)) : keys
  for (const key of overrideKeys) {
    if (typeof key !== 'string' || nodes.has(key) || nodes.has(+key as never)) continue
    if (Object.prototype.propertyIsEnumerable.call(results, key)) {
      fail(`Override ${notFound(key, nodes)}`)
    }
  }
  if (!previous && !Object.isExtensible(results)) return results

  const roots = [params]
  for (const key of overrideKeys) roots.push(key, results[key])
  const inputs = flattenValues(roots)
  // Equal parameters count as the same in a new object too, so the graph replaces that entry.
  if (inputs) inputs[0] = typeof params === 'object' ? nodes : params
  inputs?.push(nodes)
  if (previous && areSameEntries(inputs, previous.inputs)) {
    const copy = previous.copy!
    // The caller may have deleted a collected value, to have it computed again.
    for (const key of Reflect.ownKeys(copy) as string[])
      if (!isGiven(results, key)) delete copy[key]
    return copy
  }

  const collection: Collection = { values: new Map(), inputs }
  const copy = new CallResults(results, collection, overrideKeys) as unknown as Values
  for (const key of overrideKeys) put(copy, key, results[key])
  for (const key of previous ? keys : []) {
    // A frozen object keeps its stale values, so they must stay marked as collected.
    if (!isGiven(copy, key) && !Reflect.deleteProperty(results, key)) {
      collection.values.set(key, results[key])
      collection.inputs = undefined
    }
  }
  collection.copy = copy
  collections.set(results, collection)
  return copy
}
