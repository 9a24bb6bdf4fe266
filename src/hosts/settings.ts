import { resolve } from 'node:path'
import type { Options, ResolvedOptions } from '../compiler/options.js'
import { OPTIONS_FILE } from '../project/options-file.js'
import { overOptionsFile } from '../project/options.js'
import { absolute } from '../project/paths.js'
import { readText, type ReadText } from '../project/text.js'

/** What one build is to do. Reading it loads neither the compiler nor a tsconfig. */
export interface Settings {
  /** The options in the host's own config. */
  given: Options
  /** `given`, merged over formula.config.json. */
  options: ResolvedOptions
  optionsFile: string | undefined
  /**
   * The files that a watcher or cache must track: `optionsFile`, and the one in the root, which may
   * be created later.
   */
  dependencies: string[]
  root: string
  read: ReadText
  /** The topics already warned of. Builds that share a plugin share this set. */
  said: Set<string>
}

export function readSettings(
  given: Options = {},
  root = '.',
  { said = new Set(), read = readText }: Partial<Pick<Settings, 'said' | 'read'>> = {},
): Settings {
  const { options, optionsFile } = overOptionsFile(given, '', resolve(root), read)
  const dependencies = [...new Set([absolute(root, OPTIONS_FILE), optionsFile ?? []].flat())]
  return { given, options, optionsFile, dependencies, root: resolve(root), read, said }
}

/** True the first time for each topic. */
export function isNews({ said }: Settings, topic: string): boolean {
  return !said.has(topic) && !!said.add(topic)
}
