import type { InitProject, Recipe } from '../project.js'
import { textOf } from '../steps.js'

const BUILDERS = [
  'craco',
  'docusaurus',
  'electron-vite',
  'esbuild',
  'gatsby',
  'microbundle',
  'ncc',
  'parcel',
  'react-scripts',
  'svelte-package',
  'swc',
  'unbuild',
  'vue-cli-service',
]

const RUNNERS = {
  bun: "bun --preload <a file that calls Bun.plugin(formula()), from 'unplugin-formula/bun'>",
  deno: 'deno run -A --preload npm:unplugin-formula/register <file>',
}

/**
 * Reports the tools that have no recipe. Unreported, they would run native operators on objects.
 */
export const unsupported: Recipe = (project) => {
  for (const { program, args } of project.runs(...BUILDERS)) {
    // Without `--bundle`, esbuild is taken to minify what another tool has already compiled.
    if (program === 'esbuild' && !args.includes('--bundle') && project.hosts.size > 0) continue
    project.hosts.add(program)
    if (!isSetUpByHand(project, program)) project.leave('init-unsupported', { tool: program })
  }
  for (const [program, instead] of Object.entries(RUNNERS)) {
    const commands = project
      .runs(program)
      .filter(({ args }) => args[0] === 'test' || args.some((word) => /\.[cm]?[jt]sx?$/.test(word)))
      .map(({ text }) => text)
    const isDeno = ['deno.json', 'deno.jsonc'].some((name) => project.files.exists(name))
    if (program === 'deno' && isDeno && commands.length === 0) commands.push('deno run')
    if (commands.length === 0 || project.hosts.has(program)) continue
    project.hosts.add(program)
    if (isSetUpByHand(project, program)) continue
    for (const command of commands.filter((text) => !text.includes('--preload'))) {
      project.leave('init-runner', { command, instead })
    }
  }
}

/** Whether a config named after the tool, such as vue.config.js or bunfig.toml, loads something. */
function isSetUpByHand(project: InitProject, program: string): boolean {
  const names = project.files.list().filter((name) => name.startsWith(program.split('-')[0]!))
  return /unplugin-formula\/\w|^preload\b/m.test(textOf(project, names))
}
