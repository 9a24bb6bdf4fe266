// Identifies the async node run that the calling code belongs to, even after an `await`. That takes
// `AsyncLocalStorage`, which is looked up at run time so that nothing from Node is imported.
import { fail, quote } from './node.js'

interface RunStorage {
  run<Result>(run: object | undefined, action: () => Result): Result
  getStore(): object | undefined
}

interface Host {
  process?: { getBuiltinModule?(id: string): { AsyncLocalStorage?: new () => RunStorage } }
}

/** `null` if the host has no `AsyncLocalStorage`. */
let storage: RunStorage | null | undefined

function createStorage(): RunStorage | null {
  const hooks = (globalThis as Host).process?.getBuiltinModule?.('node:async_hooks')
  return hooks?.AsyncLocalStorage ? new hooks.AsyncLocalStorage() : null
}

/** Calls `action`. In it and in its continuations, `getCurrentRun` returns `run`. */
export function enterRun<Result>(run: object | undefined, action: () => Result): Result {
  if (storage === undefined) storage = createStorage()
  return storage ? storage.run(run, action) : action()
}

export const getCurrentRun = (): object | undefined => storage?.getStore()

/** A run of a node that a bound reader may hold, and the run that it was started from. */
interface HeldRun {
  holder: object
  key: string
  parent: object | undefined
}

/** Calls `action` as the run of `key` for `holder`, which later calls of that key wait for. */
export const enterHeldRun = <Result>(holder: object, key: string, action: () => Result): Result =>
  enterRun({ holder, key, parent: getCurrentRun() } satisfies HeldRun, action)

/** Throws if the calling code belongs to the pending run of `key`, which it is about to await. */
export function checkHeldRunCycle(holder: object, key: string): void {
  const keys = [key]
  for (let run = getCurrentRun() as HeldRun | undefined; run; run = run.parent as HeldRun) {
    if (run.holder !== holder) continue
    keys.unshift(run.key)
    if (run.key === key) fail(`Dependency cycle: ${keys.map(quote).join(' -> ')}`)
  }
}
