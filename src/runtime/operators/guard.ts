import { defineHidden, prototypeOf } from './methods.js'

type Method = (this: any, ...parameters: any[]) => unknown

/**
 * Makes instances of a class throw when an operator converts them to primitives, which is what
 * happens if the operator was not compiled. `String(v)`, template literals and JSON still work.
 *
 * @example
 * import { guard } from 'unplugin-formula/operators'
 *
 * class Vec {}
 * guard(Vec)
 *
 * try {
 *   Number(new Vec())
 * } catch (error) {
 *   console.log(error instanceof TypeError) // true
 * }
 */
export function guard<Class extends { prototype: object }>(target: Class): Class {
  const prototype = prototypeOf('guard', target) as Record<PropertyKey, Method | undefined>
  const previous = prototype[Symbol.toPrimitive]
  let running = 0
  // Conversions inside the class's own methods are allowed: decimal.js has `+this` in `toNumber`
  // and `pow`.
  if (previous || prototype.valueOf !== Object.prototype.valueOf) {
    wrapMethods(
      prototype,
      (method) =>
        function (...parameters) {
          running++
          try {
            return method.apply(this, parameters)
          } finally {
            running--
          }
        },
    )
  }

  defineHidden(prototype, Symbol.toPrimitive, function (this: any, hint: string) {
    if (hint !== 'string' && (hint !== 'number' || running === 0)) {
      throw new TypeError(
        `${this.constructor?.name || 'An object'} reached a native operator. Either the file has no ` +
          "'use operator overloading', or no plugin compiled it, or the class does not overload " +
          'that operator. To join text, use a template or String().',
      )
    }
    if (previous) return previous.call(this, hint)
    const value = hint === 'number' ? this.valueOf() : this
    return Object(value) === value ? this.toString() : value
  })
  return target
}

/**
 * Wraps the prototype's own named methods, and also an inherited `toJSON`, since that of `Date`
 * converts to a number.
 */
function wrapMethods(prototype: Record<string, unknown>, wrap: (method: Method) => Method): void {
  for (const name of new Set([...Object.getOwnPropertyNames(prototype), 'toJSON'])) {
    const own = Object.getOwnPropertyDescriptor(prototype, name)
    const method = own ? own.value : prototype[name]
    if (typeof method !== 'function' || name === 'constructor' || own?.writable === false) continue
    const value = Object.assign(wrap(method), method)
    Object.defineProperty(prototype, name, { configurable: true, writable: true, ...own, value })
  }
}
