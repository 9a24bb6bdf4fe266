// Shows planned changes as a diff, asks, and writes them.
import { createInterface } from 'node:readline'
import { styleText } from 'node:util'
import { structuredPatch } from 'diff'
import { escapeControls } from '../../inspect/text.js'
import { wrongUse } from '../exit.js'
import { writeAll, type Change } from './files.js'

export interface ReviewFlags {
  yes?: boolean
  dryRun?: boolean
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`

/**
 * Asks for confirmation and writes the changes. Returns false, after saying so, if it wrote
 * nothing.
 */
export async function writeIfAgreed(
  changes: readonly Change[],
  { yes, dryRun }: ReviewFlags,
  command: string,
): Promise<boolean> {
  const count = counted(changes.length, 'file')
  if (!yes && !dryRun && !(process.stdin.isTTY && process.stdout.isTTY)) {
    throw wrongUse('init-no-terminal', { command })
  }
  const isAgreed = !dryRun && (yes || (await agrees(`Change ${count}? [y/N] `)))
  if (isAgreed) writeAll(changes, command)
  else say(`${dryRun ? `This would change ${count}. ` : ''}Nothing was written.`)
  return isAgreed
}

export function say(line = '', colour?: 'bold' | 'red' | 'green' | 'cyan' | 'yellow'): void {
  // Control characters in the user's text are escaped, or the terminal would obey them.
  const text = line.split('\t').map(escapeControls).join('\t')
  process.stdout.write(`${colour ? styleText(colour, text) : text}\n`)
}

export function showDiff({ name, before, after }: Change): void {
  const plain = (text = '') => text.replace(/^\uFEFF|\r(?=\n)/g, '')
  say(`--- ${before === undefined ? '/dev/null' : name}`, 'bold')
  say(`+++ ${name}`, 'bold')
  const { hunks } = structuredPatch('', '', plain(before), plain(after), '', '', { context: 2 })
  for (const { oldStart, oldLines, newStart, newLines, lines } of hunks) {
    say(`@@ -${oldLines && oldStart},${oldLines} +${newStart},${newLines} @@`, 'cyan')
    for (const line of lines)
      say(line, line[0] === '+' ? 'green' : line[0] === '-' ? 'red' : undefined)
  }
  say()
}

/** The end of input and Ctrl+C both mean no. */
function agrees(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout })
  return new Promise<boolean>((resolve) => {
    terminal.once('close', () => resolve(false))
    terminal.question(question, (answer) => resolve(/^y(?:es)?$/i.test(answer.trim())))
  }).finally(() => terminal.close())
}
