import { INTERNALS, type UntypedGraph } from './graphs/core.js'
import { fail, quote, type Step } from './graphs/node.js'
import type { GraphBase, KeyOf } from './graphs/types.js'

export interface Pause {
  /** Resolves once a run has reached the node. */
  awaitPause(this: void): Promise<void>
  /** Lets the held runs go on, and holds no more. */
  resume(this: void): void
  /** Fails the held runs, or the next one if none is held yet, and holds no more. */
  throwException(this: void, error?: unknown): void
}

/**
 * Pauses every run of an async node just before its function, in plain calls and in live graphs.
 *
 * @example
 * import { createAsyncGraph } from 'unplugin-formula/graph'
 * import { pauseOn } from 'unplugin-formula/testing'
 *
 * const page = createAsyncGraph().define('user', async () => 'guest')
 * const { awaitPause, resume } = pauseOn(page, 'user')
 * const user = page.get('user', {})
 * await awaitPause() // The node is now loading.
 * resume()
 * console.log(await user) // guest
 */
export function pauseOn<Params, Results>(
  graph: GraphBase<Params, Results>,
  key: KeyOf<Results>,
): Pause {
  const { isAsync, order } =
    (graph as unknown as UntypedGraph)?.[INTERNALS] ??
    fail('pauseOn needs a graph. For a live graph, pass the graph that it was opened on.')
  if (!isAsync) fail(`Cannot pause ${quote(key)}: only a graph from createAsyncGraph can wait.`)
  const node = order([key]).at(-1)!
  const { step } = node
  const held = new Set<() => void>()
  let failure: { error: unknown } | undefined
  let isOver = false
  let onReached: () => void
  const reached = new Promise<void>((resolve) => (onReached = resolve))

  const release = () => {
    isOver = true
    // Restore the step only if no later pause on this node has wrapped ours.
    if (node.step === paused) node.step = step
    for (const proceed of held) proceed()
  }

  const hold = async (run: () => unknown, signal: AbortSignal) => {
    if (isOver) return run()
    onReached()
    // A run that is aborted must end, or shutting down would wait for it.
    await new Promise<void>((resolve) => {
      const proceed = () => {
        held.delete(proceed)
        signal.removeEventListener('abort', proceed)
        resolve()
      }
      held.add(proceed)
      signal.addEventListener('abort', proceed)
      if (failure) release()
    })
    signal.throwIfAborted()
    if (failure) throw failure.error
    return run()
  }
  // The step takes the dependencies' values now, and only the function waits.
  const paused: Step = (fn, params, values, index, context, demand) =>
    step(
      (...inputs) => hold(() => fn(...inputs), context!.signal),
      params,
      values,
      index,
      context,
      demand,
    )
  node.step = paused

  return {
    awaitPause: () => reached,
    resume: release,
    throwException(error = new Error(`${quote(key)} was failed by pauseOn`)) {
      if (isOver) return
      failure = { error }
      if (held.size > 0) release()
    },
  }
}
