import { unquoted, type Command } from '../edit/commands.js'
import type { InitProject, Recipe } from '../project.js'
import { REGISTER } from '../steps.js'
import { runsThroughTsNode } from './ts-node.js'

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx)$/
const OUTPUT = /(?:^|\/)(?:dist|build|out|\.output|\.next|node_modules)\//

/** Scripts that run sources with Node, tsx, Mocha or Deno. */
export const node: Recipe = (project) => {
  // In a bundled project, a JavaScript file that a script runs is build output or a helper script,
  // and needs no loader.
  const isBundled = project.hosts.size > 0
  project.rewrite(['node', 'nodemon', 'tsx', 'mocha'], (command, script) => {
    const { program, prefix, text } = command
    // An install script runs on the machines of the package's users, who may not have our package.
    if (project.runsOnInstall(script) || runsThroughTsNode(project, command)) return undefined
    const isDone = (prefix + text).includes('unplugin-formula/register')
    if (!isDone && !runsSources(project, command, isBundled)) return undefined
    if (!command.args.includes('--test') && program !== 'mocha') project.hosts.add('Node')
    // The flag goes after a subcommand, as in `tsx watch --import …`.
    if (!isDone) return prefix + text.replace(/^\S+(?: watch\b)?/, `$& ${REGISTER}`)
  })
  for (const { program, text } of project.runs('vite-node', 'jiti')) {
    if (program === 'vite-node' && project.hosts.has('Vite')) continue
    project.hosts.add(program)
    project.leave('init-runner', { command: text, instead: `node ${REGISTER} <file>` })
  }
}

function runsSources(
  project: InitProject,
  { program, args }: Command,
  isBundled: boolean,
): boolean {
  const words = args.map(unquoted)
  if (words.some((word) => /^(?:--exec|-x|--run|--eval|--print)$/.test(word))) return false
  const files = words.filter((word) => SOURCE.test(word) || /^\.\/?$|^src\b/.test(word))
  if (words.some((word) => OUTPUT.test(word))) return false
  if (program === 'tsx' || files.some((file) => /\.[cm]?tsx?$/.test(file))) return true
  if (program === 'mocha' || words.includes('--test')) return !project.hosts.has('formula build')
  const isServer = files.length === 0 && program === 'nodemon'
  return (
    !isBundled &&
    (isServer || files.length > 0 || words.some((word) => project.files.exists(`${word}.js`)))
  )
}
