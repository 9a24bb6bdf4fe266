import type { Answer, Draft, Question, Questions } from '../protocol.js'

/** A worker that has been on one question for so long is replaced when the next one comes. */
const PATIENCE_MS = 30_000

/** The page's side of the analysis worker. */
export class Analyst {
  readonly #waiting = new Map<number, { resolve(value: unknown): void; reject(e: Error): void }>()
  #worker: Promise<Worker> | undefined
  #count = 0
  #busySince = 0

  async ask<Name extends keyof Questions>(name: Name, draft: Draft, position?: number) {
    if (this.#waiting.size > 0 && performance.now() - this.#busySince > PATIENCE_MS) {
      this.#discard(new Error('The analysis took too long.'))
    }
    const worker = await (this.#worker ??= this.#start())
    const id = ++this.#count
    if (this.#waiting.size === 0) this.#busySince = performance.now()
    worker.postMessage({ id, name, draft, position } satisfies Question)
    return new Promise<ReturnType<Questions[Name]>>((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject })
    })
  }

  #start(): Promise<Worker> {
    return new Promise((resolve, reject) => {
      const worker = new Worker(new URL('analysis.js', import.meta.url), { type: 'module' })
      worker.onerror = ({ message = 'Check the connection, and press Run.' }) => {
        const error = new Error(`The compiler did not load. ${message}`)
        worker.terminate()
        reject(error)
        this.#discard(error)
      }
      worker.onmessage = ({ data }: MessageEvent<Answer>) => {
        if (data === 'ready') return resolve(worker)
        // After a fault, neither the parser's memory nor the checker can be trusted.
        if ('failure' in data) return this.#discard(new Error(data.failure))
        this.#busySince = performance.now()
        this.#waiting.get(data.id)?.resolve(data.value)
        this.#waiting.delete(data.id)
      }
    })
  }

  #discard(error: Error): void {
    this.#worker?.then(
      (worker) => worker.terminate(),
      () => {},
    )
    this.#worker = undefined
    for (const { reject } of this.#waiting.values()) reject(error)
    this.#waiting.clear()
  }
}
