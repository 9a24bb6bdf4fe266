import type { TypedFile } from '../compiler/operators/typed/resolution.js'
import type { ResolvedOptions } from '../compiler/options.js'
import { purposeOf, type Purpose } from '../compiler/purpose.js'
import { dialectOf } from '../compiler/syntax/parse.js'
import { compile, type TransformResult } from '../compiler/transform.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { compileComponentModule } from './components.js'
import { splitId } from './ids.js'

/** What a host knows beyond a module's text. */
export interface Knowledge {
  /** Whether components are replaced in a running page. */
  hot?: boolean | undefined
  typed?: TypedFile | undefined
  purpose?: Purpose | undefined
}

/** Compiles a module that the options select. Reports and the map name its file, without a query. */
export function compileModule(
  code: string,
  id: string,
  options: ResolvedOptions,
  known: Knowledge = {},
): TransformResult | null {
  try {
    const purpose = purposeOf(process.env, known.purpose ?? (known.hot ? 'development' : undefined))
    const result = compileByKind(code, id, { ...options, purpose }, known)
    if (result && options.debug) console.error(`[unplugin-formula] compiled ${id}`)
    return result
  } catch (error) {
    // Drop the stack. Hosts print it, and it says nothing about a mistake in the user's file.
    if (error instanceof FormulaError) error.stack = `${error.name}: ${error.message}`
    throw error
  }
}

function compileByKind(
  code: string,
  id: string,
  options: ResolvedOptions,
  { hot, typed }: Knowledge,
) {
  const component = compileComponentModule(code, id, options, hot)
  if (component !== undefined) return component
  const { path } = splitId(id)
  const usesRunes = /\.svelte(?:\.[^./\\]+)*\.[jt]s$/.test(path)
  return compile(code, path, { ...dialectOf(id), component: usesRunes }, options, typed)
}
