import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'

/**
 * Returns a file's text, or `undefined` if there is no such file. An editor's may return unsaved
 * text.
 */
export type ReadText = (path: string) => string | undefined

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE'

/** Reads UTF-8 or UTF-16. Throws a `FormulaError` if the file is there and cannot be read as text. */
export const readText: ReadText = (file) => {
  let bytes
  try {
    bytes = readFileSync(file)
  } catch (error) {
    const { code = '', message: cause } = error as NodeJS.ErrnoException
    if (/^E(?:NOENT|NOTDIR|ISDIR)$/.test(code)) return undefined
    throw new FormulaError(diagnostic('file-unreadable', NOWHERE, { file, cause }))
  }
  // Invalid UTF-8 is tolerated here, as TypeScript tolerates a comment in a legacy code page.
  return encodingOf(bytes) === 'UTF-8' ? new TextDecoder().decode(bytes) : decode(bytes, file)
}

/**
 * Decodes UTF-8 or UTF-16, and drops the byte-order mark. Anything else throws, since a wrong guess
 * could change the program.
 */
export function decode(bytes: Buffer, file: string): string {
  const refuse = (cause: string) =>
    new FormulaError(diagnostic('file-encoding', NOWHERE, { file, cause }))
  const encoding = encodingOf(bytes)
  if (encoding === 'UTF-32') throw refuse('it is UTF-32 or binary data')
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    if (encoding !== 'UTF-8') throw refuse(`it starts as ${encoding}, and then is not`)
    if (bytes.includes(0)) throw refuse('it is binary data')
    const lines = bytes.toString('latin1').split(/\r\n?|\n/)
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1
    throw refuse(`line ${line} is not UTF-8, and may be in a code page such as Windows-1252`)
  }
}

/**
 * Detects the encoding by the byte-order mark, or else by the zero bytes around the first
 * character, which in a program is ASCII.
 */
export function encodingOf(bytes: Buffer): Encoding | 'UTF-32' {
  const start = bytes.toString('hex', 0, 4)
  if (/^(?:0000|fffe0000|..000000)/.test(start)) return 'UTF-32'
  if (/^(?:fffe|..00)/.test(start)) return 'UTF-16LE'
  return /^(?:feff|00)/.test(start) ? 'UTF-16BE' : 'UTF-8'
}
