import { watch, type FSWatcher } from 'node:fs'
import { statOf } from '../engines/files.js'

/** How long to wait after a change, since editors save a file in several steps. */
const SETTLING_MS = 60

/** Tells that something may have changed in some folders. What changed is for the caller to find. */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>()
  #timer: NodeJS.Timeout | undefined

  constructor(readonly onChange: () => void) {}

  /**
   * Watches exactly these folders. Returns true if any is new, since a change there may have been
   * missed.
   */
  watch(folders: Iterable<string>): boolean {
    const wanted = new Set<string>()
    let hasNew = false
    for (const folder of folders) {
      const stats = statOf(folder)
      if (!stats?.isDirectory()) continue
      // A folder that was removed and made again needs a new watcher.
      const key = `${stats.ino} ${stats.birthtimeMs} ${folder}`
      wanted.add(key)
      if (!this.#watchers.has(key)) hasNew = this.#add(key, folder) || hasNew
    }
    for (const [key, watcher] of this.#watchers) {
      if (wanted.has(key)) continue
      watcher.close()
      this.#watchers.delete(key)
    }
    return hasNew
  }

  #add(key: string, folder: string): boolean {
    try {
      this.#watchers.set(key, watch(folder, this.#notice).on('error', this.#notice))
      return true
    } catch (error) {
      if (/^E(?:NOENT|ACCES|PERM)$/.test((error as NodeJS.ErrnoException).code!)) return false
      throw error
    }
  }

  #notice = () => {
    if (this.#timer) return
    this.#timer = setTimeout(() => {
      this.#timer = undefined
      this.onChange()
    }, SETTLING_MS)
  }
}
