import type { ResolvedProgram } from '../resolver/program.js'
import type { Types } from '../engines/program.js'
import { typedFileOf } from '../pitfalls/typed-file.js'
import type { Sources } from '../resolver/sources.js'
import { Values } from '../resolver/values.js'
import { decide } from './decisions.js'
import { ejectComponent } from './eject-component.js'
import { ejectFile, refused, type Ejection } from './eject.js'
import type { Habits } from './plain-calls.js'

/**
 * Which files of a program to eject. It is plain data, so that it can be sent to another process.
 */
export interface EjectRequest {
  files: string[]
  habits: Habits
}

/** The reply to an `EjectRequest`, also plain data. Each record is keyed by file. */
export interface EjectReply {
  ejections: Record<string, Ejection>
  resolved: Record<string, Pick<ResolvedProgram[string], 'droppedImports' | 'needs'>>
}

/** Ejects those of the files that are marked. */
export function ejectProgram(
  texts: Sources,
  types: Types,
  resolved: ResolvedProgram,
  { files, habits }: EjectRequest,
): EjectReply {
  const values = new Values(texts, types)
  const ejectionOf = (file: string): Ejection => {
    const typed = typedFileOf(texts, types, file, values)
    if (!typed) return refused('it has a syntax error')
    const { options, embeddingOf } = texts.settingsOf(file)
    const decisions = decide(typed, resolved[file]!, options)
    const origin = embeddingOf?.(file, texts.sourceOf(file))?.origin
    return origin
      ? ejectComponent(typed.tree, decisions, origin, habits)
      : ejectFile(typed.tree, decisions, habits)
  }
  const marked = files.filter((file) => texts.get(file)?.hasDirective)
  return { ejections: Object.fromEntries(marked.map((file) => [file, ejectionOf(file)])), resolved }
}
