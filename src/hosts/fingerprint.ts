import { createHash, hash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { inspect } from 'node:util'
import { purposeOf } from '../compiler/purpose.js'

let buildHash: string | undefined

/** A hash of the package's modules, which the build writes to the directory of this one. */
function computeBuildHash(): string {
  const directory = new URL('.', import.meta.url)
  const digest = createHash('sha256')
  for (const name of readdirSync(directory).toSorted()) {
    if (name.endsWith('.js')) digest.update(readFileSync(new URL(name, directory)))
  }
  return digest.digest('hex')
}

/**
 * A host's cache key: a hash of `values`, the build mode that the environment variables select, and
 * this build of the package. Unlike JSON, it distinguishes regular expressions.
 */
export function fingerprint(...values: unknown[]): string {
  buildHash ??= computeBuildHash()
  const text = inspect([buildHash, purposeOf(process.env), ...values], {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
  })
  return hash('sha256', text).slice(0, 32)
}
