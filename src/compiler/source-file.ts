import type { Program } from 'oxc-parser'
import type { Diagnostic } from './diagnostics/diagnostic.js'
import { findDirectives, type Directives } from './directives.js'
import { parse, type Dialect } from './syntax/parse.js'
import { Scopes } from './syntax/scopes.js'

/** A parsed file, as every pass takes it. Each node has its `parent`. */
export interface SourceFile {
  code: string
  dialect: Dialect
  program: Program
  scopes: Scopes
  directives: Directives
  /** If there are any, `program` is empty or partial. */
  syntaxErrors: Diagnostic[]
}

export function readSource(code: string, dialect: Dialect): SourceFile {
  const { program, errors: syntaxErrors } = parse(code, dialect)
  const scopes = new Scopes(program)
  const directives = findDirectives(code, scopes.nodes)
  return { code, dialect, program, scopes, directives, syntaxErrors }
}

/** A prefix for generated names that none of the file's own names starts with. */
export function unusedPrefix(code: string, stem: string): string {
  const text = !code.includes('\\u')
    ? code
    : code.replace(/\\u\{?0*([2-7][\da-f])\}?/gi, (_, hex) =>
        String.fromCharCode(parseInt(hex, 16)),
      )
  let prefix = stem
  for (let attempt = 1; text.includes(prefix); attempt++) prefix = `${stem}${attempt}_`
  return prefix
}
