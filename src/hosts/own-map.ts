import { readFileSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { SourceMap } from '../compiler/source-map.js'
import type { TransformResult } from '../compiler/transform.js'
import { chainMaps } from './maps.js'

/**
 * Matches a `sourceMappingURL` comment. Only line comments may follow it, so it cannot be part of a
 * string.
 */
const MAP_COMMENT =
  /(?:\/\/[#@] ?sourceMappingURL=([^\s"`]+)|\/\*[#@] ?sourceMappingURL=([^\s"`*]+) *\*\/)(?=(?:\s*\n\/\/[^\n`]*)*\s*$)/

/**
 * Chains our source map onto the one that the file came with, for a host that would have read that
 * one. `nameSource` turns the absolute path of a source into its name in the map.
 */
export function withOwnMap(
  result: TransformResult,
  path: string,
  nameSource = (source: string) => source,
): TransformResult {
  const ours = { ...result.map, sources: [nameSource(path)] }
  const [comment, inLine, inBlock] = MAP_COMMENT.exec(result.map.sourcesContent[0]!) ?? []
  if (!comment) return { ...result, map: ours }

  // Remove the old comment, or it would be taken for the map of our output.
  const at = result.code.lastIndexOf(comment)
  const code =
    at < 0 ? result.code : result.code.slice(0, at) + result.code.slice(at + comment.length)
  try {
    const own = readMap(inLine ?? inBlock!, pathToFileURL(path))
    const map = chainMaps(ours, own)
    const name = (url: string) => (url.startsWith('file:') ? nameSource(fileURLToPath(url)) : url)
    return { ...result, code, map: { ...map, sources: map.sources.map(name) } }
  } catch {
    // Packages often name a map that they do not ship. Hosts ignore that, and so do we.
    return { ...result, code, map: ours }
  }
}

/** A map whose sources are absolute URLs. Throws for any but a local or inline one. */
function readMap(address: string, file: URL): SourceMap {
  const [, format, data] = /^data:([^,]*),(.*)$/.exec(address) ?? []
  const base = data === undefined ? new URL(address, file) : file
  const text =
    data === undefined
      ? readFileSync(base, 'utf8')
      : format!.endsWith(';base64')
        ? Buffer.from(data, 'base64').toString()
        : decodeURIComponent(data)
  const { sourceRoot, ...map }: SourceMap & { sourceRoot?: string } = JSON.parse(text.trim())
  const prefix = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : ''
  const locate = (source: string) =>
    (isAbsolute(source) ? pathToFileURL(source) : new URL(prefix + source, base)).href
  return { ...map, sources: map.sources.map(locate) }
}
