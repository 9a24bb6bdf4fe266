import type MagicString from 'magic-string'
import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import { skipTrivia } from '../syntax/ast.js'

/** A parsed text, and the edits to it, addressed by the same offsets. */
export interface Editing {
  code: string
  edits: MagicString
}

/** Wraps a span in `callee(…)`. Call it for inner spans first, since it encloses earlier edits. */
export function wrapInCall({ code, edits }: Editing, { start, end }: Span, callee: string): void {
  // A space keeps `return-a` from becoming `returnminus(a)`.
  const space = /[\w$]/.test(code.charAt(start - 1)) ? ' ' : ''
  edits.prependRight(start, `${space}${callee}(`).appendLeft(end, ')')
}

/**
 * Adds a semicolon after `n++` if the next line starts with a bracket, which would continue the
 * call that replaces `n++`. It goes on that next line, because the calls around `update` are not
 * closed yet.
 */
export function keepStatementEnd({ code, edits }: Editing, update: Node): void {
  const next = skipTrivia(code, update.end)
  if (/[([`]/.test(code.charAt(next))) edits.appendLeft(next, ';')
}
