import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Driver, Listener } from '../../../typescript-plugin/service/driver.js'
import type { Trail } from '../../../typescript-plugin/engines/files.js'
import { FolderWatcher } from '../../../typescript-plugin/service/folder-watcher.js'
import { isError, type Problem } from '../../../typescript-plugin/engines/problems.js'
import { catalogue } from '../../compiler/diagnostics/catalogue.js'
import { OPTIONS_FILE } from '../../project/options-file.js'
import { fail, isFormulaError } from '../exit.js'
import { errorCount, paint, REPORTERS } from './reporters.js'

/** Runs again whenever something that the last pass read has changed. */
export async function watch(
  driver: Driver,
  reporter: keyof typeof REPORTERS,
  onProject: NonNullable<Listener['onProject']>,
): Promise<void> {
  // The wording is that of `tsc --watch`, because editors' problem matchers wait for it.
  const status = (text: string) => {
    const time = new Date().toLocaleTimeString()
    const stamp = reporter === 'pretty' ? `[${paint('suggestion', time)}]` : `${time} -`
    process[reporter === 'json' ? 'stderr' : 'stdout'].write(`${stamp} ${text}\n\n`)
  }
  let shown: string | undefined
  let folders = new Set<string>()

  const pass = async () => {
    let hasStarted = false
    const start = () => {
      if (hasStarted) return
      hasStarted = true
      if (shown === undefined) status('Starting compilation in watch mode...')
      else status('File change detected. Starting incremental compilation...')
    }
    const read = new Set([dirname(driver.config)])
    let problems: Problem[]
    try {
      problems = await driver.run({
        onProject(config, isReused) {
          if (!isReused || shown === undefined) start()
          if (hasStarted) onProject(config, isReused)
        },
        onTrail: (trail) => foldersOf(trail, driver.config).forEach((folder) => read.add(folder)),
      })
      folders = read
    } catch (error) {
      if (!isFormulaError(error)) throw error
      problems = [
        { code: catalogue[error.code!].number, category: 'error', message: error.message },
      ]
      folders = new Set([...folders, ...read])
    }
    const report = REPORTERS[reporter](problems)
    if (report !== shown) start()
    shown = report
    const hasNewFolders = watcher.watch(folders)
    if (hasStarted) {
      process.stdout.write(report)
      status(`Found ${errorCount(problems.filter(isError).length)}. Watching for file changes.`)
    }
    if (hasNewFolders) schedule()
  }

  let queue = Promise.resolve()
  let isWaiting = false
  const schedule = () => {
    if (isWaiting) return
    isWaiting = true
    queue = queue
      .then(() => {
        isWaiting = false
        return pass()
      })
      .catch((error) => {
        fail(error)
        watcher.watch([])
      })
  }
  const watcher = new FolderWatcher(schedule)
  schedule()
}

/**
 * The folders to watch. It leaves out those inside packages, and parent folders in which a file was
 * only looked for.
 */
function foldersOf(trail: Trail, config: string): string[] {
  return trail.flatMap(([question, path, answer]) => {
    const folder = question === 'entries' ? path : dirname(path)
    const wasRead = question === 'entries' || (question === 'text' && answer !== 'undefined')
    // A workspace's root is watched even so, since a formula.config.json may be created there.
    if (basename(path) === OPTIONS_FILE && existsSync(join(folder, 'package.json'))) return folder
    const isAbove = config.startsWith(folder.replace(/\/?$/, '/'))
    return /\/node_modules\/(?!@[^/]+$)/.test(folder) || (isAbove && !wasRead) ? [] : folder
  })
}
