import type { Recipe } from '../project.js'
import { addPlugin, declareThrough, textOf } from '../steps.js'

export const tsup: Recipe = (project) => {
  const programs = ['tsup', 'tsup-node']
  const names = project.configsOf('tsup', programs)
  if (names.length === 0 && !programs.some((name) => project.uses(name))) return
  project.hosts.add('tsup')
  // A JSON config can hold no plugin, and a new config file would hide it, so none is created.
  const isInJson = project.manifest.tsup || project.files.exists('tsup.config.json')
  const plugin = { entry: 'esbuild', key: 'esbuildPlugins' }
  addPlugin(project, names, plugin, isInJson ? undefined : 'tsup.config')

  const flags = project.runs(...programs).map(({ text }) => text)
  const settings = [textOf(project, names), ...flags, JSON.stringify(project.manifest.tsup)].join()
  if (!/\b(?:dts|experimentalDts)\b(?!"?:\s*false)/.test(settings)) return
  declareThrough(project, 'tsup', project.runs('tsup-node').length > 0 ? 'tsup-node' : 'tsup')
}
