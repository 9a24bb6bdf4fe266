import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { diagnostic, NOWHERE } from '../../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../../compiler/diagnostics/report.js'
import { manifestIn } from '../../project/imports.js'
import { isFile, shown, upwards } from '../../project/paths.js'
import { encodingOf, readText } from '../../project/text.js'

export type Format = 'module' | 'commonjs'

/** TypeScript and JSX files. */
export const NEEDS_STRIPPING = /\.(?:[cm]?ts|[jt]sx)$/

/** The folder of our own modules, which is outside node_modules when the package is linked. */
const OWN_FILES = fileURLToPath(new URL('.', import.meta.url))

export const isInstalled = (path: string) =>
  /[/\\]node_modules[/\\]/.test(path) || path.startsWith(OWN_FILES)

/** Decodes as TypeScript does. A file that is gone gets Node's own error. */
export const readScript = (path: string) => readText(path) ?? readFileSync(path, 'utf8')

/** Whether a text looks like UTF-16 that was decoded as UTF-8. */
export const looksWide = (code: string) => /^(?:\uFFFD\uFFFD|[^]?\0)/.test(code)

/**
 * Throws a clear error for a JavaScript file in UTF-16, where Node would print garbled characters.
 */
export function refuseWide(path: string): void {
  const encoding = isFile(path) ? encodingOf(readFileSync(path)) : 'UTF-8'
  if (encoding === 'UTF-8') return
  const values = { file: shown(path), cause: `it is ${encoding}, which Node cannot run` }
  throw new FormulaError(diagnostic('file-encoding', NOWHERE, values))
}

export function packageType(path: string): unknown {
  for (const folder of upwards(dirname(path))) {
    const manifest = manifestIn(folder)
    if (manifest) return manifest.type
  }
  return undefined
}
