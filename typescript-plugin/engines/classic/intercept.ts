import Module from 'node:module'
import type { TypeScript } from './typescript.js'

type Load = (request: string, ...rest: unknown[]) => unknown

interface Interceptor {
  /** The arguments of `require` that ask for TypeScript. */
  requests: RegExp
  /** Makes what the caller gets. It is called once for each copy of TypeScript. */
  wrap(typescript: TypeScript): TypeScript
  /** Wrapped in place of the copy that the request would load. */
  typescript?: TypeScript | undefined
}

/**
 * Changes what `require('typescript')` gives in this process, for tools that take no plugin. It
 * patches `Module._load`, because `module.registerHooks` cannot replace a module's exports: a
 * `resolve` hook also redirects `require.resolve`, with which tools locate TypeScript's libraries,
 * and a `load` hook is not called for a module that is already loaded.
 */
export function interceptTypeScript({ requests, wrap, typescript: given }: Interceptor): void {
  const loader = Module as unknown as { _load: Load }
  const load = loader._load
  const wrapped = new WeakMap<TypeScript, TypeScript>()
  loader._load = function (request, ...rest) {
    if (!requests.test(request)) return load.call(this, request, ...rest)
    const typescript = given ?? (load.call(this, request, ...rest) as TypeScript)
    // TypeScript 7 has no such API, and a file of another package may have the same name.
    if (typeof typescript.createProgram !== 'function') return typescript
    if (!wrapped.has(typescript)) wrapped.set(typescript, wrap(typescript))
    return wrapped.get(typescript)
  }
}
