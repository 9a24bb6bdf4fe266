import { find } from '../dom.ts'
import type { Timing, Trial } from './stopwatch.ts'
import type { Settings } from './world.ts'

const SIZE = { width: 400, height: 250 }
const RUNS = 8

function time(worker: Worker, trial: Trial): Promise<Timing> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data)
    worker.onerror = ({ message }) => reject(new Error(message ?? 'the worker did not load'))
    worker.postMessage(trial)
  })
}

/** The variants take turns, so that a busy moment does not count against just one of them. */
async function bestTimes(settings: Settings): Promise<Timing[]> {
  const workers: Worker[] = []
  const best: Timing[] = []
  try {
    for (let run = 0; run < RUNS; run++) {
      for (const [lane, variant] of (['compiled', 'uncompiled'] as const).entries()) {
        workers[lane] ??= new Worker(new URL('./stopwatch.ts', import.meta.url), { type: 'module' })
        const timing = await time(workers[lane], { variant, settings, size: SIZE })
        if (run === 0 || timing.milliseconds < best[lane].milliseconds) best[lane] = timing
      }
    }
    return best
  } finally {
    for (const worker of workers) worker.terminate()
  }
}

async function compare(settings: Settings): Promise<string> {
  const [compiled, uncompiled] = await bestTimes(settings)
  if (!compiled.isCompiled || uncompiled.isCompiled) throw new Error('the variants are mixed up')
  if (compiled.checksum !== uncompiled.checksum) throw new Error('the two maps differ')

  const longest = Math.max(compiled.milliseconds, uncompiled.milliseconds)
  for (const [variant, { milliseconds }] of Object.entries({ compiled, uncompiled })) {
    find(`#${variant} .time`).textContent = `${milliseconds.toFixed(1)} ms`
    find(`#${variant} .bar`).style.width = `${(100 * milliseconds) / longest}%`
  }
  find('#ratio').textContent = `${(uncompiled.milliseconds / compiled.milliseconds).toFixed(1)}×`
  const points = (SIZE.width * SIZE.height).toLocaleString('en')
  return `${points} points, equal results. Best of ${RUNS} runs in this browser.`
}

export function startRace(settings: () => Settings) {
  const [panel, verdict] = [find('#race'), find('#verdict')]
  async function measure() {
    if (panel.ariaBusy === 'true') return
    panel.ariaBusy = 'true'
    verdict.textContent = 'Measuring…'
    verdict.textContent = await compare(settings()).catch(({ message }) => `Failed: ${message}.`)
    panel.ariaBusy = 'false'
  }
  find('#race button').addEventListener('click', measure)
  void measure()
}
