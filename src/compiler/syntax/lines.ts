export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g

export function lineStarts(text: string): number[] {
  const starts = [0]
  for (const { index, 0: lineBreak } of text.matchAll(LINE_BREAK)) {
    starts.push(index + lineBreak.length)
  }
  return starts
}

/** Line and column both count from 0. */
export function positionAt(starts: readonly number[], offset: number) {
  let line = 0
  for (let last = starts.length - 1; line < last;) {
    const middle = (line + last + 1) >> 1
    if (starts[middle]! <= offset) line = middle
    else last = middle - 1
  }
  return { line, column: offset - starts[line]! }
}

/** The last item that starts at or before an offset, or else the first. */
export function itemAt<T>(items: readonly T[], offset: number, startOf: (item: T) => number): T {
  let low = 0
  for (let high = items.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1
    if (startOf(items[middle]!) <= offset) low = middle
    else high = middle - 1
  }
  return items[low]!
}

/** The text from the start of a line up to an offset in it. */
export const lineBefore = (text: string, offset: number) =>
  text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset)

/** The indentation of the line that holds an offset. */
export const marginAt = (text: string, offset: number) =>
  /^[ \t]*/.exec(lineBefore(text, offset))![0]
