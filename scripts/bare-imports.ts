// Removes `import './chunk-….js'` from the graph entries. esbuild writes one for each chunk that an
// entry reaches only through another chunk, and then warns of it when it bundles that entry, because
// package.json declares the chunk free of side effects.
import * as fs from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './paths.ts'

const BARE_CHUNK_IMPORT = /^import "\.\/chunk-\w+\.js";\n/gm

for (const name of ['graph', 'live', 'fimbul', 'fimbul-async']) {
  const file = join(ROOT, 'dist', `${name}.js`)
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(BARE_CHUNK_IMPORT, ''))
}
