import { relative } from 'node:path'
import { FormulaError } from '../../compiler/diagnostics/report.js'
import { absolute, upwards } from '../../project/paths.js'
import { Tsconfig } from '../../project/tsconfig.js'
import { ifSafe } from './edit/values.js'
import type { InitProject } from './project.js'

/** The relative path from `folder` to `path`. Both may be relative to the project's root. */
export const pathBetween = ({ root }: InitProject, folder: string, path: string) =>
  relative(absolute(root, folder), absolute(root, path)).replaceAll('\\', '/')

const nameIn = (project: InitProject, path: string) => pathBetween(project, '.', path)

/** The config that `tsc -p path` reads. Argument and result are relative to the project's root. */
export function configAt(project: InitProject, path: string): string {
  return nameIn(project, project.files.exists(path) ? path : `${path}/tsconfig.json`)
}

/** The config that a bare `tsc` reads in a folder. */
export function configAbove(project: InitProject, folder: string): string | undefined {
  const names = [...upwards(absolute(project.root, folder))].map((at) => configAt(project, at))
  return names.find((name) => project.files.exists(name))
}

/**
 * Reads a tsconfig with the planned changes applied. Returns `undefined` if it cannot be read, as
 * when it extends one that a framework has yet to generate. `ownOnly` ignores `extends`.
 */
export function readTsconfig(project: InitProject, name: string, { ownOnly = false } = {}) {
  const path = absolute(project.root, name)
  const read = (file: string) =>
    ownOnly && file === path
      ? JSON.stringify({ ...project.json(name), extends: undefined })
      : ifSafe(() => project.files.read(file))
  try {
    return project.json(name) && new Tsconfig(path, read)
  } catch (error) {
    if (error instanceof FormulaError) return undefined
    throw error
  }
}

/** As much of a config as can be read. */
export const knownOf = (project: InitProject, name: string) =>
  readTsconfig(project, name) ?? readTsconfig(project, name, { ownOnly: true })

/** A config and those that it refers to, at any depth. */
export function familyOf(project: InitProject, name: string): string[] {
  const family = new Set([name])
  for (const member of family) {
    const isList = Array.isArray(project.json(member)?.references)
    const references = (isList && knownOf(project, member)?.references) || []
    for (const path of references) family.add(nameIn(project, path))
  }
  return [...family]
}

/** Whether a config is a solution: it has references, and no files of its own. */
export function isSolution(project: InitProject, name: string): boolean {
  const { files, include, references } = project.json(name) ?? {}
  const lists = [files, include].filter(Array.isArray)
  return references !== undefined && lists.length > 0 && lists.flat().length === 0
}
