import { scriptsOf } from '../../compiler/components/scripts.js'
import type { Diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import type { Report } from '../../compiler/diagnostics/report.js'
import type { StaticGraph } from '../../compiler/graphs/analyse.js'
import { readSource } from '../../compiler/source-file.js'
import { lineStarts, positionAt } from '../../compiler/syntax/lines.js'
import { IncludeResolver, type NodeSummary } from './includes.js'

/** What `--format json` prints for a graph. */
export interface GraphSummary {
  name: string | null
  line: number
  async: boolean
  compiled: boolean
  /** Why it is not compiled. */
  reason: string | null
  /** Dependencies first. */
  nodes: NodeSummary[]
}

export interface Survey {
  graphs: GraphSummary[]
  diagnostics: Diagnostic[]
  /** Warnings about includes that could not be followed, in this file or another. */
  notes: Report[]
}

export const isError = ({ severity }: Diagnostic) => severity === 'error'

/** Reads a file's graphs from its text alone. */
export function survey(code: string, file: string): Survey {
  const starts = lineStarts(code)
  const lineOf = ({ start }: { start: number }) => positionAt(starts, start).line + 1
  const scripts = scriptsOf(file, code).map(({ text, dialect }) => readSource(text, dialect))
  const syntaxErrors = scripts.flatMap((script) => script.syntaxErrors.slice(0, 1))
  if (syntaxErrors.length > 0) return { graphs: [], diagnostics: syntaxErrors, notes: [] }

  const resolver = new IncludeResolver(file)
  const found = scripts.flatMap((script) => {
    const module = resolver.add(file, script, code)
    return module.graphs.map((graph) => ({ graph, module, isMarked: script.directives.marked }))
  })
  const diagnostics = [
    ...scripts.flatMap((script) => script.directives.errors),
    ...found.flatMap(({ graph }) => graph.diagnostics),
  ].sort((a, b) => a.start - b.start)

  const reasonFor = (graph: StaticGraph, isMarked: boolean) => {
    const error = graph.diagnostics.find(isError) ?? diagnostics.find(isError)
    if (error) return `there is an error on line ${lineOf(error)}`
    const { obstacle, definitions } = graph
    const causes = obstacle ? [`${obstacle.cause} (line ${lineOf(obstacle.node)})`] : []
    if (!isMarked) {
      const isNeeded = definitions.some(({ isInferred }) => isInferred)
      const need = isNeeded ? ', which nodes without a list of dependencies need' : ''
      causes.unshift(`the file has no 'use computation graph' directive${need}`)
    }
    return causes.join(', and ') || null
  }
  const graphs = found.map(({ graph, module, isMarked }) => {
    const { nodes, uncompiled } = resolver.outline(graph, module)
    const isShort = uncompiled && `it includes a graph in ${uncompiled} that is not compiled`
    const reason = reasonFor(graph, isMarked) ?? isShort ?? null
    const { name = null, creation, isAsync } = graph
    const summaries = nodes.map((node) => ({ ...node, feed: undefined }))
    return {
      name,
      line: lineOf(creation),
      async: isAsync,
      compiled: !reason,
      reason,
      nodes: summaries,
    }
  })
  return { graphs, diagnostics, notes: resolver.notes }
}
