import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { install } from '../../scripts/install.ts'
import { cachedFolder, digest, OUTSIDE, packedProject } from '../support/pack.js'
import { ROOT } from '../support/run.js'

/** Installs test/`name`/tools outside the checkout, where it finds the packed package alone. */
export function toolsOf(name) {
  const source = join(ROOT, 'test', name, 'tools')
  const key = digest(readFileSync(join(source, 'package-lock.json')))
  return cachedFolder(OUTSIDE, `${name}-tools`, key, (draft) => {
    for (const file of ['package.json', 'package-lock.json']) {
      copyFileSync(join(source, file), join(draft, file))
    }
    install(draft)
  })
}

/** Writes each plain object as JSON. */
export const asFiles = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, value]) => [
      name,
      value.constructor === Object ? JSON.stringify(value) : value,
    ]),
  )

export const tool = (path) => join(toolsOf('node'), 'node_modules', path)
export const nodeProject = (files) =>
  packedProject(asFiles({ 'package.json': { type: 'module' }, ...files }), toolsOf('node'))

export const REGISTER = ['--import', 'unplugin-formula/register']
export const ADDS = "{ [Symbol.for('+')]: () => 'added' }"
export const tsconfig = (compilerOptions) => ({
  'tsconfig.json': JSON.stringify({ compilerOptions }),
})
export const entry = (options) => ({
  plugins: [{ name: 'unplugin-formula/typescript-plugin', ...options }],
})
