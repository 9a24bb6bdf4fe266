import type MagicString from 'magic-string'
import type { AssignmentExpression, MemberExpression, Node, UpdateExpression } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import { overloadsAt } from '../directives.js'
import type { Conditions } from '../operators/conditions.js'
import { findDispatches } from '../operators/lowering.js'
import { operandsOf } from '../operators/operands.js'
import { operatorSpan, type Operator } from '../operators/table.js'
import type { ResolvedOptions } from '../options.js'
import type { SourceFile } from '../source-file.js'
import { isTypeOnly, unwrap, walk } from '../syntax/ast.js'
import type { Framework } from './blocks.js'
import { keepStatementEnd, wrapInCall } from './call-edits.js'
import type { Calls } from './calls.js'
import { announce, ownerOfTarget } from './svelte-members.js'

export interface TemplateLowering {
  framework: Framework
  options: ResolvedOptions
  calls: Calls
}

/**
 * Writes the operators of a template's expression as calls:
 *
 *     a + b      →   add(a, b)
 *     n += v     →   n = addAssign(n, v)
 *     n++        →   incAfter(n, (value) => n = value)
 *     o.n += v   →   addAssignAt(hold(o, `n`), v)
 *
 * A template has nowhere to declare a temporary, and its framework must still see each variable
 * read and assigned by name. The text goes into an attribute, so it has no quotes, and a Vue
 * handler with a semicolon would no longer return its value.
 */
export function lowerExpression(file: SourceFile, edits: MagicString, lowering: TemplateLowering) {
  const { framework, options, calls } = lowering
  const { dispatchingAt, conditions } = findDispatches(file, options)
  const writer = new Writer(file.code, edits, calls, conditions)
  walk(file.program, {
    enter: (node) => !isTypeOnly(node) && node.type !== 'TSEnumDeclaration',
    // Inside out, so that what is written around a node encloses what was written in it.
    leave(node) {
      const operator = dispatchingAt(node)
      if (!(operator || node.type === 'Identifier') || !overloadsAt(node, file.directives)) return
      if (operator) writer.write(node, operator)
      const owner = framework === 'svelte' && ownerOfTarget(node)
      if (owner) announce(writer, node, owner, calls)
      const tested = conditions?.tested(node)
      if (tested) wrapInCall(writer, node, calls.test(tested))
    },
  })
  for (const { start, end } of file.directives.statements) edits.remove(start, end)
}

class Writer {
  readonly code: string
  readonly edits: MagicString
  readonly #calls: Calls
  readonly #conditions: Conditions | undefined

  constructor(code: string, edits: MagicString, calls: Calls, conditions: Conditions | undefined) {
    this.code = code
    this.edits = edits
    this.#calls = calls
    this.#conditions = conditions
  }

  write(node: Node, operator: Operator): void {
    const token = operatorSpan(this.code, node)
    if (node.type === 'AssignmentExpression') this.#compound(node, operator, token)
    else if (node.type === 'UpdateExpression') this.#update(node, operator)
    else {
      if (node.type === 'UnaryExpression') this.#replace(token.start, token.end, '')
      else {
        const isSpaced = this.code[token.start - 1] === ' '
        this.#replace(token.start - Number(isSpaced), token.end, ',')
      }
      const negates = operator.kind === 'not' && this.#conditions?.operatorIn(operandsOf(node)[0])
      wrapInCall(this, node, negates ? this.#calls.negate() : this.#calls.apply(operator))
    }
  }

  #compound(node: AssignmentExpression, operator: Operator, token: Span): void {
    const target = unwrap(node.left)
    if (!isProperty(target)) {
      const apply = this.#calls.apply(operator)
      this.#replace(token.start, token.end, `= ${apply}(${this.#textOf(target)},`)
      this.edits.appendLeft(node.end, ')')
      return
    }
    this.#asArguments(target, { start: node.start, end: token.end })
    wrapInCall(this, { start: node.start, end: token.end }, this.#calls.hold())
    this.edits.appendLeft(token.end, ',')
    wrapInCall(this, node, this.#calls.assign(operator))
  }

  #update(node: UpdateExpression, operator: Operator): void {
    const target = unwrap(node.argument)
    if (isProperty(target)) {
      this.#asArguments(target, node)
      wrapInCall(this, node, this.#calls.update(operator, node.prefix, true))
    } else {
      const value = `${this.#calls.prefix}value`
      this.#replace(node.start, target.start, '')
      this.#replace(target.end, node.end, '')
      this.edits.appendLeft(node.end, `, (${value}) => ${this.#textOf(target)} = ${value}`)
      wrapInCall(this, node, this.#calls.update(operator, node.prefix, false))
    }
    keepStatementEnd(this, node)
  }

  /** Rewrites `span`, which holds a member expression, as the arguments `object, key`. */
  #asArguments({ start, end, object, property, computed }: MemberExpression, span: Span): void {
    this.#replace(span.start, start, '')
    if (computed) {
      const isList = property.type === 'SequenceExpression'
      this.#replace(object.end, property.start, isList ? ', (' : ', ')
      this.#replace(property.end, end, isList ? ')' : '')
    } else this.#replace(object.end, end, `, \`${this.#textOf(property)}\``)
    this.#replace(end, span.end, '')
  }

  #replace(start: number, end: number, text: string): void {
    if (start < end) this.edits.update(start, end, text)
  }

  #textOf({ start, end }: Span): string {
    return this.code.slice(start, end)
  }
}

/**
 * Whether a target can be passed as an object and a key. `this.#n` and `super.n` cannot, and are
 * lowered like variables.
 */
function isProperty(node: Node): node is MemberExpression {
  if (node.type !== 'MemberExpression') return false
  return node.object.type !== 'Super' && node.property.type !== 'PrivateIdentifier'
}
