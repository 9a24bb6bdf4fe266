import { readFileSync } from 'node:fs'
import type ts from 'typescript'
import { PRELUDE, rootsFor } from '../prelude.js'
import {
  borrowFile,
  borrowResolutions,
  createProgram,
  type Program,
  type TypeScript,
} from './typescript.js'

/** Parsed files, kept from one build of a watch to the next. */
const parsed = new WeakMap<object, ts.SourceFile>()

/**
 * Makes the projected program: a copy of `program` with other text for some files. That is their
 * projection or, to emit JavaScript, their compiled text. All other files and all resolutions are
 * shared. A replacement's tree is cached under the object that `replacementOf` returns.
 */
export function createProjectedProgram(
  typescript: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost,
  changes: ts.CompilerOptions,
  replacementOf: (fileName: string) => { text: string } | undefined,
): Program {
  const original = program.getCompilerOptions()
  const options = Object.defineProperties({}, Object.getOwnPropertyDescriptors(original))
  const projectedHost: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    ...borrowResolutions(typescript, () => program),
    getSourceFile(fileName, parsing) {
      const file = borrowFile(program, fileName)
      const parse = (text: string) =>
        typescript.createSourceFile(fileName, text, parsing, undefined, file?.scriptKind)
      if (!file && fileName === PRELUDE) return parse(readFileSync(PRELUDE, 'utf8'))
      const replacement = file && replacementOf(file.fileName)
      if (!replacement || replacement.text === file.text) return file
      if (!parsed.has(replacement)) parsed.set(replacement, parse(replacement.text))
      return parsed.get(replacement)
    },
    getDefaultLibFileName: (given) => host.getDefaultLibFileName(given),
    getDefaultLibLocation: host.getDefaultLibLocation?.bind(host),
    getCurrentDirectory: () => host.getCurrentDirectory(),
    getCanonicalFileName: (fileName) => host.getCanonicalFileName(fileName),
    useCaseSensitiveFileNames: () => host.useCaseSensitiveFileNames(),
    getNewLine: () => host.getNewLine(),
    fileExists: (fileName) => host.fileExists(fileName),
    readFile: (fileName) => host.readFile(fileName),
    writeFile: (...written) => host.writeFile(...written),
    directoryExists: host.directoryExists?.bind(host),
    getDirectories: host.getDirectories?.bind(host),
    readDirectory: host.readDirectory?.bind(host),
    realpath: host.realpath?.bind(host),
    getParsedCommandLine: host.getParsedCommandLine?.bind(host),
    getModuleResolutionCache: host.getModuleResolutionCache?.bind(host),
    jsDocParsingMode: host.jsDocParsingMode,
    // A linter's program reads the sources of referenced projects, and tsc's their declarations.
    useSourceOfProjectReferenceRedirect: () =>
      program
        .getSourceFiles()
        .some(({ fileName }) => (program as Program).isSourceOfProjectReferenceRedirect(fileName)),
  }
  return createProgram(typescript, {
    rootNames: rootsFor(program.getRootFileNames(), original),
    options: Object.assign(options, changes),
    projectReferences: program.getProjectReferences(),
    host: projectedHost,
  })
}
