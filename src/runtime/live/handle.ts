import { fail, quote, type Values } from '../graphs/node.js'
import { changesIn, checkType, type Change } from './arguments.js'
import { after, close, failuresIn } from './dispose.js'
import { batch, begin, flush, throwAll } from './flush.js'
import { checkNaNCell } from './missing-parameters.js'
import { force, inputOf, withDependents } from './mark.js'
import { assignInput } from './mutation.js'
import { checkNewNames } from './names.js'
import { setOverrides } from './override.js'
import { apply, onPatch, snapshot } from './patches.js'
import { copyOf, isPlain, withValue } from './paths.js'
import { pull, pullAlone } from './pull.js'
import { cellOf, checkUsable, createScope } from './scope.js'
import { ABSENT, IDLE, READY, type Cell, type Scope } from './state.js'
import { getAsync, look, observe, subscribe } from './subscribe.js'
import type { Patch } from './types.js'

function writeAll(scope: Scope, changes: Change[]): void {
  for (const { name, value } of changes) assignInput(inputOf(scope, name), value)
}

/** Reads the argument of `update` or `child`, and checks the names that are new to `scope`. */
function readChanges(scope: Scope, changes: Values, caller: string): Change[] {
  const list = changesIn(changes)
  for (let i = 0; i < list.length; i++) {
    if (scope.params[list[i]!.name] !== undefined) continue
    checkNewNames(
      scope,
      list.map(({ name }) => name),
      caller,
    )
    break
  }
  return list
}

/** The methods that a user holds. */
export function handleOf(scope: Scope) {
  const { hub, params } = scope
  const { isAsync } = hub.graph
  const isInstance = !isPlain(params)
  const usable =
    <Args extends unknown[]>(method: (scope: Scope, ...args: Args) => unknown) =>
    (...args: Args) => (checkUsable(scope), method(scope, ...args))

  const transact = (change: () => void) => {
    // A class may refuse a value when others are already in.
    if (isInstance) return batch(scope, change)
    begin(scope)
    change()
    flush(hub)
  }

  let last: Cell | undefined
  const get = (key: string) => {
    checkUsable(scope)
    // Views read their keys in the same order each time, and a look-up costs as much as a node.
    let cell = last === undefined ? last : last.sequel
    if (cell === undefined || cell.key !== key) {
      cell = cellOf(scope, key)
      if (last) last.sequel = cell
    }
    last = cell
    if (cell.timed === true) look(cell)
    if (cell.stale === true && !pullAlone(cell, scope)) pull(cell)
    const { status, value } = cell
    flush(hub)
    if (status !== READY) throw status.error
    if (value !== value) checkNaNCell.call(null, cell)
    return value
  }

  const getPromise = (key: string) => {
    const promise = getAsync(scope, key)
    if (hub.batches > 0) hub.batchReads.add(promise)
    return promise
  }

  const shutDown = () => {
    if (scope.closed) return scope.closing
    checkUsable(scope)
    const errors: unknown[] = []
    const [failed] = failuresIn(scope).sort((a, b) => a.endedAt - b.endedAt)
    const closing = close(scope, (error) => errors.push(error))
    // A hook that fails must not hide why start-up did.
    return after(closing, () =>
      throwAll(failed && errors.length ? [failed.status.error, ...errors] : errors),
    )
  }
  const disposeAsync = async () => shutDown()
  const dispose = isAsync ? disposeAsync : shutDown

  return {
    get: isAsync ? getPromise : get,
    update(changes: Values) {
      checkUsable(scope)
      const list = readChanges(scope, changes, 'update')
      transact(() => writeAll(scope, list))
    },
    set(path: string, value: unknown) {
      begin(scope)
      let input = scope.inputs.get(path)
      if (input === undefined) {
        checkType(path, 'string', 'path')
        if (/__proto__|constructor\.prototype/.test(path)) fail(`${quote(path)} names a prototype`)
        const names = Object.hasOwn(params, path) ? [path] : path.split('.')
        const name = names.shift()!
        if (!Object.hasOwn(params, name)) checkNewNames(scope, [name], 'set')
        input = inputOf(scope, name)
        value = withValue(input.value === ABSENT ? undefined : input.value, names, value)
      }
      assignInput(input, value)
      flush(hub)
    },
    invalidate(key: string) {
      begin(scope)
      // Asking again for what failed through a dependency, or is the parent's, goes to the source.
      let source = cellOf(scope, key)
      for (let cell: Cell | undefined = source; cell;) {
        const { status, shared, base, allDeps }: Cell = (source = cell)
        const isSource = (dep: Cell): boolean => status.state === 'error' && dep.status === status
        cell = shared ? base : allDeps.find(isSource)
      }
      withDependents([source]).forEach(force)
      flush(hub)
    },
    override(key: string, value: unknown) {
      checkUsable(scope)
      const cell = cellOf(scope, key)
      const standIn = { value }
      const change = (added: Cell['overrides']) =>
        transact(() => {
          setOverrides(cell, [...cell.overrides.filter((other) => other !== standIn), ...added])
        })
      change([standIn])
      return () => void (scope.closed || change([]))
    },
    applyPatch: (patch: Patch) => transact(() => apply(scope, patch)),
    batch: usable(batch),
    subscribe: usable(subscribe),
    observe: usable(observe),
    snapshot: usable(snapshot),
    onPatch: usable(onPatch),
    status: usable((_, key: string) => {
      const cell = cellOf(scope, key)
      return cell.stale ? IDLE : cell.status
    }),
    child: usable((_, changes: Values = {}): unknown => {
      const list = readChanges(scope, changes, 'child')
      const child = createScope(hub, copyOf(params), scope)
      writeAll(child, list)
      return handleOf(child)
    }),
    dispose,
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: dispose,
    [Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]: disposeAsync,
  }
}
