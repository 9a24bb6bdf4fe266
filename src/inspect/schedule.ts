import { INTERNALS, type Internals } from '../runtime/graphs/core.js'
import type { GraphNode } from '../runtime/graphs/node.js'
import type { GraphBase, KeyOf, TraceEntry } from '../runtime/graphs/types.js'
import { quote } from './text.js'

/** Times are in milliseconds from the start of the run. */
export interface ScheduledNode<Key = string> {
  key: Key
  duration: number
  /** When its last dependency ends. */
  earliestStart: number
  /** The last start that does not delay the whole. */
  latestStart: number
  /** How long it can be delayed: 0 on a critical path. */
  slack: number
}

export interface Timetable<Key = string> {
  /** Of the whole run, with no limit on how many nodes run at once. */
  duration: number
  /** The chain of nodes that takes that long, first to last. */
  criticalPath: Key[]
  /** Dependencies first. */
  nodes: ScheduledNode<Key>[]
}

export interface Schedule<Key = string> {
  /** When every node takes its least time. */
  min: Timetable<Key>
  /** When every node takes its greatest time. */
  max: Timetable<Key>
}

export interface ScheduleOptions {
  /** Recorded runs. A node's shortest and longest entries replace its `duration`. */
  trace?: Iterable<Pick<TraceEntry, 'key' | 'start' | 'end'>> | undefined
}

type Range = readonly [min: number, max: number]

/** Sums of fractions that are equal on paper differ by less than this share. */
const ROUNDING = 1e-12

/**
 * Calculates when each node can start, from the nodes' durations and without running any. It covers
 * the nodes that `keys` need, or all nodes.
 *
 * @example
 * import { createAsyncGraph } from 'unplugin-formula/graph'
 * import { schedule } from 'unplugin-formula/inspect'
 *
 * const site = createAsyncGraph()
 *   .define('fetch', async () => {}, { duration: [10, 20] })
 *   .define('pack', async () => {}, { deps: ['fetch'], duration: 30 })
 * const { min, max } = schedule(site)
 * console.log(min.duration, max.duration) // 40 50
 */
export function schedule<Params, Results>(
  graph: GraphBase<Params, Results>,
  keys?: readonly KeyOf<Results>[],
  { trace = [] }: ScheduleOptions = {},
): Schedule<KeyOf<Results>> {
  const internals = (graph as { [INTERNALS]?: Internals } | undefined)?.[INTERNALS]
  if (!internals) throw new TypeError('This is not a graph. Pass one that createGraph made.')
  if (keys !== undefined && !Array.isArray(keys)) {
    throw new TypeError("The keys are not a list. Pass one, such as ['total'].")
  }
  const order = internals.order(keys ?? [...internals.nodes.keys()])

  const recorded = new Map<string, Range>()
  for (const { key, start, end } of trace) {
    const [time] = checked(key, end - start)
    const [min, max] = recorded.get(key) ?? [time, time]
    recorded.set(key, [Math.min(min, time), Math.max(max, time)])
  }
  const ranges = order.map(({ key, duration }) => recorded.get(key) ?? checked(key, duration ?? 0))
  const at = (end: 0 | 1) => timetable(order, (place) => ranges[place]![end])
  return { min: at(0), max: at(1) } as Schedule<KeyOf<Results>>
}

function checked(key: string, duration: number | Range): Range {
  const range = Array.isArray(duration) ? duration : [duration, duration]
  const [min, max] = range
  if (range.length === 2 && range.every(Number.isFinite) && min >= 0 && min <= max)
    return [min, max]
  const shown = Array.isArray(duration) ? `[${duration.join(', ')}]` : String(duration)
  throw new RangeError(
    `The duration of ${quote(key)} is ${shown}. Use a number from 0, or [min, max] in that order.`,
  )
}

export function timetable(
  order: readonly Pick<GraphNode, 'key' | 'deps'>[],
  durationAt: (place: number) => number,
): Timetable {
  const entries = new Map<string, ScheduledNode>()
  const endOf = (node?: ScheduledNode) => (node ? node.earliestStart + node.duration : 0)
  /** The dependency that each node waits for longest. */
  const blockers = new Map<ScheduledNode, ScheduledNode | undefined>()
  let last: ScheduledNode | undefined
  for (const [place, { key, deps }] of order.entries()) {
    let blocker: ScheduledNode | undefined
    for (const dep of deps) {
      if (!blocker || endOf(entries.get(dep)) > endOf(blocker)) blocker = entries.get(dep)
    }
    const duration = durationAt(place)
    const node = { key, duration, earliestStart: endOf(blocker), latestStart: 0, slack: Infinity }
    entries.set(key, node)
    blockers.set(node, blocker)
    if (endOf(node) >= endOf(last)) last = node
  }

  const duration = endOf(last)
  for (const { key, deps } of [...order].reverse()) {
    const node = entries.get(key)!
    const slack = Math.min(node.slack, duration - endOf(node))
    node.slack = slack > duration * ROUNDING ? slack : 0
    node.latestStart = node.earliestStart + node.slack
    for (const dep of deps) {
      const needed = entries.get(dep)!
      needed.slack = Math.min(needed.slack, node.latestStart - endOf(needed))
    }
  }

  const criticalPath: string[] = []
  for (let node = last; node; node = blockers.get(node)) criticalPath.push(node.key)
  return { duration, criticalPath: criticalPath.reverse(), nodes: [...entries.values()] }
}
