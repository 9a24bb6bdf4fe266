import { diagnostic, NOWHERE, type Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { summarise, toReports, type Report } from '../compiler/diagnostics/report.js'
import { mayHoldDirective } from '../compiler/directives.js'
import type { TransformResult } from '../compiler/transform.js'
import { optionsForHost } from '../project/host.js'
import { compileModule, type Knowledge } from './compile.js'
import { createJudge, splitId, type Verdict } from './ids.js'
import { isNews, type Settings } from './settings.js'
import { findMark, warnOfSkipped } from './skipped.js'

/** A warning about the set-up has no location. */
export type Warning = Pick<Report, 'code' | 'message'> & Partial<Report>

export interface Outcome {
  /** `null` for a module that stays as it is. */
  result: TransformResult | null
  /** All the warnings, including those in `result`. */
  warnings: Warning[]
  /** The files whose types `result` depends on. */
  sources?: Iterable<string> | undefined
}

export interface Host {
  settings: Settings
  verdictOn(id: string): Verdict
  /** Compiles a marked module, or says why not. Throws a `FormulaError` on a mistake in it. */
  transform(code: string, id: string, known?: Knowledge): Outcome
  /** The warnings for a marked module that the host cannot compile, whatever the options say. */
  passOver(code: string, id: string): Warning[]
}

const REACT_COMPILER = /(?:from|require\()\s*['"]react[/-]compiler-runtime['"]/

export const unplaced = (found: Diagnostic): Warning => ({
  code: found.code,
  message: summarise(found),
})

/** For a host that has no channel for warnings. */
export function print(warnings: readonly Warning[]): void {
  for (const { message } of warnings) console.warn(message)
}

/** What every host does with a module. Relative globs start at its root or the working directory. */
export function createHost(settings: Settings): Host {
  const { given, options, root, read } = settings
  const verdictOn = createJudge(options, [root, process.cwd()])

  const skip = (code: string, id: string, verdict: Verdict) =>
    warnOfSkipped(code, id, verdict, root).filter((report) => isNews(settings, report.id))

  return {
    settings,
    verdictOn,
    passOver: (code, id) => skip(code, id, verdictOn(id)),
    transform(code, id, known) {
      if (!known?.typed && !mayHoldDirective(code)) return { result: null, warnings: [] }
      const verdict = verdictOn(id)
      if (verdict !== 'compile') return { result: null, warnings: skip(code, id, verdict) }

      const result = compileModule(code, id, options, known)
      if (!result) return { result, warnings: [] }
      const warnings: Warning[] = [...result.warnings]
      if (isNews(settings, 'options-differ')) {
        warnings.push(...optionsForHost(root, given, read).warnings.map(unplaced))
      }
      if (REACT_COMPILER.test(code) && /\b_c\w*(?:\.c\))?\(\d+\)/.test(code)) {
        const late = diagnostic('after-react-compiler', findMark(code, id) ?? NOWHERE, {})
        warnings.push(...toReports([late], code, splitId(id).path))
      }
      return { result, warnings }
    },
  }
}
