import MagicString from 'magic-string'
import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import type { Report } from '../diagnostics/report.js'
import type { ResolvedOptions } from '../options.js'
import { composeMappings, type SourceMap } from '../source-map.js'
import { parse, type Dialect } from '../syntax/parse.js'
import { compile } from '../transform.js'
import { blank } from './blocks.js'
import type { Calls } from './calls.js'

export interface Component {
  code: string
  id: string
  options: ResolvedOptions
}

export interface CompiledScript {
  /** The compiler's whole output, in which the block starts where it does in the component. */
  output: MagicString
  /** The source map from `output` to the component. */
  map: SourceMap
  /** What replaces the block's text, followed by `trailers`. */
  body: Span
  /** The block's own statements. */
  statements: Node[]
  /** Generated statements that must stay in the block. */
  trailers: Span[]
  /** The generated keys and functions, which use nothing of the block and can stand elsewhere. */
  helpers: Span[]
  warnings: Report[]
}

export const dialectOfBlock = (language: Dialect['language']): Dialect => ({
  language,
  sourceType: 'module',
  component: true,
})

/** A block's text with all ahead of it blanked, so that its offsets are those of the whole file. */
export function inPlace(code: string, { start, end }: Span): string {
  return blank(code.slice(0, start)) + code.slice(start, end)
}

/**
 * Compiles a script block. `input` is its `inPlace` text, with any edits that must come first.
 * Generated names avoid those in `otherCode`, which will share the block's scope.
 */
export function compileScript(
  { id, options }: Component,
  block: Span,
  input: MagicString,
  dialect: Dialect,
  otherCode: string,
): CompiledScript | null {
  const comment = takenNames(otherCode)
  const result = compile(input.toString() + comment, id, dialect, options)
  if (!result) return null

  const end = result.code.lastIndexOf(comment)
  const { body: statements } = parse(result.code, dialect).program
  const generated = statements.filter(({ start }) => start > end)
  const earlier = input.hasChanged() ? [input.generateMap({ hires: 'boundary' }).mappings] : []
  return {
    output: new MagicString(result.code).replaceAll(SCRIPT_END, '<\\/'),
    map: { ...result.map, mappings: composeMappings([...earlier, result.map.mappings]) },
    body: { start: block.start, end },
    statements: statements.filter(({ start }) => start < end),
    trailers: generated.filter((statement) => !isHelper(statement)),
    helpers: generated.filter(isHelper),
    warnings: result.warnings,
  }
}

/**
 * The functions of `calls`, and their helpers. `declared` are the names
 * that the scripts declare, which may hide the globals that helpers use.
 */
export function compileCalls(
  { id, options }: Component,
  calls: Calls,
  declared: readonly string[],
  otherCode: string,
): string {
  const dialect = dialectOfBlock('jsx')
  const comment = takenNames(otherCode)
  // All is exported, or the compiler would see no caller and infer that the operands are primitive.
  const variables = [...declared, calls.prefix].join(', ')
  const input = `${calls.source()}\nexport var ${variables}; export { ${calls.names} };${comment}`
  const { code } = compile(input, id, dialect, { ...options, optimize: 'size' })!
  return parse(code, dialect)
    .program.body.filter(({ type }) => type !== 'ExportNamedDeclaration')
    .map(({ start, end }) => code.slice(start, end))
    .join(' ')
    .replace(SCRIPT_END, '<\\/')
}

/** A `</script>` in a generated string would end the block, so it is escaped. */
const SCRIPT_END = /<\/(?=script\s*>)/gi

/**
 * A comment that lists the names in `text`. The compiler avoids every name that it sees, even in a
 * comment.
 */
function takenNames(text: string): string {
  const taken = new Set(text.match(/(?<![\w$])[_$][\w$]*/g))
  return `\n/* taken: ${[...taken].join(' ')} */`
}

/**
 * Whether a generated statement can move to the shared block. Temporaries cannot: instances that
 * await at the same time would overwrite each other's.
 */
function isHelper(statement: Node): boolean {
  const isShared = (id: Node | null) =>
    id?.type === 'Identifier' && /^_op(?!.*_t\d+$)/.test(id.name)
  if (statement.type === 'FunctionDeclaration') return isShared(statement.id)
  return (
    statement.type === 'VariableDeclaration' &&
    statement.declarations.every(({ id, init }) => !init && isShared(id))
  )
}
