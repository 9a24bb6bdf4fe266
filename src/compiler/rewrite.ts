import type { Span } from './diagnostics/diagnostic.js'
import { MappingWriter } from './source-map.js'
import { itemAt } from './syntax/lines.js'

/**
 * A run of output. A string maps to the place of its edit, `{ text, origin }` to the offset given
 * (nowhere, for `null`), and a span or node is copied from the source, without the edits in it.
 */
export type Piece = string | Insertion | Span

export interface Insertion {
  text: string
  origin: number | null
}

interface Edit extends Span {
  /** Orders the edits that start at one offset. */
  rank: number
  pieces: readonly Piece[]
}

/**
 * Edits to a text, addressed by its original offsets. Inserted text carries mappings of its own,
 * so a generated call shows in a stack trace as the operator or node that it was made from.
 */
export class Rewrite {
  readonly #edits: Edit[] = []

  constructor(readonly source: string) {}

  /**
   * Inserts text before what starts at `offset`. A later call goes in front of an earlier one, so
   * wrap inner nodes first.
   */
  open(offset: number, pieces: string | readonly Piece[]): void {
    this.#add(offset, offset, 2 ** 30 - this.#edits.length, pieces)
  }

  /** Inserts text after what ends at `offset`. A later call goes behind an earlier one. */
  close(offset: number, pieces: string | readonly Piece[]): void {
    this.#add(offset, offset, this.#edits.length - 2 ** 30, pieces)
  }

  /** The span must not be empty, and no other edit may lie inside it. */
  replace({ start, end }: Span, pieces: string | readonly Piece[]): void {
    this.#add(start, end, 2 ** 30 + 1, pieces)
  }

  #add(start: number, end: number, rank: number, pieces: string | readonly Piece[]): void {
    this.#edits.push({ start, end, rank, pieces: typeof pieces === 'string' ? [pieces] : pieces })
  }

  /** `sourceOffsetOf` leads back from an offset of the output, if that lies in copied text. */
  finish(): { code: string; mappings: string; sourceOffsetOf(offset: number): number | undefined } {
    const { source } = this
    const writer = new MappingWriter(source)
    let code = ''
    const copies: (Span & { to: number })[] = []
    const copy = (start: number, end: number) => {
      copies.push({ start, end, to: code.length })
      code += source.slice(start, end)
      writer.copied(start, end)
    }
    const insert = (text: string, origin: number | null) => {
      code += text
      writer.inserted(text, origin)
    }

    let done = 0
    this.#edits.sort((a, b) => a.start - b.start || a.rank - b.rank)
    for (const { start, end, pieces } of this.#edits) {
      if (start < done) throw new Error(`unplugin-formula: edits overlap at offset ${start}`)
      if (start > done) copy(done, start)
      for (const piece of pieces) {
        if (typeof piece === 'string') insert(piece, start)
        else if ('text' in piece) insert(piece.text, piece.origin)
        else copy(piece.start, piece.end)
      }
      done = end
    }
    copy(done, source.length)
    const sourceOffsetOf = (offset: number) => {
      const { start, end, to } = itemAt(copies, offset, (found) => found.to)
      return offset >= to && offset - to < end - start ? start + offset - to : undefined
    }
    return { code, mappings: writer.finish(), sourceOffsetOf }
  }
}
