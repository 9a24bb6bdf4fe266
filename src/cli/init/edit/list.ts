import type MagicString from 'magic-string'
import type { Span } from '../../../compiler/diagnostics/diagnostic.js'
import { skipTrivia } from '../../../compiler/syntax/ast.js'
import { lineBefore, marginAt } from '../../../compiler/syntax/lines.js'
import type { Style } from './print.js'

/** An array, an object or the arguments of a call, from its opening bracket to its closing one. */
export interface List extends Span {
  items: readonly Span[]
}

/** Gives the item's text: on one line, or broken to stand at a margin. */
type Render = (margin?: string) => string

const REST_OF_LINE = /(?:[ \t]*\/\*.*?\*\/)*(?:[ \t]*\/\/.*|[ \t]*(?=\r?\n))?/y

/**
 * The offset after any comments that follow on the same line. They belong to the item before them.
 */
function endOfLine(text: string, offset: number): number {
  REST_OF_LINE.lastIndex = offset
  return offset + REST_OF_LINE.exec(text)![0].length
}

function commaAfter(text: string, item: Span): number | undefined {
  const next = skipTrivia(text, item.end)
  return text[next] === ',' ? next : undefined
}

/** Adds an item at `index`, laid out like its neighbours. Nothing else moves. */
export function insertItem(
  edits: MagicString,
  { start, end, items }: List,
  index: number,
  render: Render,
  { newline, indent, isJson }: Style,
): void {
  const text = edits.original
  if (items.length === 0) {
    const inside = text.slice(start + 1, end - 1)
    if (inside === '' && text[start] !== '{') return void edits.appendLeft(start + 1, render())
    const outer = marginAt(text, start)
    const item = outer + indent + render(outer + indent) + (isJson ? '' : ',')
    const close = inside.includes('\n') ? '' : newline + outer
    const at = start + 1 + inside.trimEnd().length
    if (close && at < end - 1) edits.remove(at, end - 1)
    return void edits.appendLeft(at, newline + item + close)
  }

  const previous = items[index - 1]
  const neighbour = previous ?? items[0]!
  const before = lineBefore(text, neighbour.start)
  if (before.trim() !== '') {
    if (previous) edits.appendLeft(previous.end, `, ${render()}`)
    else edits.appendLeft(neighbour.start, `${render()}, `)
    return
  }
  const comma = previous ? commaAfter(text, previous) : start
  if (comma === undefined) edits.appendLeft(previous!.end, ',')
  const at = endOfLine(text, comma === undefined ? previous!.end : comma + 1)
  edits.appendLeft(at, newline + before + render(before) + (comma === undefined ? '' : ','))
}

/** Removes an item with its comma, and its line if nothing else is on it. Comments stay. */
export function removeItem(edits: MagicString, { start, end, items }: List, index: number): void {
  const text = edits.original
  const item = items[index]!
  const own = commaAfter(text, item)
  const rest = text.slice(start + 1, item.start) + text.slice(item.end, end - 1)
  if (/^[\s,]*$/.test(rest)) return void edits.remove(start + 1, end - 1)

  const previous = items[index - 1]
  const comma = own ?? (previous && commaAfter(text, previous))
  if (comma !== undefined) edits.remove(comma, comma + 1)
  const before = lineBefore(text, item.start)
  const after = own === item.end ? own + 1 : item.end
  const blank = /^[ \t]*(\r?\n)?/.exec(text.slice(after))!
  if (before.trim() !== '') edits.remove(item.start - /[ \t]*$/.exec(before)![0].length, item.end)
  else edits.remove(item.start - (blank[1] ? before.length : 0), after + blank[0].length)
}
