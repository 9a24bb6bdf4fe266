// Detects an async node that calls `get` for a value which cannot be ready until that node ends.
import { enterRun, getCurrentRun } from '../graphs/current-run.js'
import { fail, quote } from '../graphs/node.js'
import { LOADING, type Cell } from './state.js'

/** By a run's `task`, the cells that it has asked for with `get`. */
const awaitedCells = /* @__PURE__ */ new WeakMap<object, Set<Cell>>()

/** The cells that must be ready before `cell` can be. */
function getBlockingCells(cell: Cell): Cell[] {
  const { deps, calls, shared, base, task } = cell
  return [
    ...deps,
    ...(calls?.keys() ?? []),
    ...(shared && base ? [base] : []),
    ...((task && awaitedCells.get(task)) ?? []),
  ]
}

/** Throws if the loading cell `target` waits for `run`, the task of the node that asks for it. */
function checkAwaitCycle(target: Cell, run: object): void {
  const waiters = new Map<Cell, Cell | undefined>([[target, undefined]])
  for (const [cell] of waiters) {
    if (cell.status !== LOADING) continue
    if (cell.task === run) {
      const keys: string[] = []
      for (let step: Cell | undefined = cell; step; step = waiters.get(step)) keys.unshift(step.key)
      const cycle = [cell.key, ...keys].map(quote).join(' -> ')
      fail(`Dependency cycle: ${cycle}. ${quote(cell.key)} calls get for a value that needs it.`)
    }
    for (const next of getBlockingCells(cell)) if (!waiters.has(next)) waiters.set(next, cell)
  }
  awaitedCells.set(run, (awaitedCells.get(run) ?? new Set<Cell>()).add(target))
}

/**
 * Calls `startWatching`, which starts to load `cell` and returns a function that stops waiting. If
 * the caller is a node that `cell` waits for, it stops waiting and calls `onCycle`.
 */
export function watchUnlessCyclic(
  cell: Cell,
  startWatching: () => () => void,
  onCycle: (error: unknown) => void,
): void {
  // A listener is no part of the node whose call triggered it.
  const run = cell.scope.hub.errors ? undefined : getCurrentRun()
  if (!run) return void startWatching()
  const stopWatching = enterRun(undefined, startWatching)
  try {
    checkAwaitCycle(cell, run)
  } catch (error) {
    stopWatching()
    onCycle(error)
  }
}
