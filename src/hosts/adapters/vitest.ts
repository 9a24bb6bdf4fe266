import { isBuiltin } from 'node:module'
import { fingerprint } from '../fingerprint.js'
import { createJudge } from '../ids.js'
import { MARK } from '../marks.js'
import { importsIn, PACKAGE_NAME } from '../package-files.js'
import type { Settings } from '../settings.js'

/** Returns an addition to a module's cache key, or `false` to keep the module out of the cache. */
export type CacheKeyGenerator = (module: { id: string; sourceCode: string }) => string | false

/**
 * Vitest's own key omits plugin options and V8 coverage. Its cache also stores no warnings, so a
 * module whose transform can warn of the set-up is transformed on every run.
 */
export function createCacheKeyGenerator(
  { options, root }: Settings,
  isCovered: () => boolean,
): CacheKeyGenerator {
  const getVerdict = createJudge(options, [root, process.cwd()])
  const optionsKey = fingerprint(options)
  // One importer of a package is enough to warn that it is external and marked.
  const firstImporters = new Map<string, string>()
  const isFirstImporter = (specifier: string, id: string) => {
    if (!firstImporters.has(specifier)) firstImporters.set(specifier, id)
    return firstImporters.get(specifier) === id
  }
  return ({ id, sourceCode }) => {
    const uncheckedPackages = importsIn(sourceCode).filter(
      (name) => PACKAGE_NAME.test(name) && !isBuiltin(name) && isFirstImporter(name, id),
    )
    const isSkipped = MARK.test(sourceCode) && !['compile', 'ignored'].includes(getVerdict(id))
    if (isSkipped || uncheckedPackages.length > 0) return false
    return `${optionsKey}:${isCovered()}`
  }
}
