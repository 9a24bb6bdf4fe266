import stringWidth from 'string-width'
import wrapAnsi from 'wrap-ansi'

export interface Column {
  title: string
  /** Whether the column holds numbers, which are aligned right and never wrapped. */
  isNumeric?: boolean
}

const GAP = '  '
/** The least width of a column: a CJK character takes two cells. */
const NARROWEST = 2

/** The width to wrap to: the terminal's, or else `COLUMNS`, or else no limit. */
export function widthOf(stream: NodeJS.WriteStream): number {
  const width = stream.columns || Number(process.env.COLUMNS)
  return width > 0 ? width : Infinity
}

export function wrap(text: string, width: number): string {
  return stringWidth(text) <= width ? text : wrapAnsi(text, width, { hard: true })
}

/** Cells wrap to fit `width`, so nothing is cut off. They must hold no control character. */
export function table(columns: Column[], rows: string[][], width: number): string {
  const titles = columns.map(({ title }) => title)
  const widths = titles.map((title, at) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[at]!)), title.length),
  )
  fit(widths, columns, width - GAP.length * (columns.length - 1))
  const rule = titles.map((title, at) => '-'.repeat(Math.min(title.length, widths[at]!)))

  const linesOf = (row: string[]) => {
    const cells = row.map((cell, at) => wrap(cell, widths[at]!).split('\n'))
    const height = Math.max(...cells.map((lines) => lines.length))
    return Array.from({ length: height }, (_, line) =>
      cells
        .map((lines, at) => {
          const text = lines[line] ?? ''
          if (columns[at]!.isNumeric) return text.padStart(widths[at]!)
          const isLast = at === cells.length - 1
          return isLast ? text : text + ' '.repeat(Math.max(0, widths[at]! - stringWidth(text)))
        })
        .join(GAP)
        .trimEnd(),
    )
  }
  return [titles, rule, ...rows].flatMap(linesOf).join('\n')
}

/** Narrow columns keep their width, and the wide ones share what is left. */
function fit(widths: number[], columns: Column[], room: number): void {
  const flexible = [...widths.keys()].filter((at) => !columns[at]!.isNumeric)
  for (const [at, width] of widths.entries()) if (columns[at]!.isNumeric) room -= width
  flexible.sort((a, b) => widths[a]! - widths[b]!)
  for (const [done, at] of flexible.entries()) {
    const share = Math.floor(room / (flexible.length - done))
    widths[at] = Math.min(widths[at]!, Math.max(share, NARROWEST))
    room -= widths[at]
  }
}
