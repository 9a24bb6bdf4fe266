import type { Diagnostic } from '../diagnostics/diagnostic.js'
import { looksMarked, mayHoldDirective } from '../directives.js'
import { compileGraphs } from '../graphs/compile.js'
import type { ResolvedOptions } from '../options.js'
import { readSource } from '../source-file.js'
import { dialectOf } from '../syntax/parse.js'
import { planCalls } from './calls.js'
import type { Embedding } from './embedding.js'
import { keyMentions, planKeys } from './members.js'
import { readHalfTyped } from './repair.js'
import { findSites, type Site } from './sites.js'
import { SpanMap } from './span-map.js'
import { Writer } from './writer.js'

export interface ProjectionSettings {
  options: ResolvedOptions
  /** The path of the declarations that projected text refers to. */
  prelude: string
  /** Whether the bundler compiles a file. One that it leaves alone can still declare operators. */
  compiles(id: string): boolean
  /** The embedding of a file whose `text` is the virtual code of a component. */
  embeddingOf?(id: string, text: string): Embedding | undefined
}

/** What TypeScript checks in place of a file. */
export interface Projection {
  source: string
  /** Equal to `source` where nothing had to change. */
  text: string
  map: SpanMap
  /** Inner operators come first. */
  sites: readonly Site[]
  /** Whether the file's JavaScript must come from the compiler. */
  hasDirective: boolean
  /** The `strict` option. The type check reports what it would make throw at run time. */
  strict: ResolvedOptions['strict']
  /** Mistakes in directives and graphs, placed in `source`. */
  diagnostics: readonly Diagnostic[]
  /**
   * Why our parser cannot read a marked file. TypeScript usually reports the same errors itself.
   */
  syntaxErrors: readonly Diagnostic[]
}

/**
 * Projects a file, by its syntax alone. Returns `undefined` if it has no directive and no operator
 * key.
 */
export function project(
  source: string,
  id: string,
  { options, prelude, compiles, embeddingOf }: ProjectionSettings,
): Projection | undefined {
  const embedding = embeddingOf?.(id, source)
  const dialect = embedding?.dialect ?? dialectOf(id)
  const namespace = options.symbolsNamespace
  const mayBeMarked = dialect.language !== 'dts' && mayHoldDirective(source) && compiles(id)
  const mayHoldKeys = !keyMentions(source, namespace).next().done
  if (!mayBeMarked && !mayHoldKeys) return undefined

  const mended = embedding?.mend?.(source) ?? source
  const { file, isWhole } = readHalfTyped(mended, dialect)
  if (embedding) file.directives = embedding.directivesOf(file)
  const { directives } = file
  const isUnreadable =
    mayBeMarked && !embedding && file.syntaxErrors.length > 0 && looksMarked(source, dialect)
  const syntaxErrors = isUnreadable ? file.syntaxErrors : []
  if (!mayBeMarked) directives.regions.clear()
  const hasDirective = mayBeMarked && directives.statements.length > 0
  const diagnostics = mayBeMarked ? [...directives.errors] : []
  if (hasDirective && directives.marked && file.syntaxErrors.length === 0) {
    diagnostics.push(...compileGraphs(file).diagnostics)
  }

  const writer = new Writer(mended)
  const found = findSites(file, options, isWhole)
  const sites = [...found.values()].map(({ site }) => site)
  for (const site of sites) {
    if (hasDirective && site.form === 'unmarked' && embedding?.isStranded(site.token)) {
      site.isStranded = true
    }
  }
  planCalls(file, found, namespace, writer)
  const hasKeys = planKeys(file, namespace, writer)
  if (hasKeys || sites.some(({ form }) => form === 'call')) {
    const [head] = /^\uFEFF?(?:#!.*(?:\r?\n)?)?/.exec(source)!
    const quote = prelude.includes('"') ? "'" : '"'
    const reference = `/// <reference path=${quote}${prelude}${quote} />\n`
    writer.before(head.length, -1.5, () => writer.insert(reference))
  } else if (!hasDirective && diagnostics.length + syntaxErrors.length === 0) return undefined

  return {
    source,
    ...writer.finish(),
    sites,
    hasDirective,
    strict: options.strict,
    diagnostics,
    syntaxErrors,
  }
}

/**
 * The identity projection, for a file that is checked as it is. The file is parsed only if `sites`
 * is read.
 */
export function unprojected(
  source: string,
  id: string,
  options: ResolvedOptions,
  dialect = dialectOf(id),
): Projection {
  let sites: Site[] | undefined
  const readSites = () => {
    const file = readSource(source, dialect)
    file.directives.regions.clear()
    return [...findSites(file, options, () => true).values()].map(({ site }) => site)
  }
  return {
    source,
    text: source,
    map: SpanMap.identity(source.length),
    get sites() {
      return (sites ??= readSites())
    },
    hasDirective: false,
    strict: false,
    diagnostics: [],
    syntaxErrors: [],
  }
}
