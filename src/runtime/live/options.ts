import { fail, quote, type GraphNode } from '../graphs/node.js'

export function rejectUnknownOptions(others: object): void {
  for (const name in others) {
    fail(`open has no option ${quote(name)}. It takes snapshot and onError.`)
  }
}

/** With an invalid `cache` option, the node's value would never expire. */
export function checkCacheOption({ key, cache = true }: GraphNode): void {
  const ttl = (cache as { ttl?: unknown } | null)?.ttl
  if (typeof cache === 'boolean' || (typeof ttl === 'number' && ttl === ttl)) return
  fail(`The cache option of ${quote(key)} is not a boolean or { ttl: number }`)
}
