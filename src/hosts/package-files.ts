import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { MARK } from './marks.js'

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g
const TYPE_IMPORT = /^[ \t]*(?:import|export) type\b[^;'"]*['"][^'"\n]*['"]/gm
/** Matches the package name at the start of a bare specifier. */
export const PACKAGE_NAME = /^(?:@[^/:]+\/)?[\w][^/:]*(?=\/|$)/
const ENDINGS = ['', '.js', '/index.js']

/**
 * The most files searched in a package that does not mention ours. Some have thousands, which every
 * server start would read.
 */
const MAX_FILES = 50

export function readIfAny(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return undefined
  }
}

/** What a module seems to import, by its text alone. */
export function importsIn(code: string): string[] {
  return Array.from(code.replace(TYPE_IMPORT, '').matchAll(IMPORT), ([, name]) => name!)
}

/** The files that may be marked, among an entry and what it imports by relative paths. */
export function* markedFilesFrom(entry: string): Generator<{ code: string; path: string }> {
  const [folder] = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(entry) ?? []
  const namesUs = !folder || readIfAny(`${folder}/package.json`)?.includes('unplugin-formula')
  const stems = new Set([entry])
  for (const stem of stems) {
    for (const path of ENDINGS.map((ending) => stem + ending)) {
      const code = readIfAny(path)
      if (code === undefined) continue
      if (MARK.test(code)) yield { code, path }
      for (const name of importsIn(code)) {
        const isWanted = name.startsWith('.') && (namesUs || stems.size < MAX_FILES)
        if (isWanted) stems.add(resolve(dirname(path), name))
      }
      break
    }
  }
}
