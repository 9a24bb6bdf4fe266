// What an engine tells of a program. Every span is in the text that the engine was given.
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import type { Finding } from '../../src/compiler/projection/findings.js'
import type { Checker } from '../../src/compiler/projection/operand-types.js'
import type { ChosenOverload } from '../../src/compiler/projection/overloads.js'

/** A diagnostic of any TypeScript version. */
export interface Report<Origin = unknown> extends Finding<Origin> {
  file: string | undefined
  /** Replaces `TS` before the code, in a diagnostic from a content mapper. */
  codePrefix?: string | undefined
  related?: Report<Origin>[] | undefined
}

export interface Declaration {
  file: string
  name: Span
  whole: Span
}

/** One signature of a method. `Doc` is the engine's own form of a comment. */
export interface Method<Doc> {
  signature(): string
  documentation(): Doc
  declaration(): Declaration | undefined
}

export interface Types<Doc = unknown, Type = any> {
  fileNames(): readonly string[]
  checkerOf(file: string): Checker<Type>
  /** The file that declares the module which a specifier names. */
  moduleAt(file: string, specifier: Span): string | undefined
  /** Where the type that is written at a span declares a property. */
  propertyAt(file: string, type: Span, name: string): Declaration | undefined
  /** Which of a method's signatures a call resolves to, or -1. */
  signatureIndex(file: string, call: Span, method: Type): number
  methodOf(file: string, call: Span | undefined, chosen: ChosenOverload<Type>): Method<Doc>
}

export type Stage = 'syntax' | 'options' | 'global' | 'semantic' | 'declarations'

export interface Output {
  name: string
  text: string
  sources: readonly string[]
}

export interface Emitter {
  emit(part: 'scripts' | 'declarations'): { outputs: Output[]; reports: Report[] }
}

export interface Program extends Emitter {
  types: Types
  reports(stage: Stage): Report[]
  /** The same program with other text for some files, to be emitted without a check. */
  withTexts(texts: ReadonlyMap<string, string>): Emitter
}
