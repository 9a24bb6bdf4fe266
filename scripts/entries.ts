import { readFileSync } from 'node:fs'
import { basename } from 'node:path'

interface Conditions {
  import?: { types: string; default: string }
}

const manifest: { exports: Record<string, Conditions> } = JSON.parse(
  readFileSync('package.json', 'utf8'),
)

/** The ES module entries that package.json declares. The path of `types` gives that of `source`. */
export const entries = Object.values(manifest.exports)
  .flatMap((conditions) => conditions.import ?? [])
  .map(({ types, default: file }) => ({
    name: basename(file, '.js'),
    types,
    source: types.replace('./dist/types/', 'src/').replace(/\.d\.ts$/, '.ts'),
  }))
