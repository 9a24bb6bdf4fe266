// The part of `typescript/sync` that is used here. Its own declarations cannot be installed beside
// those of the classic API.
import type { EmitOptions } from '../engine.js'

export interface NativeDiagnostic {
  fileName?: string
  pos: number
  end: number
  code: number
  /** The prefix of `code`, for a diagnostic from a content mapper. */
  source?: string
  category: 0 | 1 | 2 | 3
  text: string
  relatedInformation?: NativeDiagnostic[]
}

export interface Node {
  pos: number
  end: number
  name?: Node
  arguments?: { pos: number }
  getStart(): number
  getSourceFile(): Node & { fileName: string }
  forEachChild<Result>(visit: (child: Node) => Result | undefined): Result | undefined
}

export interface NodeHandle {
  index: number
  path: string
  resolve(project: NativeProject): Node | undefined
}

export interface Type {
  flags: number
  getTypes(): readonly Type[]
}

export interface NativeSymbol {
  escapedName: string
  declarations: readonly NodeHandle[]
  getDocumentationComment(checker: NativeChecker): string
}

export interface Signature {
  typeParameters?: readonly unknown[]
  declaration: NodeHandle | undefined
  getParameters(): readonly NativeSymbol[]
  getTypeParameterAtPosition(index: number): Type
  getReturnType(): Type
}

type IntrinsicGetter = `get${'Number' | 'BigInt' | 'String' | 'Boolean' | 'ESSymbol'}Type`

export interface NativeChecker extends Record<IntrinsicGetter, () => Type> {
  getTypeAtLocation(node: Node): Type
  getSymbolAtLocation(node: Node): NativeSymbol | undefined
  getTypeOfSymbol(symbol: NativeSymbol): Type
  getBaseConstraintOfType(type: Type): Type | undefined
  getBaseTypeOfLiteralType(type: Type): Type
  getNonNullableType(type: Type): Type
  getPropertiesOfType(type: Type): readonly NativeSymbol[]
  getSignaturesOfType(type: Type, kind: number): readonly Signature[]
  getResolvedSignature(node: Node): Signature
  isTypeAssignableTo(source: Type, target: Type): boolean
  typeToString(type: Type): string
  signatureToString(signature: Signature): string
}

export interface EmitOutput {
  diagnostics: readonly NativeDiagnostic[]
  outputFiles: ReadonlyMap<string, { text: string; sourceFileName?: string }>
}

type DiagnosticsGetter =
  `get${'Syntactic' | 'Semantic' | 'Declaration' | 'Program' | 'Global'}Diagnostics`

export interface Program extends Record<
  DiagnosticsGetter,
  (file?: string) => readonly NativeDiagnostic[]
> {
  getSourceFile(file: string): Node | undefined
  getSourceFileNames(): readonly string[]
  getProject(): NativeProject
  emitToString(only?: number): EmitOutput
}

export interface CommandLine {
  fileNames: string[]
  options: EmitOptions & Record<string, unknown>
  projectReferences?: { path: string }[]
  raw?: { extends?: unknown; contentMappers?: unknown; compilerOptions?: { plugins?: unknown } }
  errors: NativeDiagnostic[]
}

export interface NativeProject {
  configFileName: string | undefined
  parsedCommandLine: CommandLine
  program: Program
  checker: NativeChecker
}

export interface SnapshotChanges {
  openProjects?: string[]
  closeProjects?: string[]
  openFiles?: string[]
  closeFiles?: string[]
  ensurePrograms?: boolean
  fileNotifications?: Partial<Record<'changed' | 'created' | 'deleted', string[]>>
  fileSystem?: { kind: 'layer'; files: Record<string, string> }
  createPrograms?: {
    rootFiles: string[]
    compilerOptions: object
    options: Pick<CommandLine, 'projectReferences'>
  }[]
}

export interface Snapshot {
  operation: { createdPrograms?: Program[] }
  getProjects(): readonly NativeProject[]
  getConfiguredProject(config: string): NativeProject | undefined
  getDefaultProjectForFile(file: string): NativeProject | undefined
  update(changes: SnapshotChanges): Snapshot
  dispose(): void
}

export interface Api {
  parseConfigFile(file: string): CommandLine
  readConfigFile(file: string): { error?: NativeDiagnostic }
  createSnapshot(changes: SnapshotChanges): Snapshot
  transpileModule(text: string, options: object): { diagnostics?: readonly NativeDiagnostic[] }
  close(): void
}

/** The exports of `typescript/sync`. */
export interface Sync {
  API: new (options: { cwd: string; fs: object; runExternalCode: boolean }) => Api
  EmitOnly: Record<'OnlyJs' | 'OnlyDts', number>
  SignatureKind: Record<'Call', number>
  TypeFlags: Record<
    'Any' | 'Unknown' | 'Never' | 'Null' | 'Undefined' | 'Union' | 'Instantiable' | 'ESSymbolLike',
    number
  >
  flattenDiagnosticMessage(diagnostic: NativeDiagnostic, newLine: string): string
  documentURIToFileName(uri: string): string
  fileNameToDocumentURI(fileName: string): string
}
