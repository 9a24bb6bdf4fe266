import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import type { Timing } from './row.ts'

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
]

/** As sample.ts, in Chromium, for a `run()` that is not async and needs nothing of Node. */
export function sampleInBrowser(browser: string, file: string, duration: number): Timing {
  const directory = mkdtempSync(join(tmpdir(), 'formula-bench-'))
  const contents = `import { run } from ${JSON.stringify(file)}
    const begun = performance.now(), result = run(), first = performance.now() - begun
    let value = first
    while (performance.now() < begun + ${duration}) {
      const start = performance.now()
      run()
      value = Math.min(value, performance.now() - start)
    }
    document.title = encodeURIComponent(JSON.stringify({ first, value, result }))`
  try {
    const outfile = join(directory, 'main.js')
    buildSync({ stdin: { contents, resolveDir: directory }, bundle: true, outfile })
    const page = join(directory, 'index.html')
    writeFileSync(page, '<script src="main.js"></script>')
    const args = [...FLAGS, `--user-data-dir=${directory}`, '--dump-dom', pathToFileURL(page).href]
    const dom = execFileSync(browser, args, { encoding: 'utf8', stdio: 'pipe' })
    return JSON.parse(decodeURIComponent(/<title>(.*?)</.exec(dom)![1]!))
  } finally {
    rmSync(directory, { recursive: true, force: true, maxRetries: 3 })
  }
}
