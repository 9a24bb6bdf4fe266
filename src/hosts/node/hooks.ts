import type { LoadFnOutput, LoadHookSync, RegisterHooksOptions, ResolveHookSync } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { looksWide, NEEDS_STRIPPING, readScript, refuseWide } from './files.js'
import type { Loader } from './loader.js'
import { isDeno } from './runtime.js'

const getFilePath = (url?: string) => (url?.startsWith('file:') ? fileURLToPath(url) : undefined)

const decodeSource = (source: NonNullable<LoadFnOutput['source']>) =>
  typeof source === 'string' ? source : new TextDecoder().decode(source)

/** The hooks for `module.registerHooks`, which serve `import`, `require` and `require.resolve`. */
export function createHooks(loader: Loader): RegisterHooksOptions {
  const resolve: ResolveHookSync = (specifier, context, nextResolve) => {
    const parent = getFilePath(context.parentURL)
    if (!parent) return nextResolve(specifier, context)
    // `require` takes a path, in which `?` and `#` are ordinary characters. `import` takes a URL.
    const isRequire = [...(context.conditions ?? [])].includes('require')
    const [, name = specifier, query = ''] =
      (!isRequire && /^(.[^?#]*)(.*)$/s.exec(specifier)) || []
    const toSpecifier = (path: string) => (isRequire ? path : pathToFileURL(path).href + query)
    const resolveNext = (path?: string) =>
      nextResolve(path ? toSpecifier(path) : specifier, context)
    return loader.resolver.resolve(name, parent, resolveNext, ({ url }) => getFilePath(url))
  }

  const load: LoadHookSync = (url, context, nextLoad) => {
    const path = getFilePath(url)
    if (!path || context.importAttributes?.type) return nextLoad(url, context)
    if (!NEEDS_STRIPPING.test(path)) return compileJavaScript(loader, path, nextLoad(url, context))
    // tsx and Deno would return their own transpiled output.
    if (loader.setup.hasTsx || isDeno) {
      return { ...loader.compileTypeScript(readScript(path), path), shortCircuit: true }
    }
    // With an explicit format, Node reads any extension and does not parse the file to detect one.
    const loaded = nextLoad(url, { ...context, format: 'module-typescript' })
    if (loaded.source == null || !loaded.format?.endsWith('typescript')) {
      return compileJavaScript(loader, path, loaded)
    }
    const code = decodeSource(loaded.source)
    return {
      ...loaded,
      ...loader.compileTypeScript(looksWide(code) ? readScript(path) : code, path),
    }
  }

  return { resolve, load }
}

/** Compiles the JavaScript that Node or another hook has loaded. */
function compileJavaScript(loader: Loader, path: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source, format } = loaded
  if (source == null || (format && format !== 'module' && format !== 'commonjs')) return loaded
  const code = decodeSource(source)
  if (looksWide(code)) refuseWide(path)
  const compiled = loader.compileMarked(code, path)
  return compiled === code ? loaded : { ...loaded, source: compiled }
}
