import type { AssignmentExpression, MemberExpression, Node } from 'oxc-parser'
import type { Piece } from '../rewrite.js'
import { unwrap } from '../syntax/ast.js'
import { isLocallyStrict } from '../syntax/prologue.js'
import { fitsCalls, writeCalls } from './calls.js'
import { openColdCall } from './cold-call.js'
import { hasMethod, sharedFunction } from './dispatch.js'
import { Formula } from './formula.js'
import { assignFunction, constantCheck, putCall } from './in-place.js'
import type { Edits, Lowering, OperatorContext } from './lowering.js'
import type { Store } from './operation.js'
import { Outline } from './outline.js'
import { lowerRejectedAssignment } from './shared-target.js'
import { BINARY, nativeToken, operatorSpan, type Operator } from './table.js'
import { captureTarget, holdMember, isConstant, mayBeLocked, mayRepeat, pathOf } from './targets.js'
import { assignmentParentheses } from './temporaries.js'

interface Compound {
  node: AssignmentExpression
  operator: Operator
  target: Node
  /** The operator's offset in the source, to which the generated code maps. */
  origin: number
  /** Whether to write calls of the shared functions, with no test in place. */
  plain: boolean
  lowering: Lowering
  context: OperatorContext
}

export function lowerCompound(
  node: AssignmentExpression,
  operator: Operator,
  lowering: Lowering,
  context: OperatorContext,
): Edits {
  const target = unwrap(node.left)
  const origin = operatorSpan(lowering.rewrite.source, node).start
  const plain = context.plain && fitsCalls(node.right, lowering)
  const compound = { node, operator, target, origin, plain, lowering, context }
  const protection = lowering.getProtection(origin)
  if (protection === 'copy' && !isConstant(target, lowering)) {
    return lowerAssignment({ ...compound, operator: BINARY.get(nativeToken(operator))! })
  }
  if (protection) return lowerRejectedAssignment(node, operator, protection, lowering, context)
  if (isConstant(target, lowering)) return lowerConstant(compound)
  if (!mayBeLocked(target)) return lowerAssignment(compound)
  return plain ? lowerMemberToCall(compound, target) : lowerMember(compound, target)
}

/**
 * The target keeps its place, so the engine holds the reference while the value is computed:
 *
 *     x += v   →   x = (⟨x += v⟩)
 */
function lowerAssignment(compound: Compound): Edits {
  const { node, operator, origin, lowering, context } = compound
  const target = captureTarget(node.left, lowering, context)
  const outline = new Outline(lowering.rewrite, { start: origin, end: node.end })
  outline.write('= ')
  let writeValue: Edits
  if (compound.plain) {
    outline.write(`${sharedFunction(context.helpers, { operator })}(${target.text}, `)
    writeCalls(node.right, outline, lowering, context)
    outline.write(')')
    writeValue = outline.finish()
  } else {
    const formula = new Formula(lowering, context, outline)
    formula.read(target.node, target.text)
    formula.evaluate(node.right)
    writeValue = formula.finish(formula.apply(node, operator))
  }
  return () => {
    target.edits()
    writeValue()
  }
}

/**
 * Bundlers refuse an assignment to a constant or an import, so none is written:
 *
 *     c += v   →   keep(c, ⟨c += v⟩)
 */
function lowerConstant({ node, operator, target, origin, lowering, context }: Compound): Edits {
  const formula = new Formula(lowering, context, new Outline(lowering.rewrite, node))
  const old = formula.read(target, pathOf(target))
  formula.evaluate(node.right)
  const call = { text: `${constantCheck(context.helpers, operator)}(${old.text}, `, origin }
  const check = (result: Piece[]) => [call, ...result, ')']
  const store = { native: check, dispatched: check, shared: () => undefined }
  return formula.finish({ ...formula.apply(node, operator), store })
}

/**
 * Lowers a compound assignment to a property, which may turn out to be read-only:
 *
 *     f().p += v   →   (o = f(), a = o.p, ⟨numbers⟩ ? o.p = a + v
 *                        : (r = ⟨a += v⟩) === a && ⟨a has '+='⟩ ? put_p(o, a) : o.p = r)
 */
function lowerMember(compound: Compound, target: MemberExpression): Edits {
  const { node, operator, origin, lowering, context } = compound
  const { helpers } = context
  const formula = new Formula(lowering, context, new Outline(lowering.rewrite, node))
  const member = holdMember(target, (part) => formula.hold(part).text)
  const { object, access, key } = member
  const old = formula.read(target, object + access).text
  formula.evaluate(node.right)

  const at = (text: string) => ({ text, origin })
  const assign = (result: Piece[]) => [at(`${object}${access} = `), ...result]
  const store: Store = {
    native: assign,
    dispatched(result, newVariable) {
      const variable = newVariable()
      const isDone = hasMethod(helpers, old, operator.token)
      const rest = at(`) === ${old} && ${isDone} ? ${putCall(helpers, member).join(old)} : `)
      return [at(`(${variable} = `), ...result, rest, ...assign([variable])]
    },
    shared(right, isCold) {
      const call = assignFunction(helpers, operator, isLocallyStrict(node))
      const opening = isCold ? openColdCall(call) : `${call}(`
      return [at(`${opening}${object}, ${key}, ${old}, `), ...right, ')']
    },
  }
  return formula.finish({ ...formula.apply(node, operator), store })
}

/**
 * The same as one call, where no test may be written in place:
 *
 *     f().p += v   →   addAssignTo(o = f(), 'p', o.p, v)
 */
function lowerMemberToCall(compound: Compound, target: MemberExpression): Edits {
  const { node, operator, origin, lowering, context } = compound
  const outline = new Outline(lowering.rewrite, node)
  const pass = (written: Node): string => {
    const part = unwrap(written)
    let text = lowering.rewrite.source.slice(part.start, part.end)
    if (mayRepeat(part, target, lowering)) outline.write(`${text}, `)
    else {
      const [opening, closing] = assignmentParentheses(part)
      outline.write(`${(text = context.temporaries.take())} = ${opening}`)
      outline.keep(part)
      outline.write(`${closing}, `)
    }
    return text
  }
  const call = assignFunction(context.helpers, operator, isLocallyStrict(node))
  outline.write({ text: `${call}(`, origin })
  const object = pass(target.object)
  if (target.computed) outline.write(`${object}[${pass(target.property)}], `)
  else outline.write(`'${target.property.name}', ${object}.${target.property.name}, `)
  writeCalls(node.right, outline, lowering, context)
  outline.write(')')
  return outline.finish()
}
