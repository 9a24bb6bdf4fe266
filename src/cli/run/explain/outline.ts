// Lays explanations out as trees, for the terminal and the page alike.
import { labelOf } from '../../../inspect/text.js'
import type { Explanation } from '../../../runtime/graphs/explain.js'
import type { Nodes, Values } from '../../../runtime/graphs/node.js'
import { describe } from '../errors.js'
import { brief, oneLine } from '../text.js'

/** One line of a tree. Its texts hold no control character. */
export interface Row {
  /** The same for all the rows of one node. A lazy dependency that was not called has none. */
  id: number | undefined
  label: string | undefined
  key: string
  value: string | undefined
  /** Such as that the node is a lazy dependency, or was set by hand. */
  notes: string[]
  /** Whether the node or one under it read a parameter that is missing. */
  lacksInput: boolean
  /** Whether the node's parameters and dependencies stand at another row. */
  isRepeat: boolean
  params: { name: string; value: string; isMissing: boolean }[]
  children: Row[]
}

/** A deeper node starts a tree of its own, so that a long chain stays readable. */
const MAX_DEPTH = 10

/** Each node is explained once, at the row that is nearest to a root. */
export function outline(
  roots: readonly Explanation[],
  nodes: Nodes,
  overrides: Values,
  valueLength: number,
): Row[] {
  const show = (value: unknown) => brief(oneLine(value), valueLength)
  const pending: [Explanation, Row, depth: number][] = []
  const explained = new Set<Explanation>()
  const trees: Row[] = []

  const rowOf = (key: string, found: Explanation | undefined, notes: string[]): Row => {
    const { label, index } = nodes.get(key)!
    if (key in overrides && found) notes.push('set')
    if (found && 'error' in found) notes.push(`threw ${brief(describe(found.error), valueLength)}`)
    return {
      id: found && index,
      label: label ? labelOf(label) : undefined,
      key: labelOf(key),
      value: found && show(found.value),
      notes,
      lacksInput: !!found?.missing,
      isRepeat: false,
      params: [],
      children: [],
    }
  }
  const place = (found: Explanation, depth: number, notes: string[] = []): Row => {
    const row = rowOf(found.key, found, notes)
    const hasDetail = nodes.get(found.key)!.deps.length + Object.keys(found.params).length > 0
    if (!hasDetail || found.key in overrides) return row
    if (!explained.has(found) && depth > MAX_DEPTH) trees.push(place(found, 0))
    if (explained.has(found)) return { ...row, isRepeat: true }
    explained.add(found)
    pending.push([found, row, depth])
    return row
  }

  for (const root of roots) trees.push(place(root, 0))
  for (const [{ key, params, deps, missing }, row, depth] of pending) {
    const node = nodes.get(key)!
    row.params = Object.entries(params).map(([name, value]) => ({
      name: labelOf(name),
      value: show(value),
      isMissing: !!missing?.includes(node.feed ? `${node.feed}.${name}` : name),
    }))
    const used = new Map(deps.map((dep) => [dep.key, dep]))
    row.children = node.deps.map((dep) => {
      const found = used.get(dep)
      const isLazy = node.lazy?.includes(dep)
      if (found) return place(found, depth + 1, isLazy ? ['lazy, taken'] : [])
      return rowOf(dep, undefined, [isLazy ? 'lazy, not taken' : 'not run'])
    })
  }
  return trees
}
