import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { aliased, beside, fileFor, RELATIVE, typeScriptFor } from '../../project/imports.js'
import { isFile } from '../../project/paths.js'
import type { Tsconfig } from '../../project/tsconfig.js'
import { isInstalled, NEEDS_STRIPPING } from './files.js'
import type { Ownership } from './ownership.js'

/** Finds the file that TypeScript means by an import, where Node would find another or none. */
export class Resolver {
  constructor(readonly ownership: Ownership) {}

  /** `ask` is Node's own resolution, and `getFilePath` reads the path from its answer. */
  resolve<Answer>(
    specifier: string,
    parent: string,
    ask: (path?: string) => Answer,
    getFilePath: (answer: Answer) => string | undefined,
  ): Answer {
    let answer
    try {
      answer = ask(this.#before(specifier, parent))
    } catch (error) {
      const fallback = this.#rescue(specifier, parent, error)
      if (!fallback) throw error
      return ask(fallback)
    }
    const source = this.#after(specifier, parent, getFilePath(answer))
    return source ? ask(source) : answer
  }

  /**
   * Runs before Node's resolution. Returns a file that must win over it: a source over its stale
   * output, or `paths` over a package.
   */
  #before(specifier: string, parent: string): string | undefined {
    if (isInstalled(parent) || isBuiltin(specifier) || isAbsolute(specifier)) return undefined
    const isTypeScript = NEEDS_STRIPPING.test(parent)
    if (RELATIVE.test(specifier)) return isTypeScript ? beside(specifier, parent) : undefined
    const { tsconfig } = this.ownership.of(parent)
    if (!tsconfig || !(isTypeScript || takesJavaScript(tsconfig, parent))) return undefined
    return aliased(specifier, parent, tsconfig)
  }

  /**
   * Runs after Node's resolution. Returns the source of a built file that Node found through the
   * package's own `imports` or `exports`.
   */
  #after(specifier: string, parent: string, found: string | undefined): string | undefined {
    if (!found || !NEEDS_STRIPPING.test(parent) || isInstalled(parent) || isInstalled(found))
      return undefined
    if (RELATIVE.test(specifier) || isAbsolute(specifier) || specifier.includes(':'))
      return undefined
    const stems = sourcesOfOutput(found, this.ownership.home(parent)?.tsconfig)
    if (specifier.startsWith('#')) stems.push(found)
    return stems.flatMap(typeScriptFor).find(isFile)
  }

  /** A file for a specifier that Node could not resolve. */
  #rescue(specifier: string, parent: string, error: unknown): string | undefined {
    const isTypeScript = NEEDS_STRIPPING.test(parent)
    const accepts = (path: string) => isTypeScript || NEEDS_STRIPPING.test(path)
    if (RELATIVE.test(specifier)) return beside(specifier, parent, { accepts })

    const missing = missingPath(error)
    const found =
      missing && (this.#after(specifier, parent, missing) ?? fileFor(missing, { accepts }))
    if (found || !isTypeScript) return found
    const home = isInstalled(parent) ? undefined : this.ownership.home(parent)
    return [home?.tsconfig, this.ownership.main.tsconfig]
      .map((tsconfig) => tsconfig && aliased(specifier, parent, tsconfig))
      .find(Boolean)
  }
}

function takesJavaScript(tsconfig: Tsconfig, file: string): boolean {
  const { allowJs = tsconfig.path.endsWith('/jsconfig.json') } = tsconfig.compilerOptions
  return allowJs && tsconfig.lists(file)
}

/**
 * The missing file to which a package's `imports` or `exports` led. `require` gives it only in the
 * error's message.
 */
function missingPath(error: unknown): string | undefined {
  const { url, message } = Object(error) as { url?: unknown; message?: unknown }
  const named = String(url ?? /Cannot find module ['"](.+?)['"](?:$|\s)/.exec(`${message}`)?.[1])
  if (named.startsWith('file:')) return fileURLToPath(named)
  return isAbsolute(named) ? named : undefined
}

/**
 * The possible sources of a file in `outDir`. A package.json names built files, and TypeScript maps
 * those back to their sources.
 */
function sourcesOfOutput(path: string, tsconfig: Tsconfig | undefined): string[] {
  const { outDir, rootDir } = tsconfig?.compilerOptions ?? {}
  if (!tsconfig || !outDir) return []
  const folder = dirname(tsconfig.path)
  const inside = relative(resolve(folder, outDir), path)
  if (inside.startsWith('..') || isAbsolute(inside)) return []
  const included = (tsconfig.config.include ?? ['src']).map((glob) =>
    glob.replace(/[^/]*[*?].*/, ''),
  )
  return (rootDir ? [rootDir] : ['.', ...included]).map((root) => resolve(folder, root, inside))
}
