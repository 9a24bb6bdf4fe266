import type { CallExpression, Node } from 'oxc-parser'
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { ResolvedOptions } from '../options.js'
import { Rewrite } from '../rewrite.js'
import type { SourceFile } from '../source-file.js'
import { startsStatement } from '../syntax/uses.js'
import { analyseGraphs } from './analyse.js'
import { isContained } from './contained.js'
import { removeImports } from './imports.js'
import { Inliner } from './inline.js'
import { chooseRoutes } from './routes.js'
import { rewriteCalls } from './write/calls.js'
import { writePlain } from './write/plain.js'
import { writeProgram } from './write/program.js'
import { Lines, Names } from './write/text.js'

/**
 * Every `define` stays and runs where it is written, so a graph that is used half-way or extended
 * later behaves as on the runtime. The factory is given a program, which the last `define` starts:
 *
 *   createGraph().define('a', () => 1).define('b', (_, { a }) => a)
 *   createGraph({ v3: … }).define('a', [() => 1, []]).define('b', [(_, a) => a, [0]], void 0, true)
 *
 * Where the file shows that none of that can happen, plain functions take the graph's place.
 */
export function compileGraphs(
  file: SourceFile,
  { optimize, purpose }: Partial<Pick<ResolvedOptions, 'optimize' | 'purpose'>> = {},
): { rewrite?: Rewrite; diagnostics: Diagnostic[] } {
  const graphs = analyseGraphs(file)
  const diagnostics = graphs.flatMap((graph) => graph.diagnostics).sort((a, b) => a.start - b.start)
  if (graphs.length === 0 || diagnostics.some(({ severity }) => severity === 'error')) {
    return { diagnostics }
  }

  const rewrite = new Rewrite(file.code)
  const names = new Names(file.code)
  const calls = graphs.flatMap(({ creation, uses }) => [
    creation,
    ...uses.defines,
    ...uses.includes,
  ])
  const edited = new Set<Node>(calls)
  const removed: Node[] = []
  for (const graph of graphs) {
    const { creation } = graph
    const lines = new Lines(file.code, creation.start)
    const inliner = new Inliner(file, creation, edited)
    const parts = { graph, lines, names, inliner }
    // A build for coverage gets no routes, since a copy of a body would be counted separately.
    const isRouted = !graph.obstacle && purpose !== 'coverage'
    const routes = isRouted ? chooseRoutes(graph, file, inliner, !purpose) : undefined
    if (routes?.servesAllRequests && isContained(graph, file, calls)) {
      // An open parenthesis would continue the statement before.
      if (startsStatement(creation)) lines.add('void 0, ')
      writePlain(parts, routes)
      rewrite.replace(creation, lines.pieces)
      for (const call of graph.uses.defines) removeCall(call, rewrite)
      removed.push(creation)
      continue
    }
    rewriteCalls(graph, rewrite, file.scopes, purpose === 'coverage')
    if (graph.obstacle) continue
    writeProgram(parts, optimize === 'size' ? undefined : routes)
    rewrite.close(creation.end - 1, lines.pieces)
  }
  if (removed.length > 0) removeImports(file, removed, rewrite)
  return { rewrite, diagnostics }
}

/** `graph.define(…)` gives `graph`. */
function removeCall({ callee, end }: CallExpression, rewrite: Rewrite): void {
  const { object } = callee as Node & { type: 'MemberExpression' }
  rewrite.replace({ start: object.end, end }, '')
}
