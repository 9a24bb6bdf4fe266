import { catalogue, type DiagnosticCode } from './catalogue.js'
import type { CatalogueEntry } from './entry.js'

/** Offsets into the source, in UTF-16 code units. */
export interface Span {
  start: number
  end: number
}

export interface Diagnostic extends CatalogueEntry, Span {
  readonly code: DiagnosticCode
}

type Placeholders<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never

export type DiagnosticValues<Code extends DiagnosticCode> = Record<
  Placeholders<(typeof catalogue)[Code]['message' | 'remedy']>,
  string | number
>

/** The span of a diagnostic that is about no place in a file. */
export const NOWHERE: Span = { start: 0, end: 0 }

export function diagnostic<Code extends DiagnosticCode>(
  code: Code,
  { start, end }: Span,
  values: DiagnosticValues<Code>,
): Diagnostic {
  const { number, severity, message, remedy }: CatalogueEntry = catalogue[code]
  const known: Record<string, string | number> = values
  const fill = (text: string) => text.replace(/\{(\w+)\}/g, (_, name) => String(known[name]))
  return { code, number, severity, message: fill(message), remedy: fill(remedy), start, end }
}
