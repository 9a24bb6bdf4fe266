import { existsSync, realpathSync, statSync } from 'node:fs'
import { dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path'
import type { Options } from '../compiler/options.js'

/** An absolute path with forward slashes, as TypeScript writes them. */
export const absolute = (...parts: string[]) =>
  resolve(...parts)
    .split(sep)
    .join('/')

/** A path as a message shows it: relative to the working directory. */
export const shown = (path: string) => relative(process.cwd(), path) || '.'

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
  } catch {
    // A path can be too long for a name, or lead through a file.
    return false
  }
}

/** A folder and those above it, nearest first. */
export function* upwards(start: string): Generator<string> {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    yield folder
    if (dirname(folder) === folder) return
  }
}

/** Makes relative globs absolute, so that options from several files can be merged. */
export function anchored(options: Options, folder: string): Options {
  // Hosts name a module by its real path, even where the folder is reached through a link.
  const folders = new Set(
    [folder, existsSync(folder) ? realpathSync(folder) : folder].map((one) => absolute(one)),
  )
  const anchor = (glob: string | RegExp) =>
    typeof glob !== 'string' || isAbsolute(glob) || glob.startsWith('**')
      ? [glob]
      : [...folders].map((base) => globIn(base, glob))
  const result = { ...options }
  for (const name of ['include', 'exclude'] as const) {
    const pattern = options[name]
    if (pattern != null) result[name] = [pattern].flat().flatMap<string | RegExp>(anchor)
  }
  return result
}

/**
 * Joins a glob to a folder, whose own glob characters are escaped. `folder` is absolute, with
 * forward slashes.
 */
export function globIn(folder: string, glob: string): string {
  // Escaped with brackets, because the matcher takes a backslash in an absolute glob for a
  // separator.
  const joined = posix.join(folder.replace(/[*?()[\]{}|]/g, '[$&]'), glob.replaceAll('\\', '/'))
  // Joining makes one slash of the two that start a UNC path.
  return folder.startsWith('//') ? `/${joined}` : joined
}
