import { createRequire } from 'node:module'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { resolveOptions, type Options } from '../compiler/options.js'
import type { TransformResult } from '../compiler/transform.js'
import { fingerprint } from './fingerprint.js'
import { createHost, print, type Host } from './host.js'
import { withFormula } from './jest-config.js'
import { chainMaps, splitInlineMap, withInlineMap } from './maps.js'
import { MARK } from './marks.js'
import { withOwnMap } from './own-map.js'
import { readSettings } from './settings.js'
import { unchecked } from './unchecked.js'

interface JestOptions extends Options {
  /**
   * The transformer that runs next, written as in Jest's `transform`.
   * @default 'babel-jest'
   */
  transformer?: string | [name: string, options?: object]
}

interface Context {
  config: { rootDir: string }
  configString: string
  instrument: boolean
  /**
   * Jest passes this without declaring it. `instrument` would not do, since it is false under the
   * V8 coverage provider.
   */
  collectCoverage?: boolean
  transformerConfig?: unknown
}

interface Output {
  code: string
  map?: object | string | null
}

type Step<Result> = (code: string, path: string, context: Context) => Result
type MaybeAsync<Result> = Step<Result | Promise<Result>>

interface Transformer {
  canInstrument?: boolean
  getCacheKey?: Step<string>
  getCacheKeyAsync?: Step<Promise<string>>
  process: Step<Output>
  processAsync?: Step<Promise<Output>>
}


function createTransformer({
  transformer = 'babel-jest',
  ...given
}: JestOptions = {}): Required<Transformer> {
  resolveOptions(given)
  const [name, own = {}] = Array.isArray(transformer) ? transformer : [transformer]
  const hasTrueTypes = checksWithTsJest(name, own) && Object.keys(given).length === 0
  const transformerConfig = hasTrueTypes ? { ...own, compiler: typedCompiler() } : own
  let delegate: Transformer | undefined
  const next = ({ config }: Context) => (delegate ??= load(name, transformerConfig, config.rootDir))
  let host: Host | undefined
  const hostOf = ({ config }: Context) => (host ??= createHost(readSettings(given, config.rootDir)))
  const inner = (context: Context) => ({ ...context, transformerConfig })

  /**
   * One generator for the sync and async paths: it yields each text for the next transformer, and
   * is resumed with that one's output.
   */
  function* steps(code: string, path: string, context: Context): Generator<string, Output, Output> {
    const purpose = (context.collectCoverage ?? true) ? 'coverage' : 'development'
    const { result, warnings } = hostOf(context).transform(code, path, { purpose })
    if (!result) return (print(warnings), yield code)
    if (hasTrueTypes) {
      const output = yield code
      // If the directive is gone, ts-jest has used our TypeScript. When it checks no types, it may
      // not.
      if (!MARK.test(splitInlineMap(output.code).code)) return output
    }
    print(warnings)
    const compiled = withOwnMap(unchecked(result, path), path)
    // A transformer that adds coverage counters needs our map inline, to attribute them to the
    // source.
    if (context.instrument && delegate?.canInstrument) return yield withInlineMap(compiled)
    return mapBack(yield compiled.code, compiled)
  }

  const cacheKey = (theirs: string | undefined, code: string, path: string, context: Context) => {
    const { settings, verdictOn, passOver } = hostOf(context)
    // Warn here: Jest asks for the cache key on every run, and for the code only on the first.
    if (MARK.test(code) && verdictOn(path) !== 'compile') print(passOver(code, path))
    // The rest of the context says how Jest will load the file, and whether with coverage.
    const flags = Object.entries(context).filter(([, value]) => typeof value !== 'object')
    return fingerprint(settings.options, transformer, theirs, code, path, flags)
  }

  return {
    getCacheKey(code, path, context) {
      return cacheKey(next(context).getCacheKey?.(code, path, inner(context)), code, path, context)
    },
    // Without this, Jest would call `getCacheKey`, which cannot load an asynchronous Babel config.
    async getCacheKeyAsync(code, path, context) {
      const delegate = next(context)
      const keyOf: MaybeAsync<string> | undefined =
        delegate.getCacheKeyAsync ?? delegate.getCacheKey
      return cacheKey(await keyOf?.call(delegate, code, path, inner(context)), code, path, context)
    },
    process(code, path, context) {
      const delegate = next(context)
      const run = steps(code, path, context)
      let step = run.next()
      while (!step.done) step = run.next(delegate.process(step.value, path, inner(context)))
      return step.value
    },
    async processAsync(code, path, context) {
      const delegate = next(context)
      const process: MaybeAsync<Output> = delegate.processAsync ?? delegate.process
      const run = steps(code, path, context)
      let step = run.next()
      while (!step.done)
        step = run.next(await process.call(delegate, step.value, path, inner(context)))
      return step.value
    },
    // Jest asks for a cache key first, so the transformer is loaded by now.
    get canInstrument() {
      return delegate?.canInstrument ?? false
    },
  }
}

/**
 * Whether the next transformer is ts-jest with type checking on. It then gets the source and our
 * TypeScript, since compiled text would give false errors in each file that imports a formula.
 */
function checksWithTsJest(name: string, options: { diagnostics?: unknown; compiler?: unknown }) {
  return (
    /(?:^|[\\/])ts-jest(?:$|[\\/])/.test(name) && options.diagnostics !== false && !options.compiler
  )
}

const typedCompiler = () =>
  createRequire(import.meta.url).resolve('unplugin-formula/typescript-plugin/compiler')

function mapBack(output: Output, ours: TransformResult): Output {
  const { code, map: inline } = splitInlineMap(output.code)
  const theirs = output.map ?? inline
  const map = theirs ? chainMaps(theirs, ours.map) : ours.map
  return { code: withInlineMap({ code, map }), map }
}

function load(name: string, config: unknown, rootDir: string): Transformer {
  const unusable = (cause: string) =>
    new FormulaError(diagnostic('jest-transformer', NOWHERE, { transformer: inspect(name), cause }))
  let path
  try {
    path = locate(
      name.replace('<rootDir>', () => rootDir),
      join(rootDir, 'package.json'),
    )
  } catch {
    throw unusable(`it was not found from ${rootDir}`)
  }
  const exported = createRequire(import.meta.url)(path)
  const entry = exported.default ?? exported
  const delegate = entry.createTransformer?.(config) ?? entry
  if (typeof delegate.process !== 'function') throw unusable("it has no 'process' function")
  return delegate
}

/** Under pnpm, the babel-jest that comes with Jest is within reach of Jest's own packages alone. */
function locate(name: string, from: string): string {
  const resolve = (parent: string, request: string) => createRequire(parent).resolve(request)
  try {
    return resolve(from, name)
  } catch (error) {
    if (name !== 'babel-jest') throw error
    return ['jest', 'jest-cli', 'jest-config', name].reduce(resolve, from)
  }
}

export { withFormula }
// `require` gives the default export.
export default { createTransformer, withFormula }
