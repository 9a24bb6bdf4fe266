// Runs one program, in a worker of the sandboxed frame.
import { inspect } from 'node-inspect-extracted'
import type { Level, RunEvent } from '../protocol.js'
import { createConsole } from './console.js'
import { load } from './modules.js'
import { watchTimers } from './timers.js'

const post: (event: RunEvent) => void = postMessage.bind(globalThis)

const write = (level: Level, text: string) => post({ kind: 'printed', level, text })

/** A stack would name lines of generated code. */
function fail(error: unknown): void {
  write('error', `Uncaught ${error instanceof Error ? String(error) : inspect(error)}`)
  post({ kind: 'failed' })
}

Object.assign(console, createConsole(write))

addEventListener('error', (event) => {
  event.preventDefault()
  fail(event.error)
})
addEventListener('unhandledrejection', (event) => {
  event.preventDefault()
  fail(event.reason)
})

const AsyncFunction = (async () => {}).constructor as FunctionConstructor

async function run({ data: script }: MessageEvent<string>): Promise<void> {
  const untilIdle = watchTimers()
  post({ kind: 'started' })
  try {
    await new AsyncFunction('require', 'exports', script)(load, {})
    await untilIdle()
    post({ kind: 'finished' })
  } catch (error) {
    fail(error)
  }
}

addEventListener('message', run, { once: true })
