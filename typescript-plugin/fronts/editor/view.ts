import type ts from 'typescript'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { keyAt, toProjected } from '../../service/cursor.js'
import type { Projections } from '../../service/hosted/projections.js'

/** The project at the time of one request. */
export interface View {
  typescript: TypeScript
  projections: Projections
  /** tsserver's own service, over the user's text. */
  plain: ts.LanguageService
  /** The service over the projected text. */
  projected: ts.LanguageService
}

/** Stand-ins for methods of the language service. */
export type Features = {
  [Name in keyof ts.LanguageService]?: ts.LanguageService[Name] extends (...all: infer P) => infer R
    ? (view: View, ...all: P) => R
    : never
}

export const toTextSpan = ({ start, end }: Span): ts.TextSpan => ({ start, length: end - start })

export function cursorAt(view: View, fileName: string, position: number, isTyping = false): number {
  const projection = view.projections.get(fileName)
  return projection ? toProjected(projection, position, isTyping) : position
}

export function toProjectedSpan(view: View, fileName: string, span: ts.TextSpan): ts.TextSpan {
  const given = { start: span.start, end: span.start + span.length }
  return toTextSpan(view.projections.get(fileName)?.map.toProjected(given) ?? given)
}

/** There, only the plain service can answer. */
export const isInKey = ({ projections }: View, fileName: string, position: number) =>
  keyAt(projections, fileName, position) !== undefined
