import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Outcome } from '../engines/engine.js'
import { orMissing, statOf } from '../engines/files.js'
import { ownProblem, shortPath, type Problem } from '../engines/problems.js'

/** The same for every path and link that leads to one file. */
function identityOf(path: string): string | undefined {
  const stats = statOf(path)
  return stats && `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs}`
}

/**
 * Writes the outputs. A file that already has the right text is not touched, so that no watcher is
 * triggered.
 */
export function writeOutputs({ outputs, sources }: Outcome): Problem[] {
  let guarded: Set<string | undefined> | undefined
  return outputs.flatMap(([path, text]) => {
    if (orMissing(() => readFileSync(path, 'utf8')) === text) return []
    const file = shortPath(path)
    const identity = identityOf(path)
    if (identity && (guarded ??= new Set(sources.map(identityOf))).has(identity)) {
      return ownProblem('output-is-source', { file })
    }
    try {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, text)
      return []
    } catch (error) {
      return ownProblem('output-unwritable', { file, cause: (error as Error).message })
    }
  })
}
