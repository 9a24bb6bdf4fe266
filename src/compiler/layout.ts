import type { Node } from 'oxc-parser'
import MagicString from 'magic-string'
import { skipTrivia, walk } from './syntax/ast.js'
import { lineStarts, positionAt } from './syntax/lines.js'
import { dialectOf, parse, type Dialect } from './syntax/parse.js'

const LONG = 140
const WIDTH = 100
const SCRIPT_BLOCK = /(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*>)([^]*?)(?=<\/script)/g

/**
 * Breaks the long lines of compiled code, a step to a line, for a person to read. The compiler
 * itself adds no line among the user's, so that they keep their numbers where no map is read.
 */
export function layOut(compiled: string, source: string, id: string): string {
  if (!/\.(?:vue|svelte|astro)$/.test(id)) return layOutScript(compiled, source, dialectOf(id))
  return compiled.replace(
    SCRIPT_BLOCK,
    (_, tag: string, script: string) => tag + layOutScript(script, source, { language: 'ts' }),
  )
}

function layOutScript(code: string, source: string, dialect: Dialect): string {
  const { program, errors } = parse(code, dialect)
  if (errors.length > 0) return code
  const starts = lineStarts(code)
  const margins = starts.map((start, line) => {
    const text = code.slice(start, starts[line + 1]).trimEnd()
    return text.length > LONG && !source.includes(text) ? text.search(/\S/) : undefined
  })
  const output = new MagicString(code)
  const depths = new Map<Node | null | undefined, number>()
  let last = { offset: 0, indent: 0 }

  walk(program, {
    enter(node) {
      const { parent } = node
      const { line, column } = positionAt(starts, node.start)
      const margin = margins[line]
      if (margin === undefined) return
      const depth = column === margin ? 0 : (depths.get(parent) ?? 0)
      const isChained = parent?.type === node.type && node.type !== 'CallExpression'
      depths.set(node, depth + (isTall(node) && !isChained ? 1 : 0))

      const point = parent && breakAhead(node, parent, code)
      if (!point || point <= starts[line]! + margin) return
      if (last.offset < starts[line]!) last = { offset: starts[line]!, indent: 0 }
      const overflows = last.indent + node.end - last.offset > WIDTH
      if (!isTall(parent) && !(overflows && FILLS.has(parent.type))) return
      last = {
        offset: point,
        indent: margin + 2 * (isTall(parent) ? Math.max(depth, 1) : depth + 1),
      }
      if (code[point - 1] === ' ') output.remove(point - 1, point)
      output.appendRight(point, `\n${' '.repeat(last.indent)}`)
    },
  })
  return output.toString()
}

/** Nodes that are wrapped with as many parts on a line as fit. */
const FILLS = new Set([
  'LogicalExpression',
  'BinaryExpression',
  'CallExpression',
  'VariableDeclaration',
])

/** Nodes that are wrapped with one part on each line. */
const TALL = new Set(['SequenceExpression', 'ConditionalExpression', 'BlockStatement'])
const isTall = ({ type, start, end }: Node) => TALL.has(type) && end - start > WIDTH - 20

/** Where a line may break ahead of a node, with no change of meaning. */
function breakAhead(node: Node, parent: Node, code: string): number | undefined {
  switch (parent.type) {
    case 'SequenceExpression':
    case 'BlockStatement':
      return node.start
    case 'VariableDeclaration':
      return node === parent.declarations[0] ? undefined : node.start
    case 'ConditionalExpression':
      if (node === parent.test) return undefined
      return skipTrivia(code, (node === parent.consequent ? parent.test : parent.consequent).end)
    case 'LogicalExpression':
    case 'BinaryExpression':
      return node === parent.right ? node.start : undefined
    case 'CallExpression':
      return node === parent.callee || node === parent.typeArguments ? undefined : node.start
    default:
      return undefined
  }
}
