import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { FormulaError } from '../../../src/compiler/diagnostics/report.js'
import { upwards } from '../../../src/project/paths.js'
import { orMissing, withSlashes, type Files } from '../../engines/files.js'
import { refusal, shortPath } from '../../engines/problems.js'
import type { Framework } from '../components/discovery.js'

export const TOOLS = { astro: '@astrojs/check', vue: 'vue-tsc', svelte: 'svelte-check' }

/** The checker that a project has installed for a framework. */
export interface Tool {
  name: string
  version: string
  /** The real path of its `package.json`, from which its own dependencies resolve. */
  manifest: string
}

/**
 * Finds a framework's checker. It reads through `files`, so that a new version invalidates the
 * cache.
 */
export function findTool(framework: Framework, config: string, files: Files): Tool | undefined {
  const name = TOOLS[framework]
  const linked = [...upwards(dirname(config))]
    .map((folder) => withSlashes(join(folder, 'node_modules', name, 'package.json')))
    .find((path) => files.ask('isFile', path))
  const manifest = linked
    ? files.ask('realPath', linked)
    : process.versions.pnp && orMissing(() => createRequire(config).resolve(`${name}/package.json`))
  if (!manifest) return undefined
  const version = orMissing(() => JSON.parse(files.ask('text', manifest)!).version)
  return { name, version: String(version), manifest }
}

/**
 * Wraps an error from a framework's checker in a diagnostic. A `FormulaError` is returned as it is.
 */
export function toolFailure({ name, version }: Tool, config: string, error: unknown): FormulaError {
  if (error instanceof FormulaError) return error
  const [line] = String((error as Error).message).split('\n')
  const cause = line!.replace(/\.?$/, '.')
  return refusal('component-tool-failed', { file: shortPath(config), tool: name, version, cause })
}
