import type { Piece } from '../../rewrite.js'
import { quoted } from '../constants.js'

const WIDTH = 80

/** Generated code, laid out for a reader. */
export class Lines {
  readonly pieces: Piece[] = []
  /** Where in the source the text that is added now maps to. By default, to its edit. */
  origin: number | undefined
  #indent: string

  /** `start` is the place in `code` where it will stand, whose line gives the indentation. */
  constructor(code: string, start: number) {
    const line = code.lastIndexOf('\n', start) + 1
    this.#indent = /^[ \t]*/.exec(code.slice(line, Math.min(start, line + WIDTH)))![0]
  }

  /** Continues the current line. */
  add(...pieces: Piece[]): void {
    const { origin } = this
    for (const piece of pieces) {
      if (typeof piece !== 'string') this.pieces.push(this.#indented(piece))
      else this.pieces.push(this.#indented(origin === undefined ? piece : { text: piece, origin }))
    }
  }

  line(...pieces: Piece[]): void {
    this.add('\n', ...pieces)
  }

  /** `open` starts a line, unless it is empty. */
  block(open: string, body: () => void, close = '}'): void {
    if (open) this.line(open)
    const outer = this.#indent
    this.#indent += '  '
    body()
    this.#indent = outer
    this.line(close)
  }

  at(origin: number, body: () => void): void {
    const outer = this.origin
    this.origin = origin
    body()
    this.origin = outer
  }

  #indented(piece: Piece): Piece {
    const indent = (text: string) => text.replaceAll('\n', `\n${this.#indent}`)
    if (typeof piece === 'string') return indent(piece)
    return 'text' in piece ? { ...piece, text: indent(piece.text) } : piece
  }
}

/** Joins items, and starts a new line where one grows long. */
export function joined(items: readonly string[], separator = ','): string {
  let length = 0
  const parts = items.map((item, at) => {
    length += item.length + 2
    if (at === 0) return item
    if (length <= WIDTH) return `${separator} ${item}`
    length = item.length
    return `${separator}\n    ${item}`
  })
  return parts.join('')
}

const isName = (key: string) => /^[a-z_$][\w$]*$/i.test(key)

export const member = (object: string, key: string) =>
  isName(key) ? `${object}.${key}` : `${object}[${quoted(key)}]`

/** An object literal or a pattern. */
export function objectOf(entries: Iterable<readonly [key: string, value: string]>): string {
  const properties = [...new Map(entries)].map(([key, value]) => {
    // Written plainly, this key would set the prototype.
    if (key === '__proto__') return `["__proto__"]: ${value}`
    return key === value ? key : `${isName(key) ? key : quoted(key)}: ${value}`
  })
  return properties.length > 0 ? `{ ${joined(properties)} }` : '{}'
}

/** Names that mean nothing else in a file, so that they can stand beside the bodies of its nodes. */
export class Names {
  readonly #taken: Set<string>
  readonly #given = new Map<string, string>()
  readonly #counts = new Map<string, number>()

  constructor(code: string) {
    const text = code.replace(/\\u(?:\{0*([\da-f]{1,5})\}|([\da-f]{4}))/gi, (_, long, short) =>
      String.fromCodePoint(parseInt(long ?? short, 16)),
    )
    this.#taken = new Set(text.match(/[\p{ID_Continue}$]+/gu))
  }

  /** `of('get', 'sales-tax')` gives `get_sales_tax`, and the same each time. */
  of(role: string, key?: string): string {
    const id = key === undefined ? role : `${role} ${key}`
    let name = this.#given.get(id)
    if (name) return name
    const stem = id.slice(0, 48).replace(/[^\w\p{Lu}\p{Ll}\p{Lo}]|\P{ID_Continue}/gu, '_')
    let count = this.#counts.get(stem) ?? 0
    do name = stem + (['', '_'][count++] ?? `_${count - 1}`)
    while (this.#taken.has(name))
    this.#counts.set(stem, count)
    this.#taken.add(name)
    this.#given.set(id, name)
    return name
  }
}
