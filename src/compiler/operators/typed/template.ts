import type { Node } from 'oxc-parser'
import {
  PLACEHOLDER,
  withoutTypes,
  type Description,
  type Rule,
} from '../../presets/description.js'
import { PRESETS } from '../../presets/index.js'
import type { Helpers } from '../helpers.js'
import { operandsOf } from '../operands.js'
import type { Operator } from '../table.js'
import type { Lowering, OperatorContext } from '../lowering.js'
import type { ResolvedCall } from './resolution.js'

/** The code of one operator, in which `$0` and `$1` stand for its operands from left to right. */
export type Template = string

export const OPERAND = /\$([01])(?![\w$])/

export function ruleOf({ rule }: ResolvedCall): { rule: Rule; preset: Description } | undefined {
  const preset = rule && PRESETS.get(rule.preset)!
  return preset && { preset, rule: preset.classes[rule.kind]!.rules[rule.index]! }
}

/**
 * The code for a resolved operator:
 *
 *     a + b     $0[addKey]($1)
 *     3 * a     $1.times($0)
 *     a != b    $0 == null || $1 == null ? $0 != $1 : !$0.eq($1)
 */
export function templateOf(
  node: Node,
  operator: Operator,
  call: ResolvedCall,
  lowering: Lowering,
  context: OperatorContext,
): Template {
  const { key, receiver, negated } = operator.candidates[call.candidate]!
  const { kind, token } = operator
  const operands = operandsOf(node)
  const found = ruleOf(call)
  let code = found
    ? fill(found.rule.code, found.preset, context.helpers, receiver)
    : `$${receiver}[${keyAt(key, context)}](${operands[1] ? `$${1 - receiver}` : ''})`
  if (negated) code = `!${isChain(code) ? code : `(${code})`}`
  if (kind !== 'equality' && kind !== 'not') return code

  // Code tests for absence with `==` and `!`, and a missing array element is seldom in the type. So
  // these keep a test for `null`.
  const tests = operands.flatMap((operand, index) =>
    lowering.operands.isPresent(operand) ? [] : `$${index} == null`,
  )
  const native = kind === 'not' ? '!$0' : `$0 ${token} $1`
  return tests.length > 0 ? `${tests.join(' || ')} ? ${native} : ${code}` : code
}

/**
 * An expression for a key's symbol. Outside a function body no statement can initialise the key
 * variables, so it is `Symbol.for(…)` there.
 */
function keyAt(key: string, { helpers, call }: OperatorContext): string {
  if (helpers.makesKeysFirst || helpers.isCompact) return helpers.key(key)
  if (call.inlined === undefined) return helpers.symbol(key)
  call.inlined++
  return helpers.key(key)
}

/**
 * Replaces the placeholders in a preset's code, such as `$a` and `$.add`, by the names that this
 * file uses.
 */
export function fill(text: string, preset: Description, helpers: Helpers, receiver = 0): string {
  return text.replace(PLACEHOLDER, (_, name: string) => {
    if (name === 'a' || name === 'b') return `$${name === 'a' ? receiver : 1 - receiver}`
    if (name === 'Number' || name === 'TypeError') return helpers.global(name)
    if (name.startsWith('.')) return helpers.imported(preset.library!, preset.name, name.slice(1))
    const lines = preset.helpers?.[name]
    if (!lines) return helpers.prefix + name
    const [parameters = '', ...body] = lines.map(withoutTypes).filter(Boolean)
    return helpers.function(`${preset.name}_${name}`, () => [
      parameters,
      fill(body.join('\n'), preset, helpers),
    ])
  })
}

/** Whether code is only members and calls, which bind as tightly as anything. */
export function isChain(code: string): boolean {
  let outer = code.replace(/^new /, '')
  for (let last; last !== outer; outer = outer.replace(/\([^()]*\)/g, '')) last = outer
  return !/[ !]/.test(outer)
}
