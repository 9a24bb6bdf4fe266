import type ts from 'typescript'

/** The instance that the host hands over. Nothing here loads TypeScript itself. */
export type TypeScript = typeof ts

/** Members that TypeScript leaves out of its declarations. Some came during version 5. */
export interface ProgramInternals {
  getResolvedModule(
    file: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined
  getResolvedTypeReferenceDirective(
    file: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedTypeReferenceDirectiveWithFailedLookupLocations | undefined
  getAutomaticTypeDirectiveResolutions(): {
    get(
      name: string,
      mode: undefined,
    ): ts.ResolvedTypeReferenceDirectiveWithFailedLookupLocations | undefined
  }
  isSourceOfProjectReferenceRedirect(fileName: string): boolean
  getDefaultResolutionModeForFile(file: ts.SourceFile): ts.ResolutionMode
  resolvedLibReferences?: Map<string, { resolution?: ts.ResolvedModuleWithFailedLookupLocations }>
  getBindAndCheckDiagnostics(
    file: ts.SourceFile,
    token?: ts.CancellationToken,
  ): readonly ts.Diagnostic[]
}

export type Program = ts.Program & ProgramInternals
export type SourceFile = ts.SourceFile & {
  version?: string
  scriptKind?: ts.ScriptKind
  redirectInfo?: { unredirected: ts.SourceFile }
}

/**
 * TypeScript's internal `EmitOnly` enum. That argument of `emit` may also be `true` for
 * declarations, or 2 for their signature.
 */
export const EMIT_ONLY = { scripts: 0, declarations: 1 } as const

export type Emit = (
  file?: ts.SourceFile,
  writeFile?: ts.WriteFileCallback,
  token?: ts.CancellationToken,
  only?: boolean | number,
  transformers?: ts.CustomTransformers,
  forceDeclarations?: boolean,
  skipBuildInfo?: boolean,
) => ts.EmitResult

/**
 * TypeScript's unpatched `createProgram`. Under ts-patch, the usual one would run our transformer
 * again.
 */
export function createProgram(typescript: TypeScript, options: ts.CreateProgramOptions): Program {
  const { originalCreateProgram = typescript.createProgram } = typescript as TypeScript & {
    originalCreateProgram?: TypeScript['createProgram']
  }
  return originalCreateProgram(options) as Program
}

/** A file as its host gave it, for use in a second program. */
export function borrowFile(program: ts.Program, fileName: string): SourceFile | undefined {
  const file: SourceFile | undefined = program.getSourceFile(fileName)
  return file?.redirectInfo?.unredirected ?? file
}

/** Before 5.3, each file held its own resolutions. */
type Resolutions<Found> = { get(name: string, mode: ts.ResolutionMode): Found | undefined }
interface OlderFile {
  resolvedModules?: Resolutions<ts.ResolvedModuleWithFailedLookupLocations>
  resolvedTypeReferenceDirectiveNames?: Resolutions<ts.ResolvedTypeReferenceDirectiveWithFailedLookupLocations>
}

/**
 * Host methods that reuse a program's module resolutions. They cost nothing, and leave its host's
 * caches alone.
 */
export function borrowResolutions(typescript: TypeScript, current: () => ts.Program) {
  const program = () => current() as Program
  const older = ({ fileName }: ts.SourceFile) =>
    borrowFile(program(), fileName) as OlderFile | undefined
  const moduleOf = (file: ts.SourceFile, literal: ts.StringLiteralLike) => {
    const mode = typescript.getModeForUsageLocation(file, literal, program().getCompilerOptions())
    if (!program().getResolvedModule) return older(file)?.resolvedModules?.get(literal.text, mode)
    const ownMode = program().getModeForUsageLocation
      ? program().getModeForUsageLocation(file, literal)
      : mode
    return program().getResolvedModule(file, literal.text, ownMode)
  }
  const typesOf = (file: ts.SourceFile, { fileName, resolutionMode }: ts.FileReference) => {
    const { getDefaultResolutionModeForFile: defaultOf, getResolvedTypeReferenceDirective: get } =
      program()
    const mode = resolutionMode || (defaultOf ? defaultOf(file) : file.impliedNodeFormat)
    return get
      ? get(file, fileName, mode)
      : older(file)?.resolvedTypeReferenceDirectiveNames?.get(fileName, mode)
  }
  return {
    resolveModuleNameLiterals: (literals, _name, _redirect, _options, file) =>
      literals.map((literal) => moduleOf(file, literal) ?? { resolvedModule: undefined }),
    resolveTypeReferenceDirectiveReferences: (references, _name, _redirect, _options, file) =>
      references.map((given: string | ts.FileReference) => {
        const reference =
          typeof given === 'string' ? ({ fileName: given } as ts.FileReference) : given
        const found = file
          ? typesOf(file, reference)
          : program().getAutomaticTypeDirectiveResolutions().get(reference.fileName, undefined)
        return found ?? { resolvedTypeReferenceDirective: undefined }
      }),
    resolveLibrary: (_name: string, _from: string, _options: unknown, libFileName: string) =>
      program().resolvedLibReferences?.get(libFileName)?.resolution ?? {
        resolvedModule: undefined,
      },
  } satisfies Partial<ts.CompilerHost> & { resolveLibrary: unknown }
}
