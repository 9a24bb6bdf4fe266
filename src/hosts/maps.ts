import remapping, { type SourceMapInput } from '@jridgewell/remapping'
import type { SourceMap } from '../compiler/source-map.js'
import type { TransformResult } from '../compiler/transform.js'

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json[^,\s]*;base64,(\S+)\s*$/

/** The map of two steps, of which the later had one source. */
export function chainMaps(later: object | string, earlier: object | string): SourceMap {
  return { ...remapping([later, earlier] as SourceMapInput[], () => null) } as SourceMap
}

export function withInlineMap({ code, map }: Pick<TransformResult, 'code' | 'map'>): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64')
  return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${data}\n`
}

export function splitInlineMap(text: string): { code: string; map?: string } {
  const found = INLINE_MAP.exec(text)
  if (!found) return { code: text }
  return { code: text.slice(0, found.index), map: Buffer.from(found[1]!, 'base64').toString() }
}

/**
 * Chains a bundle's map through earlier maps. `earlier` is keyed by the text of a source, and each
 * of its maps names sources relative to that one.
 */
export function traceThrough(bundle: string, earlier: ReadonlyMap<string, SourceMap>): SourceMap {
  const map: SourceMap = JSON.parse(bundle)
  const contents = new Map(map.sources.map((source, i) => [source, map.sourcesContent[i]!]))
  const traced = remapping(map, (source, { depth }) =>
    depth === 1 ? earlier.get(contents.get(source)!) : undefined,
  )
  return { ...map, ...traced } as SourceMap
}
