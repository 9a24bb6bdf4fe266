import type { UpdateExpression } from 'oxc-parser'
import { isDiscarded } from '../syntax/uses.js'
import { writeColdCall } from './cold-call.js'
import { oldValueFunction, sharedFunction } from './dispatch.js'
import type { Edits, Lowering, OperatorContext } from './lowering.js'
import { writeDispatch } from './paths.js'
import { operatorSpan, type Operator } from './table.js'
import { captureTarget } from './targets.js'

/**
 * Lowers `++` or `--`:
 *
 *     ++o.n   →   (o.n = (t = o.n, typeof t === 'number' ? t + 1 : ⟨++t⟩))
 *     o.n++   →   (o.n = (t = o.n, typeof t === 'number' ? t + 1 : (t = old(t), ⟨++t⟩)), t)
 *
 * The old value of a native `a++` is `a` made numeric, and `a` must be converted only once.
 */
export function lowerUpdate(
  node: UpdateExpression,
  operator: Operator,
  lowering: Lowering,
  context: OperatorContext,
): Edits {
  const { rewrite } = lowering
  const { helpers, temporaries } = context
  const target = captureTarget(node.argument, lowering, context)
  const token = operatorSpan(rewrite.source, node)
  const at = (text: string) => ({ text, origin: token.start })
  const yieldsOld = !node.prefix && !isDiscarded(node)
  const isStable = !yieldsOld && (context.plain || lowering.stability.holds(target.node, node.end))
  const old = isStable ? target.text : temporaries.take()
  const keepOld = (value: string) =>
    `${old} = ${writeColdCall(oldValueFunction(helpers, operator), [value])}`

  const operands = [{ ...at(old), primitive: false }]
  const operation = { node, operator, operands, size: 1, origin: token.start }
  const value = context.plain
    ? [at(`${sharedFunction(helpers, operation)}(${yieldsOld ? keepOld(target.text) : old})`)]
    : [
        at(isStable ? '(' : `(${old} = ${target.text}, `),
        at(`typeof ${old} === 'number' ? ${old} ${operator.token[0]} 1 : (`),
        at(yieldsOld ? `${keepOld(old)}, ` : ''),
        ...writeDispatch(operation, lowering, context),
        at('))'),
      ]
  const closing = [at(' = '), ...value, at(yieldsOld ? `, ${old})` : ')')]
  return () => {
    target.edits()
    if (node.prefix) {
      rewrite.replace(token, '(')
      rewrite.close(node.end, closing)
    } else {
      rewrite.open(node.start, '(')
      rewrite.replace(token, closing)
    }
  }
}
