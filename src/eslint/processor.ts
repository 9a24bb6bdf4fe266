import type { Message } from './api.js'
import { isFalse } from './findings.js'
import { isHarmless } from './fixes.js'
import type { LintedFile } from './linted-file.js'

/**
 * The file that was linted last. ESLint gives a processor only a file name, and runs it right after
 * the rules, so they leave the file here.
 */
let latest: { filename: string; file: LintedFile } | undefined

export function leaveForProcessor(filename: string, file: LintedFile): void {
  latest = file.projection.hasDirective ? { filename, file } : undefined
}

/** Drops the findings that an overload makes false, and the fixes that would undo one. */
export function review(messages: Message[], filename: string): Message[] {
  const file = latest?.filename === filename ? latest.file : undefined
  latest = undefined
  if (!file) return messages
  return messages
    .filter((message) => !isFalse(message, file))
    .map(({ fix, suggestions, ...message }) => {
      const kept = suggestions?.filter((one) => isHarmless(one.fix, file))
      return {
        ...message,
        ...(fix && isHarmless(fix, file) && { fix }),
        ...(kept?.length && { suggestions: kept }),
      }
    })
}
