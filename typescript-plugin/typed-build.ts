import { dirname } from 'node:path'
import { diagnostic, NOWHERE } from '../src/compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../src/compiler/diagnostics/report.js'
import type { ResolvedOptions } from '../src/compiler/options.js'
import { shown } from '../src/project/paths.js'
import { Projects } from '../src/project/projects.js'
import { digest, realPath } from './engines/files.js'
import { Driver } from './service/driver.js'
import type { ResolvedFile } from './resolver/program.js'

/** Why a file has no types: no tsconfig lists it, or another plugin has changed its text. */
export type Untyped = 'unlisted' | 'changed'

/** Asks TypeScript about the files of one build. Each project is loaded once, on first need. */
export class TypeSource {
  /** The project's own files that the answers so far came from. */
  readonly sources = new Set<string>()
  readonly #projects = new Projects()
  readonly #programs = new Map<string, Promise<Map<string, ResolvedFile>>>()

  constructor(
    readonly root: string,
    readonly options: ResolvedOptions,
  ) {}

  /** Throws a `FormulaError` if there is no tsconfig or no TypeScript to ask. */
  async resolve(path: string, code: string): Promise<ResolvedFile | Untyped> {
    const config = this.#projects.ownerOf(path)?.path ?? this.#projects.configsAbove(this.root)[0]
    if (!config) {
      const cause = `There is no tsconfig.json in ${dirname(path)} or above it.`
      throw unavailable(cause, "Create one with 'npx tsc --init'.")
    }
    if (!this.#programs.has(config)) this.#programs.set(config, this.#load(config))
    const found = (await this.#programs.get(config)!).get(realPath(path))
    if (!found) return 'unlisted'
    // TypeScript leaves out a byte-order mark, which a host may keep.
    const shift = code.startsWith('\uFEFF') ? 1 : 0
    if (found.digest !== digest(code.slice(shift))) return 'changed'
    const moved = Object.entries(found.operators).map(([at, one]) => [Number(at) + shift, one])
    return { ...found, operators: Object.fromEntries(moved) }
  }

  async #load(config: string): Promise<Map<string, ResolvedFile>> {
    const frameworks = () => import('./frameworks/index.js')
    try {
      const driver = new Driver({ project: config, emits: false, cache: true, frameworks })
      const program = await driver.resolve(this.options, {
        onTrail: (trail) => {
          for (const [question, path] of trail) {
            if (question === 'text' && !path.includes('/node_modules/')) this.sources.add(path)
          }
        },
      })
      return new Map(Object.entries(program).map(([file, found]) => [realPath(file), found]))
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      const isOfConfig = !error.code.startsWith('typescript-')
      throw unavailable(
        isOfConfig ? `${shown(config)} cannot be used. ${error.reason}` : error.reason,
        error.remedy,
      )
    }
  }
}

const unavailable = (cause: string, cure: string) =>
  new FormulaError(diagnostic('types-unavailable', NOWHERE, { cause, cure }))
