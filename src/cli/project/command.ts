import { setFlagsFromString } from 'node:v8'
import { Driver } from '../../../typescript-plugin/service/driver.js'
import { isError, shortPath } from '../../../typescript-plugin/engines/problems.js'
import { EXIT, printReport } from '../exit.js'
import { REPORTERS, summary } from './reporters.js'

export interface ProjectFlags {
  project?: string
  reporter?: keyof typeof REPORTERS
  watch?: boolean
  cache: boolean
  references: boolean
  verbose?: boolean
}

/** `formula check`, and with `emits`, `formula build`. */
export async function checkProject(flags: ProjectFlags, emits: boolean): Promise<void> {
  const { project, cache, verbose, references } = flags
  const { reporter = process.stdout.isTTY ? 'pretty' : 'plain' } = flags
  const frameworks = () => import('../../../typescript-plugin/frameworks/index.js')
  const driver = new Driver({ project, cache, emits, references, watch: flags.watch, frameworks })
  const onProject = (config: string, isReused: boolean) => {
    // In a run this short, V8's inlining costs more time than it saves. The flag is set this late
    // because Node's built-in modules load slowly once a flag has changed.
    if (!isReused) setFlagsFromString('--no-turbo-inlining')
    const message = `${shortPath(config)}: ${isReused ? 'unchanged' : 'checking'}`
    if (verbose) printReport({ message })
  }
  if (flags.watch) return (await import('./watch.js')).watch(driver, reporter, onProject)

  const problems = await driver.run({ onProject })
  process.stdout.write(REPORTERS[reporter](problems))
  if (reporter === 'pretty') process.stdout.write(summary(problems))
  if (problems.some(isError)) process.exitCode = EXIT.codeError
}
