import { flagValue, ownPrefix, type Command } from '../edit/commands.js'
import type { Recipe } from '../project.js'
import { textOf } from '../steps.js'

const compiles = ({ args }: Command) => /^(?:build|start)$/.test(args[0] ?? '')

/**
 * Runs Nest's CLI through `formula dts`. Nest must go on driving TypeScript, for its plugins and
 * decorator metadata.
 */
export const nest: Recipe = (project) => {
  const [, builder] =
    /"(?:builder|type)"\s*:\s*"(swc|rspack)"/.exec(textOf(project, ['nest-cli.json'])) ?? []
  if (project.runs('formula').some(({ args }) => args[1] === 'nest')) project.hosts.add('Nest')
  project.rewrite(['nest'], (command) => {
    if (!compiles(command)) return undefined
    project.hosts.add('Nest')
    const chosen = flagValue(command, '--builder', '-b') ?? builder ?? 'tsc'
    if (chosen !== 'tsc' && chosen !== 'webpack') {
      return void project.leave('init-unsupported', { tool: `nest --builder ${chosen}` })
    }
    project.classicUsers.add('Nest')
    return `${ownPrefix(command)}formula with ${command.text}`
  })
}
