// TypeScript 5 and 6 recurse once for each call of a chain, and so overflow on a long graph.
import type { Node } from 'oxc-parser'
import { readSource } from '../../src/compiler/source-file.js'
import { dialectOf, SCRIPT } from '../../src/compiler/syntax/dialect.js'
import { ownProblem, placeIn, type Problem } from '../engines/problems.js'

/** TypeScript takes a chain of this length with room to spare. */
const SAFE_LENGTH = 200

const receiverOf = (node: Node) =>
  node.type === 'CallExpression' && node.callee.type === 'MemberExpression'
    ? node.callee.object
    : undefined

/** An error for each long chain of calls, such as `a.define(…).define(…)`, in these files. */
export function longChains(
  files: readonly string[],
  read: (file: string) => string | undefined,
): Problem[] {
  return files.flatMap((file) => {
    const text = (SCRIPT.test(file) && read(file)) || ''
    const { nodes } = readSource(text, dialectOf(file)).scopes
    const inner = new Set<Node | undefined>(nodes.map(receiverOf))
    return nodes.flatMap((last) => {
      let first = last
      let length = 0
      for (let next; !inner.has(last) && (next = receiverOf(first)); length++) first = next
      if (length <= SAFE_LENGTH) return []
      const problem = ownProblem('chain-overflow', { length, limit: SAFE_LENGTH })
      return { ...problem, place: placeIn(file, text, first) }
    })
  })
}
