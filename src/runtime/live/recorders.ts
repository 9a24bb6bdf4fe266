// Routes a change to the `onPatch` recorders of its own scope. A hub has one tap for all of them, so
// adding, calling and removing a recorder cost the same for any number of children.
import type { Hub, Scope, Watcher } from './state.js'

const recordersByScope = /* @__PURE__ */ new WeakMap<Scope, Set<Watcher>>()
const recorderCounts = /* @__PURE__ */ new WeakMap<Hub, number>()

const notifyRecorders: Watcher = (source) => {
  const recorders = recordersByScope.get(source.scope)
  if (recorders) for (const recorder of recorders) recorder(source)
}

/** Calls `recorder` before each change in `scope`. Returns a function that removes it. */
export function addRecorder(scope: Scope, recorder: Watcher): () => void {
  const { hub } = scope
  const recorders = recordersByScope.get(scope) ?? new Set()
  recordersByScope.set(scope, recorders.add(recorder))
  const previousCount = recorderCounts.get(hub) ?? 0
  recorderCounts.set(hub, previousCount + 1)
  if (previousCount === 0) hub.taps.push(notifyRecorders)
  return () => {
    if (!recorders.delete(recorder)) return
    const count = recorderCounts.get(hub)! - 1
    recorderCounts.set(hub, count)
    if (count === 0) hub.taps = hub.taps.filter((tap) => tap !== notifyRecorders)
  }
}
