import { createRequire } from 'node:module'
import type { Diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import type { Options, ResolvedOptions } from '../../src/compiler/options.js'
import type { ProjectionSettings } from '../../src/compiler/projection/project.js'
import { optionsOfPlugins } from '../../src/project/options.js'
import type { ReadText } from '../../src/project/text.js'
import { PRELUDE } from '../engines/prelude.js'

export { PRELUDE }

export interface Settings extends ProjectionSettings {
  /** A cache key. It differs whenever the same text could give another result. */
  fingerprint: string
  /** The formula.config.json that was read. */
  optionsFile: string | undefined
  /** Warnings about the options. They have no location. */
  warnings: readonly Diagnostic[]
  /** The settings for a file of a referenced project, whose sources an editor reads directly. */
  ofReferenced?(file: string): Settings | undefined
}

const IN_PACKAGE = /[\\/]node_modules[\\/]/

const require = createRequire(import.meta.url)

/**
 * The settings of the tsconfig in `directory`, which has these `plugins`. `own` is the entry that
 * a host handed to us. Throws a `FormulaError` for a wrong option.
 */
export function readSettings(
  plugins: unknown,
  directory: string,
  own: Record<string, unknown> = {},
  read?: ReadText,
): Settings {
  const configured = optionsOfPlugins(plugins, directory, { own, read })
  const { version } = require('unplugin-formula/package.json') as { version: string }
  return {
    ...configured,
    prelude: PRELUDE,
    compiles: filterOf(configured.options),
    fingerprint: JSON.stringify([version, configured.options]),
  }
}

/**
 * The settings with a bundler's own options laid over them, since those decide what an operator
 * means in its build.
 */
export function withMeaningOf(given: ResolvedOptions, settings: Settings): Settings {
  const { equality, symbolsNamespace, strict } = given
  const meaning = { equality, symbolsNamespace, strict }
  const fingerprint = settings.fingerprint + JSON.stringify(meaning)
  return { ...settings, options: { ...settings.options, ...meaning }, fingerprint }
}

export const defaultSettings = () => readSettings([], '.', {}, () => undefined)

/**
 * The filter for `include` and `exclude`. Few projects set them, so the library, which is slow to
 * load, is required on demand.
 */
function filterOf({ include, exclude }: Options): (id: string) => boolean {
  if (include === undefined && exclude === undefined) return (id) => !IN_PACKAGE.test(id)
  const { createFilter }: typeof import('@rollup/pluginutils') = require('@rollup/pluginutils')
  return createFilter(include, exclude === undefined ? IN_PACKAGE : exclude)
}
