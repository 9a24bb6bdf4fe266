import type ts from 'typescript'
import { KEYS, restoreKeys } from '../../../src/compiler/projection/keys.js'
import type { Projections } from '../../service/hosted/projections.js'

const DROPPED = Symbol('dropped')
/** Without one of these, the entry that holds it has no place. */
const PLACES = new Set(['textSpan', 'span', 'selectionSpan', 'triggerSpan', 'from', 'to'])

/**
 * Moves an answer of the projected service onto the user's text. Answers of all kinds are plain data in which
 * a `{ start, length }` belongs to the nearest file named around it. An entry that lies in
 * generated text is left out, and so is the second mention of a repeated target.
 */
export function restore<Answer>(
  answer: Answer,
  fileName: string,
  projections: Projections,
): Answer | undefined {
  const visit = (value: unknown, file: string): unknown => {
    if (typeof value === 'string') return restoreKeys(value, projections.namespace)
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) {
      return distinct(withKeysWhole(value).map((item) => visit(item, file))).filter(
        (item) => item !== DROPPED,
      )
    }
    const record = value as Record<string, unknown>
    const named = record.fileName ?? record.file
    if (typeof named === 'string') file = named
    if (file === projections.settings.prelude) return DROPPED
    if (typeof record.start === 'number' && typeof record.length === 'number') {
      return restoreSpan(value as ts.TextSpan, file)
    }
    const restored: Record<string, unknown> = {}
    for (const [key, part] of Object.entries(record)) {
      const moved = key === 'data' || part === named ? part : visit(part, file)
      if (moved !== DROPPED) restored[key] = moved
      else if (PLACES.has(key)) return DROPPED
    }
    return restored
  }
  const restoreSpan = ({ start, length }: ts.TextSpan, file: string) => {
    const map = projections.get(file)?.map
    const span = { start, end: start + length }
    if (map?.isGenerated(span)) return DROPPED
    const source = map?.toSource(span) ?? span
    return { start: source.start, length: source.end - source.start }
  }
  const restored = visit(answer, fileName)
  return restored === DROPPED ? undefined : (restored as Answer)
}

/** A key's name is spread over several display parts, and can be restored only as a whole. */
function withKeysWhole(items: unknown[]): unknown[] {
  const parts = items as (Partial<ts.SymbolDisplayPart> | undefined)[]
  if (!parts.some((part) => part?.text === KEYS)) return items
  return [{ kind: 'text', text: parts.map((part) => part?.text).join('') }]
}

function distinct(items: unknown[]): unknown[] {
  const seen = new Set<string>()
  return items.filter((item) => {
    const { fileName, textSpan, span, newText } = Object(item) as Partial<
      ts.DocumentSpan & ts.TextChange
    >
    const place = textSpan ?? (newText === undefined ? undefined : span)
    if (!place) return true
    const key = `${fileName} ${place.start} ${place.length} ${newText}`
    return !seen.has(key) && seen.add(key)
  })
}
