import { basename, extname } from 'node:path'
import { diagnostic, type Span } from '../compiler/diagnostics/diagnostic.js'
import { toReports, type Report } from '../compiler/diagnostics/report.js'
import { looksMarked } from '../compiler/directives.js'
import type { ResolvedOptions } from '../compiler/options.js'
import { dialectOf } from '../compiler/syntax/dialect.js'
import { createJudge, splitId, type Verdict } from './ids.js'
import { DATA_FILE, MARK } from './marks.js'

/** A directive that stands alone at the start of a line, a script block or a function. */
const STATEMENT = new RegExp(
  String.raw`(?<=(?:^|<script\b[^<>]*>|[{;])[ \t\uFEFF]*)${MARK.source}(?=[ \t]*(?:;|$|/[/*]))`,
  'm',
)
/**
 * Text in which a directive is only shown: code samples and comments. `MODULE_SCRIPT` is what a
 * host extracts from a page, and compiles separately.
 */
const SHOWN = /^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1|<(pre|code)\b[^]*?<\/\2>|<!--[^]*?-->/gm
const MODULE_SCRIPT = /<script\b[^<>]*\btype=["']?module\b[^]*?<\/script>/g

/** Where a file is marked, if it is. Nothing is parsed, for the file may be in any language. */
export function findMark(code: string, id: string): Span | undefined {
  const { path } = splitId(id)
  if (!MARK.test(code) || DATA_FILE.test(path)) return undefined
  let found
  if (/\.[cm]?[jt]sx?$/.test(id) || /\.[cm]?[jt]sx?$/.test(path)) {
    found = looksMarked(code, dialectOf(id)) && (STATEMENT.exec(code) ?? MARK.exec(code))
  } else {
    const blank = (text: string) => ' '.repeat(text.length)
    const text = code.replace(SHOWN, blank)
    found = STATEMENT.exec(/\.html?$/.test(path) ? text.replace(MODULE_SCRIPT, blank) : text)
  }
  return found ? { start: found.index, end: found.index + found[0].length } : undefined
}

/** The warning, if one is due, for a module that the options or the host leave uncompiled. */
export function warnOfSkipped(code: string, id: string, verdict: Verdict, base: string): Report[] {
  const place = verdict !== 'ignored' && findMark(code, id)
  if (!place) return []
  const { path } = splitId(id)
  const found =
    verdict === 'dependency'
      ? diagnostic('file-in-dependency', place, {})
      : verdict === 'not-included'
        ? diagnostic('file-not-included', place, { base })
        : diagnostic('file-kind', place, { kind: extname(path) || basename(path) })
  return toReports([found], code, path)
}

/** Gives one warning for each marked file that the options leave out. */
export function createSkipWarner(options: ResolvedOptions, root = process.cwd()) {
  const judge = createJudge(options, [root])
  const warned = new Set<string>()
  return (code: string, path: string): Report[] => {
    if (!MARK.test(code) || warned.has(path)) return []
    warned.add(path)
    const verdict = judge(path)
    return verdict === 'compile' ? [] : warnOfSkipped(code, path, verdict, root)
  }
}
