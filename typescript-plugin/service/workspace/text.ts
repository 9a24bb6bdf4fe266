import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import { positionAt } from '../../../src/compiler/syntax/lines.js'

export interface Position {
  line: number
  character: number
}

export interface Range {
  start: Position
  end: Position
}

/** Converts between offsets and the protocol's positions, where U+2028 ends no line. */
export class Text {
  #starts: number[] | undefined

  constructor(readonly content: string) {}

  get #lineStarts(): number[] {
    return (this.#starts ??= [
      0,
      ...Array.from(this.content.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ])
  }

  offsetAt({ line, character }: Position): number {
    const { [line]: start, [line + 1]: next } = this.#lineStarts
    if (start === undefined) return this.content.length
    if (next === undefined) return Math.min(start + character, this.content.length)
    return Math.min(start + character, next - (this.content.startsWith('\r\n', next - 2) ? 2 : 1))
  }

  positionAt(offset: number): Position {
    const { line, column } = positionAt(this.#lineStarts, offset)
    return { line, character: column }
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) }
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) }
  }

  edited({ range, text }: { range?: Range; text: string }): Text {
    if (!range) return new Text(text)
    const { start, end } = this.spanOf(range)
    return new Text(this.content.slice(0, start) + text + this.content.slice(end))
  }
}
