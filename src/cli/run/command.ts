import { resolve } from 'node:path'
import { install } from '../../hosts/node/install.js'
import { INTERNALS, type UntypedGraph } from '../../runtime/graphs/core.js'
import { record } from '../../runtime/graphs/explain.js'
import { fail } from '../exit.js'
import { optionsFor, type CompilerFlags } from '../options.js'
import { failureOf } from './errors.js'
import { checkTargets, evaluate, failuresOf, type Evaluation } from './evaluate.js'
import { checkPagePath, printExplanations, writePage, type ExplainFlags } from './explain/report.js'
import { readOverrides, readParams, warnOfParams, type InputFlags } from './inputs.js'
import { checkRunnable, loadGraph } from './load.js'
import { printJson, printTrace, printValue } from './output.js'
import { readEquation, solveFor, type SolveFlags } from './solve.js'
import { resultOf, targetsOf } from './targets.js'

interface Flags extends CompilerFlags, InputFlags, ExplainFlags, SolveFlags {
  keepGoing?: boolean
  export?: string
  trace?: boolean
}

/** After a failure, how long the nodes that are still running have to clean up. */
const GRACE_MS = 2000

export async function run(file: string, keys: string[], flags: Flags): Promise<void> {
  const params = readParams(flags)
  const equation = readEquation(flags)
  checkPagePath(flags.html)
  checkRunnable(file)
  install(resolve(file), optionsFor(file, flags))
  process.on('uncaughtException', (error) => {
    fail(failureOf('Work that no node waits for', error))
    process.exit()
  })

  let current: Evaluation | undefined
  let failures: unknown[] = []
  try {
    const graph = await loadGraph(file, flags.export)
    current = plan(graph, keys, params, flags.set ?? [])
    const solution = equation && (await solveFor(current, equation))
    const isExplained = flags.explain || flags.html !== undefined
    const recording = isExplained && record(graph[INTERNALS], current.keys, current.overrides)
    await evaluate(current, recording ? recording.view : graph[INTERNALS], !!flags.keepGoing)
    failures = failuresOf(current)
    if (recording) {
      const byKey = recording.explanations(current.results, current.trace)
      if (flags.html !== undefined) writePage(current, byKey, flags.html)
      if (flags.explain) return printExplanations(current, byKey, !!flags.json)
    }
    checkTargets(current)
    const result = solution ?? resultOf(graph[INTERNALS].nodes, current.keys, current.results)
    if (failures.length > 0 && result === undefined) return
    if (flags.json) printJson(result)
    else printValue(result)
  } catch (error) {
    setTimeout(() => process.exit(), GRACE_MS).unref()
    throw error
  } finally {
    if (flags.trace && current) printTrace(current)
    if (current) warnOfParams(current)
    failures.forEach(fail)
  }
}

function plan(
  graph: UntypedGraph,
  asked: string[],
  params: unknown,
  settings: string[],
): Evaluation {
  const { nodes, order } = graph[INTERNALS]
  const keys = targetsOf(nodes, asked)
  const overrides = readOverrides(nodes, settings)
  const results = Object.assign(Object.create(null), overrides)
  try {
    // A cycle that nothing else needs leads to no sink, and would be passed over in silence.
    if (asked.length === 0 && !nodes.has('default')) order([...nodes.keys()], results)
    return { graph, keys, order: order(keys, results), params, overrides, results, trace: [] }
  } catch (error) {
    throw failureOf('Ordering the nodes', error)
  }
}
