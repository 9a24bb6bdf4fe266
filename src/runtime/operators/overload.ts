import { defineHidden, methodOf, prototypeOf, readTable, symbolOf } from './methods.js'
import type { OverloadOptions, Overloads } from './types.js'

/**
 * Adds operators to a class that you do not own. Each function takes the instance first. If any
 * entry of the table is invalid, nothing is added.
 *
 * @example
 * import { overload, type Operators } from 'unplugin-formula/operators'
 *
 * const operators = { '/': (base: URL, path: string) => new URL(path, base) }
 * overload(URL, operators)
 * declare global {
 *   interface URL extends Operators<typeof operators> {}
 * }
 *
 * // In a marked file:
 * console.log((new URL('file:///docs/') / 'index.md').pathname) // /docs/index.md
 */
export function overload<Receiver extends object>(
  target: { prototype: Receiver },
  overloads: Overloads<Receiver>,
  options?: OverloadOptions,
): void {
  const prototype = prototypeOf('overload', target)
  const entries = Object.entries(readTable('overload', overloads))
  if (looksLikeFactory(target)) {
    console.warn(
      `overload: ${target.name} looks like a factory, whose objects will not get these ` +
        'operators. Use overloadObjects.',
    )
  }
  for (const [key, implementation] of entries) {
    defineHidden(prototype, symbolOf(key, options), methodOf(implementation))
  }
}

/**
 * Whether a function seems to return objects of its own in place of instances. It is a guess, so it
 * only leads to a warning.
 */
function looksLikeFactory(target: { prototype: object }): target is Function {
  if (typeof target !== 'function') return false
  const { prototype } = target
  const source = Function.prototype.toString.call(target)
  return (
    Object.getPrototypeOf(prototype) === Object.prototype &&
    Object.getOwnPropertyNames(prototype).join() === 'constructor' &&
    /\breturn\b/.test(source) &&
    !/^class\b|\b(?:this|prototype|new\.target)\b/.test(source)
  )
}
