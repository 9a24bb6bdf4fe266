// Maps an editor's positions into a projection, and tells which of TypeScript's hints and tokens
// belong to the user's text.
import { keyMentions } from '../../src/compiler/projection/members.js'
import type { Projection } from '../../src/compiler/projection/project.js'
import { namespaceOf } from '../resolver/sources.js'
import type { Texts } from './texts.js'

/**
 * Maps a cursor into the projection. It stays with the word that it touches or, while typing, with
 * the character before it.
 */
export function toProjected({ source, map }: Projection, offset: number, isTyping = false): number {
  const startsWord = !isTyping && /[\p{ID_Continue}$#]/u.test(source[offset] ?? '')
  return map.toProjectedOffset(offset, startsWord ? 'after' : 'before')
}

/**
 * The operator key whose `Symbol.for(…)` holds an offset. The projection replaces that call, so the
 * user's text is read.
 */
export function keyAt(texts: Texts, file: string, offset: number): string | undefined {
  const projection = texts.get(file)
  if (!projection) return undefined
  const { map, source } = projection
  const { kind, source: span } = map.segmentAt(map.toProjectedOffset(offset))
  if (kind !== 'key' || offset < span.start || offset >= span.end) return undefined
  const written = source.slice(span.start, span.end)
  return keyMentions(written, namespaceOf(texts, file)).next().value?.key
}

/**
 * Whether to show an inlay hint. It is hidden in a repeated target, and where it names a generated
 * argument.
 */
export function isHintShown({ map }: Projection, offset: number, isParameter: boolean): boolean {
  const { kind, site } = map.segmentAt(offset - 1)
  return kind !== 'repeat' && kind !== 'echo' && !(isParameter && site)
}

/** Where a semantic token starts in the user's text, or `undefined` if it is generated. */
export function tokenStart({ map }: Projection, offset: number): number | undefined {
  return map.segmentAt(offset).kind === 'copy' ? map.toSourceOffset(offset) : undefined
}
