import { nearest } from './nearest.js'
import { fail, quote, type GraphNode, type Nodes, type Values } from './node.js'

export const NO_LIST =
  ". Pass a list to define. To infer it, the file needs 'use computation graph' and the build " +
  'needs the plugin.'

/** Promises and `JSON.stringify` read these names on any object. */
const PROBED_NAMES = ['then', 'toJSON']

/**
 * Makes a node throw when it reads a dependency that is not in its list. Watching is slow, so a
 * function that declares a parameter is watched until one run succeeds. One that declares none, as
 * a wrapper, hides from the compiler and from TypeScript what it reads, and is always watched.
 */
export function watcherOf(key: string, nodes: Nodes, parameters: number): GraphNode['watch'] {
  let isVerified = false
  let hasUnlistedRead = false
  const allowedNames = new Set(PROBED_NAMES)
  const spy = new Proxy<Values>(
    {},
    {
      get(plain, name: string) {
        if (typeof name !== 'string' || name in plain || allowedNames.has(name)) return plain[name]
        // Loggers probe an object too, but not for anything like a key.
        if (nearest(name, nodes.keys()) !== undefined) {
          hasUnlistedRead = true
          fail(`${quote(key)} reads ${quote(name)}, which is not in its list${NO_LIST}`)
        }
        allowedNames.add(name)
        return undefined
      },
    },
  )
  return (fn, params, deps, ...context) => {
    if (isVerified) return fn(params, deps, ...context)
    const stopWatching = () => Reflect.setPrototypeOf(deps, Object.prototype)
    const recordSuccess = () => {
      stopWatching()
      // The node may have caught the error.
      isVerified = parameters > 0 && !hasUnlistedRead
    }
    Reflect.setPrototypeOf(deps, spy)
    try {
      const value = fn(params, deps, ...context)
      // Only an async graph, which gives a context, handles the promise's failure anyway.
      if (context[0] && value instanceof Promise) value.then(recordSuccess, stopWatching)
      else recordSuccess()
      return value
    } catch (error) {
      stopWatching()
      throw error
    }
  }
}
