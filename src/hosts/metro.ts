import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { mayHoldDirective } from '../compiler/directives.js'
import { resolveOptions, type Options } from '../compiler/options.js'
import { babelPlugin, type BabelApi } from './adapters/babel.js'
import { NAME } from './adapters/core.js'
import { fingerprint } from './fingerprint.js'
import { createHost, print, type Host } from './host.js'
import { readSettings } from './settings.js'

interface MetroConfig {
  projectRoot?: string
  transformer?: { babelTransformerPath?: string }
}

interface Input {
  filename: string
  src: string
  options: { projectRoot: string }
  plugins?: unknown[]
}

interface Transformer {
  transform(input: Input): object | Promise<object>
  getCacheKey?(options?: { projectRoot?: string }): string
}

/**
 * What `withFormula` passes to Metro's workers in an environment variable, since they are given no
 * config.
 */
interface Handover {
  given?: Options
  root?: string
  next?: string
}

const HANDOVER = 'UNPLUGIN_FORMULA_METRO'
const require = createRequire(import.meta.url)

/**
 * The default Babel transformers. Each is resolved through a chain of packages, since a package
 * manager may hide the last from the project.
 */
const USUAL_TRANSFORMERS = [
  ['expo/package.json', '@expo/metro-config/babel-transformer'],
  ['@react-native/metro-babel-transformer'],
  ['@react-native/metro-config', '@react-native/metro-babel-transformer'],
  ['metro', 'metro-babel-transformer'],
]

/**
 * Makes a Metro config compile marked files before its Babel transformer runs. It accepts a config,
 * a promise or a function. Apply it last.
 *
 * @example
 * // metro.config.js
 * import { withFormula } from 'unplugin-formula/metro'
 *
 * export default withFormula({ resolver: { sourceExts: ['js', 'ts', 'tsx'] } })
 */
export function withFormula<Config>(config: Config, given?: Options): Config {
  resolveOptions(given)
  if (typeof config === 'function') {
    return ((...args: unknown[]) => withFormula(config(...args), given)) as Config
  }
  if (config instanceof Promise) return config.then((it) => withFormula(it, given)) as Config

  const { projectRoot: root, transformer } = config as MetroConfig
  const ours = require.resolve(`${NAME}/metro`)
  const theirs = transformer?.babelTransformerPath
  const handover: Handover = { given, root, next: theirs === ours ? handedOver().next : theirs }
  process.env[HANDOVER] = serialize(handover).toString('base64')
  return { ...config, transformer: { ...transformer, babelTransformerPath: ours } }
}

function handedOver(): Handover {
  const text = process.env[HANDOVER]
  return text ? deserialize(Buffer.from(text, 'base64')) : {}
}

const projects = new Map<string, { host: Host; next: Transformer }>()

function projectAt(root: string) {
  if (!projects.has(root)) {
    const { given, next } = handedOver()
    projects.set(root, { host: createHost(readSettings(given, root)), next: load(root, next) })
  }
  return projects.get(root)!
}

function load(root: string, named?: string): Transformer {
  const step = (from: string, name: string) => createRequire(from).resolve(name)
  for (const trail of named ? [[named]] : USUAL_TRANSFORMERS) {
    let path
    try {
      path = trail.reduce(step, join(root, 'package.json'))
    } catch {
      continue
    }
    const exported = require(path)
    return exported.transform ? exported : exported.default
  }
  const transformer = named ?? 'of Expo, React Native or Metro'
  throw new FormulaError(diagnostic('metro-transformer', NOWHERE, { transformer, root }))
}

/**
 * Compiles a file and passes it to the Babel transformer. Metro calls this when the entry is its
 * `babelTransformerPath`.
 *
 * @example
 * // A transformer of your own can hand its work to this one.
 * export { getCacheKey, transform } from 'unplugin-formula/metro'
 */
export function transform(input: Input): object | Promise<object> {
  const { host, next } = projectAt(input.options.projectRoot)
  if (!mayHoldDirective(input.src)) return next.transform(input)

  let hasRun = false
  const plugin = (api: BabelApi) => ({ ...babelPlugin(api, host), post: () => (hasRun = true) })
  const check = (output: object) => {
    if (!hasRun) print(host.passOver(input.src, resolve(host.settings.root, input.filename)))
    return output
  }
  // We run as a Babel plugin after Metro's own, which record the names and positions of the user's
  // functions.
  const output = next.transform({ ...input, plugins: [...(input.plugins ?? []), plugin] })
  return output instanceof Promise ? output.then(check) : check(output)
}

/**
 * Returns the key under which Metro caches the results of `transform`.
 *
 * @example
 * // A transformer of your own can hand its work to this one.
 * export { getCacheKey, transform } from 'unplugin-formula/metro'
 */
export function getCacheKey(options?: { projectRoot?: string }): string {
  const { root, next: name } = handedOver()
  const { host, next } = projectAt(options?.projectRoot ?? root ?? process.cwd())
  return fingerprint(host.settings.options, name, next.getCacheKey?.(options))
}

export default { transform, getCacheKey, withFormula }
