import { parseSync, rawTransferSupported } from 'oxc-parser'
import type { OxcError, ParseResult, ParserOptions, Program } from 'oxc-parser'
import { diagnostic, NOWHERE, type Diagnostic } from '../diagnostics/diagnostic.js'
import type { Dialect } from './dialect.js'
import { checkDepth } from './limits.js'

export { dialectOf, type Dialect } from './dialect.js'

export interface Parsed {
  /** Empty or partial when there are errors. */
  program: Program
  errors: Diagnostic[]
}

export function parse(code: string, dialect: Dialect): Parsed {
  const { language, sourceType } = dialect
  const refusal = checkDepth(code, dialect)
  if (refusal) return { program: parseAs('', {}).program, errors: [refusal] }
  const first = parseAs(code, { lang: language, sourceType: sourceType ?? 'unambiguous' })
  if (first.errors.length === 0 || sourceType) return first
  // Retry in each format: a top-level `return` or `await` may be the only sign of which it is.
  for (const other of ['commonjs', 'module'] as const) {
    const retry = parseAs(code, { lang: language, sourceType: other })
    if (retry.errors.length === 0) return retry
  }
  return first
}

function parseAs(code: string, options: ParserOptions): Parsed {
  const { program, errors } = parseQuickly(code, options)
  return {
    program,
    errors: errors.filter(({ severity }) => severity === 'Error').map(toDiagnostic),
  }
}

/**
 * Tries oxc's raw transfer, which is several times faster, but reserves much address space and
 * recurses.
 */
function parseQuickly(code: string, options: ParserOptions): ParseResult {
  if (rawTransferSupported()) {
    try {
      return parseSync('', code, { ...options, rawTransfer: true })
    } catch {
      // Fall back on the ordinary transfer, which does neither.
    }
  }
  return parseSync('', code, options)
}

function toDiagnostic({ message, labels, helpMessage }: OxcError): Diagnostic {
  return diagnostic('syntax-error', labels[0] ?? NOWHERE, {
    cause: message.replace(/\.$/, ''),
    help: helpMessage?.replace(/\.?$/, '.') ?? 'Correct the code at this place.',
  })
}
