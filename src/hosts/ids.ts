import { realpathSync } from 'node:fs'
import { createFilter, normalizePath } from '@rollup/pluginutils'
import type { FilterPattern, ResolvedOptions } from '../compiler/options.js'
import { SCRIPT } from '../compiler/syntax/dialect.js'

const COMPONENT = /\.(?:vue|svelte|astro)$/
const DEPENDENCY = /(?:^|\/)node_modules\//
/** Queries that ask for a file's text or URL, or for a block of a component that is no script. */
const NOT_CODE = /[?&](?:raw|url|type=(?:style|custom))(?:[&#]|$)/
const TEMPLATE = /[?&]type=template(?:[&#]|$)/

/** A module's id is a path, which a host may follow with a query or a fragment. */
export function splitId(id: string): { path: string; query: string } {
  const end = id.search(/\?|(?<=\.\w+)#[^/\\.]*$|$/)
  return { path: id.slice(0, end), query: id.slice(end) }
}

/**
 * Whether a module is compiled, and if not, why. `ignored` means that it is no code, or that the
 * user excluded it.
 */
export type Verdict = 'compile' | 'ignored' | 'dependency' | 'not-included' | 'other-kind'

/** Tells what the options ask for a module. A relative glob may match from any of `roots`. */
export function createJudge(options: ResolvedOptions, roots: readonly string[]) {
  const { include, exclude, templates } = options
  const [included, excluded] = [matcher(include, roots), matcher(exclude, roots)]

  return (id: string): Verdict => {
    const { path, query } = splitId(normalizePath(id))
    if (path.includes('\0') || NOT_CODE.test(query) || excluded?.(path)) return 'ignored'
    if (!templates && TEMPLATE.test(query)) return 'ignored'
    if (exclude == null && DEPENDENCY.test(path)) return 'dependency'
    // A host names a script that it cut out of a page by the query's end: `?html-proxy&index=0.js`.
    if (SCRIPT.test(path) || COMPONENT.test(path) || SCRIPT.test(query)) {
      return !included || included(path) || included(path + query) ? 'compile' : 'not-included'
    }
    // An unknown extension is compiled only if `include` names it, as `**/*.es6` does. `src/**`
    // would also match styles and images.
    const isNamed = included?.(path) && !included(path.replace(/(?:\.\w+)?$/, '.other'))
    return isNamed ? 'compile' : 'other-kind'
  }
}

/** Tells which modules the options ask to compile. Relative globs start at `root`. */
export function createSelector(options: ResolvedOptions, root = process.cwd()) {
  const judge = createJudge(options, [root])
  return (id: string) => judge(id) === 'compile'
}

function matcher(pattern: FilterPattern | undefined, roots: readonly string[]) {
  const patterns = [pattern ?? []].flat()
  if (patterns.length === 0) return undefined
  const bases = new Set(roots.flatMap((root) => [root, realPath(root)]))
  const filters = [...bases].map((resolve) => createFilter(patterns, null, { resolve }))
  return (path: string) => filters.some((filter) => filter(path))
}

/** Hosts name a module by its real path, even where the root is reached through a link. */
function realPath(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return path
  }
}
