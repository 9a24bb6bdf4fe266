import { applyEdits, modify } from 'jsonc-parser'
import type { Tsconfig } from '../../../src/project/tsconfig.js'
import { tryReadText } from '../../engines/files.js'
import { PRELUDE } from '../../engines/prelude.js'

/**
 * A tsconfig's text with the prelude added to `files`, if it sets `noResolve`. The prelude must
 * then be a root file, and a language server takes its roots only from the tsconfig.
 */
export function withPrelude({ path, config, compilerOptions }: Tsconfig): string | undefined {
  let text = compilerOptions.noResolve ? tryReadText(path) : undefined
  if (text === undefined) return undefined
  const lists = {
    files: [...(config.files ?? []), PRELUDE],
    // Adding `files` would turn off the default `include`, so that is written out.
    ...(!config.files && !config.include && { include: ['**/*'] }),
  }
  for (const [key, list] of Object.entries(lists)) {
    text = applyEdits(text, modify(text, [key], list, {}))
  }
  return text
}
