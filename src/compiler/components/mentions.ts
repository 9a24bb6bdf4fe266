import { diagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js'
import { mayHoldDirective } from '../directives.js'

/** The offsets of the strings that may be directives. */
export function* directiveMentions(code: string): Generator<number> {
  for (const { 1: quoted, index } of code.matchAll(/(?=(['"`]\s*use[^'"`\n]{1,40}['"`]))/gi)) {
    if (mayHoldDirective(quoted!)) yield index
  }
}

/**
 * Warnings for directives in the markup, where they have no effect: at the file's start, in a
 * template's function, or in a nested script.
 */
export function directivesInMarkup(code: string, elsewhere: readonly Span[]): Diagnostic[] {
  const opensCode = /(?<=(?:^|<\/?script[^<>]*>|(?:\)|=>)\s*\{)\s*)/y
  return [...directiveMentions(code)]
    .filter((offset) => {
      opensCode.lastIndex = offset
      const isMarkup = !elsewhere.some(({ start, end }) => start <= offset && offset < end)
      return isMarkup && opensCode.test(code)
    })
    .map((start) => diagnostic('directive-in-markup', { start, end: start }, {}))
}
