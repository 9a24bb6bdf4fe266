import type { Recipe } from '../project.js'

const ENTRY = 'unplugin-formula/babel'
const CONFIG = /^(?:babel\.config\.(?:[cm]?[jt]s|json)|\.babelrc(?:\.(?:[cm]?js|json))?)$/

/** Babel, where it compiles files that no bundler with the plugin does. */
export const babel: Recipe = (project) => {
  const names = project.files.list().filter((name) => CONFIG.test(name))
  const isInManifest = names.length === 0 && project.manifest.babel !== undefined
  const runsAlone =
    project.runs('babel', 'babel-node').length > 0 ||
    project.has('@babel/register') ||
    (project.hosts.has('Metro') && project.uses('jest'))
  if (!runsAlone) return

  if (names.length === 0 && !isInManifest) {
    // Expo applies this preset when there is no Babel config, so a new config must keep it.
    const presets = project.has('expo') ? { presets: ['expo/internal/babel-preset'] } : {}
    project.create((names[0] = 'babel.config.json'), presets)
  }
  project.hosts.add('Babel')
  for (const name of isInManifest ? ['package.json'] : names) {
    project.edit(name, `plugins: ['${ENTRY}'],`, (config) => {
      if (config.mentions(/^unplugin-formula\/babel$/)) return
      config.add(isInManifest ? ['babel', 'plugins'] : ['plugins'], 'first', ENTRY)
    })
  }
}
