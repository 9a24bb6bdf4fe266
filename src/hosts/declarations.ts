import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { ourEntries } from '../project/options.js'
import { Projects } from '../project/projects.js'
import { unplaced, type Warning } from './host.js'
import { splitId } from './ids.js'
import { readIfAny } from './package-files.js'
import { isNews, type Settings } from './settings.js'

/** The plugins that make declarations from source, with the names that their users know. */
const PLUGINS = new Map([
  ['rolldown-plugin-dts:generate', 'tsdown (rolldown-plugin-dts)'],
  ['unplugin-dts', 'vite-plugin-dts'],
  ['vite:dts', 'vite-plugin-dts'],
])

const TSUP_CONFIGS = 'ts cts mts js cjs mjs json'.split(' ').map((end) => `tsup.config.${end}`)

export function declarationPlugin(plugins: readonly { name: string }[]): string | undefined {
  return plugins.map(({ name }) => PLUGINS.get(name)).find(Boolean)
}

/**
 * Whether tsup writes declarations. It shows an esbuild plugin none of its options, so this reads
 * its flags and config.
 */
export function tsupDeclares(root: string, args = process.argv): boolean {
  if (args.some((arg) => /^--(?:experimental-)?dts\b/.test(arg))) return true
  const named = /(?:^|\0)--config[=\0]([^\0]+)/.exec(args.join('\0'))?.[1]
  const config = (named ? [named] : TSUP_CONFIGS)
    .map((name) => readIfAny(resolve(root, name)))
    .find(Boolean)
  return /^(?:(?!\/\/).)*\b(?:dts|experimentalDts)['"]?\s*:(?!\s*false)/m.test(config ?? '')
}

/**
 * Warns, once per build, that `tool` writes the declarations of the marked module `id` with plain
 * TypeScript.
 */
export function warnOfDeclarations(settings: Settings, id: string, tool?: string): Warning[] {
  const { path } = splitId(id)
  if (!tool || process.env.FORMULA_DTS || /[/\\]node_modules[/\\]|\.[cm]?jsx?$/.test(path))
    return []
  if (!isNews(settings, 'declarations-untrue') || isPatched(settings.root, path)) return []
  return [unplaced(diagnostic('declarations-untrue', NOWHERE, { tool }))]
}

/** After `ts-patch install`, TypeScript runs the transformer that the tsconfig names. */
function isPatched(root: string, file: string): boolean {
  let compiler
  try {
    compiler = createRequire(join(root, 'package.json')).resolve('typescript')
  } catch {
    return false
  }
  if (!readIfAny(compiler)?.startsWith('/// tsp-module')) return false
  try {
    const plugins = new Projects().ownerOf(file)?.compilerOptions.plugins
    return ourEntries(plugins).some((entry) => entry.transform)
  } catch (error) {
    if (error instanceof FormulaError) return false
    throw error
  }
}
