// Rewrites a graph's own calls of `define` and `include`, which stay where they are.
import type { Piece, Rewrite } from '../../rewrite.js'
import { unwrap } from '../../syntax/ast.js'
import { LINE_BREAK } from '../../syntax/lines.js'
import type { Scopes } from '../../syntax/scopes.js'
import type { StaticGraph, StaticNode } from '../analyse.js'
import { literalOf, quoted } from '../constants.js'
import type { Definition } from '../definition.js'
import { parametersOf } from '../parameters.js'
import { hashGraphSource, isImportedFunction, type SourceHash } from '../source-hash.js'

export function rewriteCalls(
  graph: StaticGraph,
  rewrite: Rewrite,
  scopes: Scopes,
  isCoverage: boolean,
): void {
  const { definitions, inclusions, nodes, last, obstacle } = graph
  if (obstacle) {
    // The runtime needs the lists all the same.
    const hasHashes = writeSeparateHashes(graph, rewrite, scopes, isCoverage)
    for (const definition of definitions) writeList(definition, rewrite)
    if (hasHashes) rewrite.close(graph.creation.end - 1, '{ v3: 0 }')
    return
  }
  const sourceHash = hashGraphSource(graph, nodes, scopes)
  for (const [number, node] of nodes.entries()) {
    const isImported = !!sourceHash && isImportedFunction(node, scopes)
    const hashText =
      node === sourceHash?.holder ? formatSourceHash(sourceHash, isCoverage) : undefined
    writeDefinition(node, number, graph, rewrite, hashText ?? (isImported ? '""' : undefined))
    const hasList = !node.inputs && writeList(node, rewrite)
    if (node.call === last) markLast(node, hasList || !!node.call.arguments[2], rewrite)
  }
  for (const inclusion of inclusions)
    if (inclusion.call === last) markLast(inclusion, !!last.arguments[1], rewrite)
}

/**
 * Gives each function of a graph that is not compiled its own hash, since any `define` may be
 * skipped. Returns whether it wrote one, in which case the factory must accept definitions.
 */
function writeSeparateHashes(
  graph: StaticGraph,
  rewrite: Rewrite,
  scopes: Scopes,
  isCoverage: boolean,
): boolean {
  if (graph.uses.reassigned || graph.isFimbul) return false
  let hasHashes = false
  // The runtime hashes the text of a function that the file does not show.
  for (const definition of graph.definitions.filter(({ fn }) => fn)) {
    const sourceHash = hashGraphSource(graph, [definition], scopes)
    if (!sourceHash) continue
    const { start, end } = definition.call.arguments[1]!
    rewrite.open(start, '[')
    rewrite.close(end, [
      { text: `, 0, 0, ${formatSourceHash(sourceHash, isCoverage)}]`, origin: null },
    ])
    hasHashes = true
  }
  return hasHashes
}

/** Formats a `SourceHash` of the runtime. */
function formatSourceHash({ digest, capturedPaths }: SourceHash, isCoverage: boolean): string {
  if (capturedPaths.length === 0) return quoted(digest)
  const hint = isCoverage ? '/* istanbul ignore next -- @preserve */ ' : ''
  return `[${quoted(digest)}, ${capturedPaths.map((path) => `${hint}() => ${path}`).join(', ')}]`
}

function markLast({ call }: Pick<Definition, 'call'>, hasOptions: boolean, rewrite: Rewrite): void {
  rewrite.close(call.arguments.at(-1)!.end, `${hasOptions ? '' : ', void 0'}, true`)
}

/**
 * Makes a `Definition` of the runtime. No key is spelt again for a node that is defined earlier:
 *
 *   ({ rate }, { net, tax: t }) => …   →   [({ rate }, net, t) => …, [0, 1], ["rate"]]
 */
function writeDefinition(
  node: StaticNode,
  number: number,
  graph: StaticGraph,
  rewrite: Rewrite,
  hashText: string | undefined,
) {
  const { call, fn, inputs, reads, deps } = node
  const references = inputs?.map(({ key }) => {
    const dep = deps.find((one) => one.key === key)!
    const other = graph.indexes.get(key) ?? Infinity
    return other < number ? other : dep.isNumber ? `[${key}]` : literalOf(dep)
  })
  const list = references ? `[${references.join(', ')}]` : 0
  const read = !reads
    ? ', 0'
    : reads.length > 0 || hashText
      ? `, [${reads.map(quoted).join(', ')}]`
      : ''
  rewrite.open(call.arguments[1]!.start, '[')
  const hash: Piece[] = hashText ? [{ text: `, ${hashText}`, origin: null }] : []
  rewrite.close(call.arguments[1]!.end, [`, ${list}${read}`, ...hash, ']'])

  const [params, pattern] = inputs ? parametersOf(fn!) : []
  if (!pattern) return
  // Only the variables stay, each on its line.
  let start = inputs!.length > 0 ? pattern.start : params!.end
  for (const [place, kept] of [
    ...inputs!.map(({ property }) => property.value),
    undefined,
  ].entries()) {
    const end = kept?.start ?? pattern.end
    const breaks = rewrite.source.slice(start, end).match(LINE_BREAK)?.join('') ?? ''
    rewrite.replace({ start, end }, (kept && place > 0 ? ', ' : '') + breaks)
    start = kept?.end ?? end
  }
}

/** Writes an inferred list into a call, and tells whether there was one. */
function writeList({ call, deps, isInferred }: Definition, rewrite: Rewrite): boolean {
  if (!isInferred) return false
  const [, fn, options] = call.arguments
  const list = `[${deps.map(literalOf).join(', ')}]`
  const written = options && unwrap(options)
  if (!written) rewrite.close(fn!.end, `, ${list}`)
  else if (written.type === 'ObjectExpression') rewrite.close(written.start + 1, ` deps: ${list},`)
  else rewrite.replace(options, list)
  return true
}
