import type { Diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../../compiler/diagnostics/report.js'
import { compare, ourEntries } from '../../project/options.js'
import { shown } from '../../project/paths.js'
import { Projects, type Project } from '../../project/projects.js'
import { isInstalled } from './files.js'

const hasEntry = ({ tsconfig }: Project) => ourEntries(tsconfig?.compilerOptions.plugins).length > 0
const hasOptions = (project: Project) => hasEntry(project) || project.optionsFile !== undefined

/** Tells, for each file that a script loads, the project by which `tsc` would compile it. */
export class Ownership {
  readonly #projects = new Projects()
  readonly #byFile = new Map<string, Project>()
  /** The config nearest to the script. With project references, that is the solution config. */
  readonly #nearest: string | undefined
  /** The script's own project. */
  readonly main: Project

  /** Throws a `FormulaError` if the script's config cannot be used. */
  constructor(readonly script: string) {
    this.#nearest = this.#projects.configsAbove(script)[0]
    this.main = this.#underSolution(this.#projects.of(script), script)
  }

  get warnings(): Diagnostic[] {
    return [...this.#projects.skipped, ...this.main.warnings]
  }

  of(file: string): Project {
    if (!this.#byFile.has(file)) this.#byFile.set(file, this.#choose(file))
    return this.#byFile.get(file)!
  }

  /** The project that a file has when it is not imported from another. */
  home(file: string): Project | undefined {
    try {
      return this.#underSolution(this.#projects.of(file), file)
    } catch (error) {
      // A broken config there is ignored, since `tsc` does not read the config of a folder that is
      // only imported from.
      if (error instanceof FormulaError && !error.loc) return undefined
      throw error
    }
  }

  #choose(file: string): Project {
    const { main } = this
    if (isInstalled(file)) return main
    const listing = main.tsconfig && this.#projects.listing(main.tsconfig, file)
    if (listing && listing !== main.tsconfig) {
      return this.#underSolution(this.#projects.at(listing.path), file)
    }
    const home = this.home(file)
    if (!home) return main
    if (main.tsconfig && home.tsconfig === main.tsconfig) return hasOptions(home) ? home : main
    // With no reference to another project, `tsc` compiles that one's files as the script's.
    if (hasEntry(main) && main.tsconfig!.path === this.#nearest) {
      return hasOptions(home)
        ? withOptionsOf(main, { ...home, tsconfig: main.tsconfig }, home)
        : main
    }
    if (hasOptions(home)) return { ...home, tsconfig: home.tsconfig ?? main.tsconfig }
    return home.tsconfig && !listing && !hasOptions(main) ? home : main
  }

  /**
   * Applies the options in a solution config's plugin entry to a project that has none. `tsc` would
   * ignore them, but the user meant them to apply.
   */
  #underSolution(project: Project, file: string): Project {
    const [nearest] = this.#projects.configsAbove(file)
    if (!nearest || nearest === project.tsconfig?.path || hasOptions(project)) return project
    const solution = this.#projects.at(nearest)
    return hasEntry(solution) ? withOptionsOf(solution, project, project) : project
  }
}

/** `project` under the options of `winner`, with a warning if those of `loser` differ. */
function withOptionsOf(winner: Project, project: Project, loser: Project): Project {
  const name = (each: Project) =>
    shown(hasEntry(each) || !each.optionsFile ? each.tsconfig!.path : each.optionsFile)
  const warnings = compare(name(winner), winner.options, name(loser), loser.options)
  return { ...project, options: winner.options, warnings }
}
