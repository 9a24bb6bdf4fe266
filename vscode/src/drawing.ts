import { resolve } from 'node:path'
import type { GraphSummary } from '../../src/cli/graph/survey.js'
import { pictureOf } from '../../src/inspect/picture.js'
import { drawSvg } from '../../src/inspect/svg.js'
import type { Outcome } from './cli.js'

export interface Drawing {
  /** The user's text is escaped in it. */
  svg: string
  /** Plain text. */
  messages: string
  /** One for each node of the picture, in its order. A node that is not defined has none. */
  places: ({ file: string; line: number } | null)[]
}

/** Draws what `formula graph --format json` printed for a file. */
export function draw({ output, messages, folder }: Outcome, source: string): Drawing {
  try {
    const graphs: GraphSummary[] = output ? JSON.parse(output).graphs : []
    const pictures = graphs.map((graph) => {
      const name = graph.name ?? `graph on line ${graph.line}`
      return pictureOf(graph, { title: graph.compiled ? name : `${name} (not compiled)` })
    })
    const places = graphs.flatMap(({ nodes }, index) =>
      pictures[index]!.nodes.map((_, at) => {
        const node = nodes[at]
        return node ? { file: resolve(folder, node.file ?? source), line: node.line } : null
      }),
    )
    return { svg: graphs.length > 0 ? drawSvg(pictures, 'TB') : '', messages, places }
  } catch (error) {
    return { svg: '', messages: `${messages}${(error as Error).message}`, places: [] }
  }
}
