import type { Recipe } from '../project.js'

const PRESETS = {
  decimal: ['decimal.js'],
  big: ['big.js'],
  bignumber: ['bignumber.js'],
  bn: ['bn.js'],
  fraction: ['fraction.js'],
  three: ['three'],
  mathjs: ['mathjs'],
  tfjs: ['@tensorflow/tfjs', '@tensorflow/tfjs-core', '@tensorflow/tfjs-node'],
  temporal: ['temporal-polyfill', '@js-temporal/polyfill'],
}

/**
 * Suggests presets, and imports none: a preset changes a library's classes, so that is the user's
 * choice.
 */
export const presets: Recipe = (project) => {
  if (project.files.changes.length === 0) return
  for (const [preset, libraries] of Object.entries(PRESETS)) {
    const library = libraries.find((name) => project.has(name))
    if (!library) continue
    const line = `import 'unplugin-formula/presets/${preset}'`
    const more = preset === 'three' ? ' For three/tsl, the preset is called tsl.' : ''
    project.tell(
      `For operators on ${library}, put this in each file that uses them: ${line}.${more}`,
    )
  }
}
