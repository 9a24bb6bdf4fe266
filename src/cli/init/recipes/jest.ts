import type { Node } from 'oxc-parser'
import { takesScripts } from '../../../hosts/jest-config.js'
import { flagValue } from '../edit/commands.js'
import type { Config, Path } from '../edit/config.js'
import { Code, print } from '../edit/print.js'
import { dataOf, keyOf, nameOf, nodesOf, Unsafe } from '../edit/values.js'
import type { InitProject, Recipe } from '../project.js'

const ENTRY = 'unplugin-formula/jest'
const LINES = `transform: { '\\\\.[cm]?[jt]sx?$': ['${ENTRY}', { transformer: 'the one you have now' }] },`
const USUAL = /^jest\.config\.(?:[cm]?[jt]s|json)$/

export const jest: Recipe = (project) => {
  for (const name of configsOf(project)) {
    project.edit(name, LINES, (config) => {
      if (config.mentions(/^unplugin-formula\/jest$/)) return
      if (hasMadeTransformers(config)) return wrapExport(config)
      const base = name.endsWith('package.json') ? ['jest'] : []
      wrapTransformers(config, base, project.hosts.has('Babel'))
    })
  }
  if (project.has('ts-jest')) project.classicUsers.add('ts-jest')
}

/** Without `--config`, Jest reads the file of the usual name, or else package.json. */
function configsOf(project: InitProject): string[] {
  const names = [...project.configsOf('jest'), 'jest.config.json'].filter((name) =>
    project.files.exists(name),
  )
  const runs = project.runs('jest')
  const needsDefault =
    runs.length > 0
      ? runs.some((run) => run.folder === '.' && !flagValue(run, '--config', '-c'))
      : project.has('jest') && names.length === 0
  const isInManifest =
    project.manifest.jest !== undefined || (needsDefault && !names.some((name) => USUAL.test(name)))
  return [...new Set(isInManifest ? [...names, 'package.json'] : names)]
}

/**
 * Whether a helper generates the config's `transform`, as next/jest and ts-jest's
 * `createDefaultPreset()` do.
 */
function hasMadeTransformers(config: Config): boolean {
  const isHelper = ({ callee }: { callee: Node }) => /^create\w+Preset$/.test(nameOf(callee) ?? '')
  return config.mentions(/^next\/jest/) || nodesOf(config.program, 'CallExpression').some(isHelper)
}

function wrapExport(config: Config): void {
  if (config.exported.type.endsWith('Declaration')) throw new Unsafe('it exports a declaration')
  const name = config.import('withFormula', ENTRY, { isNamed: true })
  config.surround(config.exported, `${name}(`, ')')
}

function wrapTransformers(config: Config, base: Path, hasBabelPlugin: boolean): void {
  const path = [...base, 'transform']
  if (config.get([...base, 'projects']).length > 0) throw new Unsafe("it has 'projects'")

  const entries = config.get(path).flatMap((table) => {
    if (table.type !== 'ObjectExpression' || !table.properties.every(keyOf)) {
      throw new Unsafe("'transform' is not an object that is written out in it")
    }
    return table.properties.filter((entry) => isForScripts(keyOf(entry)!))
  })
  for (const entry of entries) if (entry.type === 'Property') wrap(config, entry)
  config.commit()

  const [preset] = config.get([...base, 'preset']).map((node) => String(dataOf(node)))
  const takesTypeScript = entries.some((entry) => new RegExp(keyOf(entry)!).test('/src/main.ts'))
  if (preset?.startsWith('ts-jest') && !takesTypeScript) {
    const scripts = preset.includes('js-with-ts') ? '\\.m?[jt]sx?$' : '\\.[cm]?tsx?$'
    const transformer = /esm/i.test(preset) ? ['ts-jest', { useESM: true }] : 'ts-jest'
    return config.set([...path, scripts], [ENTRY, { transformer }])
  }
  // jest-expo and react-native's preset run Babel with settings of their own.
  if (entries.length > 0 || (preset && hasBabelPlugin)) return
  if (preset) throw new Unsafe(`the preset '${preset}' chooses the transformer`)
  // `transform: {}` turns Babel off on purpose, for native ES modules, so it is not filled in.
  if (config.get(path).length > 0) throw new Unsafe("'transform' has no entry for scripts")
  config.set([...path, '\\.[cm]?[jt]sx?$'], ENTRY)
}

function isForScripts(pattern: string): boolean {
  try {
    return takesScripts(pattern)
  } catch {
    throw new Unsafe("a key of 'transform' is no regular expression")
  }
}

/** Wraps the user's transformer in ours. Its own text is kept, with its comments. */
function wrap(config: Config, { value }: { value: Node }): void {
  const text = print([ENTRY, { transformer: new Code('\0') }], config.style)
  const [before, after] = text.split('\0')
  config.surround(value, before!, after!)
}
