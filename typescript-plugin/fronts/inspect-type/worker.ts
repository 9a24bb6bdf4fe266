import { parentPort } from 'node:worker_threads'
import type { Answer, Request } from './messages.js'

parentPort!.on('message', async ({ question, port, done }: Request) => {
  let answer: Answer
  try {
    // Imported here, so that a failure to load is also sent as an answer.
    const { typeOf } = await import('./probe.js')
    answer = { type: await typeOf(question) }
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException
    answer = { message, code }
  }
  port.postMessage(answer)
  Atomics.store(done, 0, 1)
  Atomics.notify(done, 0)
})
