import { keyOfProperty } from './keys.js'
import { OperandType, type Checker } from './operand-types.js'
import type { Site } from './sites.js'

/** The method that an operator calls. */
export interface ChosenOverload<Type> {
  key: string
  receiver: Type
  /** The checker's name for the property. */
  name: string
  method: Type
  /** The index among the method's signatures. */
  index: number
  /**
   * Whether the projected call resolved to that signature, so that its type arguments are known.
   */
  isResolved: boolean
}

/**
 * The method that an operator calls, for hover and go-to-definition. If none takes the operands, it
 * is the first that was tried. `resolvedIn` returns the index of the signature that the projected
 * call resolved to, or -1.
 */
export function chooseOverload<Type>(
  site: Site,
  checker: Checker<Type>,
  namespace: string | false,
  resolvedIn: (method: Type) => number,
): ChosenOverload<Type> | undefined {
  if (site.form === 'unmarked') return undefined
  const operands = site.operands.map((operand) => OperandType.of(operand, { checker, namespace }))
  const [first, second] = operands
  if (site.operator.token.startsWith('+') && second && first?.is('string')) return undefined

  let mismatched: ChosenOverload<Type> | undefined
  for (const { key, receiver: side } of site.operator.candidates) {
    const other = operands[1 - side]
    for (const { type: receiver } of operands[side]?.members ?? []) {
      const property = checker
        .properties(receiver)
        .find(({ name }) => keyOfProperty(name, namespace) === key)
      if (!property) continue
      const method = property.type()
      const signatures = checker.signatures(method)
      if (signatures.length === 0) continue
      const found = { key, receiver, name: property.name, method }
      const resolved = resolvedIn(method)
      const taken = signatures.findIndex(
        ({ parameter }) => !other || !parameter || checker.isAssignable(other.type, parameter),
      )
      const index = resolved >= 0 ? resolved : taken
      const result = index >= 0 && new OperandType(checker, signatures[index]!.result, namespace)
      if (result && (result.special || !result.is('symbol'))) {
        return { ...found, index, isResolved: resolved >= 0 }
      }
      mismatched ??= { ...found, index: 0, isResolved: false }
    }
  }
  return mismatched
}
