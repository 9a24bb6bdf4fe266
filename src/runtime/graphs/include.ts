import type { IncludeOptions } from './types.js'

/** What an include changes of a node. `formula graph` has only this much of one. */
export interface Wiring {
  key: string
  /** Lazy ones too, and last its `feed`. */
  deps: readonly string[]
  lazy?: readonly string[] | undefined
  /** The node whose value it takes in place of the parameters. */
  feed?: string | undefined
}

export const renamed = (key: string, prefix: string | undefined) => (prefix ? prefix + key : key)

/** The node as a graph that includes it with these options has it, or nothing if it is replaced. */
export function included<Node extends Wiring>(
  node: Node,
  { prefix, params, replace }: IncludeOptions,
): Node | undefined {
  if (replace?.includes(node.key)) return undefined
  const rename = (key: string) => renamed(key, prefix)
  const deps = node.deps.map(rename)
  if (params && !node.feed) deps.push(params)
  const feed = node.feed ? rename(node.feed) : params
  return { ...node, key: rename(node.key), deps, lazy: node.lazy?.map(rename), feed }
}
