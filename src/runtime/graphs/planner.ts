import { Call, type Run } from './call.js'
import type { Internals } from './core.js'
import { annotateError, checkResult } from './missing-parameters.js'
import {
  areSameKeys,
  blame,
  isGiven,
  pick,
  type Batch,
  type GraphNode,
  type Nodes,
  type Values,
} from './node.js'

/** How to compute some keys, worked out once. */
interface Plan {
  keys: readonly string[]
  /** The index of the first key's node. */
  index: number
  /** The index of each key's node. */
  indexes: number[]
  runs: Run[]
  /**
   * Whether every run is a batch that takes the call's own parameters, so that no `Call` is needed.
   */
  isPlain: boolean
  isNew: boolean
  /** The nodes whose values a bound reader holds. */
  given: GraphNode[]
}

/** The most plans that are kept for `getMany`, since a program can make new lists without end. */
const MAX_LISTS = 64
/** Keeping every plan of a long chain would take memory by the square of its length. */
const MAX_PLANNED_NODES = 1e6

/** Serves the calls of a sync graph that have no overrides or options. Nodes in `held` do not run. */
export class Planner {
  plans = new Map<string, Plan>()
  lists: Plan[] = []
  plannedNodes = 0
  held: Values | undefined
  /**
   * The array that each call copies for its values. While it holds only numbers, an engine need not
   * box them.
   */
  blank: unknown[]
  isNumeric = true
  /**
   * The last call's array, for reuse. It is kept only if it holds numbers, which keep no object
   * alive.
   */
  spare: unknown[] | undefined
  last: Plan | undefined
  runsOf = (key: string) => this.planOf(key).runs

  constructor(
    readonly graph: Internals,
    held?: Values,
  ) {
    // `held` is copied, because a lazy dependency is planned later and must see the same held nodes
    // as its caller.
    this.held = held && Object.assign(Object.create(null), held)
    this.blank = blankOf(graph.nodes, [0.5])
  }

  get(key: string, params: unknown): unknown {
    const plan = this.last && key === this.last.keys[0] ? this.last : (this.last = this.planOf(key))
    return this.computeValue(plan, params)
  }

  /** Returns the value of the plan's first key. */
  computeValue(plan: Plan, params: unknown): unknown {
    const values = this.perform(plan, params)
    const value = values[plan.index]
    if (value !== value) this.checkResults(plan, params, values)
    return value
  }

  checkResults({ keys }: Plan, params: unknown, values: readonly unknown[]): void {
    const { nodes } = this.graph
    for (const key of keys)
      checkResult(key, values[nodes.get(key)!.index], { nodes, params, values })
  }

  /** Records which node of a batch threw, and returns the error. */
  blameNode(run: Run, [index, error]: [number, unknown], params: unknown): unknown {
    const { key } = run.nodes.find((node) => node.index === index)!
    return blame(annotateError(key, error, { nodes: this.graph.nodes, params }), key)
  }

  getMany(list: readonly string[], params: unknown): Values {
    const keys = [...list]
    let plan = this.lists.find((known) => areSameKeys(known.keys, keys))
    if (!plan && this.lists.push((plan = this.plan(keys))) > MAX_LISTS) this.lists.shift()
    const values = this.perform(plan, params)
    for (const index of plan.indexes) {
      if (values[index] !== values[index]) this.checkResults(plan, params, values)
    }
    return pick(this.graph.nodes, keys, values)
  }

  planOf(key: string): Plan {
    let plan = this.plans.get(key)
    if (!plan) this.plans.set(key, (plan = this.plan([key])))
    return plan
  }

  /** Gives the values by node index. They hold only until the next call. */
  perform(plan: Plan, params: unknown): unknown[] {
    const { runs, given, isPlain } = plan
    const values = (isPlain && this.spare) || this.blank.slice()
    this.spare = undefined
    for (let i = 0; i < given.length; i++) values[given[i]!.index] = this.held![given[i]!.key]
    if (!isPlain) new Call(this.graph, params, values, this.runsOf).perform(runs)
    for (let i = 0; isPlain && i < runs.length; i++) {
      const run = runs[i]!
      const failure = run.batch!(params, values, run.mask)
      if (failure) throw this.blameNode(run, failure, params)
    }
    if (plan.isNew) this.learn(plan, values)
    if (isPlain && this.isNumeric) this.spare = values
    return values
  }

  /**
   * Learns from a plan's first call whether all values are numbers. A wrong guess costs only time.
   */
  learn(plan: Plan, values: unknown[]): void {
    plan.isNew = false
    if (!this.isNumeric || values.every((value) => typeof value === 'number')) return
    this.isNumeric = false
    this.blank = blankOf(this.graph.nodes, [null])
  }

  plan(keys: readonly string[]): Plan {
    const { graph, held } = this
    const all = graph.order(keys, held)
    if ((this.plannedNodes += all.length) > MAX_PLANNED_NODES) {
      this.plans.clear()
      this.plannedNodes = 0
    }
    const isHeld = ({ key }: GraphNode) => isGiven(held, key)
    const lazy = all.flatMap((node) => (isHeld(node) ? [] : (node.lazy ?? [])))
    const demandable = new Set(graph.order(lazy, held).map(({ key }) => key))
    const runs: Run[] = []
    for (const node of graph.order(keys, held, true)) {
      if (isHeld(node)) continue
      const last = runs.at(-1)?.nodes.at(-1)
      if (!node.batch || node.batch !== last?.batch || node.bit < last.bit) {
        const batch = node.batch && functionOf(node.batch, graph.nodes)
        runs.push({ nodes: [], batch, mask: 0, shared: [] })
      }
      const run = runs.at(-1)!
      run.nodes.push(node)
      run.mask |= node.bit
      if (demandable.has(node.key)) run.shared.push(node)
    }
    const indexes = keys.map((key) => graph.nodes.get(key)!.index)
    return {
      keys,
      index: indexes[0] ?? 0,
      indexes,
      runs,
      isPlain: runs.every(({ batch, nodes }) => batch && !nodes[0]!.feed),
      isNew: true,
      given: all.filter(isHeld),
    }
  }
}

/**
 * The batch's function for this graph. It is cached, because V8 treats the indexes as constants
 * only while one such closure exists.
 */
function functionOf(batch: Batch, nodes: Nodes) {
  // A key that was missing may have been defined since.
  if (batch.made?.[0] !== nodes.size) {
    batch.made = [nodes.size, batch.make(...batch.keys.map((key) => nodes.get(key)?.index ?? 0))]
  }
  return batch.made[1]
}

/** A 0 for each node, ahead of one item that decides how an engine stores them all. */
function blankOf(nodes: Nodes, items: unknown[]): unknown[] {
  while (items.length <= nodes.size) items.push(0)
  return items.reverse()
}
