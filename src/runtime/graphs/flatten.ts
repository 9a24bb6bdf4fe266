/** The most list entries that are compared. It also ends a circular structure. */
const MAX_ENTRY_COUNT = 2000

/**
 * Appends to `entries` every name and value under them, so that a later comparison detects a
 * mutation. Returns `undefined` for what can change without a trace: an accessor, or a class
 * instance for which `listState` gives nothing.
 */
export function flattenValues(
  entries: unknown[],
  listState?: (instance: object) => unknown[] | undefined,
): unknown[] | undefined {
  for (const entry of entries) {
    if (typeof entry !== 'object' || entry === null) continue
    if ((entry as unknown[]).length > MAX_ENTRY_COUNT) return
    const prototype = Object.getPrototypeOf(entry)
    if (prototype && prototype !== Object.prototype && prototype !== Array.prototype) {
      const state = listState?.(entry)
      if (!state || state.length > MAX_ENTRY_COUNT) return
      entries.push(state.length, ...state)
    }
    const names = Reflect.ownKeys(entry)
    if (entries.push(names.length) + 2 * names.length > MAX_ENTRY_COUNT) return
    for (const name of names) {
      const descriptor = Reflect.getOwnPropertyDescriptor(entry, name)!
      if (descriptor.get) return
      entries.push(name, descriptor.value)
    }
  }
  return entries
}

export const areSameEntries = (first: unknown[] | undefined, second: unknown[] | undefined) =>
  first !== undefined &&
  first.length === second?.length &&
  first.every((entry, index) => Object.is(entry, second[index]))
