import { spawn } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { constants, tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { findTypeScript } from '../../../typescript-plugin/engines/installation.js'
import { diagnostic, NOWHERE } from '../../compiler/diagnostics/diagnostic.js'
import { summarise } from '../../compiler/diagnostics/report.js'
import { printReport, wrongUse } from '../exit.js'

const HOOK = new URL('./dts-hook.js', import.meta.url)

/** `formula dts`: runs a build tool whose TypeScript programs then know the operators. */
export async function dts(command: string, args: string[]): Promise<void> {
  // Angular's compiler would pass its type check, and still emit native operators.
  if (/^ngc?(?:\.|$)/.test(basename(command))) throw wrongUse('init-angular', {})
  const { isNative, version } = findTypeScript(process.cwd())
  if (isNative) throw wrongUse('dts-needs-classic', { version })

  const folder = mkdtempSync(join(tmpdir(), 'formula-dts-'))
  const receipt = join(folder, 'used')
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --import=${HOOK}`
  try {
    process.exitCode = await run(command, args, { NODE_OPTIONS, FORMULA_DTS: receipt })
    if (process.exitCode !== 0 || existsSync(receipt)) return
    printReport({
      message: `formula: ${summarise(diagnostic('dts-unused', NOWHERE, { command }))}`,
    })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function run(command: string, args: string[], variables: Record<string, string>): Promise<number> {
  const options = { stdio: 'inherit', env: { ...process.env, ...variables } } as const
  // On Windows, a package's command is a batch file, which only a shell can start.
  const quoted = args.map((word) => `"${word.replaceAll('"', '""')}"`)
  const child =
    process.platform === 'win32'
      ? spawn([command, ...quoted].join(' '), { ...options, shell: true })
      : spawn(command, args, options)
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal))
  return new Promise((resolve, reject) => {
    child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'ENOENT' ? 'there is no such command' : message
      reject(wrongUse('dts-cannot-run', { command, cause }))
    })
    child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]))
  })
}
