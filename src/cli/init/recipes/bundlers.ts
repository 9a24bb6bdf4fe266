import type { Recipe } from '../project.js'
import { addPlugin, declareThrough, textOf } from '../steps.js'

const NAMES = { rollup: 'Rollup', rolldown: 'Rolldown', rsbuild: 'Rsbuild', farm: 'Farm' }

/** Sets up the bundlers that need only the plugin added to their config. */
export const bundlers: Recipe = (project) => {
  for (const [entry, title] of Object.entries(NAMES)) {
    const names = project.configsOf(entry)
    if (names.length === 0 && project.runs(entry).length === 0) continue
    project.hosts.add(title)
    // No config is created for Rollup or Rolldown, which read one only when given `--config`.
    addPlugin(project, names, { entry }, entry.startsWith('roll') ? undefined : `${entry}.config`)

    const checker =
      /@rollup\/plugin-typescript|rollup-plugin-typescript2|@rsbuild\/plugin-type-check/
    const text = textOf(project, names)
    const tool = checker.exec(text)?.[0]
    if (tool) {
      project.classicUsers.add(tool)
      project.warn('init-other-checker', { tool })
    }
    const declarer = /roll(?:up|down)-plugin-dts/.exec(text)?.[0]
    if (declarer) declareThrough(project, declarer, entry)
  }
}
