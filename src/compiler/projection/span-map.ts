import type { Span } from '../diagnostics/diagnostic.js'
import { itemAt } from '../syntax/lines.js'
import type { Site } from './sites.js'

/** A run of projected text. */
export interface Segment extends Span {
  source: Span
  /**
   * `copy` is the user's text, and `key` replaces a `Symbol.for(…)`. `repeat` is a second copy of
   * the user's text, and `echo` a second copy of generated text.
   */
  kind: 'copy' | 'repeat' | 'key' | 'generated' | 'echo'
  /** The operator that generated text belongs to. */
  site?: Site
}

const isVerbatim = ({ kind }: Segment) => kind === 'copy' || kind === 'repeat'

/** Maps offsets between the user's text and its projection. */
export class SpanMap {
  readonly #segments: readonly Segment[]
  #originals: Segment[] | undefined

  /** The segments cover the projected text, in order. There is at least one. */
  constructor(segments: readonly Segment[]) {
    this.#segments = segments
  }

  static identity(length: number): SpanMap {
    const whole = { start: 0, end: length }
    return new SpanMap([{ ...whole, source: whole, kind: 'copy' }])
  }

  /** Plain data, from which the constructor makes the map again. */
  get segments(): readonly Segment[] {
    return this.#segments
  }

  segmentAt(offset: number): Segment {
    return itemAt(this.#segments, offset, ({ start }) => start)
  }

  toSourceOffset(offset: number): number {
    const segment = this.segmentAt(offset)
    if (offset >= segment.end) return segment.source.end
    return segment.source.start + (isVerbatim(segment) ? offset - segment.start : 0)
  }

  /**
   * Maps a projected span to the user's text. Generated text maps to the place that it was made
   * from.
   */
  toSource({ start, end }: Span): Span {
    const from = this.toSourceOffset(start)
    if (end <= start) return { start: from, end: from }
    const last = this.segmentAt(end - 1)
    const to = last.source.end - (isVerbatim(last) ? Math.max(0, last.end - end) : 0)
    return { start: from, end: Math.max(from, to) }
  }

  /** Whether a span lies wholly in generated text, so that the user has nothing there to see. */
  isGenerated({ start, end }: Span): boolean {
    const segment = this.segmentAt(start)
    return !isVerbatim(segment) && segment.kind !== 'key' && end > start && end <= segment.end
  }

  /**
   * Maps an offset of the user's text into the projection. Where text was inserted at it, `before`
   * stays with the preceding character, as a cursor does while typing, and `after` with the
   * following one.
   */
  toProjectedOffset(offset: number, side: 'before' | 'after' = 'after'): number {
    this.#originals ??= this.#segments.filter(({ kind }) => kind === 'copy' || kind === 'key')
    const wanted = side === 'before' ? offset - 1 : offset
    const segment = itemAt(this.#originals, wanted, ({ source }) => source.start)
    if (offset >= segment.source.end) {
      if (offset === segment.source.end && side === 'before') return segment.end
      // The offset is in or just after an operator, which has no copy. The next operand is the
      // nearest place.
      const next = this.#originals[this.#originals.indexOf(segment) + 1]
      return next?.start ?? segment.end
    }
    return segment.start + (segment.kind === 'key' ? 0 : Math.max(0, offset - segment.source.start))
  }

  toProjected({ start, end }: Span): Span {
    const from = this.toProjectedOffset(start)
    return { start: from, end: Math.max(from, this.toProjectedOffset(end, 'before')) }
  }
}
