import { toReports } from '../../compiler/diagnostics/report.js'
import { drawDot } from '../../inspect/dot.js'
import { drawMermaid } from '../../inspect/mermaid.js'
import { pictureOf, type Picture } from '../../inspect/picture.js'
import { escapeControls, labelOf, quote } from '../../inspect/text.js'
import { EXIT, printReport, wrongUse } from '../exit.js'
import { readSourceFile } from '../source.js'
import { table, widthOf, wrap } from '../table.js'
import { isError, survey, type GraphSummary } from './survey.js'

const FORMATS = {
  table: (graphs: GraphSummary[]) => graphs.map(toTable).join('\n\n') + '\n',
  json: (graphs: GraphSummary[], file: string) =>
    JSON.stringify({ file, graphs }, null, 2).replace(/.+/g, escapeControls) + '\n',
  mermaid: (graphs: GraphSummary[]) => drawMermaid(graphs.map(toPicture), 'LR'),
  dot: (graphs: GraphSummary[]) => drawDot(graphs.map(toPicture), 'LR'),
  async svg(graphs: GraphSummary[]) {
    // This import also gives the layout library a chunk of its own, which users' bundlers can drop.
    const { drawSvg } = await import('../../inspect/svg.js')
    try {
      return drawSvg(graphs.map(toPicture), 'LR')
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
      throw wrongUse('graph-not-drawn', { cause: error.message })
    }
  },
}

interface Flags {
  format: keyof typeof FORMATS
  name?: string
}

export async function graph(file: string, { format, name }: Flags): Promise<void> {
  const { code } = readSourceFile(file)
  const { graphs, diagnostics, notes } = survey(code, file)
  // The table and the JSON already say why a graph is not compiled.
  const saysWhy = format === 'table' || format === 'json'
  const reported = diagnostics.filter((found) => !saysWhy || found.code !== 'graph-not-compiled')
  const hasErrors = diagnostics.some(isError)

  if (graphs.length > 0) {
    process.stdout.write(await FORMATS[format](choose(graphs, name, file), file))
  } else if (!hasErrors) throw wrongUse('graph-absent', { file, verb: 'creates' })
  toReports(reported, code, file).forEach(printReport)
  notes.forEach(printReport)
  if (hasErrors) process.exitCode = EXIT.codeError
}

function choose(graphs: GraphSummary[], name: string | undefined, file: string): GraphSummary[] {
  const chosen = graphs.filter((found) => name === undefined || nameOf(found) === name)
  if (chosen.length > 0) return chosen
  const names = graphs.map((found) => quote(nameOf(found))).join(', ')
  const problem = `no graph named ${quote(name!)}`
  throw wrongUse('graph-choice', { file, problem, flag: '--name', names })
}

const nameOf = ({ name, line }: GraphSummary) => name ?? `graph on line ${line}`

function toPicture(summary: GraphSummary): Picture {
  const title = `${nameOf(summary)} (${summary.compiled ? '' : 'not '}compiled)`
  return pictureOf(summary, { title })
}

function toTable(summary: GraphSummary): string {
  const { nodes, reason } = summary
  const width = widthOf(process.stdout)
  const size = `${nodes.length} ${summary.async ? 'async ' : ''}node${nodes.length === 1 ? '' : 's'}`
  const state = reason ? `not compiled, because ${reason}` : 'compiled'
  const heading = wrap(escapeControls(`${nameOf(summary)}: ${size}, ${state}`), width)
  if (nodes.length === 0) return heading

  const listed = (key: string) => (key.includes(',') ? quote(key) : labelOf(key))
  const rows = nodes.map(({ key, label, deps, lazy, line, file }) => [
    file === undefined ? String(line) : `${escapeControls(file)}:${line}`,
    label ? `${listed(key)} (${labelOf(label)})` : listed(key),
    deps.map((dep) => listed(dep) + (lazy?.includes(dep) ? ' (lazy)' : '')).join(', '),
  ])
  const columns = [{ title: 'Line', isNumeric: true }, { title: 'Node' }, { title: 'Depends on' }]
  return `${heading}\n\n${table(columns, rows, width)}`
}
