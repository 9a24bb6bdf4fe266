import { fail, put, quote, type Values } from '../graphs/node.js'

export const isPlain = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype

/** Only objects and arrays can be copied by their properties. Maps, dates and the like cannot. */
const isCopyable = (value: unknown): value is Values =>
  /t (Object|Array)]/.test({}.toString.call(value))

export const copyOf = (value: object): Values =>
  Array.isArray(value)
    ? (value.slice() as unknown as Values)
    : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))

/** `target` with a value at a path. Only the objects along it are copied, and only for a change. */
export function withValue(target: unknown, [name, ...rest]: string[], value: unknown): unknown {
  if (name === undefined) return value
  const holder = target ?? {}
  if (!isCopyable(holder))
    return fail(`Cannot set ${quote(name)}: its holder is not an object or array`)
  const old = Object.hasOwn(holder, name) ? holder[name] : undefined
  const next = withValue(old, rest, value)
  if (Object.is(old, next)) return target
  const copy = copyOf(holder)
  put(copy, name, next)
  return copy
}

/** Whether a value is a plain object or an array, whose properties are all of its state. */
export const isData = (value: unknown): value is Values =>
  Object(value) === value &&
  [null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))

/** Equality that survives a trip through JSON. */
export function isSame(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true
  // Past this depth the data is most likely circular, and "different" is the safe answer.
  if (depth > 99 || !isData(a) || !isData(b) || Array.isArray(a) !== Array.isArray(b)) return false
  const keys = new Set([...Reflect.ownKeys(a), ...Reflect.ownKeys(b)] as string[])
  return [...keys].every((key) => isSame(a[key], b[key], depth + 1))
}
