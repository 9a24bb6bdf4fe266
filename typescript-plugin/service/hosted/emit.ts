import type ts from 'typescript'
import { SCRIPT } from '../../../src/compiler/syntax/dialect.js'
import { createProjectedProgram } from '../../engines/classic/projected-program.js'
import { EMIT_ONLY, type Emit } from '../../engines/classic/typescript.js'
import { finished, lowered, refusalOf } from '../emit.js'
import type { ResolvedProgram } from '../../resolver/program.js'
import type { Diagnostics } from './diagnostics.js'

type WriteData = ts.WriteFileCallbackData & {
  sourceMapUrlPos?: number
  diagnostics?: ts.Diagnostic[]
}

/**
 * Replaces a program's `emit`. Declarations come from the projected program, and JavaScript from
 * one over the compiled text.
 */
export function createEmit(
  diagnostics: Diagnostics,
  host: ts.CompilerHost,
  checked: () => ts.Program,
  resolved: ResolvedProgram | undefined,
): Emit {
  const { typescript, projections } = diagnostics
  const { program } = projections
  const options = program.getCompilerOptions()
  // A component's virtual code gets declarations, but no JavaScript.
  const scriptOf = (file: string) =>
    SCRIPT.test(file) ? lowered(projections, file, resolved) : undefined
  let scripts: ts.Program | undefined

  return (file, writeFile = host.writeFile, token, only, transformers, force) => {
    const { handleNoEmitOptions } = typescript as unknown as {
      handleNoEmitOptions(...all: unknown[]): ts.EmitResult | undefined
    }
    const withheld = !force && handleNoEmitOptions(program, file, writeFile, token)
    if (withheld) return withheld

    const results: ts.EmitResult[] = []
    const run = (projected: ts.Program, part: keyof typeof EMIT_ONLY, asked: number) => {
      const write: ts.WriteFileCallback = (
        name,
        text,
        bom,
        onError,
        emitted = [],
        data?: WriteData,
      ) => {
        const files = emitted.flatMap(({ fileName }) => program.getSourceFile(fileName) ?? [])
        const sources = files.map(({ fileName }) => fileName)
        const refusals =
          part === 'scripts' ? sources.flatMap((one) => refusalOf(projections, one) ?? []) : []
        if (refusals.length > 0) {
          const unexplained = diagnostics
            .from(refusals)
            .filter((one) => program.getSyntacticDiagnostics(one.file).length === 0)
          return void results.push({ emitSkipped: true, diagnostics: unexplained })
        }
        const output = finished(projections, part, { name, text, sources }, resolved)
        if (data?.sourceMapUrlPos) data.sourceMapUrlPos = output.lastIndexOf('//# sourceMappingURL')
        if (data?.diagnostics) data.diagnostics = diagnostics.relocate(data.diagnostics)
        writeFile(name, output, bom, onError, files, data)
      }
      const target = file && projected.getSourceFile(file.fileName)
      const result = (projected.emit as Emit)(
        target,
        write,
        token,
        asked,
        transformers,
        force,
        true,
      )
      results.push({ ...result, diagnostics: diagnostics.relocate(result.diagnostics) })
    }

    if (!only && !options.emitDeclarationOnly) {
      const changes = { noCheck: true, noEmitOnError: false }
      scripts ??= createProjectedProgram(typescript, program, host, changes, scriptOf)
      run(scripts, 'scripts', EMIT_ONLY.scripts)
    }
    if (only !== EMIT_ONLY.scripts && (force || options.declaration || options.composite)) {
      run(checked(), 'declarations', Number(only) || EMIT_ONLY.declarations)
    }
    return {
      emitSkipped: results.some(({ emitSkipped }) => emitSkipped),
      diagnostics: results.flatMap((result) => result.diagnostics),
      emittedFiles: options.listEmittedFiles
        ? results.flatMap(({ emittedFiles = [] }) => emittedFiles)
        : undefined,
    }
  }
}
