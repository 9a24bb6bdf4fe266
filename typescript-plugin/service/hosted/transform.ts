import { dirname } from 'node:path'
import type ts from 'typescript'
import { FormulaError } from '../../../src/compiler/diagnostics/report.js'
import { toDiagnostic } from '../../engines/classic/reports.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import type { Report } from '../../engines/program.js'
import { aboutOptions } from '../diagnostics.js'
import { readSettings } from '../settings.js'
import { applyFormulas } from './program.js'

interface Use {
  /** The transformer's entry in the tsconfig. */
  entry?: Record<string, unknown>
  /**
   * Whether the program may be followed by another, or hold only some files. Its types then cannot
   * be used for a typed build.
   */
  isLive?: boolean
}

/** Gives a program its operators, in place, under the options of its tsconfig. */
export function transformProgram(
  typescript: TypeScript,
  program: ts.Program,
  given: ts.CompilerHost | undefined,
  { entry, isLive }: Use,
): void {
  const options = program.getCompilerOptions()
  const host = given ?? typescript.createCompilerHost(options)
  const { configFilePath, plugins } = options
  const directory =
    typeof configFilePath === 'string' ? dirname(configFilePath) : program.getCurrentDirectory()
  const placeless = (report: Report<never>) => toDiagnostic(typescript, report, program)
  const warn = (found: ts.Diagnostic) =>
    process.stderr.write(typescript.formatDiagnostic(found, host))
  try {
    const settings = readSettings(plugins, directory, entry)
    if (settings.optionsFile) watchWithConfig(options, settings.optionsFile)
    aboutOptions(settings).map(placeless).forEach(warn)
    // `process.argv` is read too, because under `--build` the `--watch` flag is not among the
    // project's options.
    const watches =
      isLive ||
      options.noResolve ||
      options.watch ||
      process.argv.some((flag) => /^(?:-w|--watch)$/.test(flag))
    const isTyped = settings.options.optimize === 'types' && !watches && !options.noEmit
    applyFormulas(typescript, program, host, settings, { onWarning: warn, isTyped })
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    const others = program.getOptionsDiagnostics()
    program.getOptionsDiagnostics = () => [
      ...others,
      ...aboutOptions({ warnings: [] }, error).map(placeless),
    ]
    program.emit = () => ({ emitSkipped: true, diagnostics: [] })
  }
}

/** Has `--watch` follow a file, by listing it among those that the tsconfig extends. */
function watchWithConfig({ configFile }: ts.CompilerOptions, path: string): void {
  const config = configFile as ts.TsConfigSourceFile | undefined
  if (config) config.extendedSourceFiles = [...new Set(config.extendedSourceFiles).add(path)]
}
