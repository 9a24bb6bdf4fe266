import { detect, getUserAgent } from 'package-manager-detector/detect'
import { resolveCommand } from 'package-manager-detector/commands'
import { counted, say, showDiff, writeIfAgreed, type ReviewFlags } from '../changes/review.js'
import { EXIT } from '../exit.js'
import { plan } from './plan.js'
import type { Notice } from './project.js'

/** `formula init`. */
export async function init(flags: ReviewFlags): Promise<void> {
  const { root, files, notices, needsInstall } = plan(process.cwd())
  const { changes } = files
  const isOpen = notices.some((notice) => notice.isOpen)
  changes.forEach(showDiff)
  notices.toSorted((a, b) => Number(a.isOpen) - Number(b.isOpen)).forEach(showNotice)
  if (isOpen) process.exitCode = EXIT.codeError

  if (changes.length === 0) return say(isOpen ? 'Nothing was written.' : 'Nothing to change.')
  if (!(await writeIfAgreed(changes, flags, 'init'))) return
  say(
    `Changed ${counted(changes.length, 'file')}.${isOpen ? ' The steps above are left to you.' : ''}`,
  )
  if (needsInstall) say(`Dependencies changed, so run: ${await installCommand(root)}`)
}

function showNotice({ message, lines, isOpen }: Notice): void {
  say(message, isOpen ? 'yellow' : undefined)
  for (const line of lines?.split('\n') ?? []) say(`    ${line}`.trimEnd())
  say()
}

async function installCommand(cwd: string): Promise<string> {
  const agent = (await detect({ cwd }))?.agent ?? getUserAgent() ?? 'npm'
  return `${resolveCommand(agent, 'install', [])?.command ?? 'npm'} install`
}
