import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import type ts from 'typescript'
import { createHost, loadClassic, parseConfig, systemOf } from '../../engines/classic/host.js'
import { toProblem } from '../../engines/classic/reports.js'
import { createProgram } from '../../engines/classic/typescript.js'
import {
  diagnose,
  hasDeclarations,
  overridesFor,
  type Goal,
  type Outcome,
} from '../../engines/engine.js'
import { orMissing, withSlashes } from '../../engines/files.js'
import { isError } from '../../engines/problems.js'
import { applyFormulas, type Formulas } from '../../service/hosted/program.js'
import { isInPackage } from '../components/discovery.js'
import { embed } from '../components/embedding.js'
import type { ComponentOutcome, ComponentProject } from '../../service/driver.js'
import { ejectHosted } from './eject.js'
import type { Tool } from './tools.js'
import {
  generatedByVolar,
  getVirtualCode,
  isVolar24,
  type Language,
  type LanguagePlugin,
} from '../components/volar.js'

interface VueOptions {
  /** The version of Vue. */
  target: number
  plugins: { __moduleConfig?: { name: string } }[]
}

interface VueCore {
  createParsedCommandLine(
    typescript: unknown,
    host: unknown,
    config: string,
  ): { vueOptions: VueOptions }
  createVueLanguagePlugin(...all: unknown[]): LanguagePlugin
}

/**
 * Does what vue-tsc does, with its libraries. The command itself patches the source of `tsc`, which
 * leaves us no place between the program and the mapping of its diagnostics.
 */
export function checkVue(project: ComponentProject, tool: Tool, goal: Goal): ComponentOutcome {
  const { config, files, installation, settings } = project
  const typescript = loadClassic(installation)
  const require = createRequire(tool.manifest)
  const core: VueCore = require('@vue/language-core')
  const { proxyCreateProgram } = require('@volar/typescript/lib/node/proxyCreateProgram')
  const { transformDiagnostic } = require('@volar/typescript/lib/node/transform')

  const system = { ...typescript.sys, ...systemOf(typescript, files) }
  const { vueOptions } = core.createParsedCommandLine(typescript, system, config)
  // With `asFileName`, Vue returns a plugin for Volar 2.4, and without it one for 2.5.
  const volar = createRequire(require.resolve('@volar/typescript'))('@volar/language-core')
  const asFileName = 'createSourceScript' in volar ? undefined : (id: string) => id
  const pluginFor = (options: ts.CompilerOptions) =>
    core.createVueLanguagePlugin(typescript, options, vueOptions, asFileName)
  const extraFileExtensions = pluginFor({}).typescript!.extraFileExtensions.map((entry) =>
    typeof entry === 'string'
      ? { extension: entry.slice(1), isMixedContent: true, scriptKind: typescript.ScriptKind.Deferred }
      : entry,
  )
  const parsed = parseConfig(typescript, config, files, extraFileExtensions)
  const { options, fileNames: rootNames, projectReferences } = parsed
  Object.assign(options, overridesFor(goal, options), { allowNonTsExtensions: true })

  const outputs: Outcome['outputs'] = []
  const host = createHost(typescript, options, files)
  host.writeFile = (name, text, bom) => {
    if (!name.endsWith('.tsbuildinfo')) outputs.push([name, bom ? `\uFEFF${text}` : text])
  }
  let language!: Language
  let formulas!: Formulas
  const isComponent = (name: string) =>
    extraFileExtensions.some(({ extension }) => name.endsWith(`.${extension}`))
  const embeddingOf = (id: string, text: string) => {
    const generated =
      isComponent(id) && generatedByVolar(language, id, text)
    return generated
      ? embed({ ...generated, isOld: vueOptions.target < 3.4 }, settings.options)
      : undefined
  }
  const withFormulas = (given: ts.CreateProgramOptions) => {
    const program = createProgram(typescript, given)
    formulas = applyFormulas(typescript, program, host, { ...settings, embeddingOf })
    return program
  }
  const program: ts.Program = proxyCreateProgram(typescript, withFormulas, () => ({
    languagePlugins: [withoutLead(pluginFor(options))],
    setup: (made: Language) => (language = made),
  }))({ rootNames, options, projectReferences, host })

  if (project.eject) {
    const reply = ejectHosted(typescript, formulas.projections, formulas.checked(), project.eject)
    return { problems: [], outputs: [], sources: [], ejected: [reply] }
  }

  // Volar maps a diagnostic's span to the component, but leaves the virtual code as its file. This
  // swaps the file too.
  const onSource = <Found extends ts.DiagnosticRelatedInformation>(found: Found): Found => {
    const { file, relatedInformation } = found as ts.Diagnostic
    const code = file && isComponent(file.fileName) && getVirtualCode(language, file.fileName)
    return {
      ...found,
      file: code ? { fileName: file.fileName, text: code.source } : file,
      relatedInformation: relatedInformation?.map(onSource),
    }
  }
  const placed = (found: readonly ts.Diagnostic[]) =>
    found.map((one) => toProblem(typescript, onSource(one)))
  const problems = diagnose(config, options, {
    syntax: () => placed(program.getSyntacticDiagnostics()),
    options: () => placed(program.getOptionsDiagnostics()),
    global: () => placed(program.getGlobalDiagnostics()),
    semantic: () => placed(program.getSemanticDiagnostics()),
    declarations() {
      const diagnostics = program.getDeclarationDiagnostics()
      // Volar 2.5 maps these to the component itself.
      if (!isVolar24(language)) return placed(diagnostics)
      return placed(
        diagnostics.flatMap((found) => transformDiagnostic(language, found, program, false) ?? []),
      )
    },
  })

  const sources = program.getSourceFiles()
  if (!options.noEmit && !(options.noEmitOnError && problems.some(isError))) {
    // Errors were handled above. With this option on, TypeScript would withhold the output for a
    // warning too.
    options.noEmitOnError = false
    for (const file of sources) {
      // A component's virtual code is only for types, so it gets declarations and no JavaScript.
      const isTypesOnly = isComponent(file.fileName)
      if (file.isDeclarationFile || (isTypesOnly && !hasDeclarations(options))) continue
      problems.push(
        ...placed(program.emit(file, undefined, undefined, isTypesOnly || undefined).diagnostics),
      )
    }
  }
  const isVolatile = !recordPlugins(vueOptions, project)
  return { problems, outputs, sources: sources.map(({ fileName }) => fileName), isVolatile }
}

/**
 * Stops Volar from padding the start of each script with blanks, which it later overwrites in the
 * parsed file's text.
 */
function withoutLead(plugin: LanguagePlugin): LanguagePlugin {
  const { typescript } = plugin
  const getServiceScript = (root: unknown) => {
    const script = typescript!.getServiceScript(root)
    return script && { ...script, preventLeadingOffset: true }
  }
  return { ...plugin, typescript: { ...typescript!, getServiceScript } }
}

/**
 * Puts the files of `vueCompilerOptions.plugins` on the trail. Returns false if one is the
 * project's own code, whose inputs cannot be tracked.
 */
function recordPlugins({ plugins }: VueOptions, { config, files }: ComponentProject): boolean {
  const { resolve } = createRequire(config)
  return plugins.every(({ __moduleConfig: entry }) => {
    const path =
      entry && orMissing(() => withSlashes(resolve(entry.name, { paths: [dirname(config)] })))
    return path && files.ask('text', path) !== undefined && isInPackage(path)
  })
}
