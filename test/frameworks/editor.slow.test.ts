import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { connect } from '../native/editor.js'
import { installPacked, writeFiles } from '../support/pack.js'
import { startServer } from '../types/tsserver.js'
import { link, MARK, project, TEMPLATES, tool, tsconfig } from './support.js'

const OURS = 'unplugin-formula/typescript-plugin'
const ORDERS = [
  ['before', (theirs) => [OURS, theirs]],
  ['after', (theirs) => [theirs, OURS]],
]
const configWith = (names, options = {}) =>
  tsconfig({ plugins: names.map((name) => ({ name })), ...options })

function editor(packages, plugins, files) {
  const folder = project(packages, { ...TEMPLATES, 'tsconfig.json': configWith(plugins), ...files })
  link(folder, 'unplugin-formula', join(installPacked(), 'node_modules/unplugin-formula'))
  const server = startServer(tool('typescript/lib/tsserver.js'), folder)
  return {
    ...server,
    folder,
    problems: async (name) =>
      (await server.errors(name)).map((found) => `${found.code} ${server.covered(name, found)}`),
    hover: async (name, place) => (await server.at('quickinfo', name, place)).displayString,
    /** What a rename would replace, as file, line and text. */
    async renamed(name, place) {
      const { locs } = await server.at('rename', name, place)
      const shown = (file, span) =>
        `${file.split('/').at(-1)}:${span.start.line} ${server.covered(file, span)}`
      return locs.flatMap(({ file, locs: spans }) => spans.map((span) => shown(file, span))).sort()
    },
  }
}

const MAIN = (ending) => `${MARK}
import { unit } from './App.${ending}'
export const { x } = unit * 2
export const wrong = unit + 1
`

/** @vue/typescript-plugin uses Volar 2.4. This is its core, on the Volar 2.5 that vue-tsc has. */
const VOLAR_25_PLUGIN = `const load = require('node:module').createRequire(${JSON.stringify(tool('vue-tsc/package.json'))})
const core = load('@vue/language-core')
const { createLanguageServicePlugin } = load('@volar/typescript/lib/quickstart/createLanguageServicePlugin')
module.exports = createLanguageServicePlugin((ts, { project }) => {
  const { vueOptions } = core.createParsedCommandLine(ts, ts.sys, project.getProjectName())
  return {
    languagePlugins: [core.createVueLanguagePlugin(ts, project.getCompilerOptions(), vueOptions)],
    setup(language) { project.__vue__ = { language } },
  }
})`

describe.each(ORDERS)("%s Vue's plugin", (_, order) => {
  const APP = `<script lang="ts">
${MARK}
import { Vec } from './vec'
export const unit = new Vec(2) * 0.5
</script>
<script setup lang="ts">
${MARK}
const twice = unit + unit
</script>
<template>{{ (twice * 2).x }} {{ twice * twice }}</template>
`
  test.each(['@vue/typescript-plugin', 'volar-25-plugin'])('%s: components and plain files have true types', async (pluginName) => {
    const plugins = order(pluginName)
    const files = {
      'node_modules/volar-25-plugin/index.js': VOLAR_25_PLUGIN,
      'src/App.vue': APP,
      'src/main.ts': MAIN('vue'),
    }
    const ide = editor(['vue', '@vue/typescript-plugin'], plugins, files)
    await ide.open('src/main.ts')
    await ide.open('src/App.vue')
    expect(await ide.problems('src/main.ts')).toEqual(['2365 +'])
    expect(await ide.problems('src/App.vue')).toEqual(['2365 *'])
    expect(await ide.hover('src/App.vue', 'const t|wice')).toBe('const twice: Vec')
    expect(await ide.hover('src/App.vue', 'unit |+ unit')).toContain('other: Vec')
    const { entries } = await ide.at('completionInfo', 'src/App.vue', '(twice * 2).|x')
    expect(entries.map(({ name }) => name)).toContain('x')
    expect(await ide.renamed('src/App.vue', '(twice * 2).|x')).toEqual([
      'App.vue:10 x',
      'main.ts:3 x',
      ...['vec.ts:2', 'vec.ts:3', 'vec.ts:3', 'vec.ts:4', 'vec.ts:5', 'vec.ts:5', 'vec.ts:6'].map(
        (at) => `${at} x`,
      ),
    ])

    await ide.edit('src/App.vue', 'twice * twice', 'twice + twice')
    expect(await ide.problems('src/App.vue')).toEqual([])
    // tsserver then loads both plugins again, over the old ones.
    writeFiles(ide.folder, { 'tsconfig.json': configWith(plugins, { noUnusedLocals: true }) })
    await ide.request('reloadProjects')
    await ide.edit('src/App.vue', '.x }}', '.z }}')
    expect(await ide.problems('src/App.vue')).toEqual(['2339 z'])
  })
})

describe.each(ORDERS)("%s Svelte's plugin", (_, order) => {
  const APP = `<script module lang="ts">
  ${MARK}
  import { Vec } from './vec'
  export const unit = new Vec(2) * 0.5
</script>
<p>{(unit * 2).x}</p>
`
  const ROUTE = `${MARK}
import { unit } from '../App.svelte'
export const load = ({ params }) => ({ x: (unit * 2).x, sum: unit + 1, id: params.nothing })
`
  test('plain files and routes have true types', async () => {
    const ide = editor(['svelte', 'typescript-svelte-plugin'], order('typescript-svelte-plugin'), {
      'src/App.svelte': APP,
      'src/main.ts': MAIN('svelte'),
      // The plugin asks only whether this resolves.
      'node_modules/@sveltejs/kit/index.js': '',
      'src/routes/+page.ts': ROUTE,
      'src/routes/$types.d.ts': 'export type PageLoadEvent = { params: { id: string } }',
    })
    await ide.open('src/main.ts')
    expect(await ide.problems('src/main.ts')).toEqual(['2365 +'])
    expect(await ide.hover('src/main.ts', '= u|nit * 2')).toContain('unit: Vec')
    const { definitions } = await ide.at('definitionAndBoundSpan', 'src/main.ts', '= u|nit * 2')
    expect(definitions.map((found) => [found.start.line, ide.covered(found.file, found)])).toEqual([
      [4, 'unit'],
    ])
    expect(await ide.renamed('src/main.ts', '{ |x }')).toContain('main.ts:3 x')
    await ide.open('src/vec.ts')
    expect(await ide.renamed('src/vec.ts', 'readonly |x')).toEqual(
      expect.arrayContaining(['App.svelte:6 x', 'main.ts:3 x', '+page.ts:3 x']),
    )

    await ide.open('src/routes/+page.ts')
    expect((await ide.problems('src/routes/+page.ts')).sort()).toEqual(['2339 nothing', '2365 +'])
    expect(await ide.hover('src/routes/+page.ts', 'p|arams.nothing')).toContain('id: string')
    expect(await ide.hover('src/routes/+page.ts', 'unit |* 2')).toContain('factor: number')
  })
})

test.for([
  ['vue', '@vue/typescript-plugin', '<template>{{ # }}</template>'],
  ['svelte', 'typescript-svelte-plugin', '{#}'],
])(
  'a node is renamed in the script and markup of a %s component',
  async ([ending, plugin, markup]) => {
    const ide = editor([ending, plugin], [plugin, OURS], {
      'src/pay.ts': `'use computation graph'
      import { createGraph } from 'unplugin-formula/graph'
      export const pay = createGraph<{}>().define('net', () => 1)`,
      [`src/App.${ending}`]: `<script ${ending === 'vue' ? 'setup ' : ''}lang="ts">
      import { pay } from './pay'
      const net = pay.get('net', {})
      </script>
      ${markup.replace('#', "pay.get('net', {}) + net")}`,
    })
    await ide.open('src/pay.ts')
    expect(await ide.renamed('src/pay.ts', "'n|et'")).toEqual([
      `App.${ending}:3 net`,
      `App.${ending}:5 net`,
      'pay.ts:3 net',
    ])
  },
)

test.for([
  ['vue', '@vue/typescript-plugin', 'delete project.__vue__'],
  [
    'svelte',
    'typescript-svelte-plugin',
    `for (const key of Object.getOwnPropertySymbols(project.projectService))
      if (/^svelte/.test(key.description)) delete project.projectService[key]`,
  ],
])('a %s plugin that keeps its state elsewhere is reported', async ([ending, plugin, hide]) => {
  const ide = editor([ending, plugin], [plugin, 'changed', OURS], {
    'node_modules/changed/index.js': `module.exports = () => ({
      create({ project, languageService }) { ${hide}; return languageService } })`,
    [`src/App.${ending}`]: '<script lang="ts">export const unit = 1</script>',
    'src/main.ts': MAIN(ending),
  })
  await ide.open('src/main.ts')
  const [warning] = await ide.errors('src/main.ts')
  expect(warning).toMatchObject({ code: 96014, text: expect.stringContaining(plugin) })
})

test("with the preload, Svelte's language server has true types in components", async () => {
  const folder = project(['svelte'], {
    ...TEMPLATES,
    'src/App.svelte': `<script lang="ts">
  ${MARK}
  import { Vec } from './vec'
  const twice = new Vec(1) * 2
</script>
<p>{(twice + twice).x} {twice * twice}</p>
`,
  })
  const preload = ['--require', 'unplugin-formula/typescript-plugin/svelte']
  const server = [tool('svelte-language-server/bin/server.js'), '--stdio']
  const child = spawn(process.execPath, [...preload, ...server], { cwd: folder })
  onTestFinished(() => void child.kill())
  const ide = await connect(child, folder)
  const name = 'src/App.svelte'
  await ide.open(name)
  expect(await ide.errors(name)).toEqual([
    "*: Operator '*' cannot be applied to types 'Vec' and 'Vec'.",
  ])
  expect((await ide.ask('hover', name, 'const t|wice')).contents).toContain('twice: Vec')
  const { items } = await ide.ask('completion', name, 'twice).|x')
  expect(items.map(({ label }) => label)).toContain('x')
  await ide.replace(name, 'twice * twice', 'twice * 2')
  expect(await ide.errors(name)).toEqual([])
})
