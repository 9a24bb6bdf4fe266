import { stripVTControlCharacters } from 'node:util'
import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import {
  ASTRO,
  check,
  formula,
  found,
  link,
  MARK,
  project,
  run,
  TEMPLATES,
  tool,
  tsconfig,
} from './support.js'

const COMMON = {
  'tsconfig.json': tsconfig({ allowJs: true, jsx: 'preserve' }),
  'src/Arrow.astro': `---
import type { Vec } from './vec'
interface Props { to: Vec }
const { to } = Astro.props
---
<p>{to.x}</p>
`,
}

test('with no marked file, finds what astro check finds', () => {
  const folder = project(ASTRO, {
    ...COMMON,
    'src/main.ts': 'export const app: number = "a"',
    'src/Page.astro': `---
import Arrow from './Arrow.astro'
const count: string = 1
const unused = 2
if (Astro.url.search) return Astro.redirect('/')
---
<Arrow to={count} />
<Arrow />
<p title={missing}>{2 * count}</p>
<script>
  const n: string = 3
  console.log(n)
</script>
`,
  })
  const printed = stripVTControlCharacters(
    run(folder, tool('@astrojs/check/bin/astro-check.js')).stdout,
  )
  const theirs = [...printed.matchAll(/^(\S+) - (\w+) ts\((\d+)\): (.*)/gm)].map(
    ([, place, severity, code, message]) => [place, severity === 'error', Number(code), message],
  )
  expect(theirs.length).toBeGreaterThanOrEqual(8)
  const ours = check(folder).map(({ file, line, column, severity, code, message }) => [
    `${file}:${line}:${column}`,
    severity === 'error',
    code,
    message.split('\n')[0],
  ])
  expect(ours.sort()).toEqual(theirs.sort())
})

test('operators have true types in frontmatter, templates and scripts', () => {
  const folder = project(ASTRO, {
    ...COMMON,
    ...TEMPLATES,
    'src/sum.ts': `${MARK}\nimport { Vec } from './vec'\nexport const sum = new Vec(1) + new Vec(2)`,
    'src/Page.astro': `---
${MARK}
import Arrow from './Arrow.astro'
import { sum } from './sum'
const total = sum + sum * 2
if (total < sum) return Astro.redirect('/')
const wrong = sum + 1
---
<Arrow to={-total} />
<p>{wrong} {total * sum}</p>
<script>
  ${MARK}
  import { Vec } from './vec'
  console.log((new Vec(1) * 2).z)
</script>
<script>
  import { Vec } from './vec'
  console.log(new Vec(1) * 3)
</script>
`,
  })
  const inScripts = [
    'src/Page.astro 2339 console.log((new Vec(1) * 2).|z)',
    'src/Page.astro 2362 console.log(|new Vec(1) * 3)',
  ]
  expect(found(folder)).toEqual([
    'src/Page.astro 2365 const wrong = sum |+ 1',
    'src/Page.astro 2365 <p>{wrong} {total |* sum}</p>',
    ...inScripts,
  ])
  expect(formula(folder, 'check', '--verbose').stderr).toContain('unchanged')
  writeFiles(folder, { 'formula.config.json': '{ "templates": false }' })
  expect(found(folder)).toContain('src/Page.astro 96101 <Arrow to={|-total} />')
})

test("islands are checked with their own framework's tool", () => {
  const island = (head) =>
    `<script setup lang="ts">\n${head}\nimport { Vec } from './vec'\n;(new Vec(1) * 2).z\n</script>`
  const folder = project([...ASTRO, 'vue'], { ...COMMON, 'src/Island.vue': island('') })
  expect(check(folder)).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('vue-tsc') },
  ])
  writeFiles(folder, { 'src/Island.vue': island(MARK) })
  expect(formula(folder, 'check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('vue-tsc'),
  })
  link(folder, 'vue-tsc')
  expect(found(folder)).toEqual(['src/Island.vue 2339 ;(new Vec(1) * 2).|z'])
})
