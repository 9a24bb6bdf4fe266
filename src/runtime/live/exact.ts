// JSON turns `Infinity` into `null`, a date into a string and a set into `{}`. An entry describes
// such parts beside its value: `{ value: { max: Infinity }, exact: { max: 'Infinity' } }`.
import { isGiven, put, type Values } from '../graphs/node.js'
import { copyOf, isData } from './paths.js'
import type { Exact, TypeDescriptor } from './types.js'

const NAMES = ['undefined', 'NaN', 'Infinity', '-Infinity', '-0']

/** A value need never pass through JSON, and so may be deeper than the call stack. */
const MAX_DEPTH = 1000

const NULL_PROTOTYPE = 'null-prototype object'
const DEEP_VALUE = 'deeply nested value'

function getPrimitiveName(value: unknown): string | undefined {
  if (Object.is(value, -0)) return '-0'
  const isLost = value === undefined || (typeof value === 'number' && !isFinite(value))
  return isLost ? `${value}` : undefined
}

/** The type of `value` if JSON does not preserve that type, ignoring the values within it. */
function getTypeName(value: unknown): string | undefined {
  const type = typeof value
  if (type === 'function' || type === 'symbol' || type === 'bigint') return type
  if (type !== 'object' || value === null) return undefined
  const prototype = Object.getPrototypeOf(value)
  if (!isData(value)) return `${prototype.constructor?.name || 'anonymous class'} instance`
  const keyCount = Object.keys(value).length
  const isArray = Array.isArray(value)
  if (Reflect.ownKeys(value).length > keyCount + +isArray) {
    return 'object with symbol or non-enumerable keys'
  }
  if (isArray && keyCount !== value.length) return 'array with holes or named properties'
  return prototype ? undefined : NULL_PROTOTYPE
}

const isCollection = (value: unknown): value is Set<unknown> | Map<unknown, unknown> =>
  value instanceof Set || value instanceof Map

/** Whether JSON would change anything in `root`. It does not recurse. */
function hasLossyPart(root: unknown): boolean {
  const values = new Set([root])
  for (const value of values) {
    if (getPrimitiveName(value) ?? getTypeName(value)) return true
    if (isData(value)) for (const item of Object.values(value)) values.add(item)
  }
  return false
}

/** Describes what JSON would lose of `root`, if anything. */
export function describeLosses(root: unknown): Exact | undefined {
  const visited = new Map<unknown, Exact | undefined>()
  const ancestors = new Set<unknown>()
  /** Counts the cycles and the values that cannot be rebuilt. `JSON.stringify` may throw on them. */
  let opaqueCount = 0
  const opaqueValues = new Set<unknown>()

  const describeProperties = (value: object) => {
    let exact: Record<string, Exact> | undefined
    for (const [key, item] of Object.entries(value)) {
      const inner = describeValue(item)
      if (inner) put((exact ??= {}), key, inner)
    }
    return exact
  }
  const describeObject = (value: unknown): Exact | undefined => {
    if (ancestors.size > MAX_DEPTH) {
      opaqueCount++
      return hasLossyPart(value) ? [DEEP_VALUE] : undefined
    }
    const type = getTypeName(value)
    const prototype = Object.getPrototypeOf(value)
    if (prototype === Date.prototype) return [type!, {}, [`${+(value as Date)}`]]
    if (prototype === Set.prototype || prototype === Map.prototype) {
      const previousCount = opaqueCount
      const items = [...(value as Set<unknown>)]
      const contents = describeProperties(items) ?? {}
      return opaqueCount === previousCount ? [type!, contents, items] : [type!, contents]
    }
    if (type && type !== NULL_PROTOTYPE) opaqueCount++
    const contents = isData(value) ? describeProperties(value) : undefined
    return type ? (contents ? [type, contents] : [type]) : contents
  }
  const describeValue = (value: unknown): Exact | undefined => {
    if (Object(value) !== value && !getTypeName(value)) return getPrimitiveName(value)
    if (ancestors.has(value) || opaqueValues.has(value)) opaqueCount++
    if (visited.has(value)) return visited.get(value)
    const previousCount = opaqueCount
    visited.set(value, undefined)
    ancestors.add(value)
    const exact = describeObject(value)
    ancestors.delete(value)
    visited.set(value, exact)
    if (opaqueCount > previousCount) opaqueValues.add(value)
    return exact
  }
  return describeValue(root)
}

/** Whether `value` still has the type named `type`, or the user has revived it. */
function hasType(value: unknown, type: string): boolean {
  if (type === DEEP_VALUE) return hasLossyPart(value)
  if (getTypeName(value) === type) return true
  if (typeof value !== 'object' || value === null || isData(value)) return false
  // A minifier renames the user's classes, and `structuredClone` yields only built-in ones.
  const { constructor } = value
  return constructor !== (globalThis as Values)[constructor?.name]
}

/**
 * Puts back what JSON has lost of `root`, in a copy. A value that has lost nothing is returned as
 * it is. `lostType` is the type of the first part that cannot be rebuilt.
 */
export function restoreValue(
  root: unknown,
  rootExact: Exact,
  onMalformed: () => never,
): { value: unknown; lostType: string | undefined } {
  const restored = new Map<Exact, unknown>()
  let lostType: string | undefined

  const restoreTyped = (value: unknown, [type, contents = {}, items]: TypeDescriptor): unknown => {
    if (typeof type !== 'string' || (items && !Array.isArray(items))) onMalformed()
    if (hasType(value, type)) {
      if (!isCollection(value)) return restorePart(value, contents)
      // `structuredClone` keeps a collection, but not the classes of its items.
      if (Object.keys(contents).length > 0 && !items) restorePart([...value], contents)
      return value
    }
    if (type === NULL_PROTOTYPE && isData(value)) {
      return Object.setPrototypeOf({ ...(restorePart(value, contents) as Values) }, null)
    }
    if (items && type === 'Date instance') return new Date(Number(items[0]))
    if (items && type === 'Set instance') return new Set(restorePart(items, contents) as unknown[])
    if (items && type === 'Map instance') {
      if (!items.every(Array.isArray)) onMalformed()
      return new Map(restorePart(items, contents) as [unknown, unknown][])
    }
    lostType ??= type
    return value
  }
  const restoreProperties = (value: unknown, exact: Record<string, Exact>): unknown => {
    // A `toJSON` property may have replaced the object. Its own descriptor then reports the loss.
    const object = isData(value) ? value : {}
    let copy: Values | undefined
    for (const key of Object.keys(exact)) {
      const old = isGiven(object, key) ? object[key] : undefined
      const item = restorePart(old, exact[key]!)
      if (!isGiven(object, key) || !Object.is(old, item)) put((copy ??= copyOf(object)), key, item)
    }
    return object === value ? (copy ?? value) : value
  }
  const restorePart = (value: unknown, exact: Exact): unknown => {
    if (!isData(exact)) {
      if (!NAMES.includes(exact as string)) onMalformed()
      // Any other value is intact, or the user has edited it since.
      return (value ?? 0) !== 0 ? value : exact === 'undefined' ? undefined : +exact
    }
    if (!restored.has(exact)) {
      const result = Array.isArray(exact)
        ? restoreTyped(value, exact as unknown as TypeDescriptor)
        : restoreProperties(value, exact)
      restored.set(exact, result)
    }
    return restored.get(exact)
  }
  const value = restorePart(root, rootExact)
  return { value, lostType }
}
