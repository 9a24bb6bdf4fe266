import type ts from 'typescript'
import { CATEGORIES, placeIn, type Problem } from '../problems.js'
import type { Report } from '../program.js'
import type { TypeScript } from './typescript.js'

export function toReport(typescript: TypeScript, origin: ts.Diagnostic): Report<ts.Diagnostic> {
  const { file, start = 0, length = 0, code, category, messageText } = origin
  return {
    file: file?.fileName,
    start,
    end: start + length,
    code,
    category: CATEGORIES[category],
    message: typescript.flattenDiagnosticMessageText(messageText, '\n'),
    related: origin.relatedInformation?.map((one) => toReport(typescript, one)),
    origin,
  }
}

/**
 * Turns a report into a diagnostic in a file of `program`. If its message is unchanged,
 * TypeScript's message chain is kept.
 */
export function toDiagnostic(
  typescript: TypeScript,
  report: Report<ts.Diagnostic>,
  program: ts.Program,
): ts.Diagnostic {
  const { origin, start, end, code, category, message, related } = report
  const file = (report.file && program.getSourceFile(report.file)) || origin?.file
  const isUnchanged =
    origin && typescript.flattenDiagnosticMessageText(origin.messageText, '\n') === message
  return {
    ...origin,
    file,
    start: file && start,
    length: file && end - start,
    code,
    category: CATEGORIES.indexOf(category),
    messageText: isUnchanged ? origin.messageText : message,
    relatedInformation: related?.map((one) => toDiagnostic(typescript, one, program)),
  }
}

/** Turns a diagnostic that already refers to the user's text into plain data. */
export function toProblem(typescript: TypeScript, found: ts.Diagnostic): Problem {
  const { code, category, message, ...span } = toReport(typescript, found)
  const place = found.file && placeIn(found.file.fileName, found.file.text, span)
  const related = found.relatedInformation?.map((one) => toProblem(typescript, one))
  return { code, category, message, place, related }
}
