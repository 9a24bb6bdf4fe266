import { inspect, types } from 'node:util'
import { escapeControls } from '../../inspect/text.js'

/** What an object's own `toString` gives. Those of arrays, dates and the like say less than Node. */
export function ownText(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  const isBuiltIn =
    types.isDate(value) ||
    types.isRegExp(value) ||
    Error.isError(value) ||
    types.isBoxedPrimitive(value) ||
    ArrayBuffer.isView(value)
  const { toString } = value
  const isInherited =
    toString === Object.prototype.toString || toString === Array.prototype.toString
  if (isBuiltIn || isInherited || typeof toString !== 'function') return undefined
  try {
    const text: unknown = toString.call(value)
    return typeof text === 'string' ? text : undefined
  } catch {
    return undefined
  }
}

/** A copy for `inspect`, in which each object that has a text of its own shows as that. */
export function withTexts(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (copies.has(value)) return copies.get(value)
  const text = ownText(value)
  if (text !== undefined) return { [inspect.custom]: () => text }
  const copyOf = (item: unknown) => withTexts(item, copies)
  const start = <Copy>(copy: Copy) => (copies.set(value, copy), copy)

  const prototype = Object.getPrototypeOf(value)
  if (prototype === Map.prototype) {
    const copy = start(new Map())
    for (const [key, item] of value as Map<unknown, unknown>) copy.set(copyOf(key), copyOf(item))
    return copy
  }
  if (prototype === Set.prototype) {
    const copy = start(new Set())
    for (const item of value as Set<unknown>) copy.add(copyOf(item))
    return copy
  }
  if (![null, Object.prototype, Array.prototype].includes(prototype)) return value
  const copy = start(Array.isArray(value) ? [] : Object.create(prototype))
  for (const key of Reflect.ownKeys(value)) {
    const found = Object.getOwnPropertyDescriptor(value, key)!
    Object.defineProperty(
      copy,
      key,
      'value' in found ? { ...found, value: copyOf(found.value) } : found,
    )
  }
  return copy
}

export const oneLine = (value: unknown): string =>
  inspect(withTexts(value), { breakLength: Infinity })

/** At most `length` characters, on one line that is safe to print. */
export function brief(text: string, length = 60): string {
  const letters = [...escapeControls(text.slice(0, 10 * length).replace(/\s*\n\s*/g, ' '))]
  if (letters.length <= length) return letters.join('')
  return `${letters.slice(0, length - 1).join('')}…`
}
