import type { Span } from '../diagnostics/diagnostic.js'
import type { Piece, Rewrite } from '../rewrite.js'
import { LINE_BREAK } from '../syntax/lines.js'
import type { Edits } from './lowering.js'

/**
 * The output that takes the place of a span, around operands whose own text stays where it is. The
 * line breaks of what it replaces are kept, so that the user's lines keep their numbers.
 */
export class Outline {
  /** Output since the last operand that was kept. */
  #pieces: Piece[] = []
  readonly #edits: [Span, Piece[]][] = []
  #offset: number

  constructor(
    readonly rewrite: Rewrite,
    readonly span: Span,
  ) {
    this.#offset = span.start
  }

  write(...pieces: Piece[]): void {
    this.#pieces.push(...pieces)
  }

  keep(operand: Span): void {
    this.#cut(operand.start)
    this.#offset = operand.end
  }

  finish(): Edits {
    const { rewrite, span } = this
    this.#cut(span.end)
    return () => {
      for (const [gap, pieces] of this.#edits) {
        if (gap.start < gap.end) rewrite.replace(gap, pieces)
        else if (gap.start === span.end) rewrite.close(gap.start, pieces)
        else rewrite.open(gap.start, pieces)
      }
    }
  }

  #cut(end: number): void {
    const breaks = this.rewrite.source.slice(this.#offset, end).match(LINE_BREAK)
    // The line breaks go after the first piece, because one right after `return` would end the
    // statement.
    if (breaks) this.#pieces.splice(1, 0, breaks.join(''))
    this.#edits.push([{ start: this.#offset, end }, this.#pieces])
    this.#pieces = []
  }
}
