import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec'
import { lineStarts, positionAt } from '../syntax/lines.js'
import { declareKeys, keyNamesIn } from './keys.js'
import type { Projection } from './project.js'

/**
 * Maps a position in the text that TypeScript was given back to the user's text. Positions count
 * from 0.
 */
export interface Origin {
  source: string
  locate(line: number, column: number): { line: number; column: number } | undefined
}

export function projectedOrigin({ source, text, map }: Projection): Origin {
  const [from, to] = [lineStarts(text), lineStarts(source)]
  return {
    source,
    locate: (line, column) => positionAt(to, map.toSourceOffset((from[line] ?? 0) + column)),
  }
}

export function loweredOrigin(source: string, mappings: string): Origin {
  const lines = decode(mappings)
  return {
    source,
    locate(line, column) {
      const segments = lines[line] ?? []
      let low = -1
      for (let high = segments.length - 1; low < high;) {
        const middle = (low + high + 1) >> 1
        if (segments[middle]![0] <= column) low = middle
        else high = middle - 1
      }
      const segment = segments[low]
      return segment && segment.length > 1 ? { line: segment[2]!, column: segment[3]! } : undefined
    },
  }
}

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(\s*)$/

/**
 * Post-processes a file that TypeScript emitted from projected or lowered text. A source map is
 * redirected to the user's text. Declarations get the keys that they use, so that they need no
 * plugin.
 */
export function finishOutput(
  fileName: string,
  text: string,
  originOf: (source: string) => Origin | undefined,
): string {
  if (fileName.endsWith('.map')) return redirect(text, originOf)
  if (/\.d\.[cm]?ts$/.test(fileName)) return withKeys(text)
  return text.replace(INLINE_MAP, (_, head: string, data: string, tail: string) => {
    const map = redirect(Buffer.from(data, 'base64').toString(), originOf)
    return head + Buffer.from(map).toString('base64') + tail
  })
}

function redirect(json: string, originOf: (source: string) => Origin | undefined): string {
  const map = JSON.parse(json) as { sources: string[]; sourcesContent?: string[]; mappings: string }
  const origins = map.sources.map(originOf)
  if (!origins.some(Boolean)) return json
  const move = (segment: SourceMapSegment): SourceMapSegment => {
    const origin = segment.length > 1 && origins[segment[1]!]
    if (!origin) return segment
    const at = origin.locate(segment[2]!, segment[3]!)
    return at ? [segment[0], segment[1]!, at.line, at.column] : [segment[0]]
  }
  map.mappings = encode(decode(map.mappings).map((line) => line.map(move)))
  map.sourcesContent &&= map.sourcesContent.map((text, index) => origins[index]?.source ?? text)
  return JSON.stringify(map)
}

/**
 * Appends the declarations of the keys. At the end, they move nothing that a declaration map refers
 * to.
 */
function withKeys(text: string): string {
  const names = keyNamesIn(text)
  if (names.size === 0) return text
  const keys = declareKeys(names, /^(?:import|export)\b/m.test(text))
  const newLine = text.includes('\r\n') ? '\r\n' : '\n'
  const end = text.search(/(?:\/\/# sourceMappingURL=.*\s*)?$/)
  return text.slice(0, end) + keys + newLine + text.slice(end)
}
