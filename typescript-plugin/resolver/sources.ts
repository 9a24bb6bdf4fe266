import type { Typing } from '../../src/compiler/projection/operand-types.js'
import type { Projection, ProjectionSettings } from '../../src/compiler/projection/project.js'
import { readSource, type SourceFile } from '../../src/compiler/source-file.js'
import { dialectOf } from '../../src/compiler/syntax/dialect.js'
import type { Types } from '../engines/program.js'

/** The files of a program as the user wrote them. Only some have a projection. */
export interface Sources {
  get(file: string): Projection | undefined
  sourceOf(file: string): string
  settingsOf(file: string): ProjectionSettings
}

export const namespaceOf = (texts: Sources, file: string) =>
  texts.settingsOf(file).options.symbolsNamespace

export const typingOf = (texts: Sources, types: Types, file: string): Typing => ({
  checker: types.checkerOf(file),
  namespace: namespaceOf(texts, file),
})

export const dialectIn = (texts: Sources, file: string) =>
  texts.settingsOf(file).embeddingOf?.(file, texts.sourceOf(file))?.dialect ?? dialectOf(file)

/** Parses a file of the program. For a component, that is the script which its tooling made. */
export function treeOf(texts: Sources, file: string): SourceFile {
  const source = texts.sourceOf(file)
  const embedding = texts.settingsOf(file).embeddingOf?.(file, source)
  const tree = readSource(
    embedding?.mend?.(source) ?? source,
    embedding?.dialect ?? dialectOf(file),
  )
  return embedding ? { ...tree, directives: embedding.directivesOf(tree) } : tree
}
