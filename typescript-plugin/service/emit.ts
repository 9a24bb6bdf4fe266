// JavaScript comes from the compiler's output, and declarations from the projection.
import { basename } from 'node:path'
import { purposeOf } from '../../src/compiler/purpose.js'
import { COMPILED } from '../../src/compiler/directives.js'
import { PRESET_PATH } from '../../src/compiler/presets/imports.js'
import { fromCatalogue } from '../../src/compiler/projection/findings.js'
import {
  finishOutput,
  loweredOrigin,
  projectedOrigin,
} from '../../src/compiler/projection/outputs.js'
import { dialectOf } from '../../src/compiler/syntax/parse.js'
import { compile } from '../../src/compiler/transform.js'
import type { Output, Report } from '../engines/program.js'
import type { Texts } from './texts.js'
import type { ResolvedProgram } from '../resolver/program.js'

interface Script {
  text: string
  mappings: string
}

const loweredFiles = new WeakMap<object, Script | undefined>()

/**
 * The error for which a file gets no JavaScript. Emitted as it stands, it would run with native
 * operators.
 */
export function refusalOf(texts: Texts, file: string): Report<never> | undefined {
  const { diagnostics = [], syntaxErrors = [] } = texts.get(file) ?? {}
  const first = [...diagnostics, ...syntaxErrors].find(({ severity }) => severity === 'error')
  return first && { ...fromCatalogue(first), file }
}

/**
 * The compiler's output for a file, or `undefined` if it needs none. The same projection always
 * gives the same object.
 */
export function lowered(
  texts: Texts,
  file: string,
  resolved?: ResolvedProgram,
): Script | undefined {
  const typed = resolved?.[file]
  const projection = texts.get(file)
  const input = typed ?? (projection?.hasDirective ? projection : undefined)
  if (!input || refusalOf(texts, file)) return undefined
  if (!loweredFiles.has(input)) {
    const { options } = texts.settingsOf(file)
    const source = texts.sourceOf(file)
    const purpose = purposeOf(process.env)
    const result = compile(source, file, dialectOf(file), { ...options, purpose }, typed)
    loweredFiles.set(
      input,
      result ? { text: result.code, mappings: result.map.mappings } : undefined,
    )
  }
  return loweredFiles.get(input)
}

/** The text to write for what TypeScript emitted. */
export function finished(
  texts: Texts,
  part: 'scripts' | 'declarations',
  output: Output,
  resolved?: ResolvedProgram,
): string {
  const originOf = (source: string) => {
    const file = sourceNamed(source, output.sources) ?? ''
    const projection = texts.get(file)
    if (part === 'declarations') return projection && projectedOrigin(projection)
    const script = lowered(texts, file, resolved)
    return script && loweredOrigin(texts.sourceOf(file), script.mappings)
  }
  const mark = output.text.startsWith('\uFEFF') ? '\uFEFF' : ''
  const dropped = output.sources.flatMap((file) => resolved?.[file]?.droppedImports ?? [])
  const text = output.text.slice(mark.length)
  const kept = part === 'declarations' ? withoutImports(text, dropped) : text
  return mark + finishOutput(output.name, kept, originOf)
}

/**
 * Removes from declarations the imports that the JavaScript has lost, or a library's users would
 * still load them.
 */
function withoutImports(declarations: string, presets: readonly string[]): string {
  const dropped = [COMPILED, ...presets.map((name) => PRESET_PATH + name)]
  return declarations.replace(/^import ['"](.*?)['"];/gm, (line, path) =>
    dropped.includes(path) ? 'export {};' : line,
  )
}

/**
 * The file that a map's source names. Sources are relative to a root that the options choose, so
 * they are matched by their ends.
 */
function sourceNamed(source: string, files: readonly string[]): string | undefined {
  if (files.length === 1) return files[0]
  const tail = `/${source.replace(/^(?:\.\.?\/)+/, '')}`
  const namesakes = files.filter((file) => basename(file) === basename(source))
  return namesakes.length === 1 ? namesakes[0] : namesakes.find((file) => `/${file}`.endsWith(tail))
}
