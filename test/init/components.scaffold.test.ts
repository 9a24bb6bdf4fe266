import { expect, test } from 'vitest'
import { FORCE, REPORT, Scaffold, viteTemplate } from './scaffold.js'

const SCRIPT = `'use operator overloading'
import { force } from './force'
import { report } from './report'

const twice = 2 * force`

/** A wrong operand in the component's script, and one in its template. */
function refusesBoth(app, script, name) {
  app.refuses(script, name, '2 * force', 'force * force')
  app.refuses(script, name, 'twice + force', 'twice + 1')
}

async function expectClicks(app) {
  const page = await app.open()
  await page.click('button')
  await expect.poll(() => page.textContent('button')).toBe('force 3 -20, push 9, total 6')
}

test("Vite's vue-ts", async () => {
  const app = viteTemplate('vue-ts').setUp()
  app.write({
    'src/App.vue': `<script setup lang="ts">
${SCRIPT}
import { shallowRef } from 'vue'
const total = shallowRef(force)
</script>

<template>
  <button @click="total += force">{{ report }}, push {{ (twice + force).x }}, total {{ total.x }}</button>
</template>
`,
  })
  app.passes('build')
  await expectClicks(app)
  refusesBoth(app, 'build', 'src/App.vue')
})

const SVELTE = `<script lang="ts">
${SCRIPT}
let total = $state(force)
</script>

<button onclick={() => (total += force)}>{report}, push {(twice + force).x}, total {total.x}</button>
`

test("Vite's svelte-ts", async () => {
  const app = viteTemplate('svelte-ts').setUp().write({ 'src/App.svelte': SVELTE })
  app.passes('check', 'build')
  await expectClicks(app)
  refusesBoth(app, 'check', 'src/App.svelte')
})

test('SvelteKit', async () => {
  const flags = '--template minimal --types ts --no-add-ons --no-install'.split(' ')
  const app = new Scaffold('sveltekit').generate('sv', 'create', 'app', ...flags).setUp()
  app.write({
    'src/routes/force.ts': FORCE,
    'src/routes/report.ts': REPORT,
    'src/routes/+page.svelte': SVELTE,
  })
  app.passes('check', 'build')
  const get = await app.serve((port) =>
    `npm run preview -- --host 127.0.0.1 --port ${port}`.split(' '),
  )
  expect(await get('/')).toContain('force 3 -20, push 9, total 3')
  refusesBoth(app, 'check', 'src/routes/+page.svelte')
})

// Astro's scaffolder downloads its template from a git host, so this is the least that Astro needs.
test('Astro', () => {
  const app = new Scaffold('astro').write({
    'package.json': {
      type: 'module',
      scripts: { build: 'astro check && astro build' },
      dependencies: { astro: '^7.5.1' },
    },
    'tsconfig.json': {
      extends: 'astro/tsconfigs/strict',
      include: ['.astro/types.d.ts', '**/*'],
      exclude: ['dist'],
    },
    'astro.config.mjs': `// @ts-check
import { defineConfig } from 'astro/config';

export default defineConfig({});
`,
    'src/force.ts': FORCE,
    'src/report.ts': REPORT,
    'src/pages/index.astro': `---
${SCRIPT.replaceAll('./', '../')}
---

<p>{report}, push {(twice + force).x}</p>
`,
  })
  app.setUp().passes('build')
  expect(app.read('dist/index.html')).toContain('force 3 -20, push 9')
  refusesBoth(app, 'build', 'src/pages/index.astro')
})
