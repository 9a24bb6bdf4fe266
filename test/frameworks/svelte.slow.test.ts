import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import {
  check,
  formula,
  found,
  MARK,
  project,
  run,
  SVELTE,
  TEMPLATES,
  tool,
  tsconfig,
  watch,
} from './support.js'

const ARROW = `<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Vec } from './vec'
  let { to, onmoved, children }: { to: Vec; onmoved?(by: Vec): void; children?: Snippet<[Vec]> } = $props()
</script>
<button onclick={() => onmoved?.(to)}>{@render children?.(to)}</button>
`
const WITH_JS = { 'tsconfig.json': tsconfig({ allowJs: true, checkJs: true }) }

test('with no marked file, finds what svelte-check finds', () => {
  const folder = project(SVELTE, {
    ...WITH_JS,
    'src/Arrow.svelte': ARROW,
    'src/main.ts': "import App from './App.svelte'\nexport const app: number = App",
    'src/Broken.svelte': '<p>{#if true}</p>',
    'src/Loose.svelte': '<script>\nconst n = 1\nn.push(2)\n</script>',
    'src/App.svelte': `<script lang="ts">
  import Arrow from './Arrow.svelte'
  import { Vec } from './vec'
  const count: string = 1
</script>
<Arrow to={count} onmoved={(by: string) => by}>
  {#snippet children(tip)}{tip.z}{/snippet}
</Arrow>
<Arrow />
<img src={missing} /> {2 * count} {-new Vec(1)} {$count}
<style>h1 { colour: red }</style>
`,
  })
  const { stdout } = run(
    folder,
    tool('svelte-check/bin/svelte-check'),
    '--tsconfig',
    'tsconfig.json',
    '--output',
    'machine',
  )
  const theirs = stdout.match(/(?:ERROR|WARNING) ".*/g)
  expect(theirs.length).toBeGreaterThanOrEqual(12)
  const ours = check(folder).map(
    ({ severity, file, line, column, message }) =>
      `${severity.toUpperCase()} "${file}" ${line}:${column} ${JSON.stringify(message)}`,
  )
  expect(ours.sort()).toEqual(theirs.sort())
})

const MARKED = {
  ...WITH_JS,
  'src/Arrow.svelte': ARROW,
  'src/sum.ts': `${MARK}\nimport { Vec } from './vec'\nexport const sum = new Vec(1) + new Vec(2)`,
  'src/main.ts': "import { unit } from './App.svelte'\nunit.x\nunit.toFixed()",
  'src/App.svelte': `<script module lang="ts">
  ${MARK}
  import { Vec } from './vec'
  export const unit = new Vec(2) * 0.5
</script>
<script lang="ts">
  ${MARK}
  import Arrow from './Arrow.svelte'
  import { sum } from './sum'
  let total = $state(sum + unit * 2)
  const wrong = unit + 1
</script>
<Arrow to={total + unit}
  onmoved={(by) => (total += by)}>
  {#snippet children(tip)}{(tip * 2).x}{/snippet}
</Arrow>
{#each [total * unit] as v}{v}{wrong}{/each}
{#if unit < total}{@const back = -unit}{back.x}{/if}
`,
  'src/routes/$types.d.ts': 'export type PageLoadEvent = { id: number }',
  'src/routes/+page.ts': `${MARK}\nimport { sum } from '../sum'\nexport const load = ({ id }) => sum + id`,
  'src/Legacy.svelte': `<script>
  ${MARK}
  import { writable } from 'svelte/store'
  import { Vec } from './vec'
  ;[new Vec(1) * 2].pop()
  export let start = new Vec(1)
  const store = writable(start)
  $: twice = $store * 2
  const grow = () => { $store += twice; twice.z }
</script>
`,
}

test('operators have true types in scripts, templates and importers', () => {
  expect(found(project(SVELTE, { ...MARKED, ...TEMPLATES }))).toEqual([
    'src/App.svelte 2365 const wrong = unit |+ 1',
    'src/App.svelte 2365 {#each [total |* unit] as v}{v}{wrong}{/each}',
    'src/App.svelte const_tag_deprecated {#if unit < total}|{@const back = -unit}{back.x}{/if}',
    'src/Legacy.svelte legacy_mode_deprecated |export let start = new Vec(1)',
    'src/Legacy.svelte 2339 const grow = () => { $store += twice; twice.|z }',
    'src/main.ts 2339 unit.|toFixed()',
    'src/routes/+page.ts 2365 export const load = ({ id }) => sum |+ id',
  ])
})

test('a watch follows components, options and the Svelte config', async () => {
  const source = `<script lang="ts">\n${MARK}\nimport { Vec } from './vec'\nconst v = new Vec(1) * 2\n</script>\n{-v}\n<img src="a" />`
  const folder = project(SVELTE, {
    'src/App.svelte': source,
    'formula.config.json': '{ "templates": false }',
  })
  const warning = 'src/App.svelte a11y_missing_attribute |<img src="a" />'
  const next = watch(folder)
  expect(await next()).toEqual(['src/App.svelte 96101 {|-v}', warning])
  writeFiles(folder, TEMPLATES)
  expect(await next()).toEqual([warning])
  writeFiles(folder, {
    'svelte.config.js': 'export default { compilerOptions: { warningFilter: () => false } }',
  })
  expect(await next()).toEqual([])
  writeFiles(folder, { 'src/App.svelte': source.replace('-v', 'v + 1') })
  expect(await next()).toEqual(['src/App.svelte 2365 {v |+ 1}'])
})

test('a result that depends on the Svelte config is not kept between runs', () => {
  const folder = project(SVELTE, {
    'src/App.svelte': '<img src="a" />',
    'svelte.config.js':
      "import shows from './shows.js'\nexport default { compilerOptions: { warningFilter: () => shows } }",
    'shows.js': 'export default false',
  })
  expect(formula(folder, 'check')).toMatchObject({ status: 0, stdout: '' })
  writeFiles(folder, { 'shows.js': 'export default true' })
  expect(formula(folder, 'check').stdout).toMatch(
    /^src\/App.svelte\(1,1\): warning a11y_missing_attribute: /,
  )
})
