// JSON writes an object once for each reference to it, so `items.indexOf(selected)` would give -1
// after a restore. A patch lists such references, and the receiver joins them again.
import { isGiven } from '../graphs/node.js'
import { isData, isSame, withValue } from './paths.js'
import type { Alias, Entry } from './types.js'

/** Bounds the recursion, since a value need never pass through JSON. */
const MAX_DEPTH = 1000

interface Location {
  key: string
  parent?: Location
}

function formatPath(location: Location): string[] {
  const path: string[] = []
  for (let step: Location | undefined = location; step; step = step.parent) path.push(step.key)
  return path.reverse()
}

/** Each alias follows those within the object that it refers to, so they can be applied in order. */
export function findAliases(lists: Record<'params' | 'nodes', Entry[]>): Alias[] {
  const aliases: Alias[] = []
  const firstLocations = new Map<unknown, Location>()
  const visitValue = (value: unknown, location: Location, depth: number) => {
    if (!isData(value) || depth > MAX_DEPTH) return
    const first = firstLocations.get(value)
    if (first) return void aliases.push([formatPath(location), formatPath(first)])
    firstLocations.set(value, location)
    for (const [key, item] of Object.entries(value)) {
      if (typeof item === 'object') visitValue(item, { key, parent: location }, depth + 1)
    }
  }
  // The receiver keeps its own objects for `given` entries, so the others must refer to those.
  for (const isGivenEntry of [true, false]) {
    for (const [listName, entries] of Object.entries(lists)) {
      for (const { key, value, given = false } of entries) {
        if (given === isGivenEntry) visitValue(value, { key, parent: { key: listName } }, 0)
      }
    }
  }
  return aliases
}

/** Replaces each duplicate in `lists` by the object that it was a reference to. */
export function joinAliases(lists: Record<'params' | 'nodes', Entry[]>, aliases: Alias[]): void {
  const indexEntries = (entries: Entry[]) => new Map(entries.map((entry) => [entry.key, entry]))
  const indexes = new Map(Object.entries(lists).map(([name, list]) => [name, indexEntries(list)]))
  const getEntry = ([listName, key]: string[]) => indexes.get(listName!)?.get(key!)
  const readPath = (path: string[]) =>
    path
      .slice(2)
      .reduce(
        (value, key) => (isData(value) && isGiven(value, key) ? value[key] : undefined),
        getEntry(path)?.value,
      )
  for (const [duplicatePath, originalPath] of aliases) {
    const original = readPath(originalPath)
    // A duplicate that differs has been edited since.
    if (!isData(original) || !isSame(original, readPath(duplicatePath))) continue
    const entry = getEntry(duplicatePath)!
    entry.value = withValue(entry.value, duplicatePath.slice(2), original)
  }
}
