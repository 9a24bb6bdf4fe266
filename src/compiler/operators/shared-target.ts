// Lowers a compound assignment that has no way to leave a node's shared value unchanged.
import type { AssignmentExpression } from 'oxc-parser'
import { quoted } from '../graphs/constants.js'
import type { Protection } from '../graphs/shared-assignments.js'
import { unwrap } from '../syntax/ast.js'
import { hasMethod, numberTest, sharedFunction } from './dispatch.js'
import type { Helpers } from './helpers.js'
import type { Edits, Lowering, OperatorContext } from './lowering.js'
import { nativeToken, operatorSpan, type Operator } from './table.js'
import { captureTarget, isConstant } from './targets.js'

/**
 * Operands that overload nothing behave as in an unmarked file. Others throw before any write:
 *
 *     params.pos += v   →   params.pos = addAssignRejectWrite("params.pos", params.pos, v)
 */
export function lowerRejectedAssignment(
  node: AssignmentExpression,
  operator: Operator,
  protection: Protection,
  lowering: Lowering,
  context: OperatorContext,
): Edits {
  const { rewrite } = lowering
  const token = operatorSpan(rewrite.source, node)
  const left = unwrap(node.left)
  const isReadOnly = isConstant(left, lowering)
  const check = declareCheck(context.helpers, operator, isReadOnly ? 'constant' : protection)
  const label = quoted(rewrite.source.slice(left.start, left.end).replace(/\s+/g, ' '))
  const opening = { text: `${check}(${label}, `, origin: token.start }
  const target = isReadOnly ? undefined : captureTarget(node.left, lowering, context)
  return () => {
    target?.edits()
    // Bundlers refuse an assignment to a constant, so none is written.
    if (!target) rewrite.open(node.start, [opening])
    rewrite.replace(token, target ? ['= ', opening, `${target.text}, `] : ',')
    rewrite.close(node.end, ')')
  }
}

function declareCheck(helpers: Helpers, operator: Operator, mode: Protection | 'constant'): string {
  const suffix = mode === 'constant' ? 'Constant' : mode === 'reject-write' ? 'Write' : 'InPlace'
  return helpers.function(`${operator.name}Reject${suffix}`, () => {
    const token = nativeToken(operator)
    const message = `' + target + ' ${operator.token} would change a dependency or parameter of a node, which is shared. Assign the result of ${token} to a new variable.`
    const error = `throw new ${helpers.global('TypeError')}('The assignment ${message}');`
    if (mode === 'constant') return ['target', error]
    const tests = operator.candidates
      .slice(0, mode === 'reject-write' ? undefined : 1)
      .map(({ key, receiver }) =>
        receiver === 0
          ? hasMethod(helpers, 'a', key)
          : `typeof a !== 'string' && ${hasMethod(helpers, 'b', key)}`,
      )
    return [
      'target, a, b',
      `if (${numberTest(['a', 'b'])}) return a ${token} b;`,
      helpers.ready(),
      `if (${tests.join(' || ')}) ${error}`,
      `return ${sharedFunction(helpers, { operator })}(a, b);`,
    ]
  })
}
