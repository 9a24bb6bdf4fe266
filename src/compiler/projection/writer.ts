import type { Span } from '../diagnostics/diagnostic.js'
import type { Site } from './sites.js'
import { SpanMap, type Segment } from './span-map.js'

/** Writes a projection from left to right, out of steps that may be planned in any order. */
export class Writer {
  readonly #steps: { offset: number; rank: number; run: () => void }[] = []
  readonly #segments: Segment[] = []
  readonly #texts: string[] = []
  #read = 0
  /** How much has been written. */
  length = 0

  constructor(readonly source: string) {}

  /** Runs ahead of what starts at `offset`. Steps there run from the least `depth` up. */
  before(offset: number, depth: number, run: () => void): void {
    this.#steps.push({ offset, rank: 2 + depth, run })
  }

  /** Runs behind what ends at `offset`. Steps there run from the greatest `depth` down. */
  after(offset: number, depth: number, run: () => void): void {
    this.#steps.push({ offset, rank: -2 - depth, run })
  }

  insert(text: string, site?: Site): void {
    this.#push(text, { start: this.#read, end: this.#read }, 'generated', site)
  }

  /** Writes `text` for the source up to `end`. */
  replace(end: number, text: string, kind: 'key' | 'generated', site?: Site): void {
    this.#push(text, { start: this.#read, end }, kind, site)
    this.#read = end
  }

  /** Writes a span of the output once more. */
  repeat({ start, end }: Span): void {
    let index = this.#segments.length
    while (index > 0 && this.#segments[index - 1]!.end > start) index--
    for (; index < this.#segments.length && this.#segments[index]!.start < end; index++) {
      const { source, kind, site, ...segment } = this.#segments[index]!
      const text = this.#texts[index]!
      if (kind !== 'copy' && kind !== 'repeat') this.#push(text, source, 'echo', site)
      else {
        const from = Math.max(0, start - segment.start)
        const part = text.slice(from, end - segment.start)
        const origin = source.start + from
        this.#push(part, { start: origin, end: origin + part.length }, 'repeat')
      }
    }
  }

  #push(text: string, source: Span, kind: Segment['kind'], site?: Site): void {
    const start = this.length
    this.length += text.length
    this.#segments.push({ start, end: this.length, source, kind, site })
    this.#texts.push(text)
  }

  #copyTo(end: number): void {
    const start = this.#read
    if (end <= start) return
    const last = this.#segments.at(-1)
    const text = this.source.slice(start, (this.#read = end))
    if (last?.kind !== 'copy') return this.#push(text, { start, end }, 'copy')
    last.source.end = end
    last.end = this.length += text.length
    this.#texts[this.#texts.length - 1] += text
  }

  finish(): { text: string; map: SpanMap } {
    this.#steps.sort((a, b) => a.offset - b.offset || a.rank - b.rank)
    for (const { offset, run } of this.#steps) {
      this.#copyTo(offset)
      run()
    }
    this.#copyTo(this.source.length)
    const map = this.length > 0 ? new SpanMap(this.#segments) : SpanMap.identity(0)
    return { text: this.#texts.join(''), map }
  }
}
