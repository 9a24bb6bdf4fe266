import { readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { orMissing, statOf } from '../../engines/files.js'

/** In the order of the protocol's `FileChangeType`, which counts from 1. */
export const CHANGE_KINDS = ['created', 'changed', 'deleted'] as const
export type Change = [file: string, kind: (typeof CHANGE_KINDS)[number]]

function stampOf(path: string): string | undefined {
  const stats = statOf(path)
  return stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`
}

const namesIn = (folder: string) =>
  (orMissing(() => readdirSync(folder)) ?? []).filter((name) => !/^\.|^node_modules$/.test(name))

function filesUnder(path: string): string[] {
  const entries = orMissing(() => readdirSync(path, { withFileTypes: true }))
  if (!entries) return [path]
  return entries.flatMap((entry) => {
    const inner = `${path}/${entry.name}`
    return !entry.isDirectory() ? inner : entry.name === 'node_modules' ? [] : filesUnder(inner)
  })
}

/**
 * Finds what changed on the disk by polling. Many editors report no changes, and all report them
 * late.
 */
export class DiskChanges {
  readonly #files = new Map<string, string | undefined>()
  readonly #folders = new Map<string, { stamp: string | undefined; names: string[] }>()

  get folders(): Iterable<string> {
    return this.#folders.keys()
  }

  /**
   * Starts tracking a file. Call it before reading the file, or a change in between would be
   * missed.
   */
  track(file: string): void {
    if (!this.#files.has(file)) this.#files.set(file, stampOf(file))
    const folder = dirname(file)
    // The folder of a package.json is not tracked, since it may be far above the project.
    if (this.#folders.has(folder) || file.endsWith('/package.json')) return
    this.#folders.set(folder, { stamp: stampOf(folder), names: namesIn(folder) })
  }

  take(): Change[] {
    const changes: Change[] = []
    for (const [file, before] of this.#files) {
      const now = stampOf(file)
      if (now === before) continue
      this.#files.set(file, now)
      changes.push([file, !now ? 'deleted' : before ? 'changed' : 'created'])
    }
    for (const [folder, before] of this.#folders) {
      const stamp = stampOf(folder)
      if (stamp === before.stamp) continue
      const [known, names] = [new Set(before.names), namesIn(folder)]
      this.#folders.set(folder, { stamp, names })
      for (const name of names.filter((one) => !known.has(one))) {
        for (const file of filesUnder(`${folder}/${name}`)) changes.push([file, 'created'])
      }
    }
    return changes
  }
}
