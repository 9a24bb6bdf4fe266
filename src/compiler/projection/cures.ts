// Hints that are added to an operator's type error when it has a common cause, such as a missing
// preset.
import { diagnostic, NOWHERE, type Diagnostic, type Span } from '../diagnostics/diagnostic.js'
import { summarise } from '../diagnostics/report.js'
import { installerOf, PRESET_PATH } from '../presets/imports.js'
import { PRESETS } from '../presets/index.js'
import { hasOverload, type OperandType } from './operand-types.js'
import type { Site } from './sites.js'

/** Whether the program holds the declarations of the preset with this name. */
export type HasPreset = (name: string) => boolean

/** A line to add to the error of a refused operator. It is empty where there is nothing to say. */
export function cureFor(site: Site, types: readonly OperandType[], hasPreset: HasPreset): string {
  const members = types.flatMap((type) => type.members)
  const wide = types.find(isWideParameter)
  const cure =
    members.map((type) => missingPreset(site, type, hasPreset)).find(Boolean) ??
    (hasOverload(site, types) ? wide && parameterTooWide(site, wide) : missingKey(site, types))
  return cure ? `\n  ${summarise(cure)}` : ''
}

/**
 * The hint for a library's class that has no operators: its preset is not imported, or this is a
 * second copy of the library.
 */
export function missingPreset(
  site: Site,
  type: OperandType,
  hasPreset: HasPreset,
): Diagnostic | undefined {
  if (!type.isObject || type.methods().length > 0) return undefined
  const has = (names: string) => names.split(' ').every((name) => type.property(name) !== undefined)
  const preset = [...PRESETS.values()].find(({ telltales }) => telltales.some(has))
  if (!preset) return undefined
  const values = { type: `${type}`, specifier: PRESET_PATH + preset.name }
  return hasPreset(preset.name)
    ? diagnostic('second-copy', site, { ...values, installer: installerOf(preset) })
    : diagnostic('preset-missing', site, values)
}

const LACKS_KEYS =
  /Type '(?:[^']*\.)?(\w+)' is missing the following properties from type '(?:[^']*\.)?\1': \[Symbol\.for\(/

/**
 * The hint for an assignment between two copies of one class, of which only one has the operators.
 */
export function cureForAssignment(message: string): string {
  const [, type] = LACKS_KEYS.exec(message) ?? []
  const preset = type && [...PRESETS.values()].find(({ classes }) => Object.hasOwn(classes, type))
  if (!preset) return ''
  const values = { type, specifier: PRESET_PATH + preset.name, installer: installerOf(preset) }
  return `\n  ${summarise(diagnostic('second-copy', NOWHERE, values))}`
}

/**
 * Whether a type is a parameter such as `T extends Vector2 | Vector3`: a union constraint with
 * operators.
 */
export const isWideParameter = (type: OperandType) =>
  type.isParameter && type.members.length > 1 && type.methods().length > 0

export function parameterTooWide(at: Span, type: OperandType): Diagnostic {
  const members = type.members
    .map((one) => `'${one}'`)
    .sort()
    .join(' or ')
  return diagnostic('parameter-too-wide', at, { type: `${type}`, members })
}

function missingKey(site: Site, types: readonly OperandType[]): Diagnostic | undefined {
  const { kind, candidates } = site.operator
  for (const { key, receiver } of candidates.slice(kind === 'compound' ? 1 : 0)) {
    const type = types[receiver]!.members.find((member) => member.methods().length > 0)
    if (!type) continue
    const values = { type: `${type}`, key }
    const isOnlyReceiver = key.startsWith('r') && types[0]!.methods().length === 0
    if (isOnlyReceiver) return diagnostic('reflected-key-missing', site, values)
    // Code that relies on an object's `toString` seems to work, so the error explains why it is
    // refused.
    if (type.convertsToString) return diagnostic('key-missing', site, values)
  }
  return undefined
}
