import { spawnSync } from 'node:child_process'
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { install } from '../../scripts/install.ts'
import { realProject } from '../../test/toolchains/index.js'
import { linkPackage } from '../programs/checks.mjs'

const TOOLS = fileURLToPath(new URL('../../test/eslint/tools', import.meta.url))

const config = (withOurs) => `import tseslint from 'typescript-eslint'
${withOurs ? "import formula from 'unplugin-formula/eslint'" : ''}
export default [
  ...tseslint.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
  ${withOurs ? 'formula.configs.recommended' : ''}
]`

/** Times a whole process. Its result is the place and rule of each finding. */
async function linting(name, cwd, { marked, withOurs }) {
  await realProject(name, cwd, { marked, plugins: [], options: { allowJs: true } })
  writeFileSync(join(cwd, 'eslint.config.mjs'), config(withOurs))
  const command = [join(TOOLS, 'node_modules/eslint/bin/eslint.js'), '--format', 'json', 'src']
  return () => {
    const start = performance.now()
    const { stdout, stderr } = spawnSync(process.execPath, command, { cwd, maxBuffer: 2 ** 28 })
    const value = performance.now() - start
    if (stdout.length === 0) throw new Error(String(stderr))
    const result = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map(({ line, ruleId }) => `${filePath.slice(cwd.length)}:${line} ${ruleId}`),
    )
    // Under the directive, an operand of type `any` makes the result `any` too.
    return { value, result: result.filter((finding) => !finding.includes('/no-unsafe-')) }
  }
}

export default ['@math.gl/core', 'zod'].map((name) => ({
  name: `linting ${name}, marked whole`,
  limit: 1.5,
  rounds: 3,
  async variants(folder) {
    install(TOOLS)
    linkPackage(folder)
    const link = 'node_modules/typescript-eslint'
    symlinkSync(join(TOOLS, link), join(folder, link), 'junction')
    return {
      'marked, with the plugin': await linting(name, join(folder, 'ours'), {
        marked: true,
        withOurs: true,
      }),
      'unmarked, without it': await linting(name, join(folder, 'stock'), {
        marked: false,
        withOurs: false,
      }),
    }
  },
}))
