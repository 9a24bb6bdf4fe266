import type { Span } from '../compiler/diagnostics/diagnostic.js'
import { GRAPH, OVERLOADING } from '../compiler/directives.js'
import type { Operator } from '../compiler/operators/table.js'
import { OperandType } from '../compiler/projection/operand-types.js'
import type { Site } from '../compiler/projection/sites.js'
import type { EsNode, Message } from './api.js'
import { inSource, type LintedFile } from './linted-file.js'
import { changesInPlace, dispatches, isOverloaded } from './overloads.js'

interface Assumption {
  /** The kinds of operator for which the rule is right only when they are native. */
  kinds: Operator['kind'][]
  /** Where the rule reports. */
  at: ('whole' | 'operand' | 'token')[]
  /**
   * The test that makes the rule's finding false. By default, it is that some overload takes the
   * operands.
   */
  falseIf?: typeof isOverloaded
}

const SUMS: Assumption['kinds'] = ['arithmetic', 'compound']

/**
 * Rules that judge an operator by its token, so that correct types do not help them. A key is a
 * rule's name without its plugin, optionally followed by a message id.
 */
const ASSUME_NATIVE: Record<string, Assumption> = {
  'restrict-plus-operands': { kinds: SUMS, at: ['whole'] },
  'restrict-plus-operands invalid': { kinds: SUMS, at: ['operand'] },
  'restrict-comparison-operands': { kinds: ['ordering'], at: ['operand'] },
  'no-base-to-string': { kinds: SUMS, at: ['operand'] },
  'no-unsafe-unary-minus': { kinds: ['unary'], at: ['whole'] },
  'no-unnecessary-condition': { kinds: ['not'], at: ['whole', 'operand'] },
  'strict-boolean-expressions': { kinds: ['not'], at: ['operand'] },
  'no-implicit-coercion': { kinds: [...SUMS, 'unary', 'not'], at: ['whole'] },
  'no-extra-boolean-cast': { kinds: ['not'], at: ['whole'] },
  'no-bitwise': { kinds: [...SUMS, 'unary'], at: ['whole'] },
  'prefer-template': { kinds: SUMS, at: ['whole'] },
  'no-constant-binary-expression': { kinds: ['equality'], at: ['operand'] },
  'no-useless-assignment': { kinds: ['compound'], at: ['operand'], falseIf: changesInPlace },
  'no-unused-vars': { kinds: ['compound'], at: ['operand'], falseIf: changesInPlace },
  'no-const-assign': { kinds: ['compound'], at: ['operand'], falseIf: changesInPlace },
  'no-import-assign': { kinds: ['compound'], at: ['whole'], falseIf: changesInPlace },
  eqeqeq: { kinds: ['equality'], at: ['token'] },
}

/**
 * Rules of ESLint's recommended preset. Without types, their findings on an operator are dropped,
 * since it may be overloaded.
 */
const ACCUSES =
  /^no-(?:constant-binary-expression|useless-assignment|unused-vars|(?:const|import)-assign)$/

/** Whether a finding holds only for code without overloads or directives. */
export function isFalse(message: Message, file: LintedFile): boolean {
  const rule = message.ruleId?.replace(/.*\//, '') ?? ''
  const assumption = ASSUME_NATIVE[`${rule} ${message.messageId}`] ?? ASSUME_NATIVE[rule]
  if (rule === 'no-unused-expressions') {
    const { start } = spanOf(message, file)
    return directivesOf(file).some(({ range }) => range[0] === start)
  }
  if (!assumption?.kinds) return false

  const span = inSource(spanOf(message, file), file)
  if (!span) return false
  return file.projection.sites.some(
    (site) =>
      dispatches(site) &&
      assumption.kinds.includes(site.operator.kind) &&
      assumption.at.some((place) => isAt(span, place, site, file)) &&
      (file.typing
        ? (assumption.falseIf ?? isOverloaded)(site, file)
        : ACCUSES.test(rule) && (site.operator.kind !== 'compound' || site.inPlace)),
  )
}

/**
 * The file's top-level directives. ESLint takes one that follows an import for an unused
 * expression.
 */
export function directivesOf({ sourceCode }: LintedFile): EsNode[] {
  const texts: unknown[] = [OVERLOADING, GRAPH]
  const statements = sourceCode.ast.body.flatMap((node) =>
    node.type === 'SvelteScriptElement' ? node.body! : node,
  )
  return statements.filter(({ expression }) => texts.includes(expression?.value))
}

function isAt(span: Span, place: Assumption['at'][number], site: Site, file: LintedFile): boolean {
  if (place !== 'operand') return isWrapped(span, place === 'token' ? site.token : site, file)
  const operand = site.operands.find((one) => isWrapped(span, one, file))
  if (!operand) return false
  // An operand of type `any` is as unsafe for a method as for a native operator.
  return !file.typing || OperandType.of(operand, file.typing)?.special !== 'any'
}

/** Whether `outer` is `inner`, maybe in parentheses, which ESTree leaves out. */
function isWrapped(
  inner: Span,
  outer: Span,
  { projection: { source: text } }: LintedFile,
): boolean {
  if (inner.start < outer.start || inner.end > outer.end) return false
  const around = text.slice(outer.start, inner.start) + text.slice(inner.end, outer.end)
  return around.replace(/[()\s]|\/\/.*|\/\*[^]*?\*\//g, '') === ''
}

function spanOf(message: Message, { sourceCode }: LintedFile): Span {
  const { line, column, endLine = line, endColumn = column } = message
  return {
    start: sourceCode.getIndexFromLoc({ line, column: column - 1 }),
    end: sourceCode.getIndexFromLoc({ line: endLine, column: endColumn - 1 }),
  }
}
