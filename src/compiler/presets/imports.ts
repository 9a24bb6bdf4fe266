import type { Node } from 'oxc-parser'
import type { Description } from './description.js'

export const PRESET_PATH = 'unplugin-formula/presets/'

/** The preset's name in `import 'unplugin-formula/presets/three'`, an import that binds nothing. */
export function presetImportedBy(statement: Node): string | undefined {
  if (statement.type !== 'ImportDeclaration' || statement.specifiers.length > 0) return undefined
  const { value } = statement.source
  const isLoaded = statement.importKind !== 'type' && value.startsWith(PRESET_PATH)
  return isLoaded ? value.slice(PRESET_PATH.length) : undefined
}

/** The preset's function for another copy of its library, such as `overloadDecimal`. */
export function installerOf({ name }: Description): string {
  return `overload${name.replace(/^bn$|^.|(?<=big)n/g, (letters) => letters.toUpperCase())}`
}

/** The remedy for a value whose class the loaded preset did not reach. */
export const writeCopyRemedy = (preset: Description): string =>
  `It is from another copy or clone of ${preset.modules[0]}, or lacks this symbolsNamespace. ` +
  `Apply ${installerOf(preset)} from '${PRESET_PATH}${preset.name}' to it.`
