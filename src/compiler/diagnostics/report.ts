import { lineStarts, positionAt } from '../syntax/lines.js'
import type { DiagnosticCode } from './catalogue.js'
import type { Diagnostic } from './diagnostic.js'

/** Lines count from 1 and columns from 0, as in Rollup and esbuild. */
export interface Location {
  line: number
  column: number
}

/** A diagnostic placed in its file. */
export interface Report {
  code: DiagnosticCode
  /** Place, cause, remedy and code on one line. Its column counts from 1, as editors do. */
  message: string
  reason: string
  remedy: string
  id: string
  loc: Location
  /** The source line with a caret under the place. */
  frame: string
}

const FRAME_REACH = 60

export function toReports(diagnostics: readonly Diagnostic[], code: string, id: string): Report[] {
  if (diagnostics.length === 0) return []
  const starts = lineStarts(code)
  // Editors do not count a byte-order mark as a column.
  if (code.startsWith('\uFEFF')) starts[0] = 1
  return diagnostics.map((found) => {
    const { line, column } = positionAt(starts, Math.max(found.start, starts[0]!))
    const text = code.slice(starts[line], starts[line + 1])
    return {
      code: found.code,
      message: `${id}:${line + 1}:${column + 1}: ${summarise(found)}`,
      reason: found.message,
      remedy: found.remedy,
      id,
      loc: { line: line + 1, column },
      frame: frameOf(text, line + 1, column),
    }
  })
}

export function summarise({ message, remedy, code }: Diagnostic): string {
  return `${message} ${remedy} [${code}]`
}

function frameOf(text: string, line: number, column: number): string {
  const from = Math.max(0, column - FRAME_REACH)
  // Control characters in the user's text are blanked, or the terminal would obey them.
  const shown = text.slice(from, column + FRAME_REACH).replace(/\p{Cc}/gu, ' ')
  const gutter = `${line} | `
  return `${gutter}${shown.trimEnd()}\n${' '.repeat(gutter.length + column - from)}^`
}

/** The error that stops a build. It has no `loc` if it is about the options alone. */
export class FormulaError extends Error {
  override name = 'FormulaError'
  declare code: DiagnosticCode
  declare reason: string
  declare remedy: string
  declare id?: string
  declare loc?: Location
  declare frame?: string

  constructor(found: Diagnostic, file?: { code: string; id: string }) {
    const { message, ...details } = file
      ? toReports([found], file.code, file.id)[0]!
      : { code: found.code, message: summarise(found), reason: found.message, remedy: found.remedy }
    super(message)
    Object.assign(this, details)
  }
}
