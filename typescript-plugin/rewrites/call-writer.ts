// Writes the calls for the operators of one script, or of one expression in a template.
import type { MemberExpression, Node } from 'oxc-parser'
import { isInStandalone, STANDALONE } from '../../src/compiler/directives.js'
import { operandsOf } from '../../src/compiler/operators/operands.js'
import { operatorSpan } from '../../src/compiler/operators/table.js'
import { isChain, ruleOf } from '../../src/compiler/operators/typed/template.js'
import { lineEndOf, semicolonOf } from '../../src/compiler/fixes.js'
import type { SourceFile } from '../../src/compiler/source-file.js'
import { holds, unwrap } from '../../src/compiler/syntax/ast.js'
import { marginAt } from '../../src/compiler/syntax/lines.js'
import { isDiscarded, startsStatement } from '../../src/compiler/syntax/uses.js'
import type { Decision } from './decisions.js'
import type { NameProvider } from './names.js'
import { plainCall, type Habits } from './plain-calls.js'
import {
  bracketed,
  hasComment,
  PRECEDENCE,
  precedenceOfToken,
  Reprinter,
  type Printed,
} from './reprinter.js'

export interface Surroundings {
  names: NameProvider
  habits: Habits
  /**
   * Whether the code is a component's, whose framework notices a change in place only through an
   * assignment.
   */
  isReactive?: boolean
  /**
   * The quote for strings in generated calls. In a template's attribute, it is the one that the
   * attribute does not use.
   */
  quote?: string
}

/** `a` or `a.b`, which can be written twice. */
function isName(written: Node): boolean {
  const node = unwrap(written)
  if (node.type === 'MemberExpression')
    return isName(node.object) && (!node.computed || isName(node.property))
  return /^(?:Identifier|Literal|ThisExpression)$/.test(node.type)
}

export class CallWriter {
  readonly reprinter: Reprinter
  /** The operators whose result is a new object, which need not be cloned again. */
  readonly #fresh = new Set<Node>()

  constructor(
    readonly tree: SourceFile,
    readonly surroundings: Surroundings,
  ) {
    this.reprinter = new Reprinter(tree.code)
  }

  /**
   * Plans the call for an operator. Call it for inner operators first. Returns the reason if there
   * is no plain form.
   */
  add(node: Node, call: Decision): string | undefined {
    const operands: Node[] = operandsOf(node)
    const [first] = operands as [Node]
    const { names } = this.surroundings
    const { uses } = names
    const template = this.#templateOf(node, call, operands)
    if (call.rule && names.uses > uses && isInStandalone(node))
      return `its call needs a name from outside its '${STANDALONE}' function`
    const isAssignment = call.operator.kind === 'compound' || call.operator.kind === 'update'
    const value = () => this.#withCast(this.#print(node, template, operands), call)
    if (!isAssignment || !this.#needsStore(first, call, template)) {
      this.reprinter.replace(node, value)
      return undefined
    }
    const keepsOld = node.type === 'UpdateExpression' && !node.prefix && !isDiscarded(node)
    const store = (): Printed => {
      const target = this.reprinter.print(first).text
      const text = `${target} = ${bracketed(value(), PRECEDENCE.assignment)}`
      if (!keepsOld) return { text, precedence: PRECEDENCE.assignment }
      const pair = `[${target}, (${text})]`
      const tuple = this.surroundings.names.isTyped ? `(${pair} as const)` : pair
      return { text: `${tuple}[0]`, precedence: PRECEDENCE.call }
    }
    if (!this.#isPure(first))
      return this.#evaluateOnce(node, unwrap(first) as MemberExpression, store)
    this.reprinter.replace(node, store)
    return undefined
  }

  #templateOf(node: Node, call: Decision, operands: Node[]): string {
    const { names, habits, quote = "'" } = this.surroundings
    const { kind, token, candidates } = call.operator
    const rule = ruleOf(call)?.rule
    let template = plainCall(call, names, habits, isInStandalone(node)).replaceAll("'", quote)
    if (rule?.code.includes('.clone()') && !rule.inPlace) this.#fresh.add(node)
    for (const [index, operand] of operands.entries()) {
      const isOnlyUse = template.split(`$${index}`).length === 2
      if (isOnlyUse && this.#fresh.has(unwrap(operand)))
        template = template.replace(`$${index}.clone()`, () => `$${index}`)
    }
    if (candidates[call.candidate]!.negated)
      template = isChain(template) ? `!${template}` : `!(${template})`
    const tests = call.mayBeAbsent.flatMap((may, index) => (may ? `$${index} == null` : []))
    const native = kind === 'not' ? '!$0' : `$0 ${token} $1`
    return tests.length > 0 ? `${tests.join(' || ')} ? ${native} : ${template}` : template
  }

  #withCast(value: Printed, call: Decision): Printed {
    const { names } = this.surroundings
    if (!call.cast || !names.isTyped) return value
    const type = call.cast.replace(/\b[A-Z]\w*/g, (name) =>
      names.ofType(ruleOf(call)!.preset.modules, name),
    )
    const text = `${bracketed(value, PRECEDENCE.unary)} as ${type}`
    return { text, precedence: PRECEDENCE.conditional }
  }

  #needsStore(written: Node, call: Decision, template: string): boolean {
    const { habits, isReactive } = this.surroundings
    const target = unwrap(written)
    if (call.operator.kind === 'compound' && call.candidate === 0 && call.isReadOnly) return false
    const isInPlace =
      ruleOf(call)?.rule.inPlace || (call.shader && /^\$0\.\w+Assign\(/.test(template))
    if (!isInPlace || isReactive) return true
    // A property with a setter is still assigned, since its getter may have returned a copy.
    return (
      target.type === 'MemberExpression' &&
      !target.computed &&
      habits.setters.includes(target.property.name)
    )
  }

  /**
   * Stores the object and key of a target such as `find(id).total` in variables, because the target
   * is written twice.
   */
  #evaluateOnce(node: Node, target: MemberExpression, store: () => Printed): string | undefined {
    const { reprinter } = this
    const { code } = reprinter
    const isStatement = node.parent!.type === 'ExpressionStatement' && startsStatement(node)
    const suspends = (one: Node) => /^(?:Await|Yield)Expression$/.test(one.type)
    if (!isStatement && holds(operandsOf(node)[1] ?? target.property, suspends))
      return 'its target would be evaluated twice'
    let named: { part: Node; name: string }[] | undefined
    reprinter.replace(node, () => {
      // Names are chosen while printing, so that their numbers rise through the file.
      const parts = (named ??= Object.entries({ target: target.object, key: target.property })
        .filter(([, part]) => !this.#isPure(part))
        .map(([wanted, part]) => ({ part, name: this.surroundings.names.unused(wanted) })))
      const values = parts.map(({ part }) =>
        bracketed(reprinter.print(part), PRECEDENCE.assignment),
      )
      const stored = reprinter.withNames(parts, store)
      if (!isStatement) {
        const parameters = parts.map(({ name }) => name).join(', ')
        const text = `((${parameters}) => (${stored.text}))(${values.join(', ')})`
        return { text, precedence: PRECEDENCE.call }
      }
      const end = semicolonOf(code) + lineEndOf(code) + marginAt(code, node.start)
      const constants = parts.map(({ name }, index) => `const ${name} = ${values[index]}${end}`)
      return { ...stored, text: constants.join('') + stored.text }
    })
    return undefined
  }

  /**
   * Whether an expression has no side effect. Reading a property is assumed to have none, to keep
   * the output readable.
   */
  #isPure(root: Node): boolean {
    return !holds(root, (node) => {
      if (node.type === 'CallExpression') return !this.tree.code.startsWith('Math.', node.start)
      return /^(?:Assignment|Update|Await|Yield|TaggedTemplate)Expression$/.test(node.type)
    })
  }

  #print(node: Node, template: string, operands: Node[]): Printed {
    const printed = operands.map((operand) => this.reprinter.print(operand))
    const comments = this.#triviaOf(node, operands)
    if (!this.#keepsOrder(template, operands)) {
      const [parameters, values] = [
        operands.map((_, index) => ['left', 'right'][index]!),
        printed.map((one) => bracketed(one, PRECEDENCE.assignment)),
      ]
      const body = template.replace(/\$([01])/g, (_, index) => parameters[index]!)
      return {
        text: `((${parameters.join(', ')}) => ${body})(${values.join(', ')})${hasComment(comments) ? comments : ''}`,
        precedence: PRECEDENCE.call,
      }
    }
    // A formula that had an operator on each line gets a call on each.
    const isChained = template.startsWith('$0.') && node.type === 'BinaryExpression'
    const text = template.replace(/\$([01])/g, (found, index, at: number) => {
      const isArgument =
        /(?:[([]|, )$/.test(template.slice(0, at)) &&
        /^[,)\]]/.test(template.slice(at + found.length))
      const operand = bracketed(
        printed[index]!,
        isArgument ? PRECEDENCE.assignment : PRECEDENCE.call,
      )
      return at === 0 && isChained ? operand + comments : operand
    })
    const precedence = template.includes(' ? ')
      ? PRECEDENCE.conditional
      : template.startsWith('!')
        ? PRECEDENCE.unary
        : template === '$0' || isChain(template)
          ? PRECEDENCE.call
          : precedenceOfToken(/ (\S+) \S+$/.exec(template)![1]!)
    return { text: isChained || !hasComment(comments) ? text : text + comments, precedence }
  }

  /** Whether the call evaluates the operands as the operator did, or no effect could tell. */
  #keepsOrder(template: string, operands: Node[]): boolean {
    const uses = operands.map((_, index) => template.split(`$${index}`).length - 1)
    if (operands.some((operand, index) => uses[index]! > 1 && !isName(operand))) return false
    const [left, right] = operands
    const isFixed = (node: Node) =>
      unwrap(node).type === 'Literal' ||
      this.tree.scopes.bindingOf(unwrap(node))?.writes.length === 0
    if (!right || operands.every((one) => this.#isPure(one))) return true
    if (template.indexOf('$1') < template.indexOf('$0'))
      return (
        (isFixed(left!) || isFixed(right)) &&
        !(template.includes('$1.clone()') && this.#names(left!, right))
      )
    return !template.includes('$0.clone()') || this.#isPure(right) || !this.#names(right, left!)
  }

  /** Whether `root` uses a variable that `other` uses too, and so may change its object. */
  #names(root: Node, other: Node): boolean {
    const { scopes } = this.tree
    const isShared = (node: Node) => {
      const binding = scopes.bindingOf(node)
      return (
        !!binding &&
        binding.kind !== 'import' &&
        holds(other, (one) => scopes.bindingOf(one) === binding)
      )
    }
    return holds(root, isShared)
  }

  /** The line break or the comments around the operator. */
  #triviaOf(node: Node, [left, right]: Node[]): string {
    const { code } = this.reprinter
    const token = operatorSpan(code, node)
    const [start, end] = right
      ? [left!.end, right.start]
      : token.start === node.start
        ? [token.start, left!.start]
        : [left!.end, token.end]
    const [before, after] = [code.slice(start, token.start), code.slice(token.end, end)]
    if (hasComment(before + after))
      return (/\n/.test(before) ? before + after.trimStart() : before.trimEnd() + after).replace(
        /(?<=\*\/) +$/,
        '',
      )
    return /\r?\n[ \t]*$/.exec(before)?.[0] ?? /\r?\n[ \t]*$/.exec(after)?.[0] ?? ''
  }
}
