import { decode } from '@jridgewell/sourcemap-codec'
import { lineStarts, positionAt } from '../../compiler/syntax/lines.js'
import type { TransformResult } from '../../compiler/transform.js'

/** A node or a comment in Babel's tree. */
export interface Placed {
  start?: number | null
  end?: number | null
  loc?: object | null
}

/**
 * Returns a function that sets the location of a node in the compiled text to its origin in the
 * user's. Babel derives source maps, code frames and coverage from locations, and Metro accepts no
 * separate map.
 */
export function createMover({ code, map }: TransformResult): (node: Placed) => void {
  const source = map.sourcesContent[0]!
  const [outputLines, sourceLines] = [lineStarts(code), lineStarts(source)]
  const starts: number[] = []
  const origins: (number | undefined)[] = []
  for (const [line, segments] of decode(map.mappings).entries()) {
    for (const [column, , sourceLine, sourceColumn] of segments) {
      starts.push(outputLines[line]! + column)
      origins.push(sourceLine === undefined ? undefined : sourceLines[sourceLine]! + sourceColumn!)
    }
  }

  /**
   * The source offset of the position before (`side` 0) or after (1) a character. Inserted text
   * maps to a single point.
   */
  const originOf = (offset: number, side: 0 | 1) => {
    if (!(offset >= starts[0]!)) return undefined
    const { line: index, column: into } = positionAt(starts, offset)
    const origin = origins[index]
    const isCopied = source.startsWith(code.slice(offset - into, offset + 1), origin)
    return origin !== undefined && isCopied ? origin + into + side : origin
  }
  const position = (index: number) => {
    const { line, column } = positionAt(sourceLines, index)
    return { line: line + 1, column, index }
  }

  return (node) => {
    const start = originOf(node.start!, 0)
    if (start === undefined) return void Object.assign(node, { start: null, end: null, loc: null })
    const end = Math.max(start, originOf(node.end! - 1, 1) ?? start)
    const loc = { ...node.loc, start: position(start), end: position(end) }
    Object.assign(node, { start, end, loc })
  }
}
