import { CATEGORIES } from '../problems.js'
import type { Report } from '../program.js'
import type { Api, NativeDiagnostic, Sync } from './api.js'

export function toReport(sync: Sync, found: NativeDiagnostic): Report<never> {
  return {
    file: found.fileName || undefined,
    start: found.pos,
    end: found.end,
    code: found.code,
    codePrefix: found.source || undefined,
    category: CATEGORIES[found.category],
    message: sync.flattenDiagnosticMessage(found, '\n'),
    related: found.relatedInformation?.map((one) => toReport(sync, one)),
  }
}

export function syntaxErrorsIn(sync: Sync, api: Api, fileName: string, source: string) {
  const { diagnostics = [] } = api.transpileModule(source, { fileName, reportDiagnostics: true })
  return diagnostics
    .filter((found) => found.fileName)
    .map((found) => toReport(sync, { ...found, fileName }))
}
