import type ts from 'typescript'
import { loadClassic, systemOf } from '../../engines/classic/host.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import type { Files } from '../../engines/files.js'
import type { Installation } from '../../engines/installation.js'
import type { View } from '../../fronts/editor/view.js'
import { interceptServices, type Guest } from '../components/services.js'

type Read = (...all: unknown[]) => unknown

/**
 * Gives a framework's checker the project's TypeScript, with operators, and records what it reads
 * on the trail.
 */
export class Interception {
  /** The host of the tool's first language service. */
  host: ts.LanguageServiceHost | undefined
  /** The latest view of the project, for each language service. */
  readonly views = new Map<ts.LanguageService, View>()
  /**
   * The first error in our own code. It is kept because a tool may catch it, and go on as if the
   * file had no errors.
   */
  failure: string | undefined

  constructor(
    readonly installation: Installation,
    readonly files: Files,
  ) {}

  /** Must come before the tool is loaded. */
  start(guest: Pick<Guest, 'generatedOf' | 'compiledAs'>): void {
    const typescript = loadClassic(this.installation)
    this.#record(typescript)
    interceptServices({
      ...guest,
      typescript,
      onService: (host) => (this.host ??= host),
      onView: (view) => this.views.set(view.plain, view),
      onError: (_method, error) => {
        this.failure ??= String((error as Error).message)
        throw error
      },
    })
  }

  /**
   * Records reads on the trail, but returns TypeScript's own answers: ours are cached, and a
   * project's config may write files as it loads.
   */
  #record(typescript: TypeScript): void {
    const recording = systemOf(typescript, this.files)
    for (const name of ['readFile', 'fileExists', 'directoryExists', 'readDirectory'] as const) {
      const [record, answer] = [recording[name], typescript.sys[name]] as [Read, Read]
      const read: Read = (...all) => (record(...all), answer(...all))
      Object.assign(typescript.sys, { [name]: read })
    }
  }
}
