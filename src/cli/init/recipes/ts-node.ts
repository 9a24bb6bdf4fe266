import { posix } from 'node:path'
import { flagValue, pathFrom, type Command } from '../edit/commands.js'
import type { InitProject, Recipe } from '../project.js'
import { REGISTER, textOf } from '../steps.js'
import { configAbove, configAt } from '../tsconfigs.js'

const COMPILER = 'unplugin-formula/typescript-plugin/compiler'
const TS_NODE = /\b(?:ts-node|tsnd)\b/
const SETTINGS = /^(?:\.mocharc\.\w+|nodemon\.json|\.taprc|jasmine\.json|ava\.config\.\w+)$/

/** Whether a command loads its files through ts-node, by its arguments or by its tool's config. */
export function runsThroughTsNode(
  project: InitProject,
  { program, prefix, text }: Command,
): boolean {
  if (TS_NODE.test(prefix + text)) return true
  const names = project.files.list().filter((name) => SETTINGS.test(name) && name.includes(program))
  const { manifest } = project
  const settings =
    textOf(project, names) + JSON.stringify([manifest[program], manifest[`${program}Config`]])
  // nodemon runs a TypeScript file with ts-node unless it is told otherwise.
  const isDefault = program === 'nodemon' && /\.tsx?\b/.test(text) && !/ (?:-x|--exec)\b/.test(text)
  return TS_NODE.test(settings) || (isDefault && project.reaches('ts-node'))
}

/** Keeps ts-node, and sets its `compiler` option to our TypeScript that knows the operators. */
export const tsNode: Recipe = (project) => {
  for (const command of project.commands.filter((one) => runsThroughTsNode(project, one))) {
    const { prefix, text, folder } = command
    project.hosts.add('ts-node')
    const named =
      flagValue(command, '--project', '-P') ?? /TS_NODE_PROJECT=["']?([^\s"']+)/.exec(prefix)?.[1]
    const file = /\S+\.[cm]?tsx?\b/.exec(command.program === 'ts-node' ? text : '')?.[0]
    const place = pathFrom(folder, named ?? posix.dirname(file ?? '.'))
    // ts-node looks for its tsconfig from the folder of the file that it runs.
    const name = place && (named ? configAt(project, place) : configAbove(project, place))
    const own = name ? project.json<{ 'ts-node'?: Record<string, unknown> }>(name) : undefined
    const { swc, transpiler, compiler = COMPILER } = own?.['ts-node'] ?? {}
    const hasOtherCompiler =
      swc ||
      transpiler ||
      compiler !== COMPILER ||
      /--swc|--compiler\s|-C\s|--skip-?project/i.test(text)
    if (!name || !own || hasOtherCompiler) {
      project.leave('init-runner', { command: text, instead: `node ${REGISTER} <file>` })
    } else if (!own['ts-node']?.compiler) {
      const lines = `"ts-node": { "compiler": "${COMPILER}" }`
      project.edit(name, lines, (config) => config.set(['ts-node', 'compiler'], COMPILER))
    }
  }
}
