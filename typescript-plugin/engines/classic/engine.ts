import type ts from 'typescript'
import type { Engine } from '../engine.js'
import type { Installation } from '../installation.js'
import { rootsFor } from '../prelude.js'
import type { Emitter, Output, Program, Stage } from '../program.js'
import { createHost, loadClassic, parseConfig } from './host.js'
import { toProblem, toReport } from './reports.js'
import { createProjectedProgram } from './projected-program.js'
import { classicTypes } from './types.js'
import { createProgram, EMIT_ONLY, type Emit, type TypeScript } from './typescript.js'

const GETTERS = {
  syntax: 'getSyntacticDiagnostics',
  options: 'getOptionsDiagnostics',
  global: 'getGlobalDiagnostics',
  semantic: 'getSemanticDiagnostics',
  declarations: 'getDeclarationDiagnostics',
} as const satisfies Record<Stage, keyof ts.Program>

/** TypeScript 5 and 6, which run in this process. */
export function classicEngine(installation: Installation): Engine {
  const typescript = loadClassic(installation)
  return (config, files) => {
    const commandLine = parseConfig(typescript, config, files)
    const { options, fileNames, projectReferences } = commandLine
    const faults = typescript.getConfigFileParsingDiagnostics(commandLine)

    return {
      references: projectReferences?.map(({ path }) => path) ?? [],
      rootFiles: fileNames,
      options: { ...options },
      plugins: options.plugins,
      faults: faults.map((found) => toProblem(typescript, found)),
      load(changes, textOf) {
        // The options are changed in place. A copy would lose the hidden `configFile`, by which
        // errors in options are located.
        Object.assign(options, changes)
        const host = createHost(typescript, options, files, textOf)
        const rootNames = rootsFor(fileNames, options)
        const program = createProgram(typescript, { rootNames, options, projectReferences, host })
        return programOf(typescript, program, host)
      },
      syntaxErrorsIn(fileName, source) {
        const asked = { fileName, reportDiagnostics: true }
        const { diagnostics = [] } = typescript.transpileModule(source, asked)
        return diagnostics.filter(({ file }) => file).map((found) => toReport(typescript, found))
      },
      close() {},
    }
  }
}

function programOf(typescript: TypeScript, program: ts.Program, host: ts.CompilerHost): Program {
  return {
    ...emitterOf(typescript, program),
    types: classicTypes(typescript, program),
    reports: (stage) => program[GETTERS[stage]]().map((found) => toReport(typescript, found)),
    withTexts(texts) {
      const replacementOf = (file: string) =>
        texts.has(file) ? { text: texts.get(file)! } : undefined
      const projected = createProjectedProgram(
        typescript,
        program,
        host,
        { noCheck: true },
        replacementOf,
      )
      return emitterOf(typescript, projected)
    },
  }
}

function emitterOf(typescript: TypeScript, program: ts.Program): Emitter {
  return {
    emit(part) {
      const outputs: Output[] = []
      const write: ts.WriteFileCallback = (name, text, hasMark, _onError, files = []) => {
        const sources = files.map(({ fileName }) => fileName)
        // Before 5.6, TypeScript writes build info even when told to skip it.
        if (name.endsWith('.tsbuildinfo')) return
        outputs.push({ name, text: hasMark ? `\uFEFF${text}` : text, sources })
      }
      const emit = program.emit as Emit
      const result = emit(undefined, write, undefined, EMIT_ONLY[part], undefined, false, true)
      return { outputs, reports: result.diagnostics.map((found) => toReport(typescript, found)) }
    },
  }
}
