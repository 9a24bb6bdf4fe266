import type { Options } from '../../src/compiler/options.js'

export type Choices = Required<Pick<Options, 'equality' | 'strict' | 'optimize'>> & {
  symbolsNamespace: string
}

/** All that a link carries. */
export interface Draft {
  source: string
  options: Choices
}

export interface Span {
  from: number
  to: number
}

export interface Problem extends Span {
  severity: 'error' | 'warning'
  message: string
}

export interface Compiled {
  /** Laid out for reading. Absent when the compiler refuses the source. */
  shown?: string
  /** Where the generated helpers are in `shown`. */
  helpers?: Span
  /** The body of an async function that takes `require` and `exports`. */
  script?: string
  isMarked: boolean
  refusal?: string
  /** An SVG, or why there is none. */
  graph: { svg: string } | { note: string }
}

export interface Hover extends Span {
  signature: string
  documentation: string
}

export interface Completions {
  from: number
  options: { label: string; type: string }[]
}

/** What the page can ask of the analysis worker. None of it runs the program. */
export interface Questions {
  compile(draft: Draft): Compiled
  check(draft: Draft): Problem[]
  hover(draft: Draft, position: number): Hover | undefined
  complete(draft: Draft, position: number): Completions | undefined
}

export interface Question {
  id: number
  name: keyof Questions
  draft: Draft
  position: number | undefined
}

export type Answer = 'ready' | { id: number; value: unknown } | { id: number; failure: string }

export type Level = 'log' | 'warn' | 'error'

/** What the sandbox tells the page. */
export type RunEvent =
  | { kind: 'started' | 'finished' | 'failed' | 'flooded' }
  | { kind: 'printed'; level: Level; text: string }
