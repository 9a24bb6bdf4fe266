import { basename, dirname } from 'node:path'
import { FormulaError } from '../../src/compiler/diagnostics/report.js'
import { OPTIONS_FILE } from '../../src/project/options-file.js'
import { Projects } from '../../src/project/projects.js'
import { readText } from '../../src/project/text.js'
import { Tsconfig } from '../../src/project/tsconfig.js'
import { defaultSettings, readSettings, type Settings } from './settings.js'

/**
 * The settings for an editor. After a mistake in the options, it shows the `fault` and goes on with
 * the defaults.
 */
export interface Configured {
  settings: Settings
  fault?: FormulaError
}

export function orDefaults(read: () => Settings): Configured {
  try {
    return { settings: read() }
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    return { settings: defaultSettings(), fault: error }
  }
}

/** The settings of the projects in an editor. The caller makes a new one when this `isStale`. */
export class Configuration {
  /** Every path at which an options file was looked for, found or not. */
  readonly optionsFiles = new Set<string>()
  readonly #projects = new Projects((path) => {
    if (basename(path) === OPTIONS_FILE) this.optionsFiles.add(path)
    return readText(path)
  })
  readonly #settings = new Map<Tsconfig, Settings>()
  readonly #families = new Map<string, Tsconfig[]>()

  isStale(): boolean {
    return this.#tolerantly(() => this.#projects.isStale()) ?? true
  }

  /** For a project that TypeScript has read. Throws a `FormulaError` for a wrong option. */
  ofPlugins(plugins: unknown, folder: string, own?: Record<string, unknown>): Settings {
    return readSettings(plugins, folder, own, this.#projects.read)
  }

  /** The settings of the project that owns a file. Throws a `FormulaError` for a wrong option. */
  ofFile(file: string): Settings {
    const owner = this.#projects.ownerOf(file)
    return owner ? this.#settingsOf(owner) : this.ofPlugins([], dirname(file))
  }

  /** The folders in which a change may make it stale. */
  get folders(): string[] {
    return this.#projects.files.map((file) => dirname(file))
  }

  ownerOf(file: string): Tsconfig | undefined {
    return this.#tolerantly(() => this.#projects.ownerOf(file))
  }

  /** The projects that a tsconfig refers to, however indirectly. */
  referencesOf(config: string): Tsconfig[] {
    return this.#family(config).slice(0, -1)
  }

  /**
   * The projects to search for a name of `own`: itself, its references, and the projects that refer
   * to any of those. The last are found among the solutions above it and the owners of the `open`
   * files.
   */
  relativesOf(own: Tsconfig, open: Iterable<string>): Tsconfig[] {
    const family = this.#family(own.path)
    const paths = new Set(family.map(({ path }) => path))
    const above = own.compilerOptions.disableSolutionSearching
      ? []
      : this.#tolerantly(() => this.#projects.configsAbove(dirname(own.path)))
    const roots = new Set([
      ...(above ?? []),
      ...[...open].flatMap((file) => this.ownerOf(file)?.path ?? []),
    ])
    const dependents = [...roots]
      .flatMap((root) => this.#family(root))
      .filter((other) => this.#family(other.path).some(({ path }) => paths.has(path)))
    return [...new Map([...family, ...dependents].map((one) => [one.path, one])).values()]
  }

  /** Gives a file the settings of the first of some projects that lists it. */
  among(projects: readonly Tsconfig[]): (file: string) => Settings | undefined {
    const known = new Map<string, Settings | undefined>()
    return (file) => {
      if (!known.has(file)) {
        const owner = this.#tolerantly(() => projects.find((one) => one.lists(file)))
        known.set(file, owner && orDefaults(() => this.#settingsOf(owner)).settings)
      }
      return known.get(file)
    }
  }

  #settingsOf(tsconfig: Tsconfig): Settings {
    if (!this.#settings.has(tsconfig)) {
      const { compilerOptions, path } = tsconfig
      this.#settings.set(tsconfig, this.ofPlugins(compilerOptions.plugins, dirname(path)))
    }
    return this.#settings.get(tsconfig)!
  }

  #family(config: string): Tsconfig[] {
    if (!this.#families.has(config)) {
      const read = () => this.#projects.family(new Tsconfig(config, this.#projects.read))
      this.#families.set(config, this.#tolerantly(read) ?? [])
    }
    return this.#families.get(config)!
  }

  /**
   * Gives `undefined` in place of a config error. A broken tsconfig is reported in its own project.
   */
  #tolerantly<Result>(ask: () => Result): Result | undefined {
    try {
      return ask()
    } catch (error) {
      if (error instanceof FormulaError) return undefined
      throw error
    }
  }
}
