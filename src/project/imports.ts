// Which file an import names, by TypeScript's rules. Packages are left to the caller.
import { dirname, join, resolve, sep } from 'node:path'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { isFile, shown } from './paths.js'
import { readText } from './text.js'
import type { Tsconfig } from './tsconfig.js'

export const RELATIVE = /^\.\.?(?:\/|$)/
export const ENDINGS = ['.ts', '.tsx', '.js', '.jsx']
const DECLARATION = /\.d\.[cm]?ts$/

export interface Search {
  /** Files that fail this test are passed over. */
  accepts?(path: string): boolean
  /** Tried in order for an import that has no ending. */
  endings?: readonly string[]
}

/** The file that a relative import in `parent` names. */
export function beside(specifier: string, parent: string, search?: Search): string | undefined {
  const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier)
  return fileFor(resolve(dirname(parent), specifier) + (isFolder ? sep : ''), search)
}

/** The file that an import in `parent` names through the tsconfig's `paths` or `baseUrl`. */
export function aliased(
  specifier: string,
  parent: string,
  tsconfig: Tsconfig,
  endings = ENDINGS,
): string | undefined {
  for (const stem of tsconfig.aliases(specifier)) {
    // `"*": ["node_modules/*"]` must not get round a package's `exports`.
    if (stem.endsWith(`/node_modules/${specifier}`)) continue
    const found = fileFor(resolve(stem), { accepts: (path) => path !== parent, endings })
    if (found) return found
  }
  return undefined
}

/** `a.js` may stand for `a.ts` or `a.tsx`. */
export function typeScriptFor(path: string): string[] {
  const [, stem, format, x] = /^(.*)\.([cm]?)js(x?)$/s.exec(path) ?? []
  if (stem === undefined) return []
  const endings = format ? [`.${format}ts`] : x ? ['.tsx', '.ts'] : ['.ts', '.tsx']
  return endings.map((ending) => stem + ending)
}

/**
 * Tries a path as a file, with an ending, and as a folder, in TypeScript's order. A `.d.ts` file is
 * never the answer, since it only describes the file that runs.
 */
export function fileFor(stem: string, search: Search = {}): string | undefined {
  const { accepts = () => true, endings = ENDINGS } = search
  const first = (paths: string[]) =>
    paths.find((path) => !DECLARATION.test(path) && accepts(path) && isFile(path))
  const ended = (path: string) => endings.map((ending) => path + ending)
  const asFile = (path: string) =>
    first([...typeScriptFor(path), path, path.replace(/\.js$/, '.jsx'), ...ended(path)])
  const asIndex = (path: string) => first(ended(join(path, 'index')))

  const file = stem.endsWith(sep) ? undefined : (asFile(stem) ?? first([`${stem}.json`]))
  if (file) return file
  const main = manifestIn(stem)?.main
  const entry = typeof main === 'string' ? join(stem, main) : undefined
  return (entry && (asFile(entry) ?? asIndex(entry))) ?? asIndex(stem)
}

/** A folder's package.json, if it has one. Throws a `FormulaError` if that is not JSON. */
export function manifestIn(folder: string): { type?: unknown; main?: unknown } | undefined {
  const file = join(folder, 'package.json')
  if (!isFile(file)) return undefined
  try {
    return Object(JSON.parse(readText(file)!))
  } catch (error) {
    const cause = `${(error as Error).message.replace(/\s+/g, ' ')}.`
    throw new FormulaError(diagnostic('config-invalid', NOWHERE, { file: shown(file), cause }))
  }
}
