import { byId, element } from './dom.js'
import { MAX_LINES, runInSandbox, TIME_LIMIT_S, type Ending } from './sandbox.js'

const ENDINGS: Record<Ending, string> = {
  finished: 'Finished',
  failed: 'Failed',
  flooded: `Stopped after ${MAX_LINES} lines`,
  'timed-out': `Stopped after ${TIME_LIMIT_S} seconds`,
}

/** The pane that shows a run. */
export class Output {
  readonly #lines = byId('printed')
  readonly #status = byId('run-status')
  readonly #kept = byId('kept')
  /** What the last run that finished printed. */
  #lastGood: string[] = []
  #runner: string | undefined
  #dispose: (() => void) | undefined
  #turn = 0

  /** Empties the pane for another program. */
  reset(): void {
    this.#lastGood = []
    this.withhold('')
  }

  /** Ends any run, and shows why there is none. */
  withhold(status: string, reason?: string): void {
    this.#begin(status)
    this.#lines.replaceChildren(...(reason ? [element('div', 'error', reason)] : []))
    this.#showKept(this.#lastGood)
  }

  async run(script: string): Promise<void> {
    const turn = this.#begin('Running…')
    this.#runner ??= await fetchRunner()
    if (turn !== this.#turn) return
    // The last run's lines stay until there are new ones, so that typing does not flicker.
    let isStale = true
    const lines = () => {
      if (isStale) this.#lines.replaceChildren()
      isStale = false
      return this.#lines
    }
    this.#dispose = runInSandbox(this.#runner, script, {
      print(level, text) {
        lines().append(element('div', level === 'warn' || level === 'error' ? level : '', text))
      },
      end: (ending) => {
        const isSilent = !lines().hasChildNodes() && ending === 'finished'
        this.#status.textContent = isSilent ? 'Finished, and printed nothing' : ENDINGS[ending]
        this.#status.classList.toggle('error', ending !== 'finished')
        const printed = Array.from(this.#lines.children, (line) => line.textContent)
        if (ending === 'finished') this.#lastGood = printed
        const isRepeated = this.#lastGood.every((text, index) => text === printed[index])
        this.#showKept(isRepeated ? [] : this.#lastGood)
      },
    })
  }

  /** A half-typed line fails to compile or to run, and should not take the output away. */
  #showKept(lines: string[]): void {
    this.#kept.replaceChildren(...lines.map((text) => element('div', '', text)))
  }

  #begin(status: string): number {
    this.#dispose?.()
    this.#status.textContent = status
    this.#status.classList.remove('error')
    return ++this.#turn
  }
}

async function fetchRunner(): Promise<string> {
  const response = await fetch(new URL('runner.js', import.meta.url))
  if (!response.ok) throw new Error(`runner.js did not load (${response.status}).`)
  return response.text()
}
