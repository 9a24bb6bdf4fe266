import { dirname } from 'node:path'
import { diagnostic, NOWHERE, type Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { optionsOfPlugins, ourEntries, type Configured } from './options.js'
import { absolute, shown, upwards } from './paths.js'
import { readText, type ReadText } from './text.js'
import { blame, Tsconfig } from './tsconfig.js'

export interface Project extends Configured {
  tsconfig: Tsconfig | undefined
}

/**
 * Tells which tsconfig owns a file, and with what options. It reads each config once, so a
 * long-lived process makes a new one when `isStale` says so.
 */
export class Projects {
  readonly #source: ReadText
  readonly #texts = new Map<string, string | undefined>()
  readonly #tsconfigs = new Map<string, Tsconfig>()
  readonly #projects = new Map<string, Project>()
  readonly #skipped = new Map<string, Diagnostic>()

  constructor(read: ReadText = readText) {
    this.#source = read
  }

  /** The project of a file. Throws a `FormulaError` if its config cannot be used. */
  of(file: string): Project {
    const tsconfig = this.ownerOf(file)
    const owned = tsconfig && this.at(tsconfig.path)
    const isClaimed =
      tsconfig?.lists(absolute(file)) || ourEntries(tsconfig?.compilerOptions.plugins).length > 0
    if (isClaimed) return owned!
    // The tsconfig does not list this file, so an options file nearer to the file wins over the
    // tsconfig's own.
    const loose = this.#project(dirname(absolute(file)))
    return owned?.optionsFile === loose.optionsFile ? (owned ?? loose) : { ...loose, tsconfig }
  }

  /** The project of a tsconfig file. */
  at(path: string): Project {
    return this.#project(dirname(absolute(path)), this.#tsconfig(absolute(path)))
  }

  /**
   * The nearest config, or one that it refers to, that lists the file. Failing that, one further up
   * that names it. Failing that, the nearest: an import may bring the file in.
   */
  ownerOf(file: string): Tsconfig | undefined {
    const [path, ...outer] = this.configsAbove(file)
    if (!path) return undefined
    const nearest = this.#tsconfig(path)
    const owner = this.listing(nearest, file)
    if (owner || ourEntries(nearest.compilerOptions.plugins).length > 0) return owner ?? nearest
    for (const above of outer) {
      const tsconfig = this.#optional(above)
      const found = tsconfig && this.listing(tsconfig, file)
      // An outer config with no `include` or `files` is skipped: it is usually a base for others to
      // extend.
      if (found && (found !== tsconfig || found.config.include || found.config.files)) return found
    }
    return nearest
  }

  /** Which of a config and its references lists a file. As in `tsc -b`, a reference comes first. */
  listing(root: Tsconfig, file: string): Tsconfig | undefined {
    return this.family(root).find((tsconfig) => tsconfig.lists(absolute(file)))
  }

  /** A config and all that it refers to, each after its own references. */
  family(root: Tsconfig, seen = new Set<string>()): Tsconfig[] {
    if (seen.has(root.path)) return []
    seen.add(root.path)
    const referenced = root.references.flatMap((path) => this.#optional(path) ?? [])
    return [...referenced.flatMap((tsconfig) => this.family(tsconfig, seen)), root]
  }

  /** The tsconfig.json, or else jsconfig.json, of a folder or file and of each folder above it. */
  configsAbove(start: string): string[] {
    return [...upwards(start)].flatMap(
      (folder) =>
        ['tsconfig.json', 'jsconfig.json']
          .map((name) => absolute(folder, name))
          .find((path) => this.read(path) !== undefined) ?? [],
    )
  }

  /** Warnings about referenced or outer configs that could not be read, and were passed over. */
  get skipped(): Diagnostic[] {
    return [...this.#skipped.values()]
  }

  /** The files that the answers so far came from. */
  get files(): string[] {
    return [...this.#texts].flatMap(([path, text]) => (text === undefined ? [] : path))
  }

  /** Whether a file that was looked for has changed, come or gone. */
  isStale(): boolean {
    return [...this.#texts].some(([path, text]) => this.#source(path) !== text)
  }

  readonly read: ReadText = (path) => {
    if (!this.#texts.has(path)) this.#texts.set(path, this.#source(path))
    return this.#texts.get(path)
  }

  #tsconfig(path: string): Tsconfig {
    if (!this.#tsconfigs.has(path)) this.#tsconfigs.set(path, new Tsconfig(path, this.read))
    return this.#tsconfigs.get(path)!
  }

  /**
   * A referenced or outer config, or `undefined` if it is missing or broken. That must not stop
   * this project, and frameworks generate some configs later.
   */
  #optional(path: string): Tsconfig | undefined {
    if (this.#skipped.has(path)) return undefined
    try {
      return this.read(path) === undefined ? undefined : this.#tsconfig(path)
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      const values = { file: shown(path), cause: error.reason }
      this.#skipped.set(path, diagnostic('config-skipped', NOWHERE, values))
      return undefined
    }
  }

  #project(folder: string, tsconfig?: Tsconfig): Project {
    const key = tsconfig?.path ?? folder
    if (!this.#projects.has(key)) {
      try {
        const plugins = tsconfig?.compilerOptions.plugins
        const configured = optionsOfPlugins(plugins, folder, { read: this.read })
        const warnings = [...configured.warnings, ...(tsconfig?.warnings ?? [])]
        this.#projects.set(key, { ...configured, warnings, tsconfig })
      } catch (error) {
        const isInEntry =
          error instanceof FormulaError && !error.loc && error.code.startsWith('option-')
        throw isInEntry ? blame(key, error) : error
      }
    }
    return this.#projects.get(key)!
  }
}
