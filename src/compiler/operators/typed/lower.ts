import type { AssignmentExpression, Node, UpdateExpression } from 'oxc-parser'
import { unwrap } from '../../syntax/ast.js'
import { isDiscarded } from '../../syntax/uses.js'
import { constantCheck, putCall } from '../in-place.js'
import type { Edits, Lowering, OperatorContext, Resolved } from '../lowering.js'
import { operandsOf } from '../operands.js'
import { operatorSpan } from '../table.js'
import { captureTarget, holdMember, isConstant, mayBeLocked } from '../targets.js'
import { Components, stepAt } from './components.js'
import { Expression } from './expression.js'
import { ruleOf, templateOf, type Template } from './template.js'

interface Use<Kind extends Node> extends Resolved {
  node: Kind
  /** The operator's offset in the source, to which the generated code maps. */
  origin: number
  lowering: Lowering
  context: OperatorContext
  template(): Template
}

/** Writes an operator as a direct call of the method that its types resolve to. */
export function lowerCall(
  node: Node,
  resolved: Resolved,
  lowering: Lowering,
  context: OperatorContext,
): Edits {
  const origin = operatorSpan(lowering.rewrite.source, node).start
  const template = () => templateOf(node, resolved.operator, resolved.call, lowering, context)
  const use = { ...resolved, origin, lowering, context, template }
  // After `a++`, a line break ends the statement even before a bracket. After a call it does not.
  if (/^(?:\+\+|--)$/.test(lowering.rewrite.source.slice(node.end - 2, node.end))) {
    lowering.semicolons.guardEnd(node.end)
  }
  if (node.type === 'UpdateExpression') return lowerUpdate({ ...use, node })
  if (node.type === 'AssignmentExpression') return lowerCompound({ ...use, node })

  const expression = new Expression(node, origin, lowering, context)
  const step = stepAt(node, lowering)
  const operands = operandsOf(node).map((operand) => ({ node: unwrap(operand) }))
  if (step) new Components(step, expression, lowering).write(node)
  else expression.prepare(template(), operands)()
  return expression.finish()
}

function lowerCompound(use: Use<AssignmentExpression>): Edits {
  const { node, call, origin, lowering, context, template } = use
  const target = unwrap(node.left)
  const isFixed = isConstant(target, lowering)
  const isOwnMethod = call.candidate === 0
  if (isOwnMethod && (isFixed || mayBeLocked(target))) return lowerInPlace(use, target, isFixed)
  if (call.byComponent && isOwnMethod && target.type === 'Identifier') {
    return lowerInPlace(use, target, lowering.stability.holds(target, node.end))
  }

  // The target keeps its place:   f().p += v   →   (t = f()).p = t.p.plus(v)
  const captured = captureTarget(node.left, lowering, context)
  if (captured.hasTemporaries) lowering.semicolons.guardStart(node.start)
  lowering.rewrite.replace({ start: origin, end: origin + node.operator.length }, '=')
  const expression = new Expression(node.right, origin, lowering, context)
  expression.prepare(template(), [captured, { node: unwrap(node.right) }])()
  const writeValue = expression.finish()
  return () => {
    captured.edits()
    writeValue()
  }
}

/**
 * A `'+='` method that returns its receiver may have a target that cannot be assigned to. Any other
 * target is still assigned, since a getter may have handed out a copy.
 *
 *     mesh.position += v   →   mesh.position.add(v)
 *     body.speed += v      →   put_speed(body, body.speed.add(v))
 */
function lowerInPlace(use: Use<AssignmentExpression>, target: Node, isFixed: boolean): Edits {
  const { node, operator, call, origin, lowering, context, template } = use
  const { helpers, temporaries } = context
  const expression = new Expression(node, origin, lowering, context)
  const right = unwrap(node.right)
  const returnsReceiver = ruleOf(call)?.rule.inPlace
  const isStored = !isFixed && !(returnsReceiver && call.isReadOnly)
  const member =
    isStored && target.type === 'MemberExpression'
      ? holdMember(target, (part) => expression.hold({ node: part }))
      : undefined
  const read = { node: target, text: member && member.object + member.access }
  const assignment = `${expression.textOf(read)} = `
  const [opening, closing] = member ? putCall(helpers, member) : [isStored ? assignment : '', '']

  const step = stepAt(node, lowering)
  const components = step && new Components(step, expression, lowering)
  if (components?.stepOf(right, step!.isOtherScalar)) {
    const old = expression.hold(read)
    const change = components.changeInPlace(old, right)
    expression.parenthesise()
    expression.write(change)
    if (isStored || !isDiscarded(node)) expression.write(`, ${opening}${old}${closing}`)
  } else if (returnsReceiver) {
    if (isStored && !member) expression.parenthesise()
    const writeCall = expression.prepare(template(), [read, { node: right }])
    expression.write(opening)
    writeCall()
    expression.write(closing)
  } else {
    const old = expression.hold(read)
    const held = { node: target, text: old, isHeld: true }
    const writeCall = expression.prepare(template(), [held, { node: right }])
    const result = isFixed ? '' : temporaries.take()
    if (!isFixed) expression.parenthesise()
    expression.write(
      isFixed ? `${constantCheck(helpers, operator, false)}(${old}, ` : `(${result} = `,
    )
    writeCall()
    const unchanged = call.isReadOnly ? old : opening + old + closing
    expression.write(isFixed ? ')' : `) === ${old} ? ${unchanged} : ${assignment}${result}`)
  }
  return expression.finish()
}

/**
 * Writes `++` or `--` as an assignment of the method's result:
 *
 *     ++n      →   (n = n.plus('1'))
 *     f(n++)   →   f((n = (t = n).plus('1'), t))
 */
function lowerUpdate({ node, origin, lowering, context, template }: Use<UpdateExpression>): Edits {
  const { rewrite } = lowering
  const target = captureTarget(node.argument, lowering, context)
  const old = !node.prefix && !isDiscarded(node) && context.temporaries.take()
  const value = template().replace('$0', () => (old ? `(${old} = ${target.text})` : target.text))
  const closing = [{ text: ` = ${value}${old ? `, ${old}` : ''})`, origin }]
  lowering.semicolons.lowered(node)
  return () => {
    target.edits()
    rewrite.replace({ start: origin, end: origin + 2 }, node.prefix ? '(' : closing)
    if (node.prefix) rewrite.close(node.end, closing)
    else rewrite.open(node.start, '(')
  }
}
