import type { Span } from '../diagnostics/diagnostic.js'
import { lineStarts, positionAt } from '../syntax/lines.js'

const UNUSED_EXPECTATION = 2578
const SUPPRESSION = /(?:\/\/\/?|\/\*+|^\s*\*)\s*@ts-(?:expect-error|ignore)/

/**
 * Applies `@ts-expect-error` and `@ts-ignore` to the errors that we `made`. TypeScript applied them
 * to the line where the projected call failed, which in a long expression may not be the line of
 * our error.
 */
export function applySuppressions<Found extends Span & { code: number }>(
  source: string,
  kept: readonly Found[],
  made: readonly Found[],
): Found[] {
  if (made.length === 0 || !source.includes('@ts-')) return [...kept, ...made]
  const starts = lineStarts(source)
  const lineOf = ({ start }: Span) => positionAt(starts, start).line
  const used = new Set<number>()
  const isSuppressed = (finding: Found) => {
    for (let line = lineOf(finding) - 1; line >= 0; line--) {
      const text = source.slice(starts[line], starts[line + 1]).trim()
      if (SUPPRESSION.test(text)) return used.add(line)
      if (text !== '' && !text.startsWith('//')) break
    }
    return false
  }
  const shown = made.filter((finding) => !isSuppressed(finding))
  const isNowUsed = (found: Found) => found.code === UNUSED_EXPECTATION && used.has(lineOf(found))
  return [...kept.filter((found) => !isNowUsed(found)), ...shown]
}
