// The hashes that tell whether stored data came from this graph. Stored data holds them, so
// `hashText` and `getGraphHash` must not change.
import type { GraphNode, Nodes } from '../graphs/node.js'
import { isData } from './paths.js'

function hashText(text: string): string {
  let hash = 0
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0)!, 16777619)
  return (hash >>> 0).toString(36)
}

const graphHashes = /* @__PURE__ */ new WeakMap<Nodes, [size: number, hash: string]>()

/** Identifies a graph by its keys and edges, in any order. */
export function getGraphHash(nodes: Nodes): string {
  if (graphHashes.get(nodes)?.[0] !== nodes.size) {
    const lines = [...nodes].map(([key, { deps }]) => JSON.stringify([key, ...[...deps].sort()]))
    graphHashes.set(nodes, [nodes.size, hashText(lines.sort().join())])
  }
  return graphHashes.get(nodes)![1]
}

/** A replacer for `JSON.stringify` that keeps the data of `value`, and omits clients and the like. */
function replaceCapturedValue(_key: string, value: unknown): unknown {
  if (Object(value) !== value) return typeof value + String(value)
  if (value instanceof Map || value instanceof Set) return [...value]
  return isData(value) ? value : undefined
}

/** The data that `readValue` returns, as text. */
function formatCapturedValue(readValue: () => unknown): string | undefined {
  try {
    return JSON.stringify(readValue(), replaceCapturedValue)
  } catch {
    // The value is circular, or the node guards a property access that fails here.
    return undefined
  }
}

const sourceHashes = /* @__PURE__ */ new WeakMap<object, string>()

/** Identifies a node's formula: by the compiler's hash, or else by the text of its functions. */
export function getSourceHash(node: GraphNode): string {
  const { sourceHash, fn, fallback, cache } = node
  if (sourceHash && typeof sourceHash === 'string') return sourceHash
  const compiledParts = Array.isArray(sourceHash) ? sourceHash : undefined
  const cacheKey = compiledParts ?? node
  if (!sourceHashes.has(cacheKey)) {
    const parts = compiledParts
      ? compiledParts.map((part) => (typeof part === 'string' ? part : formatCapturedValue(part)))
      : [`${fn}`, `${fallback}`, cache]
    sourceHashes.set(cacheKey, hashText(JSON.stringify(parts)))
  }
  return sourceHashes.get(cacheKey)!
}
