import { pathToFileURL } from 'node:url'
import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import { summarise } from '../../compiler/diagnostics/report.js'
import { mayHoldDirective } from '../../compiler/directives.js'
import { resolveOptions, type Options } from '../../compiler/options.js'
import { isModuleSyntax } from '../../compiler/syntax/ast.js'
import { isFile } from '../../project/paths.js'
import { compileModule } from '../compile.js'
import { createSelector } from '../ids.js'
import { withInlineMap } from '../maps.js'
import { withOwnMap } from '../own-map.js'
import { createSkipWarner } from '../skipped.js'
import { elideTypeBindings } from './elision.js'
import { isInstalled, packageType, readScript, type Format } from './files.js'
import { importedBy, listExports, needsModule, scriptOf, type Script } from './imports.js'
import { Ownership } from './ownership.js'
import { Resolver } from './resolver.js'
import { isDeno } from './runtime.js'
import { isCommonJsSyntax, stripTypes } from './strip.js'
import { transpile } from './transpile.js'

export interface LoaderSetup {
  script: string
  /** Options that win over those of every project. */
  overrides: Options
  hasTsx: boolean
}

/** Compiles the files of one run, each by its own project's options. */
export class Loader {
  readonly ownership: Ownership
  readonly resolver: Resolver
  readonly #said: Set<string>
  #isModuleProgram: boolean | undefined

  constructor(readonly setup: LoaderSetup) {
    this.ownership = new Ownership(setup.script)
    this.resolver = new Resolver(this.ownership)
    // The main thread prints these warnings at start-up, so no loader repeats them.
    this.#said = new Set(this.ownership.warnings.map(formatDiagnosticLine))
  }

  printConfigWarnings(): void {
    for (const warning of this.ownership.warnings) console.warn(formatDiagnosticLine(warning))
  }

  /** The JavaScript to run for the TypeScript or JSX file at `path`, and its module format. */
  compileTypeScript(code: string, path: string): { source: string; format: Format } {
    const compiled = this.compileMarked(code, path)
    const script = scriptOf(path, code)
    const options = this.#getCompilerOptions(path)
    const stripped = stripTypes(compiled, script, options)
    const format = this.#detectFormat(script, stripped)
    if (stripped === undefined || !runsAsWritten(script, stripped, format)) {
      return { format, source: this.#transpile(compiled, script, format) }
    }
    const keepsImports = format === 'commonjs' || options.verbatimModuleSyntax
    return {
      format,
      source: keepsImports ? stripped : elideTypeBindings(stripped, path, this.resolver),
    }
  }

  /** Reads a file again and compiles it to CommonJS. Returns `undefined` if it is not marked. */
  compileAfresh(path: string): string | undefined {
    if (!isFile(path)) return undefined
    const code = readScript(path)
    const compiled = this.compileMarked(code, path)
    return compiled === code
      ? undefined
      : this.#transpile(compiled, scriptOf(path, code), 'commonjs')
  }

  #getCompilerOptions(path: string) {
    return this.ownership.of(path).tsconfig?.compilerOptions ?? {}
  }

  #transpile(compiled: string, script: Script, format: Format): string {
    const { path, program } = script
    const options = this.#getCompilerOptions(path)
    if (format === 'module' || program.sourceType !== 'module') {
      return transpile(compiled, path, format, options)
    }
    // A module is strict, in whichever format it runs.
    const output = transpile(compiled, path, format, { ...options, alwaysStrict: true })
    if (!program.body.some(({ type }) => type === 'ExportAllDeclaration')) return output
    // For named imports of CommonJS, Node looks for re-exported names in the files on disk, and
    // cannot read TypeScript. These statements declare the names to its lexer.
    const declarations = listExports(script, this.resolver)
      .values()
      .map((name) => `0 && (exports[${JSON.stringify(name)}] = 0);`)
    return output + [...declarations].join('')
  }

  /** Compiles operators and graphs alone. */
  compileMarked(code: string, path: string): string {
    if (!mayHoldDirective(code)) return code
    const project = this.ownership.of(path)
    const options = resolveOptions({ ...project.options, ...this.setup.overrides })
    if (!createSelector(options)(path)) {
      for (const { message } of createSkipWarner(options)(code, path)) this.warn(message, path)
      return code
    }
    // Compile for debugging by default, since a debugger can attach at any time.
    const purpose = process.env.NODE_ENV === 'production' ? undefined : 'development'
    const result = compileModule(code, path, options, { purpose })
    if (!result) return code
    for (const found of project.warnings) this.warn(formatDiagnosticLine(found))
    for (const { message } of result.warnings) this.warn(message)
    return withInlineMap(withOwnMap(result, path, (source) => pathToFileURL(source).href))
  }

  /** The format of TypeScript or JSX: that of `tsc` or tsx, or else the one it is written in. */
  #detectFormat(script: Script, stripped: string | undefined): Format {
    const { path } = script
    if (path.endsWith('.cts')) return 'commonjs'
    if (path.endsWith('.mts') || packageType(path) === 'module') return 'module'
    const isCommonJs =
      stripped === undefined ? !hasModuleSyntax(script) : isCommonJsSyntax(stripped)
    return isCommonJs || this.#isEmittedAsCommonJs(script) ? 'commonjs' : 'module'
  }

  #isEmittedAsCommonJs(script: Script): boolean {
    const { module = '' } = this.#getCompilerOptions(script.path)
    const isCommonJs = this.setup.hasTsx || /^(?:node|commonjs)/.test(module)
    if (!isCommonJs || isDeno || isInstalled(script.path)) return false
    return !needsModule(script) && !(this.#isModuleProgram ??= this.#needsModules())
  }

  /**
   * Whether some file of the program needs to be an ES module, for `import.meta` or a top-level
   * `await`. `tsc` refuses that under a CommonJS config, but it runs if none of its modules becomes
   * CommonJS.
   */
  #needsModules(): boolean {
    if (!isFile(this.setup.script)) return false
    for (const script of importedBy(scriptOf(this.setup.script), this.resolver)) {
      const isOpen = /\.(?:ts|[jt]sx)$/.test(script.path)
      if (isOpen && needsModule(script) && packageType(script.path) !== 'module') return true
    }
    return false
  }

  /** Prints a warning, once for each `subject`. */
  warn(line: string, subject = line): void {
    if (!this.#said.has(subject)) console.warn(line)
    this.#said.add(subject)
  }
}

const formatDiagnosticLine = (found: Diagnostic) => `unplugin-formula: ${summarise(found)}`

/** Whether `script` is still an ES module once its types are removed. */
function hasModuleSyntax(script: Script): boolean {
  const isValueStatement = (node: Node) => {
    const { importKind, exportKind } = node as { importKind?: string; exportKind?: string }
    return isModuleSyntax(node) && importKind !== 'type' && exportKind !== 'type'
  }
  return script.program.body.some(isValueStatement) || needsModule(script)
}

/** Whether `stripped`, the JavaScript of `script`, is valid in `format` with no transpiler. */
function runsAsWritten({ program }: Script, stripped: string, format: Format): boolean {
  if (format === 'commonjs') return isCommonJsSyntax(stripped)
  // `export default Name` is removed if `Name` is only a type.
  const exported = program.body.find(
    (node) => node.type === 'ExportDefaultDeclaration',
  )?.declaration
  if (exported?.type !== 'Identifier') return true
  return !program.body.some(
    (node) =>
      (node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration') &&
      node.id.name === exported.name,
  )
}
