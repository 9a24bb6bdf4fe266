import { createHash } from 'node:crypto'
import type ts from 'typescript'
import type { Settings } from '../settings.js'
import { resolveProgram, type ResolvedProgram } from '../../resolver/program.js'
import { Diagnostics } from './diagnostics.js'
import { createEmit } from './emit.js'
import { Projections } from './projections.js'
import { createProjectedProgram } from '../../engines/classic/projected-program.js'
import { classicTypes } from '../../engines/classic/types.js'
import type { Program, SourceFile, TypeScript } from '../../engines/classic/typescript.js'

export interface Formulas {
  projections: Projections
  /** The projected program, whose checker has the operators' types. */
  checked(): ts.Program
}

interface Handling {
  /** `tsc` fails on any diagnostic, so the compiler's warnings go here instead. */
  onWarning?(warning: ts.Diagnostic): void
  /** Whether operators are written as their types resolve them. */
  isTyped?: boolean
}

/**
 * Makes a program check and emit with operators, in place. It keeps the user's text, so builders,
 * watchers and reporters work unchanged. Its diagnostics and output come from projected programs.
 */
export function applyFormulas(
  typescript: TypeScript,
  original: ts.Program,
  host: ts.CompilerHost,
  settings: Settings,
  { onWarning, isTyped }: Handling = {},
): Formulas {
  const program = original as Program
  const projections = new Projections(program, settings)
  const diagnostics = new Diagnostics(typescript, projections)
  const isProjected = projections.byName.size > 0
  let projected = isProjected ? undefined : { ...program }
  const checked = () =>
    (projected ??= createProjectedProgram(
      typescript,
      program,
      host,
      { noEmitOnError: false },
      (fileName) => projections.get(fileName),
    ))

  const explained =
    (method: 'getSemanticDiagnostics' | 'getBindAndCheckDiagnostics') =>
    (file: ts.SourceFile, token?: ts.CancellationToken) => {
      const found = checked()[method](checked().getSourceFile(file.fileName)!, token)
      return diagnostics.explain(found, file, checked()).filter((diagnostic) => {
        if (!onWarning || diagnostic.category !== typescript.DiagnosticCategory.Warning) return true
        onWarning(diagnostic)
        return false
      })
    }
  const semantic = explained('getSemanticDiagnostics')
  program.getBindAndCheckDiagnostics = explained('getBindAndCheckDiagnostics')
  program.getSemanticDiagnostics = (file, token) =>
    file
      ? semantic(file, token)
      : typescript.sortAndDeduplicateDiagnostics(
          program.getSourceFiles().flatMap((each) => semantic(each, token)),
        )
  const { checkJs } = program.getCompilerOptions()
  const resolved = isTyped
    ? resolveProgram(projections, classicTypes(typescript, checked()), { checkJs })
    : undefined
  stampVersions(projections, resolved)
  if (!isProjected && Object.keys(resolved ?? {}).length === 0) return { projections, checked }

  program.getGlobalDiagnostics = (token) => checked().getGlobalDiagnostics(token)
  program.getDeclarationDiagnostics = (file, token) =>
    diagnostics.relocate(
      checked().getDeclarationDiagnostics(file && checked().getSourceFile(file.fileName), token),
    )
  program.emit = createEmit(diagnostics, host, checked, resolved)
  return { projections, checked }
}

/**
 * Adds a hash of the options and resolved operators to each file's version. An incremental builder
 * knows nothing of plugins, and rebuilds only when a version changes.
 */
function stampVersions({ program, settings, byName }: Projections, resolved: ResolvedProgram = {}) {
  for (const file of program.getSourceFiles() as SourceFile[]) {
    const typed = resolved[file.fileName]
    const input = settings.fingerprint + (typed ? JSON.stringify(typed) : '')
    const stamp = () => `+${createHash('sha256').update(input).digest('hex').slice(0, 8)}`
    file.version &&= file.version.replace(
      /\+\w{8}$|$/,
      typed || byName.has(file.fileName) ? stamp : () => '',
    )
  }
}
