import { posix } from 'node:path'
import type { InitProject, Recipe } from '../project.js'
import { textOf } from '../steps.js'

const HOSTS =
  /^(?:astro|babel|jest|mocha|nest|next|nuxt|rolldown|rollup|rsbuild|rspack|ts-node|tsdown|tsup|tsx|vite|vitest|webpack)$/
/**
 * Tools that need no notice when they run in another folder: their recipes follow them there, or
 * they need no config.
 */
const FOLLOWED = /^(?:mocha|nest|ts-node|tsx|vite|vitest)$/

/**
 * Tells the user to run init in each package of a monorepo. The packages share the options, but
 * each has its own tools.
 */
export const workspaces: Recipe = (project) => {
  if (project.workspaceRoot === project.root) {
    project.tell(
      "This is the root of a monorepo. Run 'formula init' also in each package that holds formulas or imports their sources; they will share its formula.config.json.",
    )
  }
  project.rewriteEverywhere(({ program, text, folder }, script) => {
    if (!HOSTS.test(program) || folder === '.') return undefined
    if (
      folder === undefined
        ? project.workspaceRoot === project.root
        : isSetUp(project, program, folder)
    )
      return
    project.leave('init-elsewhere', {
      script,
      command: text,
      folder: folder ?? 'a folder that is not known',
    })
  })
}

function isSetUp(project: InitProject, program: string, folder: string): boolean {
  if (project.owns(folder) && FOLLOWED.test(program)) return true
  const names = project.files
    .list(folder)
    .filter((name) => /\.(?:[cm]?[jt]s|json)$/.test(name) && !name.includes('lock'))
  return textOf(
    project,
    names.map((name) => posix.join(folder, name)),
  ).includes('unplugin-formula')
}
