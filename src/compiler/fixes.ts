// Edits to the user's text that editors and ESLint offer. Each follows the file's own style.
import type { Span } from './diagnostics/diagnostic.js'
import { nearestDirective, OVERLOADING } from './directives.js'
import type { SourceFile } from './source-file.js'
import { stringValue } from './syntax/ast.js'
import { marginAt } from './syntax/lines.js'

export interface Edit extends Span {
  text: string
}

export interface Fix {
  title: string
  /** They do not overlap. */
  edits: Edit[]
}

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text })

export const wrapping = ({ start, end }: Span, before: string, after: string): Edit[] => [
  insertion(start, before),
  insertion(end, after),
]

export function applyEdits(source: string, edits: readonly Edit[]): string {
  let [result, copied] = ['', 0]
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(copied, start) + text
    copied = end
  }
  return result + source.slice(copied)
}

export const lineEndOf = (source: string) => (source.includes('\r\n') ? '\r\n' : '\n')
export const semicolonOf = (source: string) => (/;\r?$/m.test(source) ? ';' : '')

/**
 * The lines that must stay at the top of a file: a hashbang, triple-slash references and pragmas.
 */
const HEAD = /^\uFEFF?(?:#!.*\r?\n)?(?:(?:\/\/\/ *<|\/\/ *@ts-(?:no)?check|\/\*\* *@jsx).*\r?\n)*/
const LONE_STRING = /(?<=^\uFEFF?[ \t]*)(['"`])(.{10,40})\1(?=;?[ \t]*(?:\/\/.*)?$)/gm

/** Corrects the first misspelt directive, or else the one that starts at `at`. */
export function respellDirective(source: string, at?: number): Fix | undefined {
  for (const { 0: found, 1: quote, 2: words, index: start } of source.matchAll(LONE_STRING)) {
    const meant = nearestDirective(words!)
    const isWanted = at === undefined ? meant === OVERLOADING : meant && at === start
    if (!isWanted || (words === meant && quote !== '`')) continue
    const text = quote === '"' ? `"${meant}"` : `'${meant}'`
    const edits = [{ start, end: start + found.length, text }]
    return { title: `Change ${found} to ${text}`, edits }
  }
  return undefined
}

/** Marks a file. It corrects a misspelt directive, and does not add a second. */
export function addDirective(source: string): Fix {
  const quote = /^import\b[^'"]*(['"])/m.exec(source)?.[1] ?? "'"
  const written = quote + OVERLOADING + quote
  const line = written + semicolonOf(source) + lineEndOf(source)
  const edits = [insertion(HEAD.exec(source)![0].length, line)]
  return respellDirective(source) ?? { title: `Add ${written}`, edits }
}

/** Adds `import 'specifier'` after the other imports, since a preset may need a polyfill first. */
export function addImport(
  { code, program: { body } }: SourceFile,
  specifier: string,
  names?: string,
): Fix {
  const lastImport = body.findLast((one) => one.type === 'ImportDeclaration')
  const prologue = body.findIndex(
    (one) => one.type !== 'ExpressionStatement' || stringValue(one.expression) === undefined,
  )
  const previous = lastImport ?? body[(prologue < 0 ? body.length : prologue) - 1]
  const quote = lastImport?.source.raw?.[0] ?? "'"
  const statement = `import ${names ? `${names} from ` : ''}${quote}${specifier}${quote}`
  const line = statement + semicolonOf(code)
  const title = `Add ${statement}`
  if (!previous)
    return { title, edits: [insertion(HEAD.exec(code)![0].length, line + lineEndOf(code))] }
  // Insert after a trailing comment, so that it stays on its line. If other code follows on the
  // line, the import needs a semicolon.
  const [comment] = /^[ \t]*(?:\/\/.*)?(?=\r?\n|$)/.exec(code.slice(previous.end)) ?? []
  const margin = marginAt(code, previous.start)
  const text = lineEndOf(code) + margin + (comment === undefined ? `${statement};` : line)
  return { title, edits: [insertion(previous.end + (comment?.length ?? 0), text)] }
}
