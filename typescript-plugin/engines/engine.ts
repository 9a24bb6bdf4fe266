import type { Files } from './files.js'
import { isError, refuseConfig, type Problem } from './problems.js'
import type { Program, Report, Stage } from './program.js'

/**
 * What to emit for a project, besides checking it. `declarations` are for checking the projects
 * that refer to it.
 */
export type Goal = 'nothing' | 'declarations' | 'outputs'

export interface Outline {
  /** The referenced projects, as paths of tsconfig files or of their folders. */
  references: string[]
  rootFiles: string[]
}

export interface Outcome {
  problems: Problem[]
  outputs: [file: string, text: string][]
  /** The program's source files. */
  sources: readonly string[]
  /**
   * Whether the result may depend on more than was read through `Files`, and so must not be cached.
   */
  isVolatile?: boolean
}

/** A project, as one version of TypeScript has read it. */
export interface OpenProject extends Outline {
  options: EmitOptions & { checkJs?: boolean }
  /** `compilerOptions.plugins`, as written or inherited. */
  plugins: unknown
  /** Whether its tsconfig has `contentMappers`, whose inputs are not all read through `Files`. */
  hasContentMappers?: boolean
  /** The mistakes in its tsconfig. */
  faults: Problem[]
  /** Makes the program. `textOf` gives what TypeScript is to see in place of a file's text. */
  load(changes: EmitOptions, textOf: (file: string, source: string) => string): Program
  /** Parses a text by itself. */
  syntaxErrorsIn(file: string, source: string): Report[]
  close(): void
}

/** An engine reads only through `files`, and writes nothing. */
export type Engine = (config: string, files: Files) => OpenProject

export interface EmitOptions {
  noEmit?: boolean
  noEmitOnError?: boolean
  declaration?: boolean
  composite?: boolean
  emitDeclarationOnly?: boolean
}

export const hasDeclarations = (options: EmitOptions) => options.declaration || options.composite

/** What a goal changes in a project's options. */
export function overridesFor(goal: Goal, options: EmitOptions): EmitOptions {
  if (goal === 'outputs') return {}
  return goal === 'declarations' && hasDeclarations(options) && !options.noEmit
    ? { emitDeclarationOnly: true, noEmitOnError: false }
    : { noEmit: true }
}

type Stages = Record<Stage, () => Problem[]>

/**
 * Collects a project's problems in stages. Like `tsc`, it stops at the first stage that has errors.
 */
export function diagnose(config: string, options: EmitOptions, stages: Stages): Problem[] {
  const ofOptions = stages.options()
  refuseConfig(
    config,
    ofOptions.filter(({ place }) => place?.file === config),
  )
  const found = stages.syntax()
  if (found.length === 0) found.push(...ofOptions, ...stages.global())
  if (found.some(isError)) return found
  const semantic = stages.semantic()
  // Declaration errors are asked for only if emitting will not report them.
  const asksFirst = hasDeclarations(options) && (options.noEmit || options.noEmitOnError)
  return found.concat(semantic, asksFirst && !semantic.some(isError) ? stages.declarations() : [])
}
