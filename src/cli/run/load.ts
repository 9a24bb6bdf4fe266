import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Program } from 'oxc-parser'
import { FormulaError } from '../../compiler/diagnostics/report.js'
import { dialectOf, parse } from '../../compiler/syntax/parse.js'
import { quote } from '../../inspect/text.js'
import { INTERNALS, type UntypedGraph } from '../../runtime/graphs/core.js'
import { Failure, isFormulaError, wrongUse } from '../exit.js'
import { readSourceFile } from '../source.js'
import { failureOf, placeOf, unlessStalled } from './errors.js'

type Exports = Record<string, unknown>

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/

/** Refuses, with a place or a cause, what Node would refuse with neither. */
export function checkRunnable(file: string): Program {
  const { code, encoding } = readSourceFile(file)
  if (!SCRIPT.test(file)) throw wrongUse('file-not-runnable', { file })
  if (encoding !== 'UTF-8' && /\.[cm]?js$/.test(file)) {
    throw wrongUse('file-encoding', { file, cause: `it is ${encoding}, which Node cannot run` })
  }
  const { program, errors } = parse(code, dialectOf(file))
  if (errors[0]) throw new FormulaError(errors[0], { code, id: file })
  return program
}

/** Node does not say which of the imported modules has a syntax error. */
function checkImports(start: string): void {
  const files = new Set([start])
  for (const file of files) {
    for (const statement of checkRunnable(file).body) {
      const specifier = 'source' in statement ? statement.source?.value : undefined
      const path = specifier?.startsWith('.') && join(dirname(file), specifier)
      if (path && SCRIPT.test(path) && existsSync(path)) files.add(path)
    }
  }
}

export async function loadGraph(file: string, name: string | undefined): Promise<UntypedGraph> {
  const graphs = graphsIn(await load(file))
  if (graphs.size === 0) throw wrongUse('graph-absent', { file, verb: 'exports' })
  const isAlone = new Set(graphs.values()).size === 1
  const chosen = name ?? (isAlone ? [...graphs.keys()][0]! : 'default')
  const graph = graphs.get(chosen)
  if (!graph) {
    const problem = name === undefined ? 'several graphs' : `no graph exported as ${quote(name)}`
    const names = [...graphs.keys()].map(quote).join(', ')
    throw wrongUse('graph-choice', { file, problem, flag: '--export', names })
  }
  if (graph[INTERNALS].nodes.size === 0) throw wrongUse('graph-empty', { name: quote(chosen) })
  return graph
}

async function load(file: string): Promise<Exports> {
  const what = `Loading ${file}`
  try {
    return await unlessStalled(import(pathToFileURL(resolve(file)).href), () => what)
  } catch (error) {
    if (error instanceof Failure || isFormulaError(error)) throw error
    const culprit = placeOf(error)?.file
    if (culprit && SCRIPT.test(culprit)) checkRunnable(culprit)
    if (error instanceof SyntaxError) checkImports(file)
    throw failureOf(what, error)
  }
}

const isGraph = (value: unknown): value is UntypedGraph => INTERNALS in Object(value)

function graphsIn(exports: Exports): Map<string, UntypedGraph> {
  // What CommonJS exports arrives as the default, and only some of it by name as well.
  const { default: main, 'module.exports': _, ...named } = exports
  const all = isGraph(main) ? { default: main, ...named } : { ...Object(main), ...named }
  return new Map(
    Object.entries(all).filter((entry): entry is [string, UntypedGraph] => isGraph(entry[1])),
  )
}
