import { fail } from '../graphs/node.js'
import { checkType } from './arguments.js'
import { watchUnlessCyclic } from './await-cycle.js'
import { flush } from './flush.js'
import { getCheckedStatus } from './missing-parameters.js'
import { getMutationCount } from './mutation.js'
import { expire, isLoading, pull, statusOf } from './pull.js'
import { cellOf, checkUsable, DISPOSED } from './scope.js'
import { ABSENT, LOADING, READY, type Cell, type Scope } from './state.js'
import type { Observer, Status } from './types.js'

type Stop = () => void
type Listener = (value: unknown, previous: unknown) => unknown

/** Starts a read, in which values may expire. */
export function look(cell: Cell): void {
  const { hub } = cell.scope
  if (!hub.errors) hub.epoch++
  expire(cell)
}

/** Keeps cells up to date, and calls `check` now and whenever they may have changed. */
function watch(
  scope: Scope,
  cells: Cell[],
  check: (status: Status, stop: Stop) => unknown,
  onEnd?: () => void,
): Stop {
  const { hub, ends } = scope
  const job = () => {
    for (const cell of cells) if (cell.stale && cell.timed) expire(cell)
    cells.forEach(pull)
    return check(getCheckedStatus(cells, statusOf(cells)), stop)
  }
  const watcher = () => hub.queue.add(job)
  const stop = () => {
    for (const cell of cells) cell.watchers!.delete(watcher)
    hub.queue.delete(job)
    ends.delete(end)
  }
  const end = () => (stop(), onEnd?.())
  for (const cell of cells) if (cell.timed) look(cell)
  for (const cell of cells) (cell.watchers ??= new Set()).add(watcher)
  ends.add(end)
  try {
    job()
    flush(hub)
  } catch (error) {
    // The caller gets nothing to stop it with.
    stop()
    throw error
  }
  return stop
}

export async function getAsync(scope: Scope, key: string): Promise<unknown> {
  checkUsable(scope)
  const cell = cellOf(scope, key)
  let isBusy = !!(cell.node.cache === false && cell.task)
  const value = new Promise((resolve, reject) => {
    const check = (status: Status, stop: Stop) => {
      if (status === LOADING) return
      stop()
      if (status === READY) resolve(cell.value)
      else reject(status.error)
    }
    const startWatching = () => watch(scope, [cell], check, () => reject(new Error(DISPOSED)))
    watchUnlessCyclic(cell, startWatching, (error) => ((isBusy = false), reject(error)))
  })
  // With no cache each caller has a run of its own, and a cell holds one at a time.
  const again = () => getAsync(scope, key)
  return isBusy ? value.then(again, again) : value
}

export function subscribe(
  scope: Scope,
  what: string | readonly string[],
  listener: Listener,
  onStatus?: (status: Status) => unknown,
): Stop {
  checkType(listener, 'function', 'listener')
  const { nodes } = scope.hub.graph
  const isAll = what === '*' && !nodes.has(what)
  const isOne = typeof what === 'string' && !isAll
  if (!what?.[Symbol.iterator]) fail('The key is not a string')
  const keys = isOne ? [what] : [...(isAll ? nodes.keys() : what)]
  const path: string[] = []
  // A key may hold dots itself, so the longest one wins.
  for (let cut; isOne && !nodes.has(keys[0]!) && (cut = /(.*)\.(.*)/s.exec(keys[0]!));) {
    keys[0] = cut[1]!
    path.unshift(cut[2]!)
  }
  const cells = keys.map((key) => cellOf(scope, key))
  let seen: unknown[] | undefined
  let last: unknown
  let seenMutations: number[] = []
  let lastStatus: Status | undefined

  return watch(scope, cells, (status) => {
    const before = lastStatus
    const previous = last
    lastStatus = status
    // One node that has failed must not silence all the others.
    if (isAll ? !cells.some(isLoading) : status === READY) {
      const now = cells.map((cell) =>
        path.reduce(
          (value: any, name) => value?.[name],
          cell.status === READY ? cell.value : undefined,
        ),
      )
      const mutations = cells.map((cell, i) =>
        Object(now[i]) === now[i] ? getMutationCount(cell) : 0,
      )
      if (
        !seen?.every((value, i) => Object.is(value, now[i]) && mutations[i] === seenMutations[i])
      ) {
        seenMutations = mutations
        seen = now
        last = isOne ? now[0] : Object.fromEntries(keys.map((key, i) => [key, now[i]]))
        if (before) listener(last, previous)
      }
    }
    if (before && before !== status) onStatus?.(status)
  })
}

export function observe(scope: Scope, key: string) {
  const cell = cellOf(scope, key)
  const observable = {
    subscribe(target: Observer<unknown> | ((value: unknown) => void)) {
      checkUsable(scope)
      const observer = typeof target === 'function' ? { next: target } : target
      let last: unknown = ABSENT
      let lastMutationCount = 0
      const check = (status: Status, stop: Stop) => {
        if (status === READY) {
          const isMutated = lastMutationCount !== (lastMutationCount = getMutationCount(cell))
          if (!Object.is(last, (last = cell.value)) || isMutated) observer.next?.(last)
        } else if (status !== LOADING && observer.error) {
          stop()
          observer.error(status.error)
        }
      }
      const unsubscribe = watch(scope, [cell], check, () => observer.complete?.())
      // Svelte takes a function, and RxJS and Angular an object.
      return Object.assign(unsubscribe, { unsubscribe })
    },
    [(Symbol as { observable?: symbol }).observable ?? '@@observable']: (): unknown => observable,
  }
  return observable
}
