import type { Diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { resolveOptions, type Options, type ResolvedOptions } from '../compiler/options.js'
import { compare, ourEntries, overOptionsFile, type Configured } from './options.js'
import { shown } from './paths.js'
import { Projects } from './projects.js'
import { readText, type ReadText } from './text.js'

const SOURCE = "the plugin's options"

/**
 * The options of a bundler or test runner: those in its own config, over formula.config.json.
 * A tsconfig is only compared, so a fault in one never stops a build.
 */
export function optionsForHost(root: string, given: Options = {}, read = readText): Configured {
  resolveOptions(given)
  const configured = overOptionsFile(given, SOURCE, root, read)
  if (configured.warnings.length > 0) return configured
  return { ...configured, warnings: againstTypes(root, configured.options, read) }
}

function againstTypes(root: string, options: ResolvedOptions, read: ReadText): Diagnostic[] {
  try {
    const projects = new Projects(read)
    const [nearest] = projects.configsAbove(root)
    if (!nearest) return []
    return projects
      .family(projects.at(nearest).tsconfig!)
      .filter(({ compilerOptions }) => ourEntries(compilerOptions.plugins).length > 0)
      .flatMap(({ path }) => compare(SOURCE, options, shown(path), projects.at(path).options))
      .slice(0, 1)
  } catch (error) {
    if (error instanceof FormulaError) return []
    throw error
  }
}
