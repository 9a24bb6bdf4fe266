import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { digest, holds, orMissing, type Disk, type Trail } from '../engines/files.js'

export interface Entry<Value> {
  /** All that the value depends on, other than what was read from the disk. */
  key: string
  trail: Trail
  value: Value
}

const checksumOf = (version: string, bytes: Uint8Array) =>
  createHash('sha256').update(version).update(bytes).digest('hex')

/** Keeps the latest result under each name: in memory and, given a folder, between runs. */
export class Cache {
  readonly #entries = new Map<string, Entry<unknown>>()

  /** An entry that was written under another `version` is ignored, like a damaged one. */
  constructor(
    readonly folder: string | undefined,
    readonly version: string,
  ) {}

  get<Value>(name: string, key: string, disk: Disk): Entry<Value> | undefined {
    const entry = this.#entries.get(name) ?? JSON.parse(String(this.read(name) ?? null))
    if (entry?.key !== key || !holds(entry.trail, disk)) return undefined
    this.#entries.set(name, entry)
    return entry
  }

  set<Value>(name: string, entry: Entry<Value>, isKept = true): Entry<Value> {
    this.#entries.set(name, entry)
    if (isKept) this.write(name, () => Buffer.from(JSON.stringify(entry)))
    return entry
  }

  read(name: string): Buffer | undefined {
    const { folder } = this
    const file = folder && orMissing(() => readFileSync(join(folder, digest(name))))
    if (!file) return undefined
    const bytes = file.subarray(file.indexOf('\n') + 1)
    return file.indexOf(`${checksumOf(this.version, bytes)}\n`) === 0 ? bytes : undefined
  }

  /** `make` is called only if there is a folder. It may have nothing to write. */
  write(name: string, make: () => Uint8Array | undefined): void {
    const bytes = this.folder && make()
    if (!bytes) return
    const path = join(this.folder, digest(name))
    const head = Buffer.from(`${checksumOf(this.version, bytes)}\n`)
    try {
      mkdirSync(this.folder, { recursive: true })
      writeFileSync(`${path}.${process.pid}`, Buffer.concat([head, bytes]))
      renameSync(`${path}.${process.pid}`, path)
    } catch {
      // If the folder cannot be written, the next run is only slower.
    }
  }
}
