import { applyEdits, modify } from 'jsonc-parser'
import type { ReadText } from '../../../src/project/text.js'
import { Tsconfig } from '../../../src/project/tsconfig.js'
import type { Engine, OpenProject } from '../engine.js'
import { orMissing, type Files } from '../files.js'
import type { Installation } from '../installation.js'
import { rootsFor } from '../prelude.js'
import { placed } from '../problems.js'
import type { Emitter, Stage } from '../program.js'
import type { Api, CommandLine, NativeDiagnostic, Program, Sync } from './api.js'
import { loadNative, type NativeCompiler } from './compiler.js'
import { syntaxErrorsIn, toReport } from './reports.js'
import { nativeTypes } from './types.js'

/** TypeScript 7, which runs in a process of its own and asks us for each file. */
export async function nativeEngine(installation: Installation): Promise<Engine> {
  const compiler = await loadNative(installation)
  return (config, files) => openProject(compiler, config, files)
}

/**
 * Starts a process for one project. A shared process would cache files, which would then be missing
 * from a later project's trail.
 */
function openProject({ sync, start }: NativeCompiler, config: string, files: Files): OpenProject {
  const sources = new Map<string, string | undefined>()
  const read = (file: string) => {
    if (!sources.has(file)) sources.set(file, files.ask('text', file))
    return sources.get(file)
  }
  let textOf = (_file: string, source: string) => source

  const api = start({
    readFile(file) {
      const source = read(file)
      return source === undefined ? undefined : textOf(file, source)
    },
    fileExists: (file) => files.ask('isFile', file),
    directoryExists: (folder) => files.ask('isFolder', folder),
    getAccessibleEntries: (folder) => files.ask('entries', folder),
    realpath: (file) => files.ask('realPath', file),
  }, { runExternalCode: true })

  let commandLine, faults
  try {
    const { error } = api.readConfigFile(config)
    commandLine = api.parseConfigFile(config)
    faults = error ? [error] : commandLine.errors
  } catch (error) {
    api.close()
    throw error
  }
  const { fileNames, projectReferences, options, raw } = commandLine
  const hasContentMappers = detectContentMappers(config, commandLine, read)

  return {
    references: projectReferences?.map(({ path }) => path) ?? [],
    rootFiles: fileNames,
    options,
    hasContentMappers,
    // TypeScript 7 keeps only the name of a plugin's entry, so the rest comes from the JSON.
    get plugins() {
      const own = raw?.compilerOptions?.plugins
      const isInherited = own === undefined && raw?.extends && options.plugins
      return isInherited ? new Tsconfig(config, read).compilerOptions.plugins : own
    },
    faults: faults.map((found) => placed(toReport(sync, found), (file) => read(file) ?? '')),
    load(changes, replace) {
      textOf = replace
      const create = (more: object, texts?: ReadonlyMap<string, string>) => {
        // By default the API reads a referenced project's sources, as an editor does. `tsc` reads
        // its declarations.
        const fixed = { disableSourceOfProjectReferenceRedirect: true }
        const overrides = { ...changes, ...more, ...fixed }
        const rootFiles = rootsFor(fileNames, { noResolve: options.noResolve })
        const layer = { kind: 'layer' as const, files: Object.fromEntries(texts ?? []) }
        if (hasContentMappers) {
          // Only a program that is opened from a tsconfig runs content mappers.
          layer.files[config] = overrideConfig(read(config)!, overrides, rootFiles)
          const snapshot = api.createSnapshot({ openProjects: [config], fileSystem: layer })
          return snapshot.getConfiguredProject(config)!.program
        }
        const compilerOptions = { ...options, ...overrides }
        const fileSystem = texts && layer
        const createPrograms = [{ rootFiles, compilerOptions, options: { projectReferences } }]
        return api.createSnapshot({ createPrograms, fileSystem }).operation.createdPrograms![0]!
      }
      const program = create({})
      const stages = stagesOf(api, config, program)
      return {
        ...emitterOf(sync, program),
        types: nativeTypes(sync, program.getProject()),
        reports: (stage) => stages[stage]().map((found) => toReport(sync, found)),
        withTexts: (texts) => emitterOf(sync, create({ noCheck: true }, texts)),
      }
    },
    syntaxErrorsIn: (file, source) => syntaxErrorsIn(sync, api, file, source),
    close: () => api.close(),
  }
}

/** The API's `raw` omits inherited settings, so a tsconfig with `extends` is parsed again. */
function detectContentMappers(config: string, { raw }: CommandLine, read: ReadText): boolean {
  const merged = raw?.extends && orMissing(() => new Tsconfig(config, read).config)
  const mappers = raw?.contentMappers ?? (merged && Reflect.get(merged, 'contentMappers'))
  return Array.isArray(mappers) && mappers.length > 0
}

/** Returns the tsconfig `text` with `compilerOptions` merged in, and exactly `rootFiles` as roots. */
function overrideConfig(text: string, compilerOptions: object, rootFiles: string[]): string {
  const setValue = (path: string[], value: unknown) => {
    text = applyEdits(text, modify(text, path, value, {}))
  }
  for (const [name, value] of Object.entries(compilerOptions)) {
    setValue(['compilerOptions', name], value)
  }
  setValue(['files'], rootFiles)
  setValue(['include'], [])
  return text
}

function stagesOf(
  api: Api,
  config: string,
  program: Program,
): Record<Stage, () => readonly NativeDiagnostic[]> {
  let ofProgram: readonly NativeDiagnostic[] | undefined
  const own = () => (ofProgram ??= program.getProgramDiagnostics())
  return {
    syntax: () => program.getSyntacticDiagnostics(),
    options() {
      if (own().length === 0) return []
      // Only a program opened from the unmodified tsconfig can locate an error in that file.
      const [configured] = api.createSnapshot({ openProjects: [config] }).getProjects()
      const better = configured?.program.getProgramDiagnostics() ?? []
      return own().map((one) =>
        one.fileName && one.fileName !== config ? one : (better.find(({ text }) => text === one.text) ?? one),
      )
    },
    // Global diagnostics repeat those program diagnostics that have no location, so they are
    // filtered.
    global: () =>
      program.getGlobalDiagnostics().filter((one) => !own().some(({ text }) => text === one.text)),
    semantic: () => program.getSemanticDiagnostics(),
    declarations: () => program.getDeclarationDiagnostics(),
  }
}

function emitterOf(sync: Sync, program: Program): Emitter {
  return {
    emit(part) {
      const only = sync.EmitOnly[part === 'scripts' ? 'OnlyJs' : 'OnlyDts']
      const { outputFiles, diagnostics } = program.emitToString(only)
      const outputs = [...outputFiles].map(([name, { text, sourceFileName }]) => {
        const source = sourceFileName ?? outputFiles.get(name.replace(/\.map$/, ''))?.sourceFileName
        return { name, text, sources: source ? [source] : [] }
      })
      return { outputs, reports: diagnostics.map((found) => toReport(sync, found)) }
    },
  }
}
