import type { Node } from 'oxc-parser'
import { unwrap } from '../syntax/ast.js'
import { orderOf } from '../syntax/scopes.js'
import { sharedFunction } from './dispatch.js'
import { formulaOperatorAt, type Lowering, type OperatorContext } from './lowering.js'
import { operandsOf } from './operands.js'
import type { Outline } from './outline.js'
import { truthCheck } from './strict.js'
import { operatorSpan } from './table.js'

/** Keeps the nesting of calls within what engines and other compilers can parse. */
const MAX_DEPTH = 64

/** Whether the operators from `node` down are few enough to be written as nested calls. */
export function fitsCalls(written: Node, lowering: Lowering, room = MAX_DEPTH): boolean {
  const node = unwrap(written)
  if (!formulaOperatorAt(node, lowering)) return true
  return room > 0 && operandsOf(node).every((operand) => fitsCalls(operand, lowering, room - 1))
}

/**
 * Writes each operator as a call of its shared function. It needs no variable and no branch, so it
 * can stand anywhere:
 *
 *     f() * x + y   →   add(mul(f(), x), y)
 */
export function writeCalls(
  written: Node,
  outline: Outline,
  lowering: Lowering,
  context: OperatorContext,
): void {
  const node = unwrap(written)
  const operator = formulaOperatorAt(node, lowering)
  if (!operator) return outline.keep(node.type === 'SequenceExpression' ? written : node)

  lowering.absorbed[orderOf(node)] = 1
  const { helpers } = context
  const origin = operatorSpan(lowering.rewrite.source, node).start
  const tested = lowering.conditions?.tested(node)
  const call = `${sharedFunction(helpers, lowering.useOf(node, operator))}(`
  outline.write({ text: tested ? `${truthCheck(helpers)}(${call}` : call, origin })
  for (const [index, operand] of operandsOf(node).entries()) {
    if (index > 0) outline.write(', ')
    writeCalls(operand, outline, lowering, context)
  }
  outline.write(tested ? `), '${tested}')` : ')')
}
