import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

// VitePress bundles this file into its config, and does not rewrite `import.meta.dirname` there.
export const HERE = fileURLToPath(new URL('.', import.meta.url))
export const ROOT = join(HERE, '..')
export const DIST = join(HERE, 'dist')
/** The pages are copied here in the repository's layout, so their relative links keep working. */
export const STAGE = join(HERE, '.tmp/pages')

const PUBLISHED = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'examples/README.md', 'docs']

/** A README is the index page of its folder. */
export const stagedName = (path: string) => path.replace(/(?<=^|\/)README\.md(?=$|#)/, 'index.md')

export function copyPages(): void {
  for (const path of PUBLISHED) {
    cpSync(join(ROOT, path), join(STAGE, stagedName(path)), { recursive: true })
  }
}
