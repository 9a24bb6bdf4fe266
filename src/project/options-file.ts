import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { diagnostic, NOWHERE, type Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { resolveOptions, type Options } from '../compiler/options.js'
import { absolute, anchored, shown, upwards } from './paths.js'
import type { ReadText } from './text.js'

export const OPTIONS_FILE = 'formula.config.json'

export interface OptionsFile {
  path: string
  /** Validated, and with absolute globs. */
  options: Options
}

/**
 * The nearest formula.config.json at or above a folder. Throws a `FormulaError` that points at a
 * mistake in it.
 */
export function findOptionsFile(start: string, read: ReadText): OptionsFile | undefined {
  for (const folder of upwards(start)) {
    const path = absolute(folder, OPTIONS_FILE)
    const text = read(path)?.replace(/^\uFEFF/, '')
    if (text !== undefined) return { path, options: anchored(parse(text, path), dirname(path)) }
  }
  return undefined
}

function parse(code: string, path: string): Options {
  const jsonc: typeof import('jsonc-parser') = createRequire(import.meta.url)('jsonc-parser')
  const refuse = (found: Diagnostic, start: number) =>
    new FormulaError({ ...found, start, end: start }, { code, id: shown(path) })

  const errors: import('jsonc-parser').ParseError[] = []
  const tree = jsonc.parseTree(code, errors, { allowTrailingComma: true, allowEmptyContent: true })
  if (errors[0]) {
    const words = jsonc.printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&')
    const cause = words.toLowerCase()
    throw refuse(diagnostic('options-file-syntax', NOWHERE, { cause }), errors[0].offset)
  }
  if (!tree) return {}
  if (tree.type !== 'object') {
    const cause = 'an object expected'
    throw refuse(diagnostic('options-file-syntax', NOWHERE, { cause }), tree.offset)
  }

  const options: Options = {}
  for (const { children, offset } of tree.children!) {
    const [name, value] = children!.map(jsonc.getNodeValue)
    if (name === '$schema') continue
    if (JSON.stringify(value).includes('\uFFFD')) {
      const values = { file: 'this option', cause: 'it is not UTF-8, and may be in a code page' }
      throw refuse(diagnostic('file-encoding', NOWHERE, values), offset)
    }
    try {
      resolveOptions({ [name]: value })
    } catch (error) {
      const { code, reason: message, remedy } = error as FormulaError
      throw refuse({ ...NOWHERE, code, message, remedy, number: 0, severity: 'error' }, offset)
    }
    Object.assign(options, { [name]: value })
  }
  return options
}
