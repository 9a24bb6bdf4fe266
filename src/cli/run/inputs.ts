import { diagnostic, NOWHERE, type Diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import { summarise } from '../../compiler/diagnostics/report.js'
import { quote } from '../../inspect/text.js'
import { INTERNALS } from '../../runtime/graphs/core.js'
import type { Nodes, Values } from '../../runtime/graphs/node.js'
import { readsOf } from '../../runtime/graphs/reads.js'
import { printReport, wrongUse } from '../exit.js'
import { readSourceFile } from '../source.js'
import { misuse } from './errors.js'
import type { Evaluation } from './evaluate.js'
import { findKey, keyOf, suggest } from './targets.js'

export interface InputFlags {
  params?: string
  paramsFile?: string
  set?: string[]
}

const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function parseJson(text: string, source: string): unknown {
  try {
    // Text from a file that Windows saved may start with a byte-order mark.
    return JSON.parse(text.replace(/\r\n/g, '\n').trim())
  } catch (error) {
    const cause = (error as Error).message.replace(/\s*\n\s*/g, ' ')
    throw wrongUse('params-invalid', { source, cause })
  }
}

export function readParams({ params, paramsFile }: InputFlags): unknown {
  const given = parseJson(params ?? '{}', '--params')
  if (paramsFile === undefined) return given
  const stored = parseJson(readSourceFile(paramsFile).code, paramsFile)
  if (params === undefined) return stored
  if (isRecord(stored) && isRecord(given)) return { ...stored, ...given }
  throw misuse('--params and --params-file can be combined only if both are objects')
}

export function readOverrides(nodes: Nodes, settings: readonly string[]): Values {
  const results: Values = Object.create(null)
  for (const text of settings) {
    // Both a key and a value may hold this sign.
    const cuts = [...text.matchAll(/=/g)].map(({ index }) => index)
    const cut = cuts.find((at) => findKey(nodes, text.slice(0, at)) !== undefined) ?? cuts[0]
    if (cut === undefined) throw wrongUse('set-invalid', { text: quote(text) })
    const key = keyOf(nodes, text.slice(0, cut))
    results[key] = parseJson(text.slice(cut + 1), `The value of --set ${quote(key)}`)
  }
  return results
}

/** It reads the text of the loaded functions, so it serves for graphs that are not compiled too. */
export function warnOfParams({ graph, params, trace }: Evaluation): void {
  if (!isRecord(params)) return
  const warn = (found: Diagnostic) =>
    printReport({ message: `formula: warning: ${summarise(found)}` })
  const nodes = [...graph[INTERNALS].nodes.values()].filter(({ feed }) => !feed)
  const uses = new Map(nodes.map((node) => [node.key, readsOf(node)]))

  const all = [...uses.values()]
  const read = new Set(all.flatMap(({ reads }) => [...reads.keys()]))
  for (const name of all.every(({ isComplete }) => isComplete) ? Object.keys(params) : []) {
    if (read.has(name)) continue
    warn(
      diagnostic('param-unread', NOWHERE, { name: quote(name), suggestion: suggest(name, read) }),
    )
  }

  const reported = new Set<string>()
  for (const { key } of trace) {
    for (const [name, how] of uses.get(key)?.reads ?? []) {
      if (how !== 'needed' || name in params || reported.has(name)) continue
      reported.add(name)
      warn(diagnostic('param-missing', NOWHERE, { name: quote(name), key: quote(key) }))
    }
  }
}
