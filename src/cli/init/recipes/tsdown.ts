import type { Recipe } from '../project.js'
import { addPlugin, declareThrough } from '../steps.js'

export const tsdown: Recipe = (project) => {
  const names = project.configsOf('tsdown')
  if (names.length === 0 && !project.uses('tsdown')) return
  project.hosts.add('tsdown')
  // A JSON config can hold no plugin, and a new config file would hide it, so none is created.
  const isInJson = project.manifest.tsdown || project.files.exists('tsdown.config.json')
  addPlugin(project, names, { entry: 'rolldown' }, isInJson ? undefined : 'tsdown.config')
  // tsdown writes declarations by default, whenever package.json or the tsconfig suggests them.
  if (project.files.exists('tsconfig.json')) declareThrough(project, 'tsdown', 'tsdown')
}
