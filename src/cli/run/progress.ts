import { widthOf, wrap } from '../table.js'

/** A run that ends sooner shows nothing. */
const QUIET_MS = 300
const REDRAW_MS = 100
const CLEAR_LINE = '\r\x1b[K'

/** Keeps one line of status under a terminal's output. Disposing the result removes it. */
export function showProgress(status: () => string): Disposable {
  const cleanup = new DisposableStack()
  const { stdout, stderr } = process
  if (!stderr.isTTY || process.env.TERM === 'dumb') return cleanup
  const draw = stderr.write.bind(stderr)
  const start = performance.now()
  let isShown = false
  let isMidLine = false
  const clear = () => {
    if (isShown) draw(CLEAR_LINE)
    isShown = false
  }

  // What the nodes print must neither land on the status line nor be erased with it.
  for (const stream of [stdout, stderr].filter(({ isTTY }) => isTTY)) {
    const { write } = stream
    stream.write = (...args: unknown[]) => {
      const last = (args[0] as string | Uint8Array).at(-1)
      if (last !== undefined) isMidLine = last !== '\n' && last !== 0x0a
      clear()
      return Reflect.apply(write, stream, args)
    }
    cleanup.defer(() => void (stream.write = write))
  }

  const timer = setInterval(() => {
    const elapsed = performance.now() - start
    if (elapsed < QUIET_MS || isMidLine) return
    const text = `${(elapsed / 1000).toFixed(1)} s  ${status()}`
    const [line, more] = wrap(text.slice(0, 1000), Math.max(widthOf(stderr) - 2, 2)).split('\n')
    draw(`${CLEAR_LINE}${line}${more === undefined ? '' : '…'}`)
    isShown = true
  }, REDRAW_MS).unref()

  cleanup.defer(clear)
  cleanup.use(timer)
  return cleanup
}
