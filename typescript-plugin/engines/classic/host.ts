import { createRequire } from 'node:module'
import type ts from 'typescript'
import type { Files } from '../files.js'
import { failedStart, type Installation } from '../installation.js'
import { refuseConfig } from '../problems.js'
import { toProblem } from './reports.js'
import type { TypeScript } from './typescript.js'

/**
 * Parsed files, keyed by TypeScript, project and file name. In a watch, unchanged files keep their
 * trees.
 */
const parsed = new Map<string, ts.SourceFile>()

export function loadClassic(installation: Installation): TypeScript {
  try {
    return createRequire(import.meta.url)(installation.folder)
  } catch (error) {
    throw failedStart(installation, error)
  }
}

/** The file-system methods of a host. They read through `files`, which records the trail. */
export function systemOf(typescript: TypeScript, files: Files) {
  const { matchFiles, sys } = typescript as TypeScript & { matchFiles(...all: unknown[]): string[] }
  const entries = (path: string) => files.ask('entries', path)
  const realpath = (path: string) => files.ask('realPath', path)
  return {
    readFile: (path) => files.ask('text', path),
    fileExists: (path) => files.ask('isFile', path),
    directoryExists: (path) => files.ask('isFolder', path),
    getDirectories: (path) => entries(path).directories,
    realpath,
    readDirectory(path, extensions, exclude, include, depth) {
      const where = [sys.useCaseSensitiveFileNames, process.cwd()]
      return matchFiles(path, extensions, exclude, include, ...where, depth, entries, realpath)
    },
  } satisfies Partial<ts.CompilerHost>
}

export function parseConfig(
  typescript: TypeScript,
  config: string,
  files: Files,
  extensions?: readonly ts.FileExtensionInfo[],
): ts.ParsedCommandLine {
  const host: ts.ParseConfigFileHost = {
    ...systemOf(typescript, files),
    useCaseSensitiveFileNames: typescript.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => process.cwd(),
    onUnRecoverableConfigFileDiagnostic: (found) =>
      refuseConfig(config, [toProblem(typescript, found)]),
  }
  const { getParsedCommandLineOfConfigFile: parse } = typescript
  return parse(config, undefined, host, undefined, undefined, extensions)!
}

/** A compiler host that shows TypeScript `textOf` each file, except for the standard library. */
export function createHost(
  typescript: TypeScript,
  options: ts.CompilerOptions,
  files: Files,
  textOf = (_file: string, source: string) => source,
): ts.CompilerHost {
  const host = Object.assign(typescript.createCompilerHost(options), systemOf(typescript, files))
  host.jsDocParsingMode = typescript.JSDocParsingMode?.ParseForTypeErrors
  const libraries = `${host.getDefaultLibLocation!()}/lib.`
  const project = libraries + JSON.stringify(options)
  host.getSourceFile = (fileName, parsing) => {
    const source = files.ask('text', fileName)
    if (source === undefined) return undefined
    const text = fileName.startsWith(libraries) ? source : textOf(fileName, source)
    const key = `${fileName} ${typeof parsing === 'object' && parsing.impliedNodeFormat} ${project}`
    if (parsed.get(key)?.text !== text) {
      parsed.set(key, typescript.createSourceFile(fileName, text, parsing))
    }
    return parsed.get(key)
  }
  return host
}
