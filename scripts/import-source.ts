import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { ROOT } from './paths.ts'

/** Loads a table from the compiler's source, before anything is built. */
export function importSource<Module>(file: string): Promise<Module> {
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, file)],
    bundle: true,
    format: 'esm',
    packages: 'external',
    write: false,
  })
  // The parser may be imported on the way, and a table has no use for it.
  const code = outputFiles[0]!.text.replace(/^import .*\n/gm, '')
  return import(`data:text/javascript,${encodeURIComponent(code)}`)
}
