import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import type { TsConfigJsonResolved, TsConfigResult } from 'get-tsconfig'
import { diagnostic, NOWHERE, type Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { absolute, shown } from './paths.js'
import type { ReadText } from './text.js'

let loaded: typeof import('get-tsconfig') | undefined
const library = () => (loaded ??= createRequire(import.meta.url)('get-tsconfig'))!

const IS_CASE_SENSITIVE = process.platform !== 'win32' && process.platform !== 'darwin'

/** A tsconfig or jsconfig, with what it extends merged in. */
export class Tsconfig implements TsConfigResult {
  readonly config: TsConfigJsonResolved
  readonly warnings: Diagnostic[] = []
  #matcher?: (file: string) => unknown
  #aliases?: ((specifier: string) => string[]) | null

  /** Throws a `FormulaError` that names the file. */
  constructor(
    readonly path: string,
    read: ReadText,
  ) {
    const cache = new ReadingCache(read)
    this.config = this.#blamed(() => library().parseTsconfig(path, cache))
    if (cache.wasAsked) return
    const effect = 'a tsconfig in UTF-16, and changes to a config that is extended, may be missed'
    this.warnings.push(diagnostic('tool-changed', NOWHERE, { tool: 'get-tsconfig', effect }))
  }

  get compilerOptions() {
    return this.config.compilerOptions ?? {}
  }

  /** The paths of the configs that it refers to. */
  get references(): string[] {
    return this.#blamed(() =>
      (this.config.references ?? []).map(({ path }) =>
        absolute(dirname(this.path), path, path.endsWith('.json') ? '' : 'tsconfig.json'),
      ),
    )
  }

  /** Whether `files` or `include` takes a file. JavaScript and components count as TypeScript. */
  lists(file: string): boolean {
    const matches = (this.#matcher ??= this.#blamed(() => {
      const asScript = (glob: string) => glob.replace(COMPONENT, '$&.ts')
      const { files, include, exclude } = this.config
      const config = {
        files: files?.map(asScript),
        include: include?.map(asScript),
        exclude: exclude?.map(asScript),
        compilerOptions: { ...this.compilerOptions, allowJs: true },
      }
      return library().createFilesMatcher({ path: this.path, config }, IS_CASE_SENSITIVE)
    }))
    return matches(file.replace(COMPONENT, '$&.ts')) !== undefined
  }

  /** The places that `paths` and `baseUrl` give for a specifier, in order, without endings. */
  aliases(specifier: string): string[] {
    this.#aliases ??= this.#blamed(() => library().createPathsMatcher(this))
    return this.#aliases?.(specifier) ?? []
  }

  #blamed<Result>(action: () => Result): Result {
    try {
      return action()
    } catch (error) {
      throw blame(this.path, error)
    }
  }
}

const COMPONENT = /\.(?:vue|svelte|astro)$/

/**
 * Turns any error from reading a config into a `FormulaError` that names the file, without the
 * library's stack.
 */
export function blame(path: string, error: unknown): FormulaError {
  const file = shown(path)
  const { message } = error as Error
  const target = /^File '(.*)' not found\.$/s.exec(message)?.[1]
  if (target !== undefined) {
    return new FormulaError(diagnostic('extends-missing', NOWHERE, { file, target }))
  }
  const cause =
    error instanceof TypeError
      ? `a setting has the wrong type, which 'tsc --showConfig' can name.`
      : message.replace(/\.?(?: \[[\w-]+\])?$/, '.')
  return new FormulaError(diagnostic('config-invalid', NOWHERE, { file, cause }))
}

/**
 * Has get-tsconfig read files through `read`. It has no option for that, but it asks its cache first,
 * under a key whose form is not public. By itself it would take UTF-16 for an empty config.
 */
class ReadingCache extends Map<string, string> {
  /** Stays false if the form of the key has changed. */
  wasAsked = false

  constructor(readonly read: ReadText) {
    super()
  }

  override get(key: string) {
    const path = /^readFileSync:(.*):utf8$/s.exec(key)?.[1]
    this.wasAsked ||= !!path
    return path ? this.read(absolute(path))?.replace(/^\uFEFF/, '') : super.get(key)
  }
}
