// This entry also loads in browsers and in Jest's sandbox, so it imports nothing. The work is done
// in a thread that starts on the first call, where TypeScript stays loaded for the next.
import type { Worker } from 'node:worker_threads'
import type {
  Answer,
  Question,
  Request,
} from '../../typescript-plugin/fronts/inspect-type/messages.js'

export interface InspectTypeOptions {
  /** A tsconfig or its folder. By default, the nearest to the working directory. */
  project?: string | undefined
}

/** How long to wait for the worker. If it dies, it cannot tell a thread that is blocked. */
const PATIENCE_MINUTES = 5

let worker: Worker | undefined

/**
 * Returns the type of an expression as TypeScript prints it, taking overloaded operators into
 * account. The expression is not run.
 *
 * @example
 * import { inspectType } from 'unplugin-formula/testing'
 *
 * console.log(inspectType('[price * 2]', 'declare const price: number')) // number[]
 */
export function inspectType(
  expression: string,
  preamble = '',
  { project }: InspectTypeOptions = {},
): string {
  if ([expression, preamble, project ?? ''].some((text) => typeof text !== 'string')) {
    throw new TypeError("inspectType takes source text, as in inspectType('a + b', 'let a = …').")
  }
  if (!globalThis.process?.getBuiltinModule) {
    throw new Error('inspectType needs Node. Call it from a test that runs there.')
  }
  const answer = ask({ expression, preamble, project, cwd: process.cwd() })
  if ('type' in answer) return answer.type
  throw Object.assign(new Error(`inspectType: ${answer.message}`), { code: answer.code })
}

function ask(question: Question): Answer {
  const threads = process.getBuiltinModule('node:worker_threads')
  // The test runner's flags, such as its loaders, are not for this thread.
  worker ??= new threads.Worker(workerPath(), { execArgv: [] })
  worker.unref()
  const { port1, port2: port } = new threads.MessageChannel()
  const done = new Int32Array(new SharedArrayBuffer(4))
  worker.postMessage({ question, port, done } satisfies Request, [port])
  Atomics.wait(done, 0, 0, PATIENCE_MINUTES * 60_000)
  const received = threads.receiveMessageOnPort(port1)
  port1.close()
  if (received) return received.message
  void worker.terminate()
  worker = undefined
  throw new Error(`inspectType: TypeScript gave no answer in ${PATIENCE_MINUTES} minutes.`)
}

/**
 * The worker's file. The CommonJS copy of this module has no `import.meta`, and is one folder
 * deeper.
 */
function workerPath(): string {
  const { dirname, join } = process.getBuiltinModule('node:path')
  const { fileURLToPath } = process.getBuiltinModule('node:url')
  const dist = dirname(import.meta.url ? fileURLToPath(import.meta.url) : __dirname)
  return join(dist, 'inspect-type-worker.js')
}
