import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { mayHoldDirective } from '../../../src/compiler/directives.js'
import { withSlashes } from '../../engines/files.js'
import type { Problem } from '../../engines/problems.js'
import { generatedBySvelte, snapshotIn, type Position } from '../components/svelte.js'
import type { Interception } from './interception.js'
import { toolProblem } from './lsp-problems.js'
import type { Request } from './messages.js'

const CONFIGS = ['svelte', 'vite'].flatMap((name) =>
  ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((ending) => `${name}.config.${ending}`),
)

/**
 * Runs svelte-check's command in this process and parses its output, since the package exports no
 * API.
 */
export function runSvelteCheck(
  { tool, config }: Request,
  interception: Interception,
): Promise<Problem[]> {
  interception.start({ generatedOf: generatedBySvelte })
  for (const folder of new Set([process.cwd(), dirname(config)])) {
    for (const name of CONFIGS) interception.files.ask('text', withSlashes(join(folder, name)))
  }

  return new Promise((succeed, fail) => {
    const problems: Problem[] = []
    // svelte-check prints each report with one `write`.
    process.stdout.write = (chunk) => {
      const [, json, word, rest] =
        /^\d+ (?:(\{.*)|(COMPLETED|FAILURE) (.*))/s.exec(`${chunk}`) ?? []
      if (json) problems.push(problemIn(json, interception))
      if (word === 'COMPLETED') succeed(problems)
      if (word === 'FAILURE') fail(new Error(JSON.parse(rest!)))
      return true
    }
    process.argv.splice(2, Infinity, '--tsconfig', config, '--output', 'machine-verbose')
    createRequire(tool)('./bin/svelte-check')
  })
}

function problemIn(json: string, { files, host }: Interception): Problem {
  const { type, filename, start, end, ...found } = JSON.parse(json)
  const file = withSlashes(resolve(filename))
  // svelte-check inserts types into SvelteKit's route files, and counts them in its columns. For a
  // marked file, map the position back.
  const isMarked = /\.[jt]s$/.test(file) && mayHoldDirective(files.disk.text(file) ?? '')
  const snapshot = isMarked && host ? snapshotIn(host, file) : undefined
  const placed = (at: Position) => snapshot?.getOriginalPosition(at) ?? at
  const range = { start: placed(start), end: placed(end) }
  return toolProblem(
    file,
    { ...found, range, category: type === 'ERROR' ? 'error' : 'warning' },
    files,
  )
}
