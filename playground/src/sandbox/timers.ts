const POLL_MS = 10

/** Follows the program's timers. The function that it gives waits until none is left. */
export function watchTimers(): () => Promise<void> {
  const { setTimeout, setInterval, clearTimeout } = globalThis as unknown as Window
  const pending = new Set<number>()
  const watched =
    (start: Window['setTimeout'], repeats: boolean) =>
    (callback: (...values: unknown[]) => void, delay?: number, ...values: unknown[]) => {
      const id = start(() => {
        if (!repeats) pending.delete(id)
        callback(...values)
      }, delay)
      pending.add(id)
      return id
    }
  const clear = (id: number) => {
    pending.delete(id)
    clearTimeout(id)
  }
  Object.assign(globalThis, {
    setTimeout: watched(setTimeout, false),
    setInterval: watched(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  })
  return async () => {
    do await new Promise((resolve) => setTimeout(resolve, POLL_MS))
    while (pending.size > 0)
  }
}
