import { dirname } from 'node:path'
import { FormulaError } from '../../src/compiler/diagnostics/report.js'
import { mayHoldDirective } from '../../src/compiler/directives.js'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import type { Projection } from '../../src/compiler/projection/project.js'
import {
  diagnose,
  hasDeclarations,
  overridesFor,
  type EmitOptions,
  type Engine,
  type Goal,
  type OpenProject,
  type Outcome,
} from '../engines/engine.js'
import type { Files } from '../engines/files.js'
import type { Installation } from '../engines/installation.js'
import {
  isError,
  placed,
  refusal,
  refuseConfig,
  shortPath,
  type Problem,
} from '../engines/problems.js'
import type { Emitter, Program, Report, Types } from '../engines/program.js'
import { aboutOptions, explained, relocated, syntaxErrors } from './diagnostics.js'
import { finished, lowered, refusalOf } from './emit.js'
import { Projector } from './projector.js'
import { readSettings, withMeaningOf, type Settings } from './settings.js'
import type { Texts } from './texts.js'
import { resolveProgram, type ResolvedProgram } from '../resolver/program.js'

/**
 * TypeScript's "No inputs were found". It is ignored at first, since a project may hold only
 * components.
 */
const NO_INPUTS = 18003

export interface Inspection {
  texts: Texts
  types: Types
  resolve(): ResolvedProgram
  problems(): Problem[]
}

interface Typing {
  components: readonly string[]
}

export async function loadEngine(installation: Installation): Promise<Engine> {
  return installation.isNative
    ? (await import('../engines/native/engine.js')).nativeEngine(installation)
    : (await import('../engines/classic/engine.js')).classicEngine(installation)
}

/** One tsconfig, checked or built with its operators by either engine. */
export class CheckedProject implements Texts {
  readonly opened: OpenProject
  settings: Settings
  readonly #sources = new Map<string, string>()
  readonly #projections = new Map<string, Projection>()

  /** Throws a `FormulaError` if the tsconfig or the options cannot be used. */
  constructor(
    engine: Engine,
    readonly config: string,
    readonly files: Files,
  ) {
    const opened = (this.opened = engine(config, files))
    try {
      const faults = opened.faults.filter(({ code }) => code !== NO_INPUTS)
      refuseConfig(config, faults)
      const read = (file: string) => files.ask('text', file)
      const { plugins } = opened
      this.settings = blaming(config, () => readSettings(plugins, dirname(config), {}, read))
    } catch (error) {
      opened.close()
      throw error
    }
  }

  get = (file: string) => this.#projections.get(file)
  settingsOf = () => this.settings
  sourceOf = (file: string) => {
    if (!this.#sources.has(file)) this.#sources.set(file, this.files.ask('text', file) ?? '')
    return this.#sources.get(file)!
  }

  /**
   * Checks the project, and emits what `goal` asks for. `typing` allows a typed build, and is not
   * given in a watch.
   */
  run(goal: Goal, projector: Projector, typing?: Typing): Outcome {
    const { opened, config } = this
    const changes = overridesFor(goal, opened.options)
    const options = { ...opened.options, ...changes }
    // `noEmitOnError` is applied here and not by TypeScript, which would withhold the output for a
    // warning too.
    const program = this.#load({ ...changes, noEmitOnError: false }, projector)

    const toProblems = (found: Report[]) => found.map((one) => placed(one, this.sourceOf))
    const unparsed = byFile(program.reports('syntax'))
    const problems = diagnose(config, options, {
      syntax: () =>
        toProblems(
          [...unparsed].flatMap(([file, found]) =>
            syntaxErrors(this, file, found, opened.syntaxErrorsIn),
          ),
        ),
      options: () => toProblems(relocated(this, program.reports('options'))),
      global: () => toProblems(relocated(this, program.reports('global'))),
      semantic: () => toProblems(this.#semantic(program)),
      declarations: () => toProblems(relocated(this, program.reports('declarations'))),
    })
    const sources = program.types.fileNames()
    if (options.noEmit || (options.noEmitOnError && problems.some(isError))) {
      return { problems, outputs: [], sources }
    }
    const isTyped = typing && this.settings.options.optimize === 'types'
    const resolved = isTyped ? this.#resolve(program, typing) : undefined
    const { outputs, reports } = this.#emit(program, options, unparsed, resolved)
    return { problems: problems.concat(toProblems(reports)), outputs, sources }
  }

  /** Resolves operators for a bundler that has these options, and checks nothing. */
  resolve(options: ResolvedOptions, projector: Projector, typing: Typing): ResolvedProgram {
    this.settings = withMeaningOf(options, this.settings)
    return this.#resolve(this.#load({ noEmit: true }, projector), typing)
  }

  /** Loads the program for a tool that rewrites its sources. `textOf` may give them other text. */
  inspect(
    textOf: (file: string, source: string) => string,
    components: readonly string[],
  ): Inspection {
    const program = this.#load({ noEmit: true }, new Projector(), textOf)
    const reports = () => [
      ...relocated(this, program.reports('syntax')),
      ...this.#semantic(program),
    ]
    return {
      texts: this,
      types: program.types,
      resolve: () => this.#resolve(program, { components }),
      problems: () => reports().map((one) => placed(one, this.sourceOf)),
    }
  }

  /** Throws unless the tsconfig names files or other projects. */
  requireInputs(): void {
    refuseConfig(this.config, this.opened.faults)
  }

  get warnings() {
    return aboutOptions(this.settings).map((report) => placed(report, this.sourceOf))
  }

  #load(
    changes: EmitOptions,
    projector: Projector,
    textOf = (_file: string, source: string) => source,
  ): Program {
    return this.opened.load(changes, (file, written) => {
      const source = textOf(file, written)
      this.#sources.set(file, source)
      const projection = projector.project(file, source, this.settings)
      if (projection) this.#projections.set(file, projection)
      return projection?.text ?? source
    })
  }

  #resolve({ types }: Program, { components }: Typing): ResolvedProgram {
    const hasOtherMarkedCode = components.some((file) => mayHoldDirective(this.sourceOf(file)))
    return resolveProgram(this, types, { checkJs: this.opened.options.checkJs, hasOtherMarkedCode })
  }

  #semantic(program: Program): Report[] {
    const groups = byFile(program.reports('semantic'))
    for (const file of this.#projections.keys()) if (!groups.has(file)) groups.set(file, [])
    return [...groups].flatMap(([file, found]) =>
      file ? explained(this, program.types, file, found) : relocated(this, found),
    )
  }

  #emit(
    program: Program,
    options: EmitOptions,
    unparsed: ReadonlyMap<string, unknown>,
    resolved: ResolvedProgram | undefined,
  ) {
    const outputs: Outcome['outputs'] = []
    const reports: Report[] = []
    const collect = (emitter: Emitter, part: 'scripts' | 'declarations') => {
      const emitted = emitter.emit(part)
      reports.push(...relocated(this, emitted.reports))
      for (const output of emitted.outputs) {
        const refusals =
          part === 'scripts' ? output.sources.flatMap((file) => refusalOf(this, file) ?? []) : []
        reports.push(...refusals.filter(({ file }) => !unparsed.has(file!)))
        if (refusals.length === 0)
          outputs.push([output.name, finished(this, part, output, resolved)])
      }
    }
    if (!options.emitDeclarationOnly) {
      const scripts = new Map<string, string>()
      for (const file of [...this.#projections.keys(), ...Object.keys(resolved ?? {})]) {
        scripts.set(file, lowered(this, file, resolved)?.text ?? this.sourceOf(file))
      }
      collect(scripts.size > 0 ? program.withTexts(scripts) : program, 'scripts')
    }
    if (hasDeclarations(options)) collect(program, 'declarations')
    return { outputs, reports }
  }
}

const byFile = (found: readonly Report[]) => Map.groupBy(found, ({ file = '' }) => file)

/** Names the file in an error about our options. */
function blaming<Result>(config: string, read: () => Result): Result {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    const { id, loc, reason, remedy } = error
    const place = loc ? `${id}:${loc.line}:${loc.column + 1}` : shortPath(config)
    throw refusal('project-invalid', { place, cause: `${reason} ${remedy}` })
  }
}
