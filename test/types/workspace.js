import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { project, ROOT } from '../support/run.js'
import { PLUGINS } from '../toolchains/index.js'

export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      lib: ['es2022'],
      types: [],
      skipLibCheck: true,
      plugins: PLUGINS,
      ...options,
    },
    ...rest,
  })

/** A folder for one test, with the built package linked in. */
export function workspace(files) {
  const folder = project({ 'package.json': '{ "type": "module" }', ...files })
  mkdirSync(join(folder, 'node_modules'), { recursive: true })
  symlinkSync(ROOT, join(folder, 'node_modules/unplugin-formula'), 'junction')
  return folder
}
