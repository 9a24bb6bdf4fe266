import { basename, normalize, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { mayHoldDirective } from '../compiler/directives.js'
import { resolveOptions, type Options } from '../compiler/options.js'
import { OPTIONS_FILE } from '../project/options-file.js'
import { readText, type ReadText } from '../project/text.js'
import { TYPED, withoutStack, type Compiler } from './adapters/webpack.js'
import { createHost, type Outcome } from './host.js'
import { chainMaps } from './maps.js'
import { MAY_MATTER } from './marks.js'
import { withOwnMap } from './own-map.js'
import { readSettings } from './settings.js'
import { unchecked } from './unchecked.js'

type InputMap = string | { mappings: string } | null

interface LoaderContext {
  resourcePath: string
  resourceQuery?: string
  rootContext?: string
  hot?: boolean
  mode?: string
  _module?: { type?: string }
  _compilation?: object
  _compiler?: { root?: Compiler }
  getOptions(): Options
  cacheable(flag: boolean): void
  async(): void
  addDependency?(path: string): void
  addMissingDependency?(path: string): void
  emitWarning(warning: Error): void
  callback(error: Error | null, content?: string | Buffer, map?: InputMap, meta?: unknown): void
}

/**
 * The warnings already given, by compilation. Turbopack has no compilation object, so there it is
 * by process.
 */
const saidIn = new WeakMap<object, Set<string>>()

/**
 * A loader for webpack, Rspack and Turbopack. It passes unmarked files on unchanged.
 *
 * @example
 * // webpack.config.ts
 * const rule = { test: /\.[jt]sx?$/, enforce: 'pre', loader: 'unplugin-formula/loader' }
 *
 * export default { module: { rules: [rule] } }
 */
function loader(this: LoaderContext, content: Buffer | string, map?: InputMap, meta?: unknown) {
  resolveOptions(this.getOptions())
  const code = content.toString()
  if (this._module?.type?.startsWith('asset') || !MAY_MATTER.test(code)) {
    return this.callback(null, content, map, meta)
  }
  const id = this.resourcePath + (this.resourceQuery ?? '')
  const finish = (outcome: Outcome) => answer.call(this, outcome, content, map, meta)
  const fail = (error: unknown) =>
    this.callback(error instanceof FormulaError ? withoutStack(error) : (error as Error))
  const typed = this._compiler?.root?.[TYPED]
  if (typed) {
    // Typed output depends on other files, and on what the rest of the build needs, so it is never
    // cached.
    this.cacheable(false)
    this.async()
    return void typed.transform(code, id).then(finish).catch(fail)
  }
  if (!mayHoldDirective(code)) return this.callback(null, content, map, meta)
  const purpose = this.mode === 'development' ? 'development' : undefined
  let outcome
  try {
    outcome = hostOf(this).transform(code, id, { hot: this.hot, purpose })
  } catch (error) {
    return fail(error)
  }
  finish(outcome)
}

function answer(
  this: LoaderContext,
  outcome: Outcome,
  content: Buffer | string,
  map?: InputMap,
  meta?: unknown,
) {
  for (const warning of outcome.warnings) this.emitWarning(withoutStack(warning))
  if (!outcome.result) return this.callback(null, content, map, meta)
  const output = unchecked(outcome.result, this.resourcePath)
  const hasMap = typeof map === 'string' ? map : map?.mappings
  if (hasMap) return this.callback(null, output.code, chainMaps(output.map, map!))
  const traced = withOwnMap(output, this.resourcePath)
  this.callback(null, traced.code, traced.map)
}

/** Receive a Buffer, because decoding as text would corrupt a file such as an image. */
loader.raw = true

/** Each config that is looked for becomes a dependency of the module, for watchers and caches. */
function hostOf(context: LoaderContext) {
  const read: ReadText = (path) => {
    const text = readText(path)
    // Turbopack fails on a dependency outside its root, and does not tell us where that root is.
    const isInside = !relative(context.rootContext ?? '.', path).startsWith('..')
    if (text === undefined) {
      if (isInside) context.addMissingDependency?.(normalize(path))
    } else if (isInside || basename(path) === OPTIONS_FILE) context.addDependency?.(normalize(path))
    return text
  }
  // This entry imports chunks by content hash, so its text identifies the build of the package.
  context.addDependency?.(fileURLToPath(import.meta.url))
  const scope = context._compilation ?? loader
  const said = saidIn.getOrInsertComputed(scope, () => new Set())
  return createHost(readSettings(context.getOptions(), context.rootContext, { said, read }))
}

export default loader
