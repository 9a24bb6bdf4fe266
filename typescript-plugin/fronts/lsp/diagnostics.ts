import { syntaxErrorsIn } from '../../engines/native/reports.js'
import { nativeTypes } from '../../engines/native/types.js'
import type { Report } from '../../engines/program.js'
import {
  aboutOptions,
  explained,
  relocated,
  suggested,
  syntaxErrors,
} from '../../service/diagnostics.js'
import type { Range } from '../../service/workspace/text.js'
import type { Request } from './request.js'

/** In the order of the protocol's `DiagnosticSeverity`, which counts from 1. */
const SEVERITIES = ['error', 'warning', 'message', 'suggestion'] as const

interface Item {
  range: Range
  severity?: number
  code: number
  message: string
  relatedInformation?: unknown[]
}

export async function diagnostics(request: Request): Promise<unknown> {
  const { params, file, documents, ask } = request
  let { view } = request
  for (;;) {
    const { revision } = documents
    const report = await ask(params)
    if (!file || !report?.items) return report
    // Errors are explained by the types of the present text, so they must be of that text.
    view = documents.synchronise(file)
    if (documents.revision === revision) {
      return { ...report, items: explainItems(report.items, { ...request, view }, file) }
    }
  }
}

function explainItems(items: Item[], { uri, view, documents }: Request, file: string): Item[] {
  const { workspace } = documents
  const { sync } = workspace.compiler
  const project = workspace.projectOf(file)
  if (!project || (items.length === 0 && view.projected.size === 0)) return items
  const source = workspace.sourceOf(file)
  const projected = view.at(uri)
  const text = projected?.text ?? source

  const unparsed = project.program.getSyntacticDiagnostics(file)
  const syntactic: Report<Item>[] = []
  const semantic: Report<Item>[] = []
  const suggestions: Report<Item>[] = []
  for (const origin of items) {
    const { code, message, severity = 1, range } = origin
    const category = SEVERITIES[severity - 1]!
    const report = { ...text.spanOf(range), file, code, message, category, origin }
    if (unparsed.some((one) => one.code === code && one.pos === report.start))
      syntactic.push(report)
    else (category === 'suggestion' ? suggestions : semantic).push(report)
  }
  const types = nativeTypes(sync, project)
  const { settings, fault } = workspace.configured
  const findings: Report<Item>[] = [
    ...syntaxErrors(view, file, syntactic, (...text) =>
      syntaxErrorsIn(sync, workspace.api, ...text),
    ),
    ...explained(view, types, file, semantic, unparsed.length > 0),
    ...(view.projected.size > 0
      ? suggested(view, types, file, suggestions)
      : relocated(view, suggestions)),
    ...(projected ? aboutOptions(settings, fault, file) : []),
  ]

  const order = new Map<Item | undefined, number>(items.map((item, index) => [item, index]))
  const rank = ({ origin }: Report<Item>) => order.get(origin) ?? items.length
  const toItem = ({ origin, code, message, category, ...span }: Report<Item>) => ({
    source: 'ts',
    ...origin,
    range: source.rangeOf(span),
    severity: SEVERITIES.indexOf(category) + 1,
    code,
    message,
    relatedInformation: view.toEditor(origin?.relatedInformation, uri) ?? undefined,
  })
  const byPlace = findings
    .sort((a, b) => rank(a) - rank(b))
    .map((one) => [`${one.start} ${one.code} ${one.message}`, toItem(one)] as const)
  return [...new Map(byPlace).values()]
}
