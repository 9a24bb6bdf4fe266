import { spawnSync } from 'node:child_process'
import { appendFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { realProject, toolchain } from '../../test/toolchains/index.js'
import { linkPackage, timeCheck } from '../programs/checks.mjs'

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))

const afterEdit =
  (...flags) =>
  (cwd) => {
    appendFileSync(join(cwd, 'src/index.ts'), '// edited\n')
    return spawnSync(process.execPath, [CLI, 'check', ...flags], { cwd, encoding: 'utf8' })
  }

export default [
  {
    name: 'formula check of zod after one edit, on TypeScript 7.1, marked whole',
    async variants(folder) {
      const { paths } = await toolchain('7.1')
      linkPackage(folder)
      symlinkSync(paths.typescript, join(folder, 'node_modules/typescript'), 'junction')
      const project = await realProject('zod', join(folder, 'ours'), { marked: true })
      afterEdit()(project)
      return {
        'with kept projections': timeCheck(afterEdit(), project),
        'with no cache': timeCheck(afterEdit('--no-cache'), project),
      }
    },
  },
]
