import { quote } from '../../inspect/text.js'
import { INTERNALS } from '../../runtime/graphs/core.js'
import type { Values } from '../../runtime/graphs/node.js'
import { failedNode } from '../../runtime/graphs/settled.js'
import { solve, type SolveOptions } from '../../runtime/graphs/solve.js'
import { codeError, Failure } from '../exit.js'
import { failureOf, misuse, unlessStalled } from './errors.js'
import type { Evaluation } from './evaluate.js'

export interface SolveFlags {
  solve?: string
  target?: string
  between?: string
  tolerance?: string
}

export interface Equation extends SolveOptions {
  param: string
  target: number
}

function numberIn(flag: string, text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text)
  throw misuse(`${flag} takes a number such as 1234.5, and not ${quote(text)}`)
}

export function readEquation(flags: SolveFlags): Equation | undefined {
  const { solve: param, target, between, tolerance } = flags
  if ([param, target, between, tolerance].every((flag) => flag === undefined)) return undefined
  if (param === undefined || target === undefined || between === undefined) {
    throw misuse('Solving needs --solve <parameter>, --target <number> and --between <low,high>')
  }
  const [low, high, ...more] = between.split(',').map((text) => numberIn('--between', text))
  if (more.length > 0 || !(low! <= high!)) {
    throw misuse(`--between takes two numbers, the less first, and not ${quote(between)}`)
  }
  const miss = numberIn('--tolerance', tolerance ?? '0')
  if (miss < 0) throw misuse('--tolerance cannot be negative')
  return { param, target: numberIn('--target', target), between: [low!, high!], tolerance: miss }
}

/** Gives the number, and puts it among the run's parameters. */
export async function solveFor(run: Evaluation, equation: Equation): Promise<number> {
  const { graph, keys, overrides } = run
  if (keys.length !== 1) throw misuse('Name the one node whose value is the target')
  const reader = {
    [INTERNALS]: graph[INTERNALS],
    get: (key: string, params: unknown) => graph.get(key, params, { ...overrides }),
  }
  const search = solve as (...inputs: unknown[]) => number | Promise<number>
  const work = async () =>
    search(reader, keys[0], equation.target, equation.param, run.params, equation)
  try {
    const found = await unlessStalled(work(), () => quote(keys[0]!))
    run.params = { ...(run.params as Values), [equation.param]: found }
    return found
  } catch (error) {
    if (error instanceof Failure) throw error
    const key = failedNode(error)
    if (key !== undefined) throw failureOf(`The node ${quote(key)}`, error)
    if (!(error instanceof RangeError)) throw failureOf('The graph', error)
    throw codeError('solution-absent', { cause: error.message })
  }
}
