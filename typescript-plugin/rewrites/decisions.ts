// Gathers all that `formula eject` needs from types, so that a component's calls can be written
// into its source, which is not the text that was typed.
import type { Node } from 'oxc-parser'
import { operandsOf } from '../../src/compiler/operators/operands.js'
import { operatorOf, operatorSpan, type Operator } from '../../src/compiler/operators/table.js'
import type {
  ResolvedCall,
  TypedFile as Resolved,
  Unresolved,
} from '../../src/compiler/operators/typed/resolution.js'
import { ruleOf } from '../../src/compiler/operators/typed/template.js'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import { outermost, unwrap } from '../../src/compiler/syntax/ast.js'
import { callbackAround } from '../pitfalls/shaders.js'
import type { TypedFile } from '../pitfalls/typed-file.js'

export interface Decision extends ResolvedCall {
  operator: Operator
  /** By operand, whether its type admits `null` or `undefined`. */
  mayBeAbsent: boolean[]
  /** Whether the operand that is not the receiver suits a rule's `small`. */
  isSmall: boolean
  /** The type of the result, where the call would have a wider one. */
  cast?: string | undefined
  /** For a shader node: whether it is in `Fn`, and the receiver's type as text. */
  shader?: { isInFunction: boolean; type: string }
}

/** The operators that do not stay native, inner ones first. */
export type Decisions = Map<Node, Decision | Unresolved>

export function decide(file: TypedFile, { operators }: Resolved, options: ResolvedOptions) {
  const decisions: Decisions = new Map()
  for (const node of file.tree.scopes.nodes.toReversed()) {
    const operator = operatorOf(node, options.equality)
    const call = operator && operators[operatorSpan(file.tree.code, node).start]
    if (!call || (call.form === 'dispatch' && call.isLikelyNative)) continue
    if (call.form === 'dispatch') decisions.set(node, call)
    else if (!call.rule && options.symbolsNamespace)
      decisions.set(node, { form: 'dispatch', reason: 'its key has a namespace' })
    else decisions.set(node, withFacts(node, operator, call, file))
  }
  return decisions
}

function withFacts(node: Node, operator: Operator, call: ResolvedCall, file: TypedFile): Decision {
  const operands: Node[] = operandsOf(node)
  const { receiver } = operator.candidates[call.candidate]!
  const [own, other] = [operands[receiver]!, operands[1 - receiver]]
  const testsAbsence = operator.kind === 'equality' || operator.kind === 'not'
  const binding = file.tree.scopes.bindingOf(unwrap(operands[0]!))
  return {
    ...call,
    operator,
    isReadOnly: call.isReadOnly || binding?.kind === 'const' || binding?.kind === 'import',
    mayBeAbsent: operands.map(
      (one) => testsAbsence && !!file.typeOf(one)?.members.some(({ special }) => special),
    ),
    isSmall: !!ruleOf(call)?.rule.small && file.isSmallInteger(other!),
    cast: ruleOf(call)?.preset.hasWideResults ? castOf(node, operator, file) : undefined,
    ...(call.rule?.preset === 'tsl' && {
      shader: { isInFunction: !!callbackAround(node, /^Fn$/, file), type: `${file.typeOf(own)}` },
    }),
  }
}

/**
 * The type to cast a call's result to. An operand of another operator needs none, since that call
 * takes the wider type too.
 */
function castOf(node: Node, { kind }: Operator, file: TypedFile): string | undefined {
  const outer = outermost(node).parent!
  const isOperand = outer.type === 'BinaryExpression' && /^[-+*/]$/.test(outer.operator)
  if (isOperand && file.kindsOf(node).length > 0) return undefined
  const isStored = kind === 'compound' || kind === 'update'
  const members = file.membersOf(isStored ? operandsOf(node)[0] : node)
  const names = members.map((type) => `${type.widened}`.replace(/<.*/, ''))
  // Drop the `defer` in the return type of an inner operator's method.
  return [...new Set(names.filter((name) => !/symbol|defer/.test(name)))].join(' | ') || undefined
}
