import { posix } from 'node:path'
import { stringValue } from '../../compiler/syntax/ast.js'
import { commandsIn, ownPrefix, type Command } from './edit/commands.js'
import type { Config } from './edit/config.js'
import { Code } from './edit/print.js'
import { ifSafe, nodesOf } from './edit/values.js'
import { usesIn } from './option-places.js'
import type { InitProject } from './project.js'

export const REGISTER = '--import unplugin-formula/register'

export interface Plugin {
  /** The host's entry: `vite` for `unplugin-formula/vite`. */
  entry: string
  /** The key of the config's plugin array. The default is `plugins`. */
  key?: string
  /** Runs before the plugin is added, on a config that lacks it. */
  prepare?: (config: Config) => void
}

/** Lists the plugin first in each config. With no config, it writes one called `stem`. */
export function addPlugin(
  project: InitProject,
  names: string[],
  plugin: Plugin,
  stem?: string,
): void {
  const { entry, key = 'plugins', prepare } = plugin
  const from = `unplugin-formula/${entry}`
  const line = `import formula from '${from}'`
  if (names.length === 0 && stem) {
    const text = `${line}\n\nexport default {\n  ${key}: [formula()],\n}\n`
    return project.create(project.moduleName(stem), text)
  }
  const lines = `${line}\n\n${key}: [formula(), /* the others */],`
  if (names.length === 0) {
    const values = { file: `the config of ${entry}`, cause: 'it was not found' }
    project.leave('init-by-hand', values, lines)
  }
  for (const name of names) {
    project.edit(name, lines, (config) => {
      if (usesIn(config).length > 0 || buildsOn(config, names)) return
      prepare?.(config)
      config.add([key], 'first', new Code(`${config.import('formula', from)}()`))
    })
  }
}

/** Whether a config merges another of the same tool, and so gets the plugin from there. */
function buildsOn(config: Config, names: string[]): boolean {
  const stem = (path: string) => path.replace(/\.[cm]?[jt]s$/, '')
  const others = names.filter((name) => name !== config.name).map(stem)
  const importsOne = nodesOf(config.program, 'Literal').some((node) => {
    const path = stringValue(node)
    return path?.startsWith('.') && others.includes(stem(posix.join(config.name, '..', path)))
  })
  return importsOne && /\bmerge\w*\(/.test(config.text)
}

export const isCheck = ({ program, args }: Command) =>
  program === 'formula' && /^(?:check|build)$/.test(args[0] ?? '')

export const isWatch = ({ args }: Command) =>
  args.some((word) => /^(?:-w|--watch(?:All)?|serve|dev)$/.test(word))

/** Puts `formula check &&` in front of the commands whose own type check init has turned off. */
export function checkBefore(
  project: InitProject,
  program: string,
  applies: (command: Command) => boolean,
  check = 'formula check',
): void {
  project.rewrite([program], (command, name) => {
    const isChecked = commandsIn(project.manifest.scripts![name]!).some(isCheck)
    if (!isChecked && applies(command)) return `${check} && ${command.prefix}${command.text}`
  })
}

/** Runs a tool that writes declarations through `formula dts`, which gives it the true types. */
export function declareThrough(
  project: InitProject,
  tool: string,
  program: string,
  applies: (command: Command) => boolean = () => true,
): void {
  project.classicUsers.add(tool)
  project.rewrite([program], (command) => {
    if (applies(command)) return `${ownPrefix(command)}formula dts ${command.text}`
  })
  if (!project.runs('formula').some(({ args }) => args[0] === 'dts')) {
    project.leave('init-declarations', { tool, program })
  }
}

/** The texts of those files that can be read. */
export function textOf(project: InitProject, names: string[]): string {
  return names.map((name) => ifSafe(() => project.files.read(name)) ?? '').join('\n')
}
