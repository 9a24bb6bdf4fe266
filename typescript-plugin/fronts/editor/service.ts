import type ts from 'typescript'
import { catalogue } from '../../../src/compiler/diagnostics/catalogue.js'
import type { ResolvedOptions } from '../../../src/compiler/options.js'
import type { Embedding } from '../../../src/compiler/projection/embedding.js'
import { createProjectedService } from '../../engines/classic/projected-service.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { Configuration, orDefaults, type Configured } from '../../service/configuration.js'
import { aboutOptions } from '../../service/diagnostics.js'
import { FIXABLE, fixesFor } from '../../service/fixes.js'
import { Diagnostics } from '../../service/hosted/diagnostics.js'
import { Projections } from '../../service/hosted/projections.js'
import type { Settings } from '../../service/settings.js'
import { assistance } from './assistance.js'
import { navigation } from './navigation.js'
import { nodeNavigation } from './nodes.js'
import { typesOf } from './operators.js'
import type { Features, View } from './view.js'

/** How often tsserver looks for a file that does not exist. */
const POLL_MS = 1000

export interface Hooks {
  /** Asked for each new program. It may throw a `FormulaError`. */
  settingsOf(program: ts.Program): Settings
  /** Whether to ask again though the program is the same. */
  isStale?(): boolean
  /** Unless it throws, the plain service answers instead. */
  onError(method: string, error: unknown): void
  onDispose?(): void
  /** Hears of the project as each request finds it. */
  onView?(view: View): void
}

function semanticDiagnostics({ typescript, projections, projected }: View, fileName: string) {
  const found = projected.getSemanticDiagnostics(fileName)
  const file = projections.program.getSourceFile(fileName)!
  return new Diagnostics(typescript, projections).explain(found, file, projected.getProgram()!)
}

function suggestions({ typescript, projections, projected }: View, fileName: string) {
  const found = projected.getSuggestionDiagnostics(fileName)
  const file = projections.program.getSourceFile(fileName)!
  const all = new Diagnostics(typescript, projections).suggest(found, file, projected.getProgram()!)
  return all as ts.DiagnosticWithLocation[]
}

function quickFixes(view: View, fileName: string, start: number, codes: readonly number[]) {
  const { typescript, projections } = view
  const types = () => typesOf(view)
  const isSuggested = codes.includes(catalogue['directive-missing'].number)
  return (isSuggested ? suggestions : semanticDiagnostics)(view, fileName)
    .filter((found) => found.start === start && codes.includes(found.code))
    .map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, '\n'))
    .flatMap((message) => fixesFor({ start, message }, projections, types, fileName))
    .map(({ title, edits }): ts.CodeFixAction => {
      const textChanges = edits.map(({ start, end, text }) => ({
        span: { start, length: end - start },
        newText: text,
      }))
      return {
        fixName: 'unplugin-formula',
        description: title,
        changes: [{ fileName, textChanges }],
      }
    })
}

/**
 * VS Code asks for fixes only under the codes in TypeScript's own registry, which has no public
 * way in. Should that change, the log says so.
 */
function registerFixableCodes(typescript: TypeScript, log: (line: string) => void): void {
  if (typescript.getSupportedCodeFixes().includes(String(FIXABLE[0]))) return
  const { codefix } = typescript as { codefix?: { registerCodeFix?(fix: object): void } }
  if (codefix?.registerCodeFix)
    codefix.registerCodeFix({ errorCodes: FIXABLE, getCodeActions: () => [] })
  else log('This TypeScript takes no new codes for quick fixes, so some will not be offered.')
}

/** Gives the language service of a project in tsserver its operators. */
export function decorate(
  typescript: TypeScript,
  info: ts.server.PluginCreateInfo,
  embeddingOf?: (id: string, text: string, options: ResolvedOptions) => Embedding | undefined,
): ts.LanguageService {
  const { project, serverHost } = info
  const log = (line: string) => project.projectService.logger.info(`unplugin-formula: ${line}`)
  registerFixableCodes(typescript, log)
  let configuration = new Configuration()
  const watchers = new Map<string, ts.FileWatcher>()
  const embedded = (settings: Settings): Settings => ({
    ...settings,
    embeddingOf: embeddingOf && ((id, text) => embeddingOf(id, text, settings.options)),
  })

  const settingsOf = (program: ts.Program): Settings => {
    if (configuration.isStale()) configuration = new Configuration()
    const { plugins, configFilePath: config } = program.getCompilerOptions()
    const own = configuration.ofPlugins(plugins, project.getCurrentDirectory(), info.config)
    if (typeof config !== 'string' || !program.getProjectReferences()?.length) return embedded(own)
    const listed = configuration.among(configuration.referencesOf(config))
    const ofReferenced = (file: string) => {
      const settings = listed(file)
      return settings && embedded(settings)
    }
    return { ...embedded(own), ofReferenced }
  }

  return withFormulas(typescript, info.languageService, info.languageServiceHost, {
    settingsOf(program) {
      try {
        return settingsOf(program)
      } finally {
        // tsserver knows nothing of the options file, and the editor must be told to ask again.
        for (const path of configuration.optionsFiles) {
          if (watchers.has(path)) continue
          const refresh = () => project.refreshDiagnostics()
          watchers.set(path, serverHost.watchFile(path, refresh, POLL_MS))
        }
      }
    },
    isStale: () => configuration.isStale(),
    onError: (method, error) => log(`${method}: ${(error as Error).stack}`),
    onDispose() {
      for (const watcher of watchers.values()) watcher.close()
      watchers.clear()
    },
  })
}

/**
 * Answers that need types come from the projected service. The rest, such as formatting, outlines and the
 * organising of imports, are right on the user's text and stay with the plain service.
 */
export function withFormulas(
  typescript: TypeScript,
  plain: ts.LanguageService,
  host: ts.LanguageServiceHost,
  hooks: Hooks,
): ts.LanguageService {
  let projections: Projections | undefined
  let projected: ts.LanguageService | undefined
  let configured: Configured

  const currentView = (): View => {
    const program = plain.getProgram()!
    if (projections?.program !== program || hooks.isStale?.()) {
      configured = orDefaults(() => hooks.settingsOf(program))
      projections = new Projections(program, configured.settings)
    }
    if (projections.byName.size === 0) return { typescript, projections, plain, projected: plain }
    projected ??= createProjectedService(typescript, host, () => projections!)
    return { typescript, projections, plain, projected }
  }

  type Method = (...all: unknown[]) => unknown
  const methods = plain as unknown as Record<string, Method>
  const service = Object.fromEntries(
    Object.keys(plain).map((name) => [name, (...all: unknown[]) => methods[name]!(...all)]),
  )
  const override = (features: Features, { always = false } = {}) => {
    for (const [name, feature] of Object.entries(features)) {
      service[name] = (...all) => {
        try {
          const view = currentView()
          hooks.onView?.(view)
          if (always || view.projected !== plain) return (feature as Method)(view, ...all)
        } catch (error) {
          if (error instanceof typescript.OperationCanceledException) throw error
          // A checker that was interrupted cannot be trusted again.
          projected = undefined
          hooks.onError(name, error)
        }
        return methods[name]!(...all)
      }
    }
  }

  override({ getSuggestionDiagnostics: suggestions, ...navigation, ...assistance })
  // A quick first pass over the visible lines, which would show the errors of native operators.
  override({ getRegionSemanticDiagnostics: () => undefined } as Features)
  const hinting: Features = {
    getSemanticDiagnostics(view, fileName) {
      const found = semanticDiagnostics(view, fileName)
      if (!view.projections.get(fileName)) return found
      const notes = aboutOptions(configured.settings, configured.fault, fileName)
      return [...new Diagnostics(typescript, view.projections).from(notes), ...found]
    },
    getCodeFixesAtPosition(view, fileName, start, end, codes, ...rest) {
      const theirs = assistance.getCodeFixesAtPosition!(view, fileName, start, end, codes, ...rest)
      return [...quickFixes(view, fileName, start, codes), ...theirs]
    },
  }
  override({ ...hinting, ...nodeNavigation }, { always: true })
  for (const name of ['dispose', 'cleanupSemanticCache']) {
    service[name] = () => {
      projected = projections = undefined
      if (name === 'dispose') hooks.onDispose?.()
      return methods[name]!()
    }
  }
  return service as unknown as ts.LanguageService
}
