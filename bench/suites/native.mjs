import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { REAL_PACKAGES, realProject, toolchain } from '../../test/toolchains/index.js'
import { linkWithTypeScript, timeCheck } from '../programs/checks.mjs'

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))

const formula =
  (...flags) =>
  (cwd) =>
    spawnSync(process.execPath, [CLI, 'check', ...flags], { cwd, encoding: 'utf8' })

/** Links TypeScript 7.1 into a folder, and makes the marked project there. */
async function markedProject(name, folder) {
  await linkWithTypeScript(folder, '7.1')
  return realProject(name, join(folder, 'ours'), { marked: true })
}

const againstNative = (name) => ({
  name: `formula check of ${name} on TypeScript 7.1, marked whole`,
  limit: 2,
  async variants(folder) {
    const ours = await markedProject(name, folder)
    const stock = await realProject(name, join(folder, 'stock'), { marked: false, plugins: [] })
    formula()(ours)
    return {
      'formula check': timeCheck(formula('--no-cache'), ours),
      'native tsc': timeCheck((await toolchain('7.1')).tsc, stock),
      'formula check, repeated': timeCheck(formula(), ours),
    }
  },
})

const againstTransformer = {
  name: 'formula check of zod on TypeScript 7.1, against the transformer on 6',
  limit: 1,
  async variants(folder) {
    const ours = await markedProject('zod', folder)
    return {
      'formula check': timeCheck(formula('--no-cache'), ours),
      tspc: timeCheck((await toolchain('6')).tspc, ours),
    }
  },
}

export default [...REAL_PACKAGES.map(againstNative), againstTransformer]
