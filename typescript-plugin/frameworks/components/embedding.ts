import type { Node } from 'oxc-parser'
import { dialectOfBlock } from '../../../src/compiler/components/script.js'
import type { Diagnostic, Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import { mayHoldDirective, regionAt, type Directives } from '../../../src/compiler/directives.js'
import { operatorOf, operatorSpan } from '../../../src/compiler/operators/table.js'
import type { ResolvedOptions } from '../../../src/compiler/options.js'
import type { Embedding } from '../../../src/compiler/projection/embedding.js'
import type { SourceFile } from '../../../src/compiler/source-file.js'
import { skipTrivia } from '../../../src/compiler/syntax/ast.js'
import { dialectOf } from '../../../src/compiler/syntax/dialect.js'
import { frameworkOf } from './discovery.js'
import { coverageOf, type Coverage } from './coverage.js'

/** The virtual code that a framework's tooling has generated from a component. */
export interface Generated {
  /** The component's path. */
  id: string
  /** The component's text. */
  source: string
  /** The ending that the script would have as a file, such as `.tsx`. */
  extension: string
  /** Whether the framework is too old for its templates to be compiled. */
  isOld?: boolean
  /** These give `undefined` for an offset that has no counterpart. */
  toSource(offset: number): number | undefined
  toGenerated(offset: number): number | undefined
}

/**
 * The embedding of a component's virtual code. Tooling hoists imports above a directive, and writes
 * the template into the script's scope. So each operator is mapped back to the component, whose
 * directives tell whether it dispatches.
 */
export function embed(generated: Generated, options: ResolvedOptions): Embedding {
  const { id, source, extension, toSource } = generated
  const dialect = dialectOfBlock(dialectOf(id + extension).language)
  let known: Coverage | undefined
  // An unknown extension is taken for Vue's, whose options can give components other extensions.
  const framework = frameworkOf(id) ?? 'vue'
  const templates = options.templates && !generated.isOld
  const coverage = () => (known ??= coverageOf(source, framework, { templates }))

  const directivesOf = ({ code, scopes, directives }: SourceFile): Directives => {
    // `marked` stays false: graphs are analysed in the component itself, so that their messages
    // name its lines.
    const found: Directives = { marked: false, regions: new Map(), statements: [], errors: [] }
    if (!mayHoldDirective(source)) return found
    const { isMarked, errors, inScript, inTemplate } = coverage()
    const overloads = (node: Node, offset: number) =>
      inScript(offset) ?? (inTemplate(offset) && regionAt(node, directives) !== false)
    found.errors = errors.flatMap((error) => moved(error, generated) ?? [])
    for (const node of isMarked ? scopes.nodes : []) {
      if (isDirective(node)) found.statements.push(node)
      // A pitfall may lie in an assignment, or in an equality operator that stays native.
      if (!operatorOf(node, 'both') && node.type !== 'AssignmentExpression') continue
      const offset = toSource(operatorSpan(code, node).start)
      found.regions.set(node, offset !== undefined && overloads(node, offset))
    }
    return found
  }

  const isStranded = (token: Span) => {
    const offset = toSource(token.start)
    const { inScript, inTemplate } = coverage()
    return offset !== undefined && inScript(offset) === undefined && !inTemplate(offset)
  }
  const mend = (text: string) => endDirectives(text, generated)
  return { dialect, origin: generated, directivesOf, isStranded, mend }
}

const DIRECTIVE = /(['"])use [a-z ]+\1\s/g

/**
 * In code without semicolons, hoisted imports take along the one that guards the next statement:
 *
 *     'use operator overloading'        import a from 'a'
 *     import a from 'a'                 ;
 *     ;[x, y] = a                       'use operator overloading'[x, y] = a
 */
function endDirectives(text: string, { source, toSource }: Generated): string {
  return text.replace(DIRECTIVE, (found: string, _quote, start: number) => {
    const inside = mayHoldDirective(found) ? toSource(start + 1) : undefined
    if (inside === undefined) return found
    const next = skipTrivia(source, inside - 1 + found.length)
    return source.startsWith('import ', next) ? `${found.slice(0, -1)};` : found
  })
}

function isDirective(node: Node): node is Directives['statements'][number] {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'Literal') return false
  return mayHoldDirective(node.expression.raw ?? '')
}

function moved(error: Diagnostic, { toGenerated }: Generated): Diagnostic | undefined {
  // Map one character in: the start offset is also the end of the preceding text, which may have
  // moved elsewhere.
  const inside = toGenerated(error.start + 1)
  if (inside === undefined) return undefined
  return { ...error, start: inside - 1, end: inside - 1 + error.end - error.start }
}
