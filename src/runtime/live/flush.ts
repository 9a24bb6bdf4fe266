import { fail, isThenable } from '../graphs/node.js'
import { checkType } from './arguments.js'
import { attempt, sweep } from './dispose.js'
import { passDown, ping, store } from './mark.js'
import { invalidateInput } from './mutation.js'
import { rewire } from './override.js'
import { rerunIfStopped } from './restart.js'
import { keepUnchanged } from './revert.js'
import { checkUsable } from './scope.js'
import type { Cell, Hub, Scope, Source } from './state.js'

const MAX_DEPTH = 1000
const ASYNC_BATCH = 'The function of batch must be synchronous. Await first, then call batch.'

/**
 * Starts a change. An endless loop of listeners is stopped here, before the change, so the state
 * stays consistent.
 */
export function begin(scope: Scope): void {
  const { hub } = scope
  checkUsable(scope)
  if (hub.errors === undefined) {
    hub.epoch++
    hub.nextDepth = 0
  } else if ((hub.nextDepth = hub.depth + 1) > MAX_DEPTH) {
    fail('Endless update loop: a listener keeps changing what it listens to')
  }
}

export function throwAll(errors: unknown[]): void {
  const [cause] = errors
  if (errors.length > 1) throw new AggregateError(errors, (cause as Error)?.message, { cause })
  if (errors.length) throw cause
}

/** Notifies and cleans up, unless a batch or an outer call will. */
export function flush(hub: Hub): void {
  if ((hub.queue.size || hub.litter.size) && !hub.batches && !hub.errors) drain(hub)
}

function drain(hub: Hub): void {
  const { queue, litter } = hub
  const errors: unknown[] = (hub.errors = [])
  const report = (error: unknown) => (hub.errors ? hub.errors.push(error) : reportLate(hub, error))
  while (queue.size || litter.size) {
    hub.depth = hub.nextDepth
    for (const job of Array.from(queue)) if (queue.delete(job)) attempt(job, report)
    if (!queue.size) sweep(hub, report)
  }
  hub.errors = undefined
  if (hub.onError) for (const error of errors) hub.onError(error)
  else throwAll(errors)
}

/** No caller is left to throw to, so by default the host reports an unhandled rejection. */
function reportLate({ onError }: Hub, error: unknown): void {
  void Promise.reject(error).catch(onError)
}

/**
 * Flushes after an async run. The loop counter is reset by a timer, because a loop that lets timers
 * run is polling.
 */
export function flushLater(hub: Hub): void {
  attempt(
    () => flush(hub),
    (error) => reportLate(hub, error),
  )
  if (hub.nextDepth) setTimeout(() => (hub.nextDepth = 0))
}

export function batch<Result>(scope: Scope, action: () => Result): Result {
  const { hub } = scope
  const saved = new Map<Source, Partial<Cell>>()
  const save = (source: Source) => {
    // Subscriptions, runs and cells that begin in the batch outlive it.
    const {
      watchers: _,
      follow: __,
      tasks: ___,
      soleUser: ____,
      callers: _____,
      firstUser: ______,
      secondUser: _______,
      ...state
    } = source as Cell
    if (!saved.has(source)) saved.set(source, state)
  }
  checkType(action, 'function', 'argument of batch')
  // It is not called, because its changes after an `await` could not be rolled back.
  if (Object.prototype.toString.call(action) === '[object AsyncFunction]') fail(ASYNC_BATCH)
  begin(scope)
  hub.taps.push(save)
  hub.batches++
  try {
    const result = action()
    if (isThenable(result) && !hub.batchReads.has(result)) fail(ASYNC_BATCH)
    keepUnchanged(saved)
    return result
  } catch (error) {
    const reassigned = [...saved].filter(([source, copy]) => source.revision !== copy.revision)
    for (const [source, copy] of saved) {
      // A disposed scope must not get its runs back.
      if (source.scope.closed) continue
      Object.assign(source, copy)
      if (!source.node) store(source, source.value)
      else source.scope.values[source.node.index] = source.value
    }
    // Subscriptions, runs and cells that began in the batch saw the state that was just rolled
    // back.
    for (const [source] of saved) {
      if (source.node) {
        rewire([source])
        rerunIfStopped(source)
        ping(source)
        hub.litter.add(source)
      } else passDown(source)
    }
    // A rollback cannot undo a mutation of the user's object.
    for (const [source] of reassigned) {
      if (!source.node && !source.scope.closed) invalidateInput(source)
    }
    throw error
  } finally {
    hub.taps = hub.taps.filter((other) => other !== save)
    hub.batches--
    flush(hub)
  }
}
