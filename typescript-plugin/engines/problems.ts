import { relative } from 'node:path'
import type { DiagnosticCode } from '../../src/compiler/diagnostics/catalogue.js'
import {
  diagnostic,
  NOWHERE,
  type DiagnosticValues,
  type Span,
} from '../../src/compiler/diagnostics/diagnostic.js'
import { FormulaError, summarise } from '../../src/compiler/diagnostics/report.js'
import type { Finding } from '../../src/compiler/projection/findings.js'
import { lineStarts, positionAt } from '../../src/compiler/syntax/lines.js'
import type { Report } from './program.js'

/** In the order of TypeScript's `DiagnosticCategory`. */
export const CATEGORIES = ['warning', 'error', 'suggestion', 'message'] as const

/** Lines and columns count from 0. */
export interface Place {
  file: string
  start: { line: number; column: number }
  end: { line: number; column: number }
  /** The numbered lines for a code frame: all of a short span, or else two from each end. */
  lines: [number, string][]
}

/** A diagnostic of any TypeScript version as plain data, which a cache can hold. */
export interface Problem extends Pick<Finding, 'category' | 'message'> {
  /** TypeScript's number, or the name that a framework's checker has for it. */
  code: number | string
  place?: Place | undefined
  related?: Problem[] | undefined
}

export const isError = ({ category }: Pick<Problem, 'category'>) => category === 'error'

export const shortPath = (file: string) => relative('.', file).replaceAll('\\', '/') || '.'

let counted = { text: '', starts: [0] }

export function placeIn(file: string, text: string, span: Span): Place {
  // Problems arrive grouped by file, so the last file's line starts are kept.
  if (counted.text !== text) counted = { text, starts: lineStarts(text) }
  const { starts } = counted
  const [start, end] = [positionAt(starts, span.start), positionAt(starts, span.end)]
  const lines: Place['lines'] = []
  for (let line = start.line; line <= end.line; line++) {
    if (line === start.line + 2 && end.line - start.line >= 4) line = end.line - 1
    lines.push([line, text.slice(starts[line], starts[line + 1]).trimEnd()])
  }
  return { file, start, end, lines }
}

export function placed(report: Report, sourceOf: (file: string) => string): Problem {
  const { file, codePrefix, category, message } = report
  const code = codePrefix ? `${codePrefix}${report.code}` : report.code
  const related = report.related?.map((one) => placed(one, sourceOf))
  const place = file ? placeIn(file, sourceOf(file), report) : undefined
  return { code, category, message, related, place }
}

export const codeName = (code: Problem['code']) => (typeof code === 'number' ? `TS${code}` : code)

/** Sorts as `tsc` does, and drops duplicates. */
export function inOrder(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ place, code, message }: Problem) =>
    JSON.stringify([place?.file, place?.start, code, message])
  const compare = ({ place: a }: Problem, { place: b }: Problem) => {
    if (!a || !b) return Number(!!a) - Number(!!b)
    if (a.file !== b.file) return a.file < b.file ? -1 : 1
    return a.start.line - b.start.line || a.start.column - b.start.column
  }
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()].sort(compare)
}

export function ownProblem<Code extends DiagnosticCode>(
  code: Code,
  values: DiagnosticValues<Code>,
): Problem {
  const found = diagnostic(code, NOWHERE, values)
  return { code: found.number, category: found.severity, message: summarise(found) }
}

/** An error that keeps a command from checking at all. */
export function refusal<Code extends DiagnosticCode>(code: Code, values: DiagnosticValues<Code>) {
  return new FormulaError(diagnostic(code, NOWHERE, values))
}

/** Throws for the first error in a tsconfig.json. The later ones often follow from it. */
export function refuseConfig(config: string, problems: readonly Problem[]): void {
  const first = problems.find(isError)
  if (!first) return
  const { place, message, code } = first
  throw refusal('project-invalid', {
    place: place
      ? `${shortPath(place.file)}:${place.start.line + 1}:${place.start.column + 1}`
      : shortPath(config),
    cause: `${message.replace(/\s*\n\s*/g, ' ').replace(/\.$/, '')} (${codeName(code)}).`,
  })
}
