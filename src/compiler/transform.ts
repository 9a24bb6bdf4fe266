import type { Diagnostic } from './diagnostics/diagnostic.js'
import { FormulaError, toReports, type Report } from './diagnostics/report.js'
import { importsCompiled, looksMarked, mayHoldDirective, removeStatements } from './directives.js'
import { compileGraphs } from './graphs/compile.js'
import { findSharedAssignments } from './graphs/shared-assignments.js'
import { lowerOperators } from './operators/lower.js'
import type { TypedFile } from './operators/typed/resolution.js'
import { resolveOptions, type Options, type ResolvedOptions } from './options.js'
import { presetImportedBy } from './presets/imports.js'
import { Rewrite } from './rewrite.js'
import { readSource } from './source-file.js'
import { composeMappings, type SourceMap } from './source-map.js'
import { isModuleSyntax } from './syntax/ast.js'
import { dialectOf, type Dialect } from './syntax/parse.js'

export interface TransformResult {
  code: string
  map: SourceMap
  warnings: Report[]
}

/**
 * Compiles one file. Returns `null` if it is not marked, and throws a `FormulaError` if it has an
 * error. The extension of `id` selects the language.
 *
 * @example
 * import { transform } from 'unplugin-formula/api'
 *
 * const source = 'export const sum = 1 + 2'
 * const result = transform(source, 'sum.ts', { strict: 'always' })
 * console.log(result?.code ?? source) // export const sum = 1 + 2
 */
export function transform(code: string, id: string, options?: Options): TransformResult | null {
  return compile(code, id, dialectOf(id), resolveOptions(options))
}

/**
 * The whole pipeline. With `typed`, operators are written as types have resolved them, and its
 * offsets must be those of `code`.
 */
export function compile(
  code: string,
  id: string,
  dialect: Dialect,
  options: ResolvedOptions,
  typed?: TypedFile,
): TransformResult | null {
  const dropped = new Set(typed?.droppedImports)
  if (!mayHoldDirective(code) && dropped.size === 0) return null
  const stopOnError = (diagnostics: readonly Diagnostic[]) => {
    const error = diagnostics.find(({ severity }) => severity === 'error')
    if (error) throw new FormulaError(error, { code, id })
  }

  let file = readSource(code, dialect)
  if (file.syntaxErrors.length > 0 && !looksMarked(code, dialect)) return null
  stopOnError(file.syntaxErrors)
  stopOnError(file.directives.errors)
  if (file.directives.statements.length + dropped.size === 0) return null

  const protections = findSharedAssignments(file)
  // Graphs come first, and their output is read again, so inlined nodes get their operators too.
  const steps: string[] = []
  let sourceOffsetOf = (offset: number): number | undefined => offset
  const graphs = file.directives.marked ? compileGraphs(file, options) : { diagnostics: [] }
  stopOnError(graphs.diagnostics)
  if (graphs.rewrite) {
    const step = graphs.rewrite.finish()
    steps.push(step.mappings)
    sourceOffsetOf = step.sourceOffsetOf
    file = readSource(step.code, dialect)
    const [fault] = file.syntaxErrors
    if (fault) throw new Error(`unplugin-formula wrote a bad graph for ${id}. ${fault.message}`)
  }

  const rewrite = new Rewrite(file.code)
  const isMarked = file.directives.statements.length > 0
  const imports = file.program.body.filter(
    (node) => dropped.has(presetImportedBy(node)!) || (isMarked && importsCompiled(node)),
  )
  removeStatements([...file.directives.statements, ...imports], rewrite)
  // A file with no other import or export must stay a module.
  const moduleSyntax = file.program.body.filter(isModuleSyntax)
  const isLeftBare = moduleSyntax.length > 0 && moduleSyntax.every((node) => imports.includes(node))
  if (isLeftBare && !dialect.component) {
    rewrite.close(file.code.length, '\nexport {};')
  }
  const resolutions = (offset: number) => typed!.operators[sourceOffsetOf(offset) ?? -1]
  const isGenerated = graphs.rewrite && ((offset: number) => sourceOffsetOf(offset) === undefined)
  const getProtection = (offset: number) => protections.get(sourceOffsetOf(offset) ?? -1)
  lowerOperators(
    file,
    options,
    rewrite,
    typed && { ...typed, resolutions },
    isGenerated,
    getProtection,
  )
  const output = rewrite.finish()
  const mappings = composeMappings([...steps, output.mappings])
  return {
    code: output.code,
    map: { version: 3, sources: [id], sourcesContent: [code], names: [], mappings },
    warnings: toReports(graphs.diagnostics, code, id),
  }
}
