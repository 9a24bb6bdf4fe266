import type { Values } from './node.js'

/** A proxy of the parameters has this key, and so is known without a read of them. */
export const IS_PARAMS: unique symbol = /* @__PURE__ */ Symbol()

/**
 * Returns a proxy of `getParams()` that calls `onRead` before each read. `name` is `null` for a read
 * of the list of names. `getValue` performs a property read.
 */
export function trackReads(
  getParams: () => Values,
  onRead: (name: string | null) => void,
  getValue: (params: Values, name: string, proxy: unknown) => unknown,
): Values {
  const createTrap =
    <Result>(operation: (params: Values, name: string, proxy: unknown) => Result) =>
    (_: Values, name?: string | symbol, proxy?: unknown) => {
      if (typeof name !== 'symbol') onRead(name ?? null)
      return operation(getParams(), name as string, proxy)
    }
  return new Proxy(getParams(), {
    get: createTrap(getValue),
    has: createTrap((params, name) => (name as unknown) === IS_PARAMS || name in params),
    ownKeys: createTrap(Reflect.ownKeys),
    getOwnPropertyDescriptor: createTrap(Reflect.getOwnPropertyDescriptor),
  })
}
