import { Unsafe } from '../edit/values.js'
import type { Recipe } from '../project.js'

const ENTRY = 'unplugin-formula/metro'
const LINES = `const { withFormula } = require('${ENTRY}')\n\nmodule.exports = withFormula(config)`

/** React Native and Expo. */
export const metro: Recipe = (project) => {
  const names = project.configsOf('metro')
  const isExpo = project.has('expo')
  const runs = project.runs('expo', 'react-native', 'metro')
  if (names.length === 0 && !isExpo && runs.length === 0) return
  project.hosts.add('Metro')

  if (names.length === 0) {
    const name = `metro.config.${project.manifest.type === 'module' ? 'cjs' : 'js'}`
    const defaults = isExpo
      ? 'expo/metro-config'
      : project.has('react-native') && '@react-native/metro-config'
    const text = defaults
      ? `const { getDefaultConfig } = require('${defaults}')\n\nmodule.exports = getDefaultConfig(__dirname)\n`
      : 'module.exports = {}\n'
    project.create((names[0] = name), text)
  }
  for (const name of names) {
    project.edit(name, LINES, (config) => {
      if (config.mentions(/^unplugin-formula\/metro$/)) return
      const wrapper = config.import('withFormula', ENTRY, { isNamed: true })
      const { exported } = config
      if (exported.type.endsWith('Declaration')) throw new Unsafe('it exports a declaration')
      config.surround(exported, `${wrapper}(`, ')')
    })
  }
}
