import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { readText } from '../../src/project/text.js'

export const digest = (text: string) => createHash('sha256').update(text).digest('base64url')

export const withSlashes = (path: string) =>
  process.platform === 'win32' ? path.replaceAll('\\', '/') : path

/** A path that cannot be reached, for whatever reason, counts as missing. */
export function orMissing<Result>(ask: () => Result): Result | undefined {
  try {
    return ask()
  } catch {
    return undefined
  }
}

export const statOf = (path: string) => orMissing(() => statSync(path, { throwIfNoEntry: false }))

/**
 * `readText` for TypeScript's hosts, which must not throw. A file that it refuses is handed on as
 * TypeScript itself would find it, missing or binary, so that TypeScript reports it.
 */
export function tryReadText(path: string): string | undefined {
  try {
    return readText(path)
  } catch {
    return orMissing(() => readFileSync(path, 'utf8'))
  }
}

/** Follows links, also on the way to a file that does not exist yet. */
export function realPath(path: string): string {
  const real = statOf(path) && orMissing(() => realpathSync.native(path))
  if (real) return withSlashes(real)
  return dirname(path) === path ? path : withSlashes(join(realPath(dirname(path)), basename(path)))
}

function entriesOf(folder: string) {
  const entries = { files: [] as string[], directories: [] as string[], symlinks: [] as string[] }
  for (const entry of orMissing(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const target = entry.isSymbolicLink() ? statOf(join(folder, entry.name)) : entry
    const list = target?.isFile() ? entries.files : target?.isDirectory() && entries.directories
    if (!list) continue
    list.push(entry.name)
    if (target !== entry) entries.symlinks.push(entry.name)
  }
  for (const list of Object.values(entries)) list.sort()
  return entries
}

const DECLARATIONS = /\.d\.[cm]?ts$/

/**
 * The file system, overlaid with the declarations of referenced projects, which a check does not
 * write.
 */
export class Disk {
  readonly #declarations = new Map<string, string>()
  readonly #folders = new Set<string>()
  /** Cached, because each of TypeScript 7's threads asks for the same `package.json`. */
  readonly #stats = new Map<string, Stats | undefined>()

  lay(outputs: readonly [string, string][]): void {
    // A build is about to write these outputs, so the cached stats would go stale.
    this.#stats.clear()
    for (const [name, text] of outputs) {
      if (!DECLARATIONS.test(name)) continue
      let path = realPath(name)
      this.#declarations.set(path, text.replace(/^\uFEFF/, ''))
      while (!this.#folders.has((path = dirname(path)))) this.#folders.add(path)
    }
  }

  #laid(path: string): string | undefined {
    const mayBe = this.#declarations.size > 0 && DECLARATIONS.test(path)
    return mayBe ? this.#declarations.get(realPath(path)) : undefined
  }

  #stat(path: string): Stats | undefined {
    if (!this.#stats.has(path)) this.#stats.set(path, statOf(path))
    return this.#stats.get(path)
  }

  text = (path: string) => this.#laid(path) ?? tryReadText(path)
  isFile = (path: string) => this.#stat(path)?.isFile() ?? this.#laid(path) !== undefined
  isFolder = (path: string) =>
    this.#stat(path)?.isDirectory() ?? (this.#folders.size > 0 && this.#folders.has(realPath(path)))
  entries = entriesOf
  realPath = realPath
}

type Question = 'text' | 'isFile' | 'isFolder' | 'entries' | 'realPath'

/**
 * A record of file-system queries and their answers. A cached result is valid while each query
 * still gives the same answer.
 */
export type Trail = [question: Question, path: string, answer: string][]

function inShort(answer: unknown): string {
  if (typeof answer === 'object') return digest(JSON.stringify(answer))
  return typeof answer === 'string' ? digest(answer) : String(answer)
}

export function holds(trail: Trail, disk: Disk): boolean {
  return trail.every(([question, path, answer]) => inShort(disk[question](path)) === answer)
}

/** The disk as one project reads it. It keeps a trail, failed look-ups included. */
export class Files {
  readonly #asked = new Map<string, Trail[number]>()

  constructor(readonly disk: Disk) {}

  ask<Asked extends Question>(question: Asked, path: string): ReturnType<Disk[Asked]> {
    const answer = this.disk[question](path)
    const short = inShort(answer)
    const key = `${question} ${path}`
    // If a file changed between two reads, record an answer that can never match, so the result is
    // not reused.
    const isSteady = question !== 'text' || (this.#asked.get(key)?.[2] ?? short) === short
    this.#asked.set(key, [question, path, isSteady ? short : 'unsteady'])
    return answer as ReturnType<Disk[Asked]>
  }

  get trail(): Trail {
    return [...this.#asked.values()]
  }

  /** Adds the trail of another process that worked on the same project. */
  adopt(trail: Trail): void {
    for (const step of trail) {
      const [question, path, answer] = step
      const key = `${question} ${path}`
      const isSteady = (this.#asked.get(key)?.[2] ?? answer) === answer
      this.#asked.set(key, isSteady ? step : [question, path, 'unsteady'])
    }
  }

  forgetListings(): void {
    for (const [key, [question]] of this.#asked) if (question === 'entries') this.#asked.delete(key)
  }
}
