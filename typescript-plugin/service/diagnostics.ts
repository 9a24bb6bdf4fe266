import { catalogue } from '../../src/compiler/diagnostics/catalogue.js'
import type { FormulaError } from '../../src/compiler/diagnostics/report.js'
import {
  explain,
  fromCatalogue,
  missedOverloads,
  type Context,
} from '../../src/compiler/projection/findings.js'
import { restoreKeys } from '../../src/compiler/projection/keys.js'
import { isError } from '../engines/problems.js'
import type { Report, Types } from '../engines/program.js'
import { pitfallsIn } from '../pitfalls/index.js'
import { PRESET_DECLARATIONS } from '../resolver/values.js'
import { withNearKeys } from './nodes/suggestions.js'
import { PRELUDE, type Settings } from './settings.js'
import { namespaceOf, typingOf } from '../resolver/sources.js'
import { projectionOf, type Texts } from './texts.js'

/**
 * Maps reports that need no rewording to the user's text. Those in the prelude, and warnings about
 * generated text, are dropped.
 */
export function relocated<Origin>(
  texts: Texts,
  found: readonly Report<Origin>[],
): Report<Origin>[] {
  return found.flatMap((report) => {
    const { file = '', related } = report
    const map = texts.get(file)?.map
    if (file === PRELUDE || (!isError(report) && map?.isGenerated(report))) return []
    return {
      ...report,
      ...map?.toSource(report),
      message: restoreKeys(report.message, namespaceOf(texts, file)),
      related: related && relocated(texts, related),
    }
  })
}

/**
 * A file's syntax errors. The user's text is parsed again, because the wording of an error depends
 * on the text around it.
 */
export function syntaxErrors<Origin>(
  texts: Texts,
  file: string,
  found: readonly Report<Origin>[],
  parse: (file: string, source: string) => Report<Origin>[],
): Report<Origin>[] {
  const isReparsed = found.length > 0 && !/\.d\.[cm]?ts$/.test(file)
  const projection = isReparsed ? texts.get(file) : undefined
  const asWritten = projection ? parse(file, projection.source) : []
  return asWritten.length > 0 ? asWritten : relocated(texts, found)
}

/**
 * Maps and rewords a file's semantic reports, and adds ours. Call it even if TypeScript found none.
 */
export function explained<Origin>(
  texts: Texts,
  types: Types,
  file: string,
  found: readonly Report<Origin>[],
  hasSyntaxErrors = false,
): Report<Origin>[] {
  if (file === PRELUDE || (found.length === 0 && !texts.get(file))) return []
  const own = found.filter((report) => report.file === file)
  const others = found.filter((report) => report.file !== file)
  const pitfalls = pitfallsIn(texts, types, file)
  const findings = explain(own, { ...contextOf(texts, types, file), hasSyntaxErrors, pitfalls })
  return [
    ...relocated(texts, others),
    ...withNearKeys(texts, types, file, findings).map((finding: Omit<Report<Origin>, 'file'>) => {
      const related = finding.related && relocated(texts, finding.related)
      return { ...finding, file, related }
    }),
  ]
}

/** TypeScript's suggestions for a file, and ours. */
export function suggested<Origin>(
  texts: Texts,
  types: Types,
  file: string,
  found: readonly Report<Origin>[],
): Report<Origin>[] {
  const missed = missedOverloads(contextOf(texts, types, file))
  return [...relocated(texts, found), ...missed.map((finding) => ({ ...finding, file }))]
}

/**
 * Reports about the options. They have no location, so an editor shows them at the top of `file`.
 */
export function aboutOptions(
  { warnings }: Pick<Settings, 'warnings'>,
  fault?: FormulaError,
  file?: string,
): Report<never>[] {
  const found = warnings.map(fromCatalogue)
  const all = fault
    ? [{ code: catalogue[fault.code].number, category: 'error' as const, message: fault.message }]
    : found
  return all.map((one) => {
    return { ...one, file, start: 0, end: 1, message: `unplugin-formula: ${one.message}` }
  })
}

function contextOf(texts: Texts, types: Types, file: string): Context {
  const hasPreset = (name: string) =>
    types.fileNames().some((one) => PRESET_DECLARATIONS.exec(one)?.[1] === name)
  return { projection: projectionOf(texts, file), ...typingOf(texts, types, file), hasPreset }
}
