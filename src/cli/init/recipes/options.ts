import { relative } from 'node:path'
import { inspect, isDeepStrictEqual } from 'node:util'
import { resolveOptions } from '../../../compiler/options.js'
import { stringValue } from '../../../compiler/syntax/ast.js'
import { findOptionsFile, OPTIONS_FILE } from '../../../project/options-file.js'
import { readText } from '../../../project/text.js'
import type { Config } from '../edit/config.js'
import { dataOf, keyOf, nodesOf } from '../edit/values.js'
import { entriesIn, usesIn, type OptionSource } from '../option-places.js'
import type { InitProject, Recipe } from '../project.js'

type Values = Record<string, unknown>

/** Our options as one config file has them before init runs. */
interface Copy {
  file: string
  /** `undefined` if the options are computed by code, and so cannot be read. */
  values: Values | undefined
  isForTypes: boolean
}

/**
 * The options that move to formula.config.json. `include` and `exclude` stay, since their globs
 * start at each tool's own root.
 */
const SHARED = ['equality', 'symbolsNamespace', 'strict', 'templates', 'optimize', 'pitfalls']
const DEFAULTS: Values = { ...resolveOptions() }
const TSCONFIG = /^[jt]sconfig\b.*\.json$/
const CONFIG = /\.[cm]?[jt]s$|^(?:package|jest\.config|babel\.config)\.json$|^\.babelrc/

/** Moves the options out of each tool's config into formula.config.json. */
export const options: Recipe = (project) => {
  const found = findOptionsFile(project.root, readText)
  const name = found ? relative(project.root, found.path).replaceAll('\\', '/') : OPTIONS_FILE
  const shared = project.json(name) ?? {}
  const copies = findCopies(project)
  const computed = copies.filter(({ values }) => !values)
  for (const { file } of computed) project.leave('init-options-computed', { file })
  const moved = computed.length > 0 ? {} : choose(project, copies, shared)

  const wanted = { ...moved }
  const isUnset = (key: string) => !(key in shared) && !(key in moved) && computed.length === 0
  // An options file in a folder above serves other packages too, so no defaults are added to it.
  const isOwn = name === OPTIONS_FILE
  if (isOwn && isUnset('strict')) {
    wanted.strict = 'always'
    const meaning = 'an object that reaches a native operator in a marked file now throws'
    if (copies.length > 0) project.tell(`strict is set to 'always': ${meaning}.`)
  }
  const changed = Object.entries(wanted).filter(
    ([key, value]) => !isDeepStrictEqual(shared[key], value),
  )

  if (!found || (!isOwn && changed.some(([key]) => key in moved))) {
    const inherited = Object.entries(shared).filter(([key]) => SHARED.includes(key))
    project.create(OPTIONS_FILE, Object.fromEntries([...inherited, ...changed]))
  } else if (changed.length > 0) {
    const lines = JSON.stringify(Object.fromEntries(changed), null, 2)
    const isWritten = project.edit(name, lines, (config) => {
      for (const [key, value] of changed) config.set([key], value)
    })
    if (!isWritten) return
  }
  for (const file of new Set(copies.map((copy) => copy.file))) {
    project.edit(file, '', (config) => strip(config, moved))
  }
}

/** The hosts that support `optimize: 'types'`. */
const TYPED_HOSTS = /^(?:Vite|Rollup|Rolldown|webpack|rspack|esbuild|tsup|tsdown|formula build)$/

/** Turns on typed builds, once the other recipes have found the hosts. */
export const typedBuilds: Recipe = (project) => {
  const shared = project.json(OPTIONS_FILE)
  const hasHost = [...project.hosts].some((host) => TYPED_HOSTS.test(host))
  if (!shared || 'optimize' in shared || !hasHost || !project.files.exists('tsconfig.json')) return
  if (findCopies(project).some(({ values }) => !values || 'optimize' in values)) return
  project.edit(OPTIONS_FILE, '"optimize": "types"', (config) => config.set(['optimize'], 'types'))
  project.tell("optimize is set to 'types': a build now writes operators as their types say.")
}

const placesIn = (config: Config) => (TSCONFIG.test(config.name) ? entriesIn : usesIn)(config)

/**
 * Every config that sets our options: bundlers, then test runners, then tsconfigs. Where they
 * disagree, the first wins, since it decides what the built program does.
 */
function findCopies(project: InitProject): Copy[] {
  const inFolders = ['scripts', 'config'].flatMap((folder) =>
    project.files.list(folder).map((name) => `${folder}/${name}`),
  )
  const rank = (name: string) =>
    TSCONFIG.test(name) ? 2 : Number(/jest|vitest|package/.test(name))
  return [...project.files.list(), ...inFolders]
    .filter((name) => TSCONFIG.test(name) || CONFIG.test(name))
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((file) => {
      if (project.tryOpen(file)?.mentions(FORERUNNER)) project.edit(file, '', adopt)
      const config = project.tryOpen(file)
      const places = config ? placesIn(config) : []
      return places.map((place) => ({
        file,
        values: valuesAt(place),
        isForTypes: rank(file) === 2,
      }))
    })
}

const FORERUNNER = /^unplugin-op-overloading(?=\/\w+$)/

/**
 * Replaces imports of the `FORERUNNER` plugin with ours, which has the same entries and options.
 * The two must not both run.
 */
function adopt(config: Config): void {
  for (const node of config.style.isJson ? [] : nodesOf(config.program, 'Literal')) {
    const path = stringValue(node) ?? ''
    if (FORERUNNER.test(path)) config.replace(node, path.replace(FORERUNNER, 'unplugin-formula'))
  }
}

function valuesAt(place: OptionSource): Values | undefined {
  if (!place) return {}
  if (place.type !== 'ObjectExpression' || !place.properties.every(keyOf)) return undefined
  const pairs = place.properties.map(
    (each) => [keyOf(each)!, each.type === 'Property' ? dataOf(each.value) : undefined] as const,
  )
  const isComputed = pairs.some(([key, value]) => SHARED.includes(key) && value === undefined)
  return isComputed ? undefined : Object.fromEntries(pairs)
}

/**
 * Chooses one value for each option that some config sets, and warns where the configs disagree.
 */
function choose(project: InitProject, copies: Copy[], shared: Values): Values {
  const chosen: Values = {}
  for (const option of SHARED) {
    const givers = copies.filter(({ values }) => option in values!)
    if (givers.length === 0) continue
    const valueIn = ({ values }: Copy) => values![option] ?? shared[option] ?? DEFAULTS[option]
    const decider = copies[0]!.isForTypes ? givers[0]! : copies[0]!
    const value = valueIn(decider)
    const others = copies.filter((copy) => !isDeepStrictEqual(valueIn(copy), value))
    // Throws for an invalid value, which would make the new file unusable.
    resolveOptions({ [option]: value })
    chosen[option] = value
    for (const copy of others.filter((each) => givers.includes(each) || !each.isForTypes)) {
      const [kept, other] = [value, valueIn(copy)].map((each) => inspect(each)) as [string, string]
      project.warn('init-options-differ', {
        option,
        first: decider.file,
        kept,
        second: copy.file,
        other,
      })
    }
  }
  return chosen
}

/**
 * Removes the moved options from a config. A tsconfig loses them all, since types must match what
 * runs. Any other config keeps a value that differs.
 */
function strip(config: Config, moved: Values): void {
  const isForTypes = TSCONFIG.test(config.name)
  const nextProperty = () =>
    placesIn(config)
      .flatMap((place) => (place?.type === 'ObjectExpression' ? place.properties : []))
      .find((each) => {
        const key = keyOf(each)!
        if (each.type !== 'Property' || !Object.hasOwn(moved, key)) return false
        return isForTypes || isDeepStrictEqual(dataOf(each.value), moved[key])
      })
  for (let property; (property = nextProperty()); config.commit()) {
    const object = property.parent!
    const rest = config.source(object).replace(config.source(property), '').trim()
    const isArgument = object.parent!.type === 'CallExpression'
    config.remove(isArgument && /^\{[\s,]*\}$/.test(rest) ? object : property)
  }
}
