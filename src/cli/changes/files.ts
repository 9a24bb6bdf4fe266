import * as fs from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isFile } from '../../project/paths.js'
import { encodingOf } from '../../project/text.js'
import { codeError } from '../exit.js'

/**
 * Thrown when an edit could change what a file means. The caller then leaves the file as it was.
 */
export class Unsafe extends Error {}

export interface Change {
  name: string
  path: string
  /** `undefined` for a new file. */
  before: string | undefined
  after: string
}

const BOM = '\uFEFF'

/** The project's files with the planned changes laid over them. Texts come without their BOM. */
export class Files {
  readonly #changes = new Map<string, Change>()

  constructor(readonly root: string) {}

  get changes(): Change[] {
    return [...this.#changes.values()].filter(({ before, after }) => before !== after)
  }

  exists(name: string): boolean {
    const path = resolve(this.root, name)
    return this.#changes.has(path) || isFile(path)
  }

  /** The names in a folder. */
  list(folder = '.'): string[] {
    const path = resolve(this.root, folder)
    return fs.existsSync(path) && !isFile(path) ? fs.readdirSync(path).sort() : []
  }

  read(name: string): string | undefined {
    const path = resolve(this.root, name)
    return (this.#changes.get(identityOf(path))?.after ?? readExactly(path))?.replace(/^\uFEFF/, '')
  }

  write(name: string, text: string): void {
    const path = resolve(this.root, name)
    const identity = identityOf(path)
    const first = this.#changes.get(identity) ?? { name, path, before: readExactly(path) }
    this.#changes.set(identity, { ...first, after: first.before?.[0] === BOM ? BOM + text : text })
  }
}

/** Identifies a file by its inode, so that two linked paths to it share one change. */
function identityOf(path: string): string {
  const { dev, ino } = isFile(path) ? fs.statSync(path, { bigint: true }) : { dev: 0, ino: 0 }
  return ino ? `${dev} ${ino}` : path
}

/**
 * Reads a file for editing. Throws `Unsafe` unless writing the text back would give the same bytes.
 */
function readExactly(path: string): string | undefined {
  if (!isFile(path)) return undefined
  let bytes
  try {
    bytes = fs.readFileSync(path)
  } catch (error) {
    throw new Unsafe(`it cannot be read (${(error as NodeJS.ErrnoException).code})`)
  }
  const encoding = encodingOf(bytes)
  const text =
    encoding === 'UTF-32' ? '\0' : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
  if (!text.includes('\0') && bytes.equals(encodeLike(bytes, text))) return text
  throw new Unsafe('it is not UTF-8 or UTF-16')
}

function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = encodingOf(original)
  const bytes = Buffer.from(text, encoding === 'UTF-8' ? 'utf8' : 'utf16le')
  return encoding === 'UTF-16BE' ? bytes.swap16() : bytes
}

/**
 * Writes every change, or none if one fails. Files are overwritten in place, which keeps their
 * owner, mode and links. They are truncated only at the end, so undoing a change needs no free disk
 * space.
 */
export function writeAll(changes: readonly Change[], command = 'init'): void {
  const undo = new DisposableStack()
  let file = ''
  try {
    for (const { name, path, before } of changes) {
      file = name
      if (readExactly(path) !== before) throw new Error('it changed after the diff was made')
      if (before !== undefined) fs.accessSync(path, fs.constants.W_OK)
    }
    const cuts = changes.map(({ name, path, before, after }) => {
      file = name
      const folder = fs.mkdirSync(dirname(path), { recursive: true })
      if (folder) undo.defer(() => fs.rmSync(folder, { recursive: true }))
      if (before === undefined) {
        fs.writeFileSync(path, '', { flag: 'wx' })
        undo.defer(() => fs.rmSync(path))
      }
      const old = fs.readFileSync(path)
      undo.defer(() => overwrite(path, old)())
      return overwrite(path, encodeLike(old, after))
    })
    for (const cut of cuts) cut()
  } catch (error) {
    undo.dispose()
    const cause = (error as Error).message.replace(/^\w+: |, \w+(?: '.*|$)/gs, '')
    throw codeError('init-unwritable', { file, cause, command })
  }
}

/** Writes over the start of a file. Returns a function that truncates it to the new length. */
function overwrite(path: string, bytes: Buffer): () => void {
  fs.writeFileSync(path, bytes, { flag: 'r+' })
  return () => fs.truncateSync(path, bytes.length)
}
