import { flattenValues } from '../graphs/flatten.js'

/** What an instance holds besides its properties, or `undefined` if that may be private. */
function listState(instance: object): unknown[] | undefined {
  if (instance instanceof Date) return [instance.getTime()]
  if (instance instanceof Set) return [...instance]
  if (instance instanceof Map) return [...instance.keys(), ...instance.values()]
  const changesInPlace = Symbol.for('+=') in instance
  return changesInPlace || Reflect.ownKeys(instance).length === 0 ? undefined : []
}

/** Records an object's contents, to tell later whether it was mutated. `undefined` if unknown. */
export const captureContents = (value: unknown): unknown[] | undefined =>
  typeof value === 'object' ? flattenValues([value], listState) : undefined
