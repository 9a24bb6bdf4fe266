import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { toolchain } from '../toolchains/index.js'
import { formula, link, project, tsconfig } from './support.js'

const TOOLS = [
  ['vue', 'vue-tsc'],
  ['svelte', 'svelte-check'],
  ['astro', '@astrojs/check'],
]

function refusal(folder) {
  const { status, stderr } = formula(folder, 'check')
  expect(status).toBe(2)
  return stderr.replace(/\s+/g, ' ')
}

test.each(TOOLS)('a .%s file is never passed unchecked', async (ending, name) => {
  const files = { [`src/A.${ending}`]: '' }
  const folder = project(['typescript'], files)
  expect(refusal(folder)).toMatch(new RegExp(`src/A.${ending}.*npm install -D ${name}`))

  writeFiles(folder, { [`node_modules/${name}/package.json`]: '{ "version": "0.1.0" }' })
  expect(refusal(folder)).toContain(`${name} 0.1.0 failed: Cannot find module`)

  const native = project([name], files)
  link(native, 'typescript', (await toolchain('7.1')).paths.typescript)
  expect(refusal(native)).toMatch(/TypeScript 7\.1.*npm install -D typescript@6/)
})

test('components that a project does not take need no tool', () => {
  const folder = project(['typescript'], {
    'tsconfig.json': tsconfig({}, { include: ['src', 'more/**/*.ts'], exclude: ['src/old'] }),
    'src/main.ts': "export { default } from '../more/Declared.vue'",
    'more/Declared.vue': '',
    'more/Declared.vue.d.ts': 'export default 1',
    'src/old/A.vue': '',
    'src/.hidden/A.svelte': '',
    'docs/A.astro': '',
  })
  expect(formula(folder, 'check')).toMatchObject({ status: 0, stdout: '', stderr: '' })
})
