import { relative } from 'node:path'
import {
  codeName,
  isError,
  shortPath,
  type Place,
  type Problem,
} from '../../../typescript-plugin/engines/problems.js'
import { escapeControls } from '../../inspect/text.js'

type Reporter = (problems: readonly Problem[]) => string

const printable = (text: string) => text.split('\n').map(escapeControls).join('\n')
const nameOf = ({ file }: Place) => escapeControls(shortPath(file))

const plain: Reporter = (problems) =>
  problems
    .map(({ place, category, code, message }) => {
      const at = place && `${nameOf(place)}(${place.start.line + 1},${place.start.column + 1}): `
      return `${at ?? ''}${category} ${printable(codeName(code))}: ${printable(message)}\n`
    })
    .join('')

const COLOURS = { error: 91, warning: 93, suggestion: 90, message: 94, name: 96, gutter: 7 }

export function paint(colour: keyof typeof COLOURS, text: string | number): string {
  return process.env.NO_COLOR ? `${text}` : `\x1b[${COLOURS[colour]}m${text}\x1b[0m`
}

function location(place: Place): string {
  const numbers = [place.start.line, place.start.column].map((one) => paint('warning', one + 1))
  return [paint('name', nameOf(place)), ...numbers].join(':')
}

function frame({ start, end, lines }: Place, colour: keyof typeof COLOURS, indent = ''): string {
  const isCut = end.line - start.line >= 4
  const width = Math.max(`${end.line + 1}`.length, isCut ? 3 : 0)
  const row = (label: string, text: string) =>
    `\n${indent}${paint('gutter', label.padStart(width))} ${text}`
  const rows = lines.map(([line, text], index) => {
    const from = line === start.line ? start.column : 0
    const to = line === end.line ? end.column : text.length
    const marks = ' '.repeat(from) + '~'.repeat(Math.max(to - from, lines.length > 1 ? 0 : 1))
    const gap = isCut && index === 2 ? row('...', '') : ''
    // Each control character becomes one space, so that the underline stays aligned.
    return gap + row(`${line + 1}`, text.replace(/\p{Cc}/gu, ' ')) + row('', paint(colour, marks))
  })
  return rows.join('')
}

const pretty: Reporter = (problems) =>
  problems
    .map(({ place, category, code, message, related = [] }) => {
      const head = `${paint(category, category)}${paint('suggestion', ` ${printable(codeName(code))}: `)}`
      const body = place
        ? `${location(place)} - ${head}${printable(message)}\n${frame(place, category)}\n`
        : `${head}${printable(message)}\n`
      const notes = related.map(({ place: at, message: note }) =>
        at
          ? `\n  ${location(at)} - ${printable(note)}${frame(at, 'name', '    ')}\n`
          : `\n  ${printable(note)}\n`,
      )
      return `${body}${notes.join('')}\n`
    })
    .join('')

/** Lines and columns count from 1, and the end is exclusive. */
const bounds = ({ start, end }: Place) => ({
  line: start.line + 1,
  column: start.column + 1,
  endLine: end.line + 1,
  endColumn: end.column + 1,
})

const toJson = ({ place, category, code, message, related = [] }: Problem): object => ({
  ...(place && { file: shortPath(place.file), ...bounds(place) }),
  severity: category,
  code,
  message,
  related: related.map(toJson),
})

const json: Reporter = (problems) => `${JSON.stringify(problems.map(toJson))}\n`

const github: Reporter = (problems) =>
  problems
    .map(({ place, category, code, message }) => {
      const encoded = (text: string, reserved: RegExp) => text.replace(reserved, encodeURIComponent)
      const properties = [`title=${encoded(codeName(code), /[%:,\p{Cc}]/gu)}`]
      if (place) {
        // GitHub wants paths relative to the repository's root, whatever folder the step runs in.
        const file = relative(process.env.GITHUB_WORKSPACE ?? '.', place.file).replaceAll('\\', '/')
        const { line, column, endLine, endColumn } = bounds(place)
        properties.push(`file=${encoded(file, /[%:,\p{Cc}]/gu)}`, `line=${line},endLine=${endLine}`)
        if (line === endLine) properties.push(`col=${column},endColumn=${endColumn}`)
      }
      const level = category === 'error' || category === 'warning' ? category : 'notice'
      return `::${level} ${properties.join(',')}::${encoded(message, /[%\p{Cc}]/gu)}\n`
    })
    .join('')

export const REPORTERS = { plain, pretty, json, github }

export const errorCount = (count: number) => `${count} ${count === 1 ? 'error' : 'errors'}`

/** The "Found 3 errors" line, worded as `tsc` prints it on a terminal. */
export function summary(problems: readonly Problem[]): string {
  const errors = problems.filter(isError)
  if (errors.length === 0) return ''
  const places = errors.flatMap(({ place }) => place ?? [])
  const files = new Set(places.map(({ file }) => file)).size
  const found = `Found ${errorCount(errors.length)}`
  if (files !== 1) return `${found}${files > 0 ? ` in ${files} files` : ''}.\n\n`
  const first = nameOf(places[0]!) + paint('suggestion', `:${places[0]!.start.line + 1}`)
  return `${found} in ${errors.length > 1 ? 'the same file, starting at: ' : ''}${first}\n\n`
}
