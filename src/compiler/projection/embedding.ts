import type { Span } from '../diagnostics/diagnostic.js'
import type { Directives } from '../directives.js'
import type { SourceFile } from '../source-file.js'
import type { Dialect } from '../syntax/dialect.js'

/**
 * Describes the virtual code that a framework's tooling generates for a component. Scripts and
 * template are mixed there, so a directive's position no longer tells what it covers.
 */
export interface Embedding {
  dialect: Dialect
  /**
   * The component's path and text, and the mapping from an offset in the virtual code to one in
   * that text.
   */
  origin?: { id: string; source: string; toSource(offset: number): number | undefined }
  /** Repairs what the tooling broke around a directive, without changing the text's length. */
  mend?(text: string): string
  /** The directives that apply to the virtual code, in place of those found in it. */
  directivesOf(file: SourceFile): Directives
  /** Whether an operator is in a template that no directive of the component reaches. */
  isStranded(token: Span): boolean
}
