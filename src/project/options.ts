import { inspect } from 'node:util'
import { diagnostic, NOWHERE, type Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { resolveOptions, type Options, type ResolvedOptions } from '../compiler/options.js'
import { findOptionsFile } from './options-file.js'
import { anchored, shown } from './paths.js'
import { readText, type ReadText } from './text.js'

export interface Configured {
  /** Globs that came from a file are absolute. */
  options: ResolvedOptions
  /** The formula.config.json that was read. */
  optionsFile: string | undefined
  /** Warnings with no location. The tool that shows them should do so once. */
  warnings: Diagnostic[]
}

type Entry = Record<string, unknown>

const OUR_ENTRY =
  /^unplugin-formula(?:\/|$)|[\\/]unplugin-formula[\\/](?:dist[\\/])?typescript-plugin(?:$|[\\/])/
/** The keys of a plugin's entry that are for TypeScript or ts-patch. */
const THEIR_KEY =
  /^(?:name|global|transform|transformProgram|import|type|after|afterDeclarations|isEsm|tsConfig|resolvePathAliases)$/

/** The options that change what code computes, or its types. */
const MEANING = ['equality', 'symbolsNamespace', 'strict', 'templates'] as const

/** The entries of our editor plugin and our transformer in `compilerOptions.plugins`. */
export function ourEntries(plugins: unknown): Entry[] {
  const isOurs = (entry: Entry | null) =>
    [entry?.name, entry?.transform].some((path) => OUR_ENTRY.test(String(path)))
  return Array.isArray(plugins) ? plugins.filter(isOurs) : []
}

/**
 * The options of a tsconfig in `folder`: its plugin entries over formula.config.json. The entries
 * are merged, so that the editor and the transformer never disagree. `own` is the entry that a host
 * handed to its plugin. Throws a `FormulaError` for a wrong option.
 */
export function optionsOfPlugins(
  plugins: unknown,
  folder: string,
  { own = {}, read = readText }: { own?: Entry; read?: ReadText } = {},
): Configured {
  const pairs = [own, ...ourEntries(plugins)].flatMap(Object.entries)
  const written: Options = Object.fromEntries(pairs.filter(([key]) => !THEIR_KEY.test(key)))
  resolveOptions(written)
  return overOptionsFile(anchored(written, folder), "the tsconfig's entry", folder, read)
}

/** Lays the options given to one tool over those that all tools share. */
export function overOptionsFile(
  given: Options,
  source: string,
  folder: string,
  read: ReadText,
): Configured {
  const shared = findOptionsFile(folder, read)
  // An explicit `undefined` has a meaning for `enforce` alone.
  const set = Object.entries(given).filter(
    ([key, value]) => value !== undefined || key === 'enforce',
  )
  const options = resolveOptions({ ...shared?.options, ...Object.fromEntries(set) })
  const warnings = shared
    ? compare(source, options, shown(shared.path), resolveOptions(shared.options))
    : []
  return { options, optionsFile: shared?.path, warnings }
}

/** One warning if two sets of options differ in meaning, else none. */
export function compare(
  first: string,
  ours: ResolvedOptions,
  second: string,
  theirs: ResolvedOptions,
): Diagnostic[] {
  const names = MEANING.filter((name) => ours[name] !== theirs[name])
  if (names.length === 0) return []
  const list = (options: ResolvedOptions) =>
    names.map((name) => `${name}: ${inspect(options[name])}`).join(', ')
  const values = { first, ours: list(ours), second, theirs: list(theirs) }
  return [diagnostic('options-differ', NOWHERE, values)]
}
