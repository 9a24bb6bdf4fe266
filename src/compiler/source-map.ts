import remapping from '@jridgewell/remapping'
import { isWordChar } from './syntax/characters.js'
import { LINE_BREAK, lineStarts, positionAt } from './syntax/lines.js'

export interface SourceMap {
  version: 3
  sources: string[]
  sourcesContent: string[]
  names: string[]
  mappings: string
}

/** The mappings from the last text to the first, given those of each step, first step first. */
export function composeMappings(steps: readonly string[]): string {
  if (steps.length === 1) return steps[0]!
  const maps = steps.map((mappings) => ({
    version: 3 as const,
    sources: ['input'],
    names: [],
    mappings,
  }))
  return remapping(maps.reverse(), () => null, true).mappings as string
}

const LF = 10
const CR = 13
const SPACE = 32
const HAS_LINE_BREAK = new RegExp(LINE_BREAK.source)

const isLineBreak = (char: number) => char === LF || char === CR || char >> 1 === 0x2028 >> 1

const BASE64 = Buffer.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/')
const COMMA = 44
const SEMICOLON = 59
const MAX_SEGMENT_BYTES = 32

/**
 * Builds a source map's mappings as the output is written, with one for each copied token and each
 * insertion. It encodes at once, because an array for each segment would cost more than parsing the
 * file.
 */
export class MappingWriter {
  readonly #source: string
  readonly #starts: number[]
  #bytes: Buffer
  #length = 0
  #column = 0
  /**
   * The fields of the previous segment. A source map stores each segment as a difference from them.
   */
  #lastColumn = 0
  #lastSourceLine = 0
  #lastSourceColumn = 0

  constructor(source: string) {
    this.#source = source
    this.#starts = lineStarts(source)
    this.#bytes = Buffer.allocUnsafe(source.length * 2 + MAX_SEGMENT_BYTES)
  }

  copied(start: number, end: number): void {
    const source = this.#source
    let inWord = false
    for (let i = start; i < end; i++) {
      const char = source.charCodeAt(i)
      const isWord = isWordChar(char)
      if (!isWord && isLineBreak(char)) {
        if (char !== CR || source.charCodeAt(i + 1) !== LF) this.#newLine()
      } else {
        if (char > SPACE && !(isWord && inWord)) this.#segment(i)
        this.#column++
      }
      inWord = isWord
    }
  }

  inserted(text: string, origin: number | null): void {
    if (!HAS_LINE_BREAK.test(text)) return this.#run(text, origin)
    for (const [index, line] of text.split(LINE_BREAK).entries()) {
      if (index > 0) this.#newLine()
      this.#run(line, origin)
    }
  }

  finish(): string {
    return this.#bytes.toString('latin1', 0, this.#length)
  }

  #run({ length }: string, origin: number | null): void {
    if (length > 0) this.#segment(origin)
    this.#column += length
  }

  #newLine(): void {
    this.#reserve()
    this.#bytes[this.#length++] = SEMICOLON
    this.#column = this.#lastColumn = 0
  }

  #segment(origin: number | null): void {
    this.#reserve()
    if (this.#length > 0 && this.#bytes[this.#length - 1] !== SEMICOLON) {
      this.#bytes[this.#length++] = COMMA
    }
    this.#number(this.#column - this.#lastColumn)
    this.#lastColumn = this.#column
    if (origin === null) return

    const starts = this.#starts
    let line = this.#lastSourceLine
    if (origin < starts[line]! || line + 1 === starts.length || origin >= starts[line + 1]!) {
      line = positionAt(starts, origin).line
    }
    const column = origin - starts[line]!
    // There is one source, so its index never changes.
    this.#bytes[this.#length++] = BASE64[0]!
    this.#number(line - this.#lastSourceLine)
    this.#number(column - this.#lastSourceColumn)
    this.#lastSourceLine = line
    this.#lastSourceColumn = column
  }

  /** Base64 VLQ: the sign in the lowest bit, then five bits a digit. */
  #number(value: number): void {
    let rest = value < 0 ? (-value << 1) | 1 : value << 1
    do {
      const digit = rest & 31
      rest >>>= 5
      this.#bytes[this.#length++] = BASE64[rest > 0 ? digit | 32 : digit]!
    } while (rest > 0)
  }

  #reserve(): void {
    if (this.#length + MAX_SEGMENT_BYTES <= this.#bytes.length) return
    this.#bytes = Buffer.concat([this.#bytes], this.#bytes.length * 2)
  }
}
