import type { Finish, Internals } from './core.js'
import { annotateError } from './missing-parameters.js'
import {
  blame,
  fail,
  isGiven,
  isThenable,
  mayCallLazy,
  paramsOf,
  runNode,
  type Values,
} from './node.js'
import { collectResult, prepareResults } from './results.js'
import { scheduleOf } from './schedule.js'
import type { NodeContext, RunOptions, TraceEntry } from './types.js'

function checkOptions({ concurrency = 1, trace }: RunOptions): void {
  if (!(concurrency >= 1 && Math.floor(concurrency) === concurrency)) {
    throw new RangeError(`concurrency is ${String(concurrency)}. Use a whole number from 1.`)
  }
  if (trace !== undefined && typeof trace !== 'function') {
    throw new TypeError('trace is not a function. Pass (entry) => { … }.')
  }
}

/** A node that waits for a lazy dependency. */
interface Waiter {
  caller: number
  target: number
  resolve(value: unknown): void
  reject(error: unknown): void
}

/**
 * Starts each node as its last dependency ends, and of those ready the first in the order.
 * With `keepsGoing`, a failure ends only what depends on it, and `finish` gets it by node index.
 */
export const evaluateAsync = (
  { nodes, order: orderOf, usesRawResults }: Internals,
  keys: readonly string[],
  finish: Finish,
  params: unknown,
  results: Values | undefined,
  options: RunOptions | undefined,
  keepsGoing?: boolean,
): Promise<unknown> =>
  new Promise((resolve, reject) => {
    if (options) checkOptions(options)
    const { signal, concurrency = Infinity, trace } = options ?? {}
    if (signal?.aborted) throw signal.reason
    if (results && !usesRawResults) results = prepareResults(nodes, params, results)
    const order = orderOf(keys, results)
    const schedule = scheduleOf(order, keys, results)
    const { isEager, dependents } = schedule
    const waiting = schedule.waiting.slice()
    const ready = schedule.roots.slice()
    const values: unknown[] = Array(nodes.size)
    const failures: unknown[] = []
    const inputs = { nodes, params, results, values }
    /** By position in `order`, whether a node runs only because a lazy dependency was called. */
    const isCalled: boolean[] = []
    /** By position in `order`, the errors that a fallback is replacing. */
    const replaced: Partial<TraceEntry>[] = []
    /** What lazy dependencies have thrown. */
    let passing: unknown[] | undefined
    let waiters: Waiter[] = []
    let unfinished = schedule.eagerCount
    /**
     * The number of running nodes. One that waits for a lazy dependency is left out, or
     * `concurrency` could keep that dependency from starting.
     */
    let running = 0
    let isOver = false

    const controller = new AbortController()
    // A signal is costly to make, and most nodes never ask for it.
    const context: NodeContext = {
      get signal() {
        return controller.signal
      },
    }
    const onAbort = () => stop(signal!.reason)
    const stop = (error: unknown) => {
      if (isOver) return
      isOver = true
      signal?.removeEventListener('abort', onAbort)
      reject(error)
      controller.abort(error)
      for (const waiter of waiters) waiter.reject(error)
    }

    const record = (place: number, start: number, outcome: Partial<TraceEntry> | undefined) => {
      const { key } = order[place]!
      trace!({ key, start, end: performance.now(), status: 'fulfilled', ...outcome })
    }
    const hasEnded = (place: number) => {
      const { index } = order[place]!
      return index in values || index in failures
    }
    const isWaiting = (place: number) => waiters.some(({ caller }) => caller === place)
    const leave = (place: number) => {
      if (waiters.length === 0 || !isWaiting(place)) running--
    }
    const enqueue = (place: number) => {
      let at = ready.length
      for (; at > 0 && ready[at - 1]! < place; at--) ready[at] = ready[at - 1]!
      ready[at] = place
    }

    const fulfil = (place: number, start: number | undefined, value: unknown) => {
      const node = order[place]!
      if (start !== undefined) record(place, start, replaced[place])
      if (isOver) return
      leave(place)
      if (isEager[place]) unfinished--
      collectResult(results, node.key, (values[node.index] = value))
      for (const dependent of dependents[place]!) {
        if (--waiting[dependent]! > 0) continue
        if (isEager[dependent] || isCalled[dependent]) enqueue(dependent)
      }
    }

    const failFrom = (place: number, error: unknown) => {
      const failed = [place]
      for (const next of failed) {
        if (hasEnded(next)) continue
        failures[order[next]!.index] = error
        if (isEager[next]) unfinished--
        for (const dependent of dependents[next]!) failed.push(dependent)
      }
    }

    const failWith = (place: number, start: number | undefined, error: unknown) => {
      const node = order[place]!
      // A node that is aborted often throws the reason, which is another node's error.
      const isPassing = passing?.includes(error) && mayCallLazy(orderOf([node.key], results))
      if (!isOver && !isPassing) blame(annotateError(node.key, error, inputs), node.key)
      if (isEager[place] && !keepsGoing) stop(error)
      leave(place)
      failFrom(place, error)
      if (start !== undefined) record(place, start, { status: 'rejected', error })
    }

    const demand = (caller: number, key: string) => {
      const promise = new Promise((resolve, reject) => {
        if (isOver) throw controller.signal.reason
        const target = schedule.places.get(key)!
        const called = [target]
        for (const place of called) {
          if (isEager[place] || isCalled[place]) continue
          isCalled[place] = true
          if (waiting[place] === 0) enqueue(place)
          for (const need of schedule.needs[place]!) called.push(need)
        }
        if (!hasEnded(caller)) leave(caller)
        waiters.push({ caller, target, resolve, reject })
        queueMicrotask(() => guarded(startReady))
      })
      // The caller may start several, and end before it has awaited them all.
      promise.catch(() => {})
      return promise
    }

    /**
     * Gives a waiting node its lazy dependency's result. If the node then continues, it needs a
     * free slot under `concurrency`.
     */
    const resume = (waiter: Waiter) => {
      const { caller, target } = waiter
      if (!hasEnded(target)) return
      const others = waiters.filter((other) => other !== waiter)
      if (!hasEnded(caller) && !others.some((other) => other.caller === caller)) {
        if (running >= concurrency) return
        running++
      }
      waiters = others
      const { index } = order[target]!
      if (!(index in failures)) return waiter.resolve(values[index])
      ;(passing ??= []).push(failures[index])
      waiter.reject(failures[index])
    }

    /** Runs a node. If it returns no promise, it ends synchronously. */
    const attempt = (place: number): void => {
      const node = order[place]!
      const isOverridden = isGiven(results, node.key)
      const start = isOverridden ? undefined : trace && performance.now()
      const mayFallBack =
        node.fallback &&
        ((error: unknown) => !isOver && !!(replaced[place] = { error, recovered: true }))
      const own = paramsOf(nodes, node, params, values)
      let value: unknown
      try {
        value = isOverridden
          ? results![node.key]
          : runNode(node, own, values, node.lazy && demand.bind(null, place), mayFallBack, context)
        if (isThenable(value)) {
          return void Promise.resolve(value).then(
            (settled) => advance(fulfil, place, start, settled),
            (error) => advance(failWith, place, start, error),
          )
        }
      } catch (error) {
        return failWith(place, start, error)
      }
      fulfil(place, start, value)
    }

    const startReady = () => {
      while (!isOver) {
        if (waiters.length > 0) waiters.forEach(resume)
        if (running >= concurrency || ready.length === 0) break
        running++
        attempt(ready.pop()!)
      }
      if (isOver || unfinished !== 0) return
      // The call is done, but a lazy dependency may still be running, or be called later.
      unfinished = -1
      signal?.removeEventListener('abort', onAbort)
      const result = finish(values, nodes, failures, inputs)
      if (isThenable(result)) {
        fail('A promise cannot give an object whose "then" is a function. Use get for that node.')
      }
      resolve(result)
    }

    /** The user's `trace` or `results` may throw, which must not leave the call unsettled. */
    const guarded = (action: () => void) => {
      try {
        action()
      } catch (error) {
        stop(error)
      }
    }
    const advance = (
      settle: typeof fulfil,
      place: number,
      start: number | undefined,
      outcome: unknown,
    ) => guarded(() => (settle(place, start, outcome), startReady()))

    signal?.addEventListener('abort', onAbort)
    guarded(startReady)
  })
