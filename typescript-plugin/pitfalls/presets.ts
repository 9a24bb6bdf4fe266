// One import types a preset's operators in every file, but they exist only once it has been loaded.
import type { Node } from 'oxc-parser'
import { diagnostic } from '../../src/compiler/diagnostics/diagnostic.js'
import { addImport } from '../../src/compiler/fixes.js'
import { operandsOf } from '../../src/compiler/operators/operands.js'
import { installerOf, PRESET_PATH } from '../../src/compiler/presets/imports.js'
import type { OperandType } from '../../src/compiler/projection/operand-types.js'
import { isModuleSyntax } from '../../src/compiler/syntax/ast.js'
import type { Imports } from '../resolver/imports.js'
import type { Kind } from '../resolver/values.js'
import type { Pitfall, TypedFile } from './typed-file.js'

/**
 * Whether a type is another copy of a preset's class, such as Prisma's `Decimal`, which the preset
 * types but cannot patch.
 */
export const isCopy = ({ checker, type }: OperandType) =>
  checker
    .properties(type)
    .some((one) => one.name.startsWith('__@origin@') && /^Copy\b/.test(checker.print(one.type())))

/** Any import or `require` of the preset, other than `import type`. */
const importOf = ({ preset }: Kind) =>
  new RegExp(`(?<!import type [^'"]*)['"]${PRESET_PATH}${preset.name}['"]`)

/** Reports each preset once, at the first operator that needs it. */
export function unloadedPresets(
  path: string,
  operators: Node[],
  file: TypedFile,
  imports: Imports,
): Pitfall[] {
  const found: Pitfall[] = []
  const seen = new Set<string>()
  for (const node of file.values.kinds.length > 0 ? operators : []) {
    const receiver = receiverOf(node, file)
    const kinds = receiver ? file.kindsOf(receiver) : []
    if (kinds.length === 0) continue
    const { token } = file.siteOf(node)!
    const [{ preset, name: type }] = kinds as [Kind]
    const copies = file.membersOf(receiver!).some(isCopy)
    if (seen.has(`${preset.name} ${copies}`)) continue
    seen.add(`${preset.name} ${copies}`)

    const specifier = PRESET_PATH + preset.name
    if (copies) {
      const installer = installerOf(preset)
      const call = new RegExp(`(?<!function )\\b${installer}(?:\\(| as )`)
      if (imports.mayLoad(path, call)) continue
      const code = imports.filesMatching(call).size > 0 ? 'copy-not-loaded' : 'copy-not-overloaded'
      found.push({ ...diagnostic(code, token, { type, installer, specifier }), fixes: [] })
    } else if (!kinds.some((kind) => imports.mayLoad(path, importOf(kind)))) {
      const isModule = file.tree.program.body.some(isModuleSyntax)
      const fixes = isModule ? [addImport(file.tree, specifier)] : []
      found.push({ ...diagnostic('preset-not-loaded', token, { type, specifier }), fixes })
    }
  }
  return found
}

/** The operand whose method an operator calls first. */
function receiverOf(node: Node, file: TypedFile): Node | undefined {
  const operator = file.siteOf(node)?.operator
  if (!operator) return undefined
  const operands = operandsOf(node)
  const isText =
    operator.token.startsWith('+') && operands.some((one) => file.typeOf(one)?.mayBe('string'))
  const candidate = operator.candidates.find(({ key, receiver }) =>
    file.membersOf(operands[receiver]!).some((type) => type.methods(key).length > 0),
  )
  return candidate && !isText ? operands[candidate.receiver] : undefined
}
