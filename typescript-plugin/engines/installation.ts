import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { upwards } from '../../src/project/paths.js'
import { isInRange } from '../../src/project/versions.js'
import { orMissing, statOf, tryReadText } from './files.js'
import { refusal } from './problems.js'

/** The TypeScript that a project has installed. Ours, if there is one, does not count. */
export interface Installation {
  folder: string
  version: string
  isNative: boolean
  /** The `node_modules` that it was found in. */
  modules: string | undefined
}

/** The versions that the commands can drive. 7.0 has only a draft of the API, which cannot emit. */
const SUPPORTED = '5 || 6 || >=7.1'

export function findTypeScript(start: string): Installation {
  const modules = [...upwards(start)]
    .map((folder) => join(folder, 'node_modules'))
    .find((folder) => statOf(join(folder, 'typescript/package.json')))
  // Resolve only if there is such a folder, or Node would also try global ones. Plug'n'Play has no
  // such folder.
  const manifest =
    (modules || process.versions.pnp) &&
    orMissing(() => createRequire(join(start, 'tsconfig.json')).resolve('typescript/package.json'))
  if (!manifest) throw refusal('typescript-not-found', { folder: start })

  const { version, exports } = JSON.parse(tryReadText(manifest)!)
  const isNative = isInRange(version, '>=7')
  if (!isInRange(version, SUPPORTED) || (isNative && !exports?.['./sync'])) {
    throw refusal('typescript-unsupported', { version })
  }
  return { folder: dirname(manifest), version, isNative, modules }
}

export function failedStart({ version }: Installation, error: unknown): Error {
  const cause = (error as Error).message.split('\n')[0]!.replace(/\.?$/, '.')
  return refusal('typescript-broken', { version, cause })
}
