import { existsSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { install } from './node/install.js'

/**
 * The file that Node runs, from which configs are found. For a folder, `--eval` or an installed
 * tool, a path in the project stands in.
 */
function findScript(): string {
  const given = (process.argv[1] ?? '.').replace(/[/\\]node_modules[/\\].*/s, '')
  if (!existsSync(given)) return given
  return statSync(given).isDirectory() ? join(realpathSync(given), 'index.ts') : given
}

// Workers take the options of the script that started them.
const SCRIPT = 'unplugin-formula/register'
const script = String(getEnvironmentData(SCRIPT) ?? findScript())
setEnvironmentData(SCRIPT, script)
try {
  install(script)
} catch (error) {
  if (!(error instanceof FormulaError) || !isMainThread) throw error
  // Print the message alone. Node would add our source line and stack to a mistake in the user's
  // config.
  console.error(`unplugin-formula: ${error.message}${error.frame ? `\n${error.frame}` : ''}`)
  process.exit(1)
}
