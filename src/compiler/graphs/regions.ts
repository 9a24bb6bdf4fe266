import type { Node } from 'oxc-parser'
import { isFunction } from '../syntax/ast.js'

/** A stretch of code that runs from its start, in order and once, each time it is entered. */
export interface Region {
  /** How a message says that something is in it. */
  place: string
  outer: Region | undefined
}

export const IN_FUNCTION = 'in another function'
export const IN_TRY = 'in a try statement'
export const IN_FILE = 'in the file'
const IN_CONDITION = 'under a condition'

export class Regions {
  /** A chain of calls is as deep as it is long, so each node is climbed past only once. */
  readonly #known = new Map<Node, Region>()

  of(start: Node): Region {
    const path: Node[] = []
    let node: Node | null | undefined = start
    for (; node && !this.#known.has(node); node = node.parent) path.push(node)
    let region = node ? this.#known.get(node)! : { place: IN_FILE, outer: undefined }
    for (const inner of path.reverse()) {
      const place = inner.parent && placeOpenedAt(inner, inner.parent)
      if (place) region = { place, outer: region }
      this.#known.set(inner, region)
    }
    return region
  }

  /** The places that lie between a node and a region around it, innermost first. */
  between(node: Node, home: Region): string[] {
    const places: string[] = []
    for (let at: Region | undefined = this.of(node); at && at !== home; at = at.outer) {
      places.push(at.place)
    }
    return places
  }
}

function placeOpenedAt(node: Node, parent: Node): string | undefined {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node ? undefined : IN_CONDITION
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return parent.right === node ? IN_CONDITION : undefined
    case 'AssignmentExpression':
      return /^(?:&&|\|\||\?\?)=/.test(parent.operator) ? IN_CONDITION : undefined
    case 'SwitchStatement':
      return parent.discriminant === node ? undefined : IN_CONDITION
    case 'ChainExpression':
    case 'LabeledStatement':
    case 'WithStatement':
      return IN_CONDITION
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return 'in a loop'
    case 'TryStatement':
      return IN_TRY
    case 'PropertyDefinition':
    case 'AccessorProperty':
      return IN_FUNCTION
    default:
      return isFunction(parent) ? IN_FUNCTION : undefined
  }
}
