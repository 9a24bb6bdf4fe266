import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import { operandsOf } from '../operators/operands.js'
import type { SourceFile } from '../source-file.js'
import { skipTrivia } from '../syntax/ast.js'
import { isDiscarded } from '../syntax/uses.js'
import { keyExpression, keySet } from './keys.js'
import { isRechecked } from './loops.js'
import { staysInCall, type FoundSite } from './sites.js'
import type { Writer } from './writer.js'

/**
 * Above this height of nested operators, an assignment in a loop is projected as a chain. See
 * `isRechecked`.
 */
const MAX_RECHECKED_HEIGHT = 6

/**
 * Plans the text of each operator. With `$` for the helpers of the prelude:
 *
 *     a * b      $.value($.first.mul(a)[MUL]((void 0, b)))
 *     a * b + c  $.value($.next.add($.first.mul(a)[MUL]((void 0, b)))[ADD]((void 0, c)))
 *     -a         $.value($.first.minus((void 0, a))[MINUS]())
 *     a += b     a = $.assigned($.first.addAssign(a)[ADD_ASSIGN]((void 0, b)))
 *     f(a++)     f($.postfix.inc(a++, a))
 *     !a & b     … $.prefix.not(!a, a) …
 *     f() * b    … $.first.mul(({ v: f() }).v) …
 *
 * `void 0` makes a complaint about the argument start in generated text, which tells it from a
 * mistake inside the user's operand. The object around a call hides the helper's parameter type,
 * from which TypeScript would infer the `T` of `read<T>(): T`. An operand has no such context.
 */
export function planCalls(
  file: SourceFile,
  sites: ReadonlyMap<Node, FoundSite>,
  namespace: string | false,
  writer: Writer,
): void {
  const { code } = file
  const helpers = `__formula_${keySet(namespace)}`
  const track = (source: Span, projected: Span, depth: number) => {
    writer.before(source.start, depth, () => (projected.start = writer.length))
    writer.after(source.end, depth, () => (projected.end = writer.length))
  }
  const binaryAt = (node: Node | null | undefined) => {
    const found = node?.type === 'BinaryExpression' ? sites.get(node) : undefined
    return found?.site.form === 'call' ? found : undefined
  }
  const bracketFollows = ({ end }: Span) => /[([`]/.test(code[skipTrivia(code, end)] ?? '')
  const chained = new Set<FoundSite>()
  const continued = new Set<FoundSite>()

  // Outer operators first: they decide how the operator on their left is written.
  for (const found of [...sites.values()].reverse()) {
    const { site, node, depth, height } = found
    const { operator, token, operands } = site
    track(site, site.projected, depth - 0.25)
    for (const operand of operands) track(operand, operand.projected, depth + 0.5)
    if (site.target && site.target !== operands[0]) track(site.target, site.target.projected, depth)
    const first = operands[0]!
    const readTarget = () => {
      const start = writer.length
      writer.repeat(first.projected)
      const read = { start, end: writer.length }
      if (site.inPlace) site.inPlace.read = read
      return read
    }
    if (site.form === 'native' && site.inPlace) {
      writer.after(site.end, depth - 0.4, () => {
        writer.insert(', void (')
        readTarget()
        writer.insert(bracketFollows(site) ? ');' : ')')
      })
    }
    if (site.form !== 'call') continue

    for (const call of staysInCall(operator) ? [] : operandsOf(node).flatMap(findResultCalls)) {
      writer.before(call.start, depth + 0.55, () => writer.insert('({ v: '))
      writer.after(call.end, depth + 0.55, () => writer.insert(' }).v'))
    }

    const inner = binaryAt(node) && binaryAt(withoutParentheses(operandsOf(node)[0], file))
    const isRoot = !continued.has(found)
    if (isRoot && inner && height > MAX_RECHECKED_HEIGHT && isRechecked(node, file)) {
      chained.add(found)
    }
    const isChain = chained.has(found)
    if (inner) {
      continued.add(inner)
      if (isChain) chained.add(inner)
      first.boxed = true
    }

    const key = `[${keyExpression(operator.candidates[0].key, namespace)}]`
    const helper = `${helpers}.${inner ? 'next' : 'first'}.${operator.name}(`
    const unbox = !isRoot ? '' : `${helpers}.${unboxerOf(node, sites)}(`
    const call = (site.call = { start: 0, end: 0 })
    const insert = (text: string) => text && writer.insert(text, site)
    const replaceToken = (text: string) => writer.replace(token.end, text, 'generated', site)
    const open = (...texts: [outer: string, call: string]) => {
      insert(texts[0])
      call.start = writer.length
      insert(texts[1])
    }
    const close = (inside: string, outside: string) =>
      writer.after(site.end, depth, () => {
        insert(inside)
        call.end = writer.length
        insert(outside)
      })
    // Add a space in `return-a`. Below, add a semicolon where only a line break ended `a++` before
    // a bracket.
    if (/[\w$]/.test(code[site.start - 1] ?? '')) {
      writer.before(site.start, depth - 0.4, () => writer.insert(' '))
    }
    if (isRoot && bracketFollows(site)) {
      writer.after(site.end, -1, () => writer.insert(';'))
    }

    if (staysInCall(operator)) {
      const fix = token.start === site.start ? 'prefix' : 'postfix'
      writer.before(site.start, depth, () => open('', `${helpers}.${fix}.${operator.name}(`))
      writer.after(site.end, depth + 0.1, () => {
        insert(', ')
        writer.repeat(first.projected)
      })
      close(')', '')
    } else if (operator.kind === 'unary') {
      writer.before(site.start, depth, () => {
        open(unbox, helper)
        replaceToken('(void 0, ')
      })
      close(`))${key}()`, ')')
    } else if (operator.kind === 'compound') {
      // In JavaScript `this.x = …` would declare a property, and `this.x += …` does not.
      const target = operandsOf(node)[0]
      if (file.dialect.language === 'jsx' && target.type === 'MemberExpression') {
        parenthesise(node, target, depth, writer)
      }
      writer.before(token.start, depth, () => {
        open(`= ${unbox}`, helper)
        site.operands[0] = { ...first, projected: readTarget() }
        replaceToken(`)${key}((void 0, `)
      })
      close('))', ')')
    } else if (isChain) {
      writer.before(site.start, depth, () => open(unbox, inner ? '' : `${helpers}.chain(`))
      writer.before(token.start, depth, () =>
        replaceToken(`${inner ? '' : ')'}.${operator.name}((void 0, `),
      )
      close('))', isRoot ? '.__value)' : '')
    } else {
      writer.before(site.start, depth, () => open(unbox, helper))
      writer.before(token.start, depth, () => replaceToken(`)${key}((void 0, `))
      close('))', isRoot ? ')' : '')
    }
  }
}

/** The calls in an operand whose results may be its value. */
function findResultCalls(operand: Node): Node[] {
  const calls: Node[] = []
  const pending = [operand]
  for (const node of pending) {
    switch (node.type) {
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        calls.push(node)
        break
      case 'ChainExpression':
        if (node.expression.type === 'CallExpression') calls.push(node)
        break
      case 'ParenthesizedExpression':
      case 'TSNonNullExpression':
        pending.push(node.expression)
        break
      case 'AwaitExpression':
        pending.push(node.argument)
        break
      case 'ConditionalExpression':
        pending.push(node.consequent, node.alternate)
        break
      case 'LogicalExpression':
        pending.push(node.left, node.right)
        break
      case 'SequenceExpression':
        pending.push(node.expressions.at(-1)!)
    }
  }
  return calls
}

/**
 * Strips parentheses, except in JavaScript, where they may be a JSDoc cast that must apply to the
 * value and not to its box.
 */
function withoutParentheses(node: Node, { dialect }: SourceFile): Node {
  while (node.type === 'ParenthesizedExpression' && dialect.language !== 'jsx') {
    node = node.expression
  }
  return node
}

function unboxerOf(node: Node, sites: ReadonlyMap<Node, FoundSite>): string {
  if (node.type === 'AssignmentExpression' && isDiscarded(node)) return 'assigned'
  return isOperand(node, sites) ? 'operand' : 'value'
}

function isOperand(node: Node, sites: ReadonlyMap<Node, FoundSite>): boolean {
  let parent = node.parent!
  while (parent.type === 'ParenthesizedExpression') parent = parent.parent!
  return parent.type === 'BinaryExpression' && sites.get(parent)?.site.form === 'call'
}

function parenthesise(node: Node, target: Node, depth: number, writer: Writer) {
  let statement = node
  while (statement.parent!.type === 'SequenceExpression') statement = statement.parent!
  statement = statement.parent!
  const startsLine = statement.type === 'ExpressionStatement' && statement.start === target.start
  const inList = /^(?:Program|BlockStatement|StaticBlock|SwitchCase)$/.test(
    statement.parent?.type ?? '',
  )
  if (startsLine && inList) writer.before(target.start, -1, () => writer.insert(';'))
  writer.before(target.start, depth + 0.1, () => writer.insert('('))
  writer.after(target.end, depth + 0.1, () => writer.insert(')'))
}
