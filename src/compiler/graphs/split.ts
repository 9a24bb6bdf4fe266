import { operatorOf } from '../operators/table.js'
import { walk, type FunctionNode } from '../syntax/ast.js'
import type { StaticNode } from './analyse.js'

/**
 * V8 inlines a function of up to 460 bytes of bytecode, and 920 in all less a reserve. A route
 * reads the parameters once for each node, so it can pass the first limit where the same code by
 * hand does not, and the caller must then allocate them. In two parts, it is inlined after all.
 */
const MAX_WHOLE = 420
/** The most bytecode for one part, which leaves room for the values that pass between the two. */
const MAX_PART = 390
const MAX_IN_PARTS = 720

const BYTES: Record<string, number> = {
  BinaryExpression: 7,
  LogicalExpression: 5,
  UnaryExpression: 5,
  ConditionalExpression: 6,
  AssignmentExpression: 7,
  UpdateExpression: 7,
  MemberExpression: 6,
  CallExpression: 14,
  NewExpression: 14,
  ArrayExpression: 20,
  ObjectExpression: 20,
  TemplateLiteral: 20,
  IfStatement: 2,
  ReturnStatement: 4,
  VariableDeclarator: 2,
}
const BYTES_PER_PARAMETER = 6
/** The bytecode that records which node is running, in case it fails. */
const BYTES_PER_NODE = 3
/** The test of one result for NaN. */
const BYTES_PER_RESULT = 30
/** The test for numbers and the call that dispatches, on average. */
const BYTES_PER_OVERLOAD = 12

/**
 * Where to cut a route's inlined nodes in two, if that is of any use, and the values that cross
 * the cut. All that a lazy dependency touches stays in the second part.
 */
export function splitOf(
  nodes: readonly StaticNode[],
  targets: readonly StaticNode[],
  overloads: boolean,
) {
  const sizes = nodes.map((node) => estimateBytes(node.fn!, overloads) + BYTES_PER_NODE)
  const nodeBytes = sizes.reduce((sum, size) => sum + size, 0)
  const total = nodeBytes + targets.length * BYTES_PER_RESULT
  if (total <= MAX_WHOLE || nodeBytes > MAX_IN_PARTS) return undefined
  let head = 0
  const cuts = sizes.flatMap((size, at) => {
    const [first, rest] = [nodes.slice(0, at + 1), nodes.slice(at + 1)]
    head += size
    if (Math.max(head, total - head) > MAX_PART || first.some(({ lazy }) => lazy.size > 0))
      return []
    const needed = new Set([...targets, ...rest.flatMap(({ deps }) => deps)].map(({ key }) => key))
    return { point: at + 1, passed: first.filter(({ key }) => needed.has(key)) }
  })
  return cuts.sort((a, b) => a.passed.length - b.passed.length)[0]
}

function estimateBytes({ params: [first], body }: FunctionNode, overloads: boolean): number {
  let bytes = first?.type === 'ObjectPattern' ? first.properties.length * BYTES_PER_PARAMETER : 0
  walk(body!, {
    enter(node) {
      bytes += BYTES[node.type] ?? 0
      if (overloads && operatorOf(node, 'off')) bytes += BYTES_PER_OVERLOAD
    },
  })
  return bytes
}
