import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import {
  check,
  createVueProject,
  formula,
  found,
  MARK,
  pointed,
  project,
  run,
  TEMPLATES,
  tsconfig,
  VUE,
  VUE_TSC,
  watch,
} from './support.js'

const testEachVolar = test.each(Object.keys(VUE_TSC))

const SOLUTION = {
  'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
  'tsconfig.app.json': tsconfig({
    noUnusedLocals: true,
    allowJs: true,
    checkJs: true,
    jsx: 'preserve',
  }),
}

const ARROW = `<script setup lang="ts">
import type { Vec } from './vec'
defineProps<{ to: Vec }>()
defineEmits<{ moved: [by: Vec] }>()
defineSlots<{ default(props: { tip: Vec }): unknown }>()
</script>
<template><slot :tip="to" /></template>
`

testEachVolar('Volar %s: with no marked file, finds what vue-tsc finds', (volarVersion) => {
  const folder = createVueProject(volarVersion, {
    ...SOLUTION,
    'src/Arrow.vue': ARROW,
    'src/main.ts':
      "import App from './App.vue'\nimport Gone from './Gone.vue'\nexport const app: number = App || Gone",
    'src/Loose.vue': '<script setup>\nconst n = 1\nn.push(2)\n</script>',
    'src/App.vue': `<script setup lang="ts">
import Arrow from './Arrow.vue'
import { Vec } from './vec'
const unused = 1
const count: string = 1
</script>
<template>
  <Arrow :to="count" @moved="(by: string) => by" v-slot="{ tip }">{{ tip.z }}</Arrow>
  <Arrow />
  <p v-for="n in 3" :title="missing">{{ n * count }} {{ -new Vec(1) }}</p>
  <!-- @vue-expect-error -->
  <p>{{ count.length }}</p>
  <!-- @vue-ignore -->
  <p>{{ count.nothing }}</p>
</template>
`,
  })
  const theirs = run(folder, 'node_modules/vue-tsc/bin/vue-tsc.js', '-b').stdout
  expect(theirs.match(/error TS/g).length).toBeGreaterThanOrEqual(11)
  expect(formula(folder, 'check').stdout).toBe(theirs)
})

// vue-tsc on Volar 2.4 reports this error at its position in the virtual code, so is no reference.
testEachVolar('Volar %s: a declaration error has its position in the component', (volarVersion) => {
  const directory = createVueProject(volarVersion, {
    'tsconfig.json': tsconfig({ declaration: true }),
    'src/App.vue': '<script lang="ts">\nexport const Hidden = class { private x = 1 }\n</script>',
  })
  expect(found(directory)).toEqual([
    'src/App.vue 4094 export const |Hidden = class { private x = 1 }',
  ])
})

test('a template that does not parse is reported as by vue-tsc', () => {
  const directory = project(VUE, {
    'src/App.vue':
      '<script setup lang="ts">\nconst n: string = 1\n</script>\n<template><p></template>',
  })
  const { stdout } = run(directory, 'node_modules/vue-tsc/bin/vue-tsc.js')
  expect(stdout).toContain('src/App.vue(')
  expect(formula(directory, 'check').stdout).toBe(stdout)
})

const MARKED = {
  ...SOLUTION,
  'src/Arrow.vue': ARROW,
  'src/sum.ts': `${MARK}\nimport { Vec } from './vec'\nexport const sum = new Vec(1) + new Vec(2)`,
  'src/main.ts': "import { unit } from './App.vue'\nunit.x\nunit.toFixed()",
  'src/App.vue': `<script lang="ts">
${MARK}
import { Vec } from './vec'
export const unit = new Vec(2) * 0.5
</script>
<script setup lang="ts">
${MARK}
import { ref } from 'vue'
import Arrow from './Arrow.vue'
import { sum } from './sum'
const total = ref(sum + unit * 2)
const wrong = unit + 1
function native() {
  'use native operators'
  return unit * 3
}
</script>
<template>
  <Arrow :to="total + unit" @moved="total += $event" v-slot="{ tip }">{{ (tip * 2).x }}</Arrow>
  <p v-if="unit &lt; total" :title="(-unit).x + 'px'">{{ wrong }} {{ native() }}</p>
  <p v-for="v in [total * unit]">{{ v }}</p>
</template>
<style>
p { top: v-bind('-sum') }
</style>
`,
}

const IN_SCRIPTS = ['src/App.vue 2365 const wrong = unit |+ 1', 'src/App.vue 2362 return |unit * 3']
const IN_STYLE = "src/App.vue 96101 p { top: v-bind('|-sum') }"
const IN_IMPORTER = 'src/main.ts 2339 unit.|toFixed()'

testEachVolar(
  'Volar %s: operators have types in scripts, templates and importers',
  (volarVersion) => {
    expect(found(createVueProject(volarVersion, { ...MARKED, ...TEMPLATES }))).toEqual([
      ...IN_SCRIPTS,
      'src/App.vue 2365 <p v-for="v in [total |* unit]">{{ v }}</p>',
      IN_STYLE,
      IN_IMPORTER,
    ])
  },
)

test('with templates off, an overloaded operand in a template is reported', () => {
  const folder = project(VUE, {
    'formula.config.json': '{ "templates": false }',
    'src/App.vue': `\uFEFF<script setup lang="ts">\r
${MARK}\r
import { Vec } from './vec'\r
const v = new Vec(1) * 2\r
</script>\r
<template>\r
  {{ v + v }}\r
  {{ -v }}\r
  {{ v < v }}\r
  {{ v.x + 1 }} {{ v + 'px' }}\r
</template>\r
`,
  })
  expect(found(folder)).toEqual([
    'src/App.vue 96101 {{ v |+ v }}',
    'src/App.vue 96101 {{ |-v }}',
    'src/App.vue 96101 {{ v |< v }}',
  ])
  expect(formula(folder, 'check', '--reporter', 'pretty').stdout).toMatch(
    /"templates" on[^]*\{\{ v \+ v \}\}/,
  )
  // Neither the cache nor the component has changed.
  writeFiles(folder, TEMPLATES)
  expect(found(folder)).toEqual(["src/App.vue 2365 {{ v.x + 1 }} {{ v |+ 'px' }}"])
})

test('a directive covers its own block, and a mistaken one is reported', () => {
  const script = (lang, head, body) =>
    `<script setup${lang}>\n${head}\nimport { Vec } from './vec'\n${body}\n</script>\n`
  const folder = project(VUE, {
    ...TEMPLATES,
    'tsconfig.json': tsconfig({
      allowJs: true,
      checkJs: true,
      jsx: 'preserve',
      jsxImportSource: 'vue',
    }),
    'src/Blocks.vue': `<script lang="ts">\n${MARK}\nexport const one = new Vec(1) * 1\n</script>\n${script(' lang="ts"', '', 'one * 2')}<template>{{ (one * 3).x }}</template>`,
    'src/Graph.vue': script(
      ' lang="ts"',
      `'use computation graph'\nimport { createGraph } from 'unplugin-formula/graph'`,
      "createGraph().define('a', () => 1)\n.define('a', () => 2)",
    ),
    'src/Inner.vue': `${script(' lang="ts"', '', `function twice(v: Vec) {\n${MARK}\nreturn v * 2\n}`)}<template>{{ twice(new Vec(1)) * 4 }}</template>`,
    'src/Loose.vue': script('', MARK, 'const { x, y } = new Vec(1) * 2'),
    'src/Tsx.vue': script(' lang="tsx"', MARK, 'const view = <p>{(new Vec(1) * 2).z}</p>'),
    'src/Typo.vue': script(' lang="ts"', "'use operator overlaoding'", ''),
  })
  const problems = check(folder)
  expect(problems[1].message).toContain('the one on line 5')
  expect(pointed(folder, problems.slice(0, -1))).toEqual([
    'src/Blocks.vue 2362 |one * 2',
    "src/Graph.vue 92001 .define(|'a', () => 2)",
    'src/Inner.vue 96101 <template>{{ twice(new Vec(1)) |* 4 }}</template>',
    'src/Loose.vue 2339 const { x, |y } = new Vec(1) * 2',
    'src/Tsx.vue 2339 const view = <p>{(new Vec(1) * 2).|z}</p>',
  ])
  expect(problems.at(-1)).toMatchObject({
    file: 'src/Typo.vue',
    line: 2,
    column: 1,
    message: expect.stringContaining('directive-misspelt'),
  })
})

const component = (body) =>
  `<script setup lang="ts">\n${MARK}\nimport { Vec } from './vec'\n${body}\n</script>`

test('the cache and a watch follow components', async () => {
  const folder = project(VUE, { 'src/A.vue': component('new Vec(1) * 2') })
  expect(found(folder)).toEqual([])
  expect(formula(folder, 'check', '--verbose').stderr).toContain('unchanged')
  writeFiles(folder, { 'src/B.vue': component('new Vec(1) + 2') })
  const next = watch(folder)
  expect(await next()).toEqual(['src/B.vue 2365 new Vec(1) |+ 2'])
  writeFiles(folder, { 'src/B.vue': component('') })
  expect(await next()).toEqual([])
  writeFiles(folder, { 'src/A.vue': component('new Vec(1) + 3') })
  expect(await next()).toEqual(['src/A.vue 2365 new Vec(1) |+ 3'])
})

test('a component that is only imported is checked, whatever a shim says', () => {
  const folder = project(VUE, {
    'tsconfig.json': tsconfig(
      { paths: { '@/*': ['./src/*'] } },
      { include: ['main.ts', 'shim.d.ts'] },
    ),
    'shim.d.ts': "declare module '*.vue'",
    'main.ts': "import './src/routes'",
    'src/routes.ts': "export const page = () => import('@/A.vue')",
    'src/A.vue': component('new Vec(1) + 2'),
  })
  expect(found(folder)).toEqual(['src/A.vue 2365 new Vec(1) |+ 2'])
})

testEachVolar('Volar %s: formula build emits declarations for components', (volarVersion) => {
  const folder = createVueProject(volarVersion, {
    'tsconfig.json': tsconfig({ noEmit: false, declaration: true, rootDir: 'src', outDir: 'out' }),
    'src/sum.ts': MARKED['src/sum.ts'].replace('./vec', './vec.js') + '\nconsole.log(sum.x)',
    'src/A.vue': component('defineExpose({ twice: new Vec(1) * 2 })'),
  })
  expect(formula(folder, 'build')).toMatchObject({ status: 0, stdout: '' })
  expect(readFileSync(join(folder, 'out/A.vue.d.ts'), 'utf8')).toContain('twice: Vec')
  expect(existsSync(join(folder, 'out/A.vue.js'))).toBe(false)
  expect(run(folder, 'out/sum.js').stdout).toBe('3\n')
})
