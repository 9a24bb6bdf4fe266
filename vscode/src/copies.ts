import { createRequire } from 'node:module'
import { isAbsolute, join, relative, sep } from 'node:path'

/**
 * Holds the workspace's folders, as JSON, while they are trusted. tsserver inherits it, and so
 * knows before it opens its first project; a message to the plugin would come too late.
 */
export const TRUSTED_FOLDERS = 'UNPLUGIN_FORMULA_TRUSTED_FOLDERS'

/** One installation of unplugin-formula. */
export interface Copy {
  /** Resolves from inside it. */
  require: NodeJS.Require
  /** For the log. */
  description: string
}

function copySeenFrom(folder: string, owner: string): Copy {
  const manifest = createRequire(join(folder, 'package.json')).resolve(
    'unplugin-formula/package.json',
  )
  const require = createRequire(manifest)
  return { require, description: `${owner} copy, ${require(manifest).version}, at ${manifest}` }
}

function isWithin(path: string, folder: string): boolean {
  const route = relative(folder, path)
  return route.split(sep)[0] !== '..' && !isAbsolute(route)
}

export function isTrusted(path: string): boolean {
  const folders: string[] = JSON.parse(process.env[TRUSTED_FOLDERS] ?? '[]')
  return folders.some((folder) => isWithin(path, folder))
}

export const bundledCopy = (extension: string) =>
  copySeenFrom(join(extension, 'bundled'), "the extension's")

/** Loading a project's copy runs it, so one outside the trusted folders is never offered. */
export function projectCopy(folder: string): Copy | undefined {
  if (!isTrusted(folder)) return undefined
  try {
    return copySeenFrom(folder, "the project's")
  } catch {
    return undefined
  }
}
