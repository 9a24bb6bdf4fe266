import { quote } from '../../inspect/text.js'
import { nearest } from '../../runtime/graphs/nearest.js'
import type { GraphNode, Nodes, Values } from '../../runtime/graphs/node.js'
import { wrongUse } from '../exit.js'
import { readFunction } from './functions.js'

/** The key that is written so. It may be a number, such as the member of an enum. */
export function findKey(nodes: Nodes, text: string): string | undefined {
  return nodes.has(text) ? text : nodes.keys().find((key) => String(key) === text)
}

export function keyOf(nodes: Nodes, text: string): string {
  const key = findKey(nodes, text)
  if (key !== undefined) return key
  throw wrongUse('target-unknown', { key: quote(text), suggestion: suggest(text, nodes.keys()) })
}

export function suggest(text: string, names: Iterable<string>): string {
  const near = nearest(text, names)
  return near === undefined ? '' : `Did you mean ${quote(near)}? `
}

/** The keys asked for, else `default`, else the nodes that nothing depends on. */
export function targetsOf(nodes: Nodes, asked: readonly string[]): string[] {
  if (asked.length > 0) return [...new Set(asked.map((text) => keyOf(nodes, text)))]
  if (nodes.has('default')) return ['default']
  const needed = new Set(nodes.values().flatMap(({ deps }) => deps))
  return [...new Set(nodes.keys()).difference(needed)]
}

/** One target gives its value. Several, or a group, give an object of those that there are. */
export function resultOf(nodes: Nodes, targets: readonly string[], results: Values): unknown {
  const members: string[] = []
  const seen = new Set<string>()
  const pending = targets.toReversed()
  for (let key; (key = pending.pop()) !== undefined;) {
    if (seen.has(key)) continue
    seen.add(key)
    const node = nodes.get(key)!
    if (results[key] != null || !isGroup(node)) members.push(key)
    else for (const dep of node.deps.toReversed()) pending.push(dep)
  }
  if (seen.size === 1) return results[targets[0]!]
  return Object.fromEntries(
    members.filter((key) => key in results).map((key) => [key, results[key]]),
  )
}

/** A missing value alone would not tell a group from a task that is run for its effect. */
function isGroup({ fn, deps }: GraphNode): boolean {
  if (deps.length === 0) return false
  const found = readFunction(fn)
  if (!found) return false
  const body = found.node.body!
  if (body.type === 'BlockStatement') return body.body.length === 0
  return /^(?:undefined|void 0|null)$/.test(found.file.code.slice(body.start, body.end))
}
