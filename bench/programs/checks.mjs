import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { toolchain } from '../../test/toolchains/index.js'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** Times a whole process. Its result is the file, line and code of each diagnostic. */
export const timeCheck = (run, folder) => () => {
  const start = performance.now()
  const { stdout, stderr } = run(folder)
  const value = performance.now() - start
  const findings = [...stdout.matchAll(/^(.+\(\d+),\d+\): error (TS\d+)/gm)]
  return { value, result: [stderr, ...findings.map(([, place, code]) => `${place} ${code}`)] }
}

export function linkPackage(folder) {
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(ROOT, join(folder, 'node_modules/unplugin-formula'), 'junction')
}

/** Links this package and a version of TypeScript into a folder. */
export async function linkWithTypeScript(folder, version) {
  const { paths } = await toolchain(version)
  linkPackage(folder)
  symlinkSync(paths.typescript, join(folder, 'node_modules/typescript'), 'junction')
}
