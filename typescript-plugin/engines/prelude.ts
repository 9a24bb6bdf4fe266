import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const manifest = createRequire(import.meta.url).resolve('unplugin-formula/package.json')

/** The one file that is added to a user's program: the declarations that projected text uses. */
export const PRELUDE = join(dirname(manifest), 'dist/typescript-plugin/prelude.d.ts').replaceAll(
  '\\',
  '/',
)

/**
 * A program's root files. Projected text pulls in the prelude by a reference, which `noResolve`
 * ignores, so it is then a root too.
 */
export function rootsFor(roots: readonly string[], { noResolve }: { noResolve?: unknown }) {
  return noResolve && !roots.includes(PRELUDE) ? [...roots, PRELUDE] : [...roots]
}
