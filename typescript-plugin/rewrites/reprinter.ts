import type { Node } from 'oxc-parser'
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { startsStatement } from '../../src/compiler/syntax/uses.js'

/** An expression's text, and how tightly it binds. */
export interface Printed {
  text: string
  precedence: number
}

export const PRECEDENCE = {
  sequence: 1,
  assignment: 2,
  conditional: 3,
  unary: 15,
  postfix: 16,
  call: 18,
}

const BINARY = [
  '?? ||',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  '< <= > >= in instanceof',
  '<< >> >>>',
  '+ -',
  '* / %',
  '**',
]

export const precedenceOfToken = (token: string) =>
  4 + BINARY.findIndex((tokens) => tokens.split(' ').includes(token))

/** The least precedence that each operand of a binary operator needs to go without parentheses. */
export function needsOf(token: string): [left: number, right: number] {
  const own = precedenceOfToken(token)
  // `-a ** b` is a syntax error.
  return token === '**' ? [PRECEDENCE.postfix, own] : [own, own + 1]
}

function precedenceOf(node: Node, code: string): number {
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
      return precedenceOfToken(node.operator)
    case 'SequenceExpression':
      return PRECEDENCE.sequence
    case 'UpdateExpression':
      return PRECEDENCE.postfix
    case 'NewExpression':
      return PRECEDENCE.call - Number(code[node.end - 1] !== ')' || node.callee.end === node.end)
    default:
      if (/^(?:Assignment|ArrowFunction|Yield)Expression$/.test(node.type))
        return PRECEDENCE.assignment
      if (/^(?:Conditional|TSAs|TSSatisfies)Expression$/.test(node.type))
        return PRECEDENCE.conditional
      if (/^(?:(?:Unary|Await)Expression|TSTypeAssertion)$/.test(node.type)) return PRECEDENCE.unary
      return PRECEDENCE.call - Number(/^(?:Object|Function|Class|Chain)Expression$/.test(node.type))
  }
}

/**
 * The least precedence that an expression needs to stand in this node's place without parentheses.
 */
function neededAt(node: Node): number {
  const parent = node.parent!
  switch (parent.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
      return needsOf(parent.operator)[parent.left === node ? 0 : 1]
    case 'ConditionalExpression':
      return parent.test === node ? PRECEDENCE.conditional + 1 : PRECEDENCE.assignment
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return precedenceOfToken('<') + 1
    default:
      if (/^(?:(?:Unary|Await)Expression|TSTypeAssertion)$/.test(parent.type))
        return PRECEDENCE.unary
      const { object, callee, tag, superClass } = parent as unknown as Record<string, Node>
      const isHead = [object, callee, tag, superClass].includes(node)
      return isHead || parent.type === 'TSNonNullExpression'
        ? PRECEDENCE.call
        : PRECEDENCE.assignment
  }
}

export const bracketed = ({ text, precedence }: Printed, needed: number) =>
  precedence < needed ? `(${text})` : text

export const hasComment = (trivia: string) => /\/[/*]/.test(trivia)

/** Prints some expressions of a file anew, with the brackets that they need. All else keeps its text. */
export class Reprinter {
  readonly #printers = new Map<Node, () => Printed>()
  readonly #names = new Map<Node, string>()
  #sorted: Node[] | undefined

  constructor(readonly code: string) {}

  replace(node: Node, print: () => Printed): void {
    this.#printers.set(node, print)
    // `(a + b).x` needs no brackets once it is a call.
    const { parent } = node
    if (parent?.type === 'ParenthesizedExpression' && parent.parent!.type === 'MemberExpression') {
      if (this.#bare(parent) === node) this.#printers.set(parent, print)
    }
  }

  /** Prints with a name in the place of each of these parts. */
  withNames(parts: readonly { part: Node; name: string }[], print: () => Printed): Printed {
    for (const { part, name } of parts) this.#names.set(part, name)
    const printed = print()
    for (const { part } of parts) this.#names.delete(part)
    return printed
  }

  /** An operand, without the brackets that it had. */
  print(operand: Node): Printed {
    const node = this.#bare(operand)
    const print = this.#printers.get(node)
    return print?.() ?? { text: this.within(node), precedence: precedenceOf(node, this.code) }
  }

  /** A replaced node's new text, with the parentheses that its place needs. */
  inPlace(node: Node): string {
    const text = bracketed(this.#printers.get(node)!(), neededAt(node))
    // `a - -b` must not become `a --b`.
    return /[-+]/.test(text[0]!) && this.code[node.start - 1] === text[0] ? ` ${text}` : text
  }

  within(root: Node, { start, end }: Span = root): string {
    const sorted = (this.#sorted ??= [...this.#printers.keys()].sort(inOrder))
    const named = [...this.#names.keys()].filter((node) => start <= node.start && node.start < end)
    const nodes = sorted.slice(indexFrom(sorted, start), indexFrom(sorted, end))
    let [text, copied] = ['', start]
    for (const node of named.length > 0 ? [...named, ...nodes].sort(inOrder) : nodes) {
      if (node === root || node.start < copied || node.end > end) continue
      const printed = this.#names.get(node) ?? this.inPlace(node)
      const isFirst = root.type !== 'Program' && node.start === root.start
      const guard = !isFirst && /^[-+([`]/.test(printed) && mayContinue(node, this.code) ? ';' : ''
      text += this.code.slice(copied, node.start) + guard + printed
      copied = node.end
    }
    return text + this.code.slice(copied, end)
  }

  /**
   * Strips a node's parentheses, unless they hold a comment, or follow one that may be a JSDoc
   * cast.
   */
  #bare(node: Node): Node {
    while (node.type === 'ParenthesizedExpression') {
      const { start, end, expression } = node
      const trivia = this.code.slice(start, expression.start) + this.code.slice(expression.end, end)
      if (hasComment(trivia) || /\*\/\s*$/.test(this.code.slice(Math.max(0, start - 8), start)))
        break
      node = expression
    }
    return node
  }
}

const inOrder = (a: Node, b: Node) => a.start - b.start || b.end - a.end

/** The index of the first of the sorted nodes that starts at an offset or later. */
function indexFrom(nodes: readonly Node[], offset: number): number {
  let [low, high] = [0, nodes.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (nodes[middle]!.start < offset) low = middle + 1
    else high = middle
  }
  return low
}

/** Whether a bracket or a sign at a node's start would continue the statement above. */
function mayContinue(node: Node, code: string): boolean {
  return startsStatement(node) && !/[;{]$|^$/.test(code.slice(0, node.start).trimEnd().slice(-1))
}
