import { join } from 'node:path'
import { install } from '../../scripts/install.ts'
import { attempt, run } from '../hosts/support.js'
import { ROOT } from '../support/run.js'

export const EXAMPLES = join(ROOT, 'examples')

export const installExamples = () => install(EXAMPLES)

/** The lines that a command of examples/README.md prints. It must succeed. */
export const linesOf = (script, ...flags) =>
  run(EXAMPLES, 'npm', 'run', '-s', script, ...flags).split('\n')

export const inExamples = (...command) => attempt(EXAMPLES, ...command)
