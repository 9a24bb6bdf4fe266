import type ts from 'typescript'
import { project, type Projection } from '../../../src/compiler/projection/project.js'
import { SCRIPT } from '../../../src/compiler/syntax/dialect.js'
import type { Settings } from '../settings.js'
import { projectionOf, type Texts } from '../texts.js'

/** Keyed on the source file, which hosts reuse for as long as its text is the same. */
const cache = new WeakMap<ts.SourceFile, { key: string; text: string; projection?: Projection }>()

/** The projections of one program, which holds the user's text. */
export class Projections implements Texts {
  /** By the name that the program has for each file. */
  readonly byName = new Map<string, Projection>()

  constructor(
    readonly program: ts.Program,
    readonly settings: Settings,
  ) {
    for (const file of program.getSourceFiles()) {
      const { fileName, text } = file
      if (program.isSourceFileDefaultLibrary(file) || fileName === settings.prelude) continue
      if (!SCRIPT.test(fileName) && !settings.embeddingOf?.(fileName, text)) continue
      const own = this.settingsOf(fileName)
      let entry = cache.get(file)
      if (entry?.key !== own.fingerprint || entry.text !== text) {
        entry = { key: own.fingerprint, text, projection: project(text, fileName, own) }
        cache.set(file, entry)
      }
      if (entry.projection) this.byName.set(fileName, entry.projection)
    }
  }

  get namespace(): string | false {
    return this.settings.options.symbolsNamespace
  }

  get(fileName: string): Projection | undefined {
    return this.byName.get(this.program.getSourceFile(fileName)?.fileName ?? fileName)
  }

  of({ fileName }: ts.SourceFile): Projection {
    return projectionOf(this, fileName)
  }

  sourceOf(fileName: string): string {
    return this.program.getSourceFile(fileName)?.text ?? ''
  }

  settingsOf(fileName: string): Settings {
    return this.settings.ofReferenced?.(fileName) ?? this.settings
  }
}
