import { types } from 'node:util'
import type ts from 'typescript'
import { mayHoldDirective } from '../../../src/compiler/directives.js'
import { toDiagnostic } from '../../engines/classic/reports.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { decorate } from '../../fronts/editor/service.js'
import { aboutOptions } from '../../service/diagnostics.js'
import { embed } from '../components/embedding.js'
import { merge, type Services } from './merge.js'
import {
  changedPlugins,
  generatedInEditor,
  svelteSnapshotsOf,
  vueLanguageOf,
} from './other-plugins.js'

interface ProjectInternals {
  languageService: ts.LanguageService
  program?: ts.Program
  plugins: { name: string }[]
}

/**
 * SvelteKit's route files, hooks and params. Svelte's plugin types these in a language service of
 * its own.
 */
const KIT_FILE = /\/(?:\+[^/]+|hooks(?:\.\w+)?|params\/[^/]+)\.[jt]s$/

/**
 * The projects already decorated. When a tsconfig changes, tsserver loads the plugins again, on top
 * of the old ones.
 */
const decorated = new WeakMap<ts.server.Project, ts.server.PluginCreateInfo>()

/**
 * The editor plugin. A framework's plugin turns components into scripts and maps places back, so
 * ours belongs between it and TypeScript, whichever is loaded first.
 */
export function editorPlugin(typescript: TypeScript): ts.server.PluginModule {
  let afterAllPlugins: (() => void) | undefined

  const create = (given: ts.server.PluginCreateInfo): ts.LanguageService => {
    const { project, languageService: outer } = given
    const earlier = decorated.get(project)
    if (earlier) {
      earlier.config = given.config
      return outer
    }
    const internals = project as unknown as ProjectInternals
    const isAfterSvelte = svelteSnapshotsOf(project) !== undefined && types.isProxy(outer)
    const isAfterVolar =
      vueLanguageOf(project) !== undefined ||
      internals.plugins.some(({ name }) => /astro/.test(name))
    const bare = isAfterSvelte || isAfterVolar ? behindProxies(outer) : outer
    const info = { ...given, languageService: bare }
    decorated.set(project, info)
    const ours = decorate(typescript, info, (id, text, options) => {
      const generated = generatedInEditor(project, id, text)
      return generated && embed(generated, options)
    })
    warnOfChangedPlugins(typescript, project, ours, bare)
    const generatedOf = (id: string) =>
      generatedInEditor(project, id, bare.getProgram()?.getSourceFile(id)?.text ?? '')
    const mergeWith = (theirs: Services['theirs'], applies: (id: string) => boolean) =>
      merge({ theirs, ours, bare }, applies, generatedOf)

    if (!isAfterSvelte && !isAfterVolar) {
      afterAllPlugins = () => {
        if (!svelteSnapshotsOf(project)) return
        internals.languageService = mergeWith(internals.languageService, (id) => KIT_FILE.test(id))
      }
      return ours
    }
    // Volar's proxy reads each method from its target on first use, so ours can still be slipped
    // underneath. Svelte's has read them already, so there the answers are merged.
    if (!isAfterVolar || !types.isProxy(outer) || internals.program) {
      return mergeWith(outer, (id) => !generatedOf(id))
    }
    for (const [name, value] of Object.entries(ours)) Object.defineProperty(outer, name, { value })
    return outer
  }

  return {
    create,
    // This is the first call that a plugin gets after all the others are loaded.
    getExternalFiles() {
      afterAllPlugins?.()
      afterAllPlugins = undefined
      return []
    },
  }
}

/** Adds the warnings of `changedPlugins` to the diagnostics of each marked file. */
function warnOfChangedPlugins(
  typescript: TypeScript,
  project: ts.server.Project,
  ours: ts.LanguageService,
  bare: ts.LanguageService,
): void {
  const { getSemanticDiagnostics } = ours
  ours.getSemanticDiagnostics = (fileName) => {
    const found = getSemanticDiagnostics(fileName)
    const program = bare.getProgram()
    const file = program?.getSourceFile(fileName)
    if (!program || !file || !mayHoldDirective(file.text)) return found
    const reports = aboutOptions(
      { warnings: changedPlugins(project, program) },
      undefined,
      fileName,
    )
    return [...reports.map((report) => toDiagnostic(typescript, report, program)), ...found]
  }
}

/**
 * A copy of the service behind the frameworks' proxies. They trap only `get` and `set`, so property
 * descriptors come from their target.
 */
function behindProxies(service: ts.LanguageService): ts.LanguageService {
  return Object.defineProperties({}, Object.getOwnPropertyDescriptors(service)) as typeof service
}
