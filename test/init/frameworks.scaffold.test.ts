import { expect, test } from 'vitest'
import { nextApp } from './programs.js'
import { FORCE, REPORT, Scaffold } from './scaffold.js'

// Nuxt's scaffolder downloads its template from a git host, so this is the least that Nuxt needs.
test('Nuxt', async () => {
  const app = new Scaffold('nuxt').write({
    'package.json': {
      type: 'module',
      scripts: { build: 'nuxt build' },
      dependencies: { nuxt: '^4.8.0', vue: '^3.5.47' },
    },
    'nuxt.config.ts': `export default defineNuxtConfig({
  compatibilityDate: '2026-07-15',
  devtools: { enabled: false },
  experimental: { buildCache: true },
})
`,
    'tsconfig.json': {
      files: [],
      references: ['app', 'server', 'shared', 'node'].map((part) => ({
        path: `./.nuxt/tsconfig.${part}.json`,
      })),
    },
    'formula.config.json': { equality: 'loose' },
    'shared/force.ts': FORCE.replace(
      "  [Symbol.for('r*')]",
      "  [Symbol.for('==')](other: Vec) {\n    return this.x === other.x\n  }\n$&",
    ),
    'shared/report.ts': REPORT,
    'server/api/push.ts': `'use operator overloading'
import { force } from '../../shared/force'

export default defineEventHandler(() => [(2 * force).x, force + force == 2 * force])
`,
    'app/app.vue': `<script setup lang="ts">
'use operator overloading'
import { force } from '../shared/force'
import { report } from '../shared/report'

const twice = 2 * force
</script>

<template>
  <p>{{ report }}, push {{ (twice + force).x }}, {{ twice == force + force }}</p>
</template>
`,
  })
  app.setUp().passes('typecheck', 'build')
  const get = await app.serve(() => ['node', '.output/server/index.mjs'])
  expect(await get('/')).toContain('force 3 -20, push 9, true')
  expect(JSON.parse(await get('/api/push'))).toEqual([6, true])
  app.refuses('typecheck', 'server/api/push.ts', '(2 * force)', '(force * force)')
  app.refuses('typecheck', 'app/app.vue', 'twice + force', 'twice + 1')

  app.replace('formula.config.json', '"loose"', '"off"')
  app.passes('build')
  const getRebuilt = await app.serve(() => ['node', '.output/server/index.mjs'])
  expect(await getRebuilt('/')).toContain('push 9, false')
})

test('Next.js', async () => {
  const app = nextApp('next').setUp()
  app.passes('build', 'lint')
  expect(app.read('.next/server/app/index.html')).toMatch(/force 3 -20.*push 6/)
  app.refuses('build', 'app/force.ts')
  app.refuses('build', 'app/report.ts', 'report: string', 'report: number')

  const get = await app.serve((port) => ['npm', 'run', 'dev', '--', '-H', '127.0.0.1', '-p', port])
  expect(await get('/')).toMatch(/force 3 -20.*push 6/)
})
