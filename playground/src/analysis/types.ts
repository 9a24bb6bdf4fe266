// The editor plugin's own service, over one file and the declarations that the build packed.
import ts from 'typescript'
import { withFormulas } from '../../../typescript-plugin/fronts/editor/service.js'
import { readSettings } from '../../../typescript-plugin/service/settings.js'
import { files } from '../node/fs.js'
import type { Completions, Draft, Hover, Problem } from '../protocol.js'

const FILE = '/main.ts'

const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  // The program runs in a worker.
  lib: ['lib.esnext.d.ts', 'lib.webworker.d.ts'],
  types: [],
  skipLibCheck: true,
  noUncheckedSideEffectImports: true,
}

let current: Draft | undefined
let version = 0

const host: ts.LanguageServiceHost = {
  getCompilationSettings: () => COMPILER_OPTIONS,
  getScriptFileNames: () => [FILE],
  getScriptVersion: (name) => String(name === FILE ? version : 0),
  getScriptSnapshot: (name) =>
    files.has(name) ? ts.ScriptSnapshot.fromString(files.get(name)!) : undefined,
  getCurrentDirectory: () => '/',
  getDefaultLibFileName: () => '/node_modules/typescript/lib/lib.d.ts',
  useCaseSensitiveFileNames: () => true,
  fileExists: (name) => files.has(name),
  readFile: (name) => files.get(name),
}

const service = withFormulas(ts, ts.createLanguageService(host), host, {
  settingsOf: () => readSettings([], '/', current!.options, () => undefined),
  onError(_method, error) {
    // The plain service would answer instead, with the errors of native operators.
    throw error
  },
})

function serviceFor(draft: Draft): ts.LanguageService {
  // A new version makes a new program, for which the settings are read again.
  if (JSON.stringify(draft) !== JSON.stringify(current)) version++
  current = draft
  files.set(FILE, draft.source)
  return service
}

export function check(draft: Draft): Problem[] {
  const syntax = serviceFor(draft).getSyntacticDiagnostics(FILE)
  const found = syntax.length > 0 ? syntax : service.getSemanticDiagnostics(FILE)
  return found.map(({ start = 0, length = 0, category, messageText }) => ({
    from: start,
    to: start + length,
    severity: category === ts.DiagnosticCategory.Error ? 'error' : 'warning',
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }))
}

export function hover(draft: Draft, position: number): Hover | undefined {
  const info = serviceFor(draft).getQuickInfoAtPosition(FILE, position)
  if (!info) return undefined
  const { start, length } = info.textSpan
  return {
    from: start,
    to: start + length,
    signature: ts.displayPartsToString(info.displayParts),
    documentation: ts.displayPartsToString(info.documentation),
  }
}

export function complete(draft: Draft, position: number): Completions | undefined {
  const found = serviceFor(draft).getCompletionsAtPosition(FILE, position, {})
  if (!found) return undefined
  return {
    from: found.optionalReplacementSpan?.start ?? position,
    options: found.entries.map(({ name, kind }) => ({ label: name, type: kind })),
  }
}
