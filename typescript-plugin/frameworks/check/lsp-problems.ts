import { withSlashes, type Files } from '../../engines/files.js'
import { placeIn, type Problem } from '../../engines/problems.js'
import type { Position } from '../components/svelte.js'

/** A diagnostic as the tools of Svelte and Astro give it: in the language server protocol's form. */
export interface ToolDiagnostic {
  range: { start: Position; end: Position }
  category: Problem['category']
  message: string
  code?: number | string | undefined
  source?: string | undefined
}

export function toolProblem(file: string, found: ToolDiagnostic, files: Files): Problem {
  const { range, category, message, code, source = 'ts' } = found
  const path = withSlashes(file)
  const text = files.disk.text(path) ?? ''
  // Lines are counted as the protocol does, where U+2028 and U+2029 end none.
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)]
  const offsetOf = ({ line }: Position) => starts[Math.max(0, line)] ?? text.length
  // Place by line first and add the columns after, so that a column past the end of a line does not
  // spill into the next.
  const place = placeIn(path, text, { start: offsetOf(range.start), end: offsetOf(range.end) })
  place.start.column += Math.max(0, range.start.character)
  place.end.column += Math.max(0, range.end.character)
  const isTypeScripts = typeof code === 'number' && code > 0 && /^[jt]s$/.test(source)
  return {
    code: isTypeScripts || typeof code === 'string' ? code : source,
    category,
    message,
    place,
  }
}
