import { ourEntries } from '../../../project/options.js'
import type { InitProject, Recipe } from '../project.js'
import { familyOf, isSolution, knownOf } from '../tsconfigs.js'

const ENTRY = { name: 'unplugin-formula/typescript-plugin' }
const PATH = ['compilerOptions', 'plugins']
/** Outside the project, or written by a framework. */
const NOT_OURS = /(?:^|\/)(?:\.[^/]+|node_modules)\//

/** The editor plugin, in each config that an editor opens sources with. */
export const tsconfig: Recipe = (project) => {
  const checked = [...project.checked].filter((name) => name.endsWith('/tsconfig.json'))
  const roots = ['tsconfig.json', 'jsconfig.json', ...checked]
  const names = roots.flatMap((name) => familyOf(project, name))
  for (const name of names) {
    if (NOT_OURS.test(name) || !project.files.exists(name) || !hasSources(project, name)) continue
    const { plugins } = knownOf(project, name)?.compilerOptions ?? {}
    if (ourEntries(plugins).some((entry) => entry.name)) continue
    const isInherited = !project.json<{ compilerOptions?: { plugins?: unknown } }>(name)
      ?.compilerOptions?.plugins
    project.edit(
      name,
      `"compilerOptions": { "plugins": [{ "name": "${ENTRY.name}" }] }`,
      (config) => {
        // A config's own list replaces the one that it inherits.
        if (isInherited && Array.isArray(plugins)) config.set(PATH, [ENTRY, ...plugins])
        else config.add(PATH, 'first', ENTRY)
      },
    )
  }
}

function hasSources(project: InitProject, name: string): boolean {
  const { files = [], include = [] } = project.json(name) ?? {}
  const globs = [files, include].flat()
  const isForTools = globs.length > 0 && globs.every((glob) => /\.conf(?:ig)?\./.test(String(glob)))
  return !isForTools && !isSolution(project, name)
}
