import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import { purposeOf } from '../../src/compiler/purpose.js'
import { upwards } from '../../src/project/paths.js'
import type { Engine, Goal, Outcome } from '../engines/engine.js'
import { digest, Disk, Files, statOf, withSlashes, type Trail } from '../engines/files.js'
import { findTypeScript, type Installation } from '../engines/installation.js'
import { inOrder, refusal, refuseConfig, shortPath, type Problem } from '../engines/problems.js'
import { Cache } from './cache.js'
import { writeOutputs } from './outputs.js'
import type { Inspection, CheckedProject } from './project.js'
import type { Projector } from './projector.js'
import type { Settings } from './settings.js'
import type { ResolvedProgram } from '../resolver/program.js'
import type { EjectReply, EjectRequest } from '../rewrites/eject-program.js'

/** A loaded project. It can be asked only until it is closed. */
export interface InspectedProject extends Inspection {
  components: readonly string[]
  ejectComponents(request: EjectRequest): Promise<EjectReply[]>
}

/** A project as it is handed to the checkers of components. */
export interface ComponentProject {
  config: string
  files: Files
  installation: Installation
  settings: Settings
  rootFiles: string[]
  components: string[]
  hasContentMappers: boolean
  /** Checks it with TypeScript alone. */
  plain(goal: Goal): Outcome
  /** Set to eject the components too, since only their tooling has their types. */
  eject?: EjectRequest
}

export type ComponentOutcome = Outcome & { ejected?: EjectReply[] | undefined }

export interface Components {
  listComponents(config: string, files: Files): string[]
  importedComponents(scripts: readonly string[], config: string, files: Files): string[]
  checkWithComponents(project: ComponentProject, goal: Goal): Promise<Outcome>
  ejectComponents(project: ComponentProject): Promise<EjectReply[]>
}

export interface Task {
  /** A tsconfig or its folder. By default, the nearest. */
  project?: string | undefined
  emits: boolean
  cache: boolean
  /** With `false`, referenced projects only supply their types, as for `tsc` without `--build`. */
  references?: boolean
  /** Under `watch`, operators keep run-time dispatch, even with `optimize: 'types'`. */
  watch?: boolean | undefined
  /** Loads the checkers of components, whose files TypeScript cannot read. */
  frameworks?: () => Promise<Components>
}

/** Callbacks for the progress of a run. They are called even if it ends in an error. */
export interface Listener {
  onProject?(config: string, isReused: boolean): void
  onTrail?(trail: Trail): void
}

/** What is wanted of a project: one of the engine's goals, or its operators for a bundler. */
type Wanted = Goal | ResolvedOptions

type Result = Outcome & { resolved?: ResolvedProgram }

const configAt = (path: string) =>
  withSlashes(statOf(path)?.isDirectory() ? join(path, 'tsconfig.json') : path)

function findConfig(given: string | undefined): string {
  const candidates = given === undefined ? [...upwards(process.cwd())] : [resolve(given)]
  const found = candidates.map(configAt).find((path) => statOf(path)?.isFile())
  if (found) return found
  const where = given === undefined ? `in ${process.cwd()} or above` : `at ${given}`
  throw refusal('project-not-found', { where })
}

/** Checks or builds a project and those that it references. TypeScript loads only if needed. */
export class Driver {
  readonly config: string
  readonly #emits: boolean
  readonly #watch: boolean
  readonly #references: boolean
  readonly #installation: Installation
  readonly #cache: Cache
  readonly #frameworks: Task['frameworks']
  readonly #projectors = new Map<string, Projector>()
  #engine: Engine | undefined

  constructor({ project, emits, cache, watch = false, references = true, frameworks }: Task) {
    this.#references = references
    this.#watch = watch
    this.#frameworks = frameworks
    this.config = findConfig(project)
    this.#emits = emits
    const { modules, folder, version } = (this.#installation = findTypeScript(dirname(this.config)))
    const own = createRequire(import.meta.url)('unplugin-formula/package.json').version
    // `import.meta.url` is in the cache's version, since this chunk's name is a hash of the code
    // that it loads.
    const versions = JSON.stringify([
      own,
      import.meta.url,
      folder,
      version,
      process.versions.v8,
      purposeOf(process.env),
    ])
    const kept = cache && modules ? join(modules, '.cache/unplugin-formula') : undefined
    this.#cache = new Cache(kept, versions)
  }

  /** Throws a `FormulaError` for a project that cannot be checked at all. */
  async run(listener: Listener = {}): Promise<Problem[]> {
    const results = await this.#visitAll(this.#emits ? 'outputs' : 'nothing', listener)
    return results.flatMap(({ problems }) => problems)
  }

  /** Resolves the project's operators for a bundler that has these options. */
  async resolve(options: ResolvedOptions, listener: Listener): Promise<ResolvedProgram> {
    return (await this.#visitAll(options, listener)).at(-1)!.resolved ?? {}
  }

  /** Shows each project to `look`, references first, with the text that `textOf` gives its files. */
  async inspect(
    textOf: (file: string, source: string) => string,
    look: (project: InspectedProject) => unknown,
  ): Promise<void> {
    const disk = new Disk()
    const frameworks = await this.#frameworks!()
    const seen = new Set<string>()
    const using = async (config: string, use: (project: CheckedProject) => unknown) => {
      const project = await this.#open(config, new Files(disk))
      try {
        await use(project)
      } finally {
        project.opened.close()
      }
    }
    const visit = (config: string) =>
      using(config, async (project) => {
        seen.add(config)
        const { Projector } = await import('./projector.js')
        for (const reference of project.opened.references.map(configAt)) {
          if (seen.has(reference)) continue
          await visit(reference)
          await using(reference, (one) =>
            disk.lay(one.run('declarations', new Projector()).outputs),
          )
        }
        const { files, opened } = project
        const components = [
          ...new Set([
            ...frameworks.listComponents(config, files),
            ...frameworks.importedComponents(opened.rootFiles, config, files),
          ]),
        ]
        if (opened.rootFiles.length + components.length === 0) return
        const plain = (goal: Goal) => project.run(goal, new Projector())
        const whole = this.#withComponents(project, components, plain)
        await look({
          ...project.inspect(textOf, components),
          components,
          ejectComponents: (eject) => frameworks.ejectComponents({ ...whole, eject }),
        })
      })
    await visit(this.config)
  }

  /** The result of each project, references first. */
  async #visitAll(wanted: Wanted, listener: Listener): Promise<Result[]> {
    const disk = new Disk()
    const done = new Map<string, Result>()
    const visit = async (config: string, dependents: readonly string[]): Promise<void> => {
      if (dependents.includes(config)) {
        const cycle = [...dependents.slice(dependents.indexOf(config)), config]
        throw refusal('project-cycle', { path: cycle.map(shortPath).join(' -> ') })
      }
      if (done.has(config)) return
      if (!statOf(config) && dependents.length > 0) {
        const cause = `Its reference ${shortPath(config)} does not exist.`
        throw refusal('project-invalid', { place: shortPath(dependents.at(-1)!), cause })
      }
      const counts = this.#references || dependents.length === 0
      const emits = this.#emits && counts
      const goal = emits || dependents.length === 0 ? wanted : 'declarations'
      const outcome = await this.#outcome(config, goal, disk, listener, (reference) =>
        visit(configAt(reference), [...dependents, config]),
      )
      disk.lay(outcome.outputs)
      const unwritten = emits ? writeOutputs(outcome) : []
      const problems = counts ? inOrder(outcome.problems).concat(unwritten) : []
      done.set(config, { ...outcome, problems })
    }
    await visit(this.config, [])
    return [...done.values()]
  }

  async #outcome(
    config: string,
    goal: Wanted,
    disk: Disk,
    { onProject, onTrail }: Listener,
    visit: (reference: string) => Promise<void>,
  ): Promise<Result> {
    const files = new Files(disk)
    let project: CheckedProject | undefined
    const open = async () => (project ??= await this.#open(config, files))
    const reuse = async <Value extends object>(
      name: string,
      key: string,
      make: () => Promise<Value>,
    ) => {
      let entry = this.#cache.get<Value>(`${name} ${config}`, key, disk)
      if (!entry) {
        const value = await make()
        const isKept = !('isVolatile' in value && value.isVolatile)
        entry = this.#cache.set(`${name} ${config}`, { key, value, trail: files.trail }, isKept)
      }
      onTrail?.(entry.trail)
      return entry.value
    }
    const readOutline = async () => {
      const current = await open()
      const { references, rootFiles } = current.opened
      const components = (await this.#frameworks?.())?.listComponents(config, files) ?? []
      if (components.length === 0) current.requireInputs()
      return { references, rootFiles, components }
    }
    const keyOf = (outline: object) => digest(JSON.stringify(outline))

    try {
      const outline = await reuse('outline', '', readOutline)
      for (const reference of outline.references) await visit(reference)
      if (outline.rootFiles.length + outline.components.length === 0) {
        return { problems: [], outputs: [], sources: [] }
      }
      let isReused = true
      const name = typeof goal === 'string' ? goal : 'resolved'
      const outcome = await reuse(name, keyOf([outline, goal, this.#watch]), async () => {
        onProject?.(config, (isReused = false))
        const latest = project ? outline : await readOutline()
        // The cache key already holds the file list, so folder listings leave the trail, unless the
        // list has just changed.
        if (keyOf(latest) === keyOf(outline)) files.forgetListings()
        const result = await this.#check(project!, latest.components, goal)
        if (project!.opened.hasContentMappers) result.isVolatile = true
        return result.outputs.length > 0 ? result : { ...result, sources: [] }
      })
      if (isReused) onProject?.(config, true)
      return outcome
    } catch (error) {
      const isOverflow = error instanceof RangeError && error.message.includes('call stack')
      if (!isOverflow || !project) throw error
      const { longChains } = await import('./overflow.js')
      const problems = longChains(project.opened.rootFiles, (file) => files.ask('text', file))
      if (problems.length === 0) throw error
      // The checker was interrupted, and cannot be trusted again.
      this.#engine = undefined
      // A bundler is told of no problems, and would go on without types.
      if (typeof goal !== 'string') refuseConfig(config, problems)
      return { problems, outputs: [], sources: [] }
    } finally {
      onTrail?.(files.trail)
      project?.opened.close()
    }
  }

  #withComponents(
    { config, files, settings, opened: { rootFiles, hasContentMappers = false } }: CheckedProject,
    components: string[],
    plain: ComponentProject['plain'],
  ): ComponentProject {
    return {
      config,
      files,
      settings,
      rootFiles,
      components,
      hasContentMappers,
      plain,
      installation: this.#installation,
    }
  }

  async #open(config: string, files: Files): Promise<CheckedProject> {
    const { loadEngine, CheckedProject } = await import('./project.js')
    return new CheckedProject(
      (this.#engine ??= await loadEngine(this.#installation)),
      config,
      files,
    )
  }

  async #check(project: CheckedProject, components: string[], goal: Wanted): Promise<Result> {
    const { config } = project
    const { Projector } = await import('./projector.js')
    const name = `projections ${config}`
    const projector = this.#projectors.get(config) ?? new Projector(this.#cache.read(name))
    this.#projectors.set(config, projector)
    if (typeof goal !== 'string') {
      const resolved = project.resolve(goal, projector, { components })
      return { problems: [], outputs: [], sources: [], resolved }
    }
    const typing = this.#watch ? undefined : { components }
    const plain = (wanted: Goal) => project.run(wanted, projector, typing)
    const frameworks = await this.#frameworks?.()
    const outcome = frameworks
      ? await frameworks.checkWithComponents(this.#withComponents(project, components, plain), goal)
      : plain(goal)
    this.#cache.write(name, () => projector.save())
    return { ...outcome, problems: [...project.warnings, ...outcome.problems] }
  }
}
