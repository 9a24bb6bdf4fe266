import type { Level, RunEvent } from '../protocol.js'

export const TIME_LIMIT_S = 5
export const MAX_LINES = 1000
const MAX_LINE_LENGTH = 10_000

export type Ending = 'finished' | 'failed' | 'flooded' | 'timed-out'

export interface Listener {
  print(level: Level, text: string): void
  end(ending: Ending): void
}

/**
 * The frame has no origin, so it shares no storage with the page, and its policy, which its worker
 * inherits, allows no request. The program stays in the worker, where it has no document and can
 * be ended. It can post what it likes, so the frame bounds the messages before the page sees them.
 */
const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:">
<script>
onmessage = ({ data: { runner, script }, ports: [port] }) => {
  onmessage = null
  const worker = new Worker(URL.createObjectURL(new Blob([runner], { type: 'text/javascript' })))
  let lines = 0, others = 0
  worker.onmessage = ({ data }) => {
    if ((data?.kind === 'printed' ? ++lines : ++others) > ${MAX_LINES}) {
      worker.onmessage = null
      worker.terminate()
      return port.postMessage({ kind: 'flooded' })
    }
    const [kind, level, text] = [data?.kind, data?.level, data?.text].map((part) =>
      typeof part !== 'string' ? ''
        : part.length > ${MAX_LINE_LENGTH} ? part.slice(0, ${MAX_LINE_LENGTH}) + '… (cut short)'
        : part)
    port.postMessage({ kind, level, text })
  }
  worker.onerror = ({ message = 'The browser did not start the program.' }) => {
    port.postMessage({ kind: 'printed', level: 'error', text: message })
    port.postMessage({ kind: 'failed' })
    worker.terminate()
  }
  worker.postMessage(script)
}
</script>`

/** Runs a compiled program. The function that it gives ends the run without a word. */
export function runInSandbox(runner: string, script: string, listener: Listener): () => void {
  const frame = document.createElement('iframe')
  const { port1: port, port2 } = new MessageChannel()
  let timer: number | undefined
  let isFinished = false

  const dispose = () => {
    clearTimeout(timer)
    port.onmessage = null
    port.close()
    frame.remove()
  }
  const end = (ending: Ending) => {
    dispose()
    listener.end(ending)
  }

  port.onmessage = ({ data: event }: MessageEvent<RunEvent>) => {
    if (event.kind === 'printed') listener.print(event.level, event.text)
    else if (event.kind === 'failed' || event.kind === 'flooded') end(event.kind)
    else if (event.kind === 'started') {
      const atLimit = () => (isFinished ? dispose() : end('timed-out'))
      timer ??= window.setTimeout(atLimit, TIME_LIMIT_S * 1000)
    } else if (event.kind === 'finished') {
      // A promise of the browser's may yet print, so the frame stays until the limit.
      isFinished = true
      listener.end('finished')
    }
  }
  frame.hidden = true
  frame.sandbox.add('allow-scripts')
  frame.srcdoc = FRAME
  frame.onload = () => frame.contentWindow!.postMessage({ runner, script }, '*', [port2])
  document.body.append(frame)
  return dispose
}
