import type { CallExpression, Node } from 'oxc-parser'
import { diagnostic } from '../../compiler/diagnostics/diagnostic.js'
import { toReports, type Report } from '../../compiler/diagnostics/report.js'
import type { StaticGraph } from '../../compiler/graphs/analyse.js'
import { constantKey } from '../../compiler/graphs/constants.js'
import { readIncludeOptions } from '../../compiler/graphs/definition.js'
import type { Module } from '../../compiler/graphs/modules.js'
import { walkFrom } from '../../compiler/graphs/order.js'
import { lineStarts, positionAt } from '../../compiler/syntax/lines.js'
import { included } from '../../runtime/graphs/core.js'
import type { Wiring } from '../../runtime/graphs/include.js'
import { ModulesOnDisk } from './modules.js'

export interface NodeSummary {
  key: string
  /** Where the file's text shows it. */
  label?: string
  deps: string[]
  /** Those of `deps` that are lazy, if any are. */
  lazy?: string[]
  line: number
  /** Where an included node from another file is defined. */
  file?: string
}

type Outlined = NodeSummary & Pick<Wiring, 'feed'>

interface GraphOutline {
  nodes: Outlined[]
  /** The file of an included graph that is not compiled. */
  uncompiled: string | undefined
}

/** Follows `include` calls across files by reading their source. Nothing is executed. */
export class IncludeResolver extends ModulesOnDisk {
  readonly notes: Report[] = []
  readonly #main: string
  readonly #outlines = new Map<StaticGraph, GraphOutline | undefined>()

  constructor(main: string) {
    super()
    this.#main = main
  }

  /** All of a graph's nodes, dependencies first. */
  outline(graph: StaticGraph, module: Module): GraphOutline {
    const known = this.#outlines.get(graph)
    if (known) return known
    this.#outlines.set(graph, undefined)
    const starts = lineStarts(module.code)
    const outline: GraphOutline = { nodes: [], uncompiled: undefined }
    const labelIn = (options: ReadonlyMap<string, Node>) => {
      const label = constantKey(options.get('label'), module.source.scopes)?.key
      return label && { label }
    }
    const own = graph.nodes.map(({ key, deps, lazy, call, options }) => ({
      end: call.end,
      nodes: [
        {
          key,
          ...labelIn(options),
          deps: deps.map((dep) => dep.key),
          ...(lazy.size > 0 && { lazy: [...lazy] }),
          line: positionAt(starts, call.arguments[0]!.start).line + 1,
          ...(module.path !== this.#main && { file: module.path }),
        },
      ],
    }))
    const added = graph.inclusions.map(({ call }) => ({
      end: call.end,
      nodes: this.#included(call, module, outline),
    }))
    const all = [...own, ...added].sort((a, b) => a.end - b.end).flatMap(({ nodes }) => nodes)
    const nodes = [...new Map<string, Outlined>(all.map((node) => [node.key, node])).values()]
    const indexes = new Map(nodes.map(({ key }, index) => [key, index]))
    const edges = nodes.map(({ deps }) => deps.flatMap((key) => indexes.get(key) ?? []))
    outline.nodes = walkFrom(edges, [...nodes.keys()]).order.map((index) => nodes[index]!)
    this.#outlines.set(graph, outline)
    return outline
  }

  #included(call: CallExpression, module: Module, outer: GraphOutline): Outlined[] {
    const [other] = call.arguments
    const giveUp = (cause: string) => {
      const found = diagnostic('include-not-shown', other ?? call, { cause })
      this.notes.push(...toReports([found], module.code, module.path))
      return []
    }
    const found = other && this.graphAt(other, module)
    if (!found) return giveUp("the text of the project's modules does not lead to it")
    const { graph, module: home } = found
    if (this.#outlines.has(graph) && !this.#outlines.get(graph)) return giveUp('it includes itself')

    const options = readIncludeOptions(call, module.source.scopes)
    if (!options) return giveUp('the options of include are not literal')

    const inner = this.outline(graph, home)
    const isCompiled = home.source.directives.marked && !graph.obstacle
    outer.uncompiled ??= isCompiled ? inner.uncompiled : home.path
    return inner.nodes.flatMap((node) => included(node, options) ?? [])
  }
}
