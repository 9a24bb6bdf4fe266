import { annotateError, checkResult } from './missing-parameters.js'
import { blame, type GraphNode, type Nodes } from './node.js'

/**
 * What compiled code calls on its cold paths. Nodes are numbered by their definitions. A library
 * from an earlier release passes no `params`, and never calls `checkNaN`.
 */
export interface Blame {
  /** Records which node threw, and returns the error. */
  (error: unknown, node: number, params?: unknown): unknown
  /** Called when the node's value is NaN. Throws if a parameter that it needs is absent. */
  checkNaN(node: number, params: unknown): void
}

export function createBlame(nodes: Nodes, definedNodes: readonly GraphNode[]): Blame {
  const blameNode = (error: unknown, index: number, ...rest: [params?: unknown]) => {
    const node = definedNodes[index]
    if (!node) return error
    if (rest.length > 0) annotateError(node.key, error, { nodes, params: rest[0] })
    return blame(error, node.key)
  }
  blameNode.checkNaN = (index: number, params: unknown) =>
    checkResult(definedNodes[index]!.key, NaN, { nodes, params })
  return blameNode
}
