import type { UnpluginContext } from 'unplugin'
import { FormulaError, type Report } from '../../compiler/diagnostics/report.js'
import type { Warning } from '../host.js'
import { MARK, MAY_MATTER } from '../marks.js'
import { readIfAny } from '../package-files.js'
import { NAME, type Core, type CoreAt } from './core.js'

export interface Context extends Pick<UnpluginContext, 'warn'> {
  addWatchFile?(path: string): void
}

/** What the transform hook needs to know of the current build. */
export interface Build {
  core: Core
  /** The other plugins. */
  plugins?: readonly { name: string }[]
  /** Whether to tie each marked module to formula.config.json, for the cache of a watcher. */
  watches?: boolean
  /** Whether components are replaced in a running page. */
  hot?: boolean
  /**
   * Whether coverage is being measured. It is asked for each module, since a test runner can turn
   * it on midway.
   */
  isCovered?(): boolean
}

/**
 * The transform hook's filter, which the bundler applies before it calls us. Rolldown does so in
 * Rust.
 */
export const FILTER = { code: MAY_MATTER }

const placeOf = ({ id, loc }: Pick<Report, 'id' | 'loc'>) => ({ ...loc, file: id })

export function show(context: Context, warnings: readonly Warning[]): void {
  for (const warning of warnings) {
    context.warn(warning.loc ? { ...warning, loc: placeOf(warning as Report) } : warning)
  }
}

/** The work of the `transform` hook in Rollup, Rolldown and Vite. */
export async function transform(context: Context, build: Build, code: string, id: string) {
  const { core, plugins, watches, hot } = build
  const purpose = build.isCovered?.() ? 'coverage' : undefined
  try {
    const { result, warnings } = await core.transform(code, id, { hot, purpose })
    show(context, warnings)
    // Watch the options even for an excluded module, since a change to them may include it.
    if (watches && MARK.test(code))
      core.settings.dependencies.forEach((one) => context.addWatchFile?.(one))
    if (!result) return null
    if (plugins?.some(({ name }) => name.includes('dts'))) {
      const { warnOfDeclarations, declarationPlugin } = await import('../declarations.js')
      show(context, warnOfDeclarations(core.settings, id, declarationPlugin(plugins)))
    }
    return { code: result.code, map: result.map }
  } catch (error) {
    if (error instanceof FormulaError && error.loc) error.loc = placeOf(error as Report)
    throw error
  }
}

/** Rollup and Rolldown know no `enforce`, but a hook's `order` does the same. */
export function rollupPlugin(coreAt: CoreAt) {
  let build: Build = { core: coreAt() }
  return {
    name: NAME,
    buildStart(this: object, { cwd, plugins }: { cwd?: string; plugins?: readonly object[] } = {}) {
      const named = plugins?.filter((plugin) => 'name' in plugin) as Build['plugins']
      const runsOnce = (this as { meta?: { watchMode: boolean } }).meta?.watchMode === false
      build = { core: coreAt(cwd, runsOnce), plugins: named, watches: true }
    },
    // Rollup's `cache` is keyed on a module's own text, but typed output depends on other files
    // too.
    shouldTransformCachedModule: ({ id }: { id: string }) =>
      (build.core.settings.options.optimize === 'types' && MAY_MATTER.test(readIfAny(id) ?? '')) ||
      null,
    transform: {
      order: build.core.settings.options.enforce,
      filter: FILTER,
      handler(this: Context, code: string, id: string) {
        return transform(this, build, code, id)
      },
    },
  }
}
