// After `formula eject`, the framework's own checker passes, and the page renders with no plugin.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import {
  ASTRO,
  formula,
  link,
  MARK,
  project,
  run,
  SVELTE,
  TEMPLATES,
  tool,
  VUE,
} from '../frameworks/support.js'
import { ROOT } from '../support/run.js'

const require = createRequire(tool('index.js'))

const HEAD = `  ${MARK}
  import { Decimal } from 'decimal.js'
  import 'unplugin-formula/presets/decimal'
  import { Vec } from './vec'
  const [price, v] = [new Decimal('0.1'), new Vec(2)]
  const count: number = 3
  const net = price * count`

function ejected(packages, files) {
  const folder = project(packages, { ...TEMPLATES, ...files })
  link(folder, 'decimal.js', join(ROOT, 'node_modules/decimal.js'))
  // The preset's declarations must find the library too.
  const home = dirname(folder)
  try {
    link(home, 'decimal.js', join(ROOT, 'node_modules/decimal.js'))
  } catch {
    // Another test was first.
  }
  const { status, stdout, stderr } = formula(folder, 'eject', '--yes')
  const read = (name) => readFileSync(join(folder, 'src', name), 'utf8')
  return { folder, read, status, said: stdout + stderr }
}

async function rendered(folder, contents, filter, compile) {
  const load = ({ path }) => ({ contents: compile(readFileSync(path, 'utf8')), loader: 'ts' })
  await build({
    stdin: { contents, resolveDir: join(folder, 'src') },
    bundle: true,
    platform: 'node',
    outfile: join(folder, 'out.cjs'),
    plugins: [{ name: 'component', setup: ({ onLoad }) => onLoad({ filter }, load) }],
  })
  return run(folder, 'out.cjs').stdout.replace(/<!--.*?-->|\n/g, '')
}

test('Vue', async () => {
  const { folder, read, status, said } = ejected(VUE, {
    'src/Cart.vue': `<script setup lang="ts">
${HEAD}
  import { ref } from 'vue'
  const total = ref(new Decimal(1))
</script>
<template>
  <p v-if="net > 0.2" :title="(1 - net).toFixed(count - 1)" @click="total += price * 2">{{ (v + v * count).x }}</p>
  <b v-for="n in [price + 0.2]" @click='total++' @blur=total-=1>{{ -n + total }}</b>
</template>
`,
    'src/Vague.vue': `<script setup lang="ts">\n${MARK}\nconst a: any = 1\n</script>\n<template>{{ a * 2 }}</template>`,
  })
  expect(said).toContain(
    "Vague.vue:5:16: This file stays as it is: the left operand is typed 'any'",
  )
  expect(status).toBe(1)
  expect(read('Cart.vue'), said).not.toContain('overloading')
  expect(read('Cart.vue')).toContain(`<template>
  <p v-if="net.gt(0.2)" :title="new Decimal(1).minus(net).toFixed(count - 1)" @click="total = total.plus(price.times(2))">{{ v[add](v[multiply](count)).x }}</p>
  <b v-for="n in [price.plus(0.2)]" @click='total = total.plus("1")' @blur="total = total.minus(1)">{{ n.neg().plus(total) }}</b>`)
  expect(run(folder, tool('vue-tsc/bin/vue-tsc.js'))).toMatchObject({ status: 0, stdout: '' })

  const { parse, compileScript } = require('vue/compiler-sfc')
  const page = await rendered(
    folder,
    `import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer'
    import Cart from './Cart.vue'; renderToString(createSSRApp(Cart)).then(console.log)`,
    /\.vue$/,
    (text) => compileScript(parse(text).descriptor, { id: 'a', inlineTemplate: true }).content,
  )
  expect(page).toBe('<p title="0.70">8</p><b>0.7</b>')
})

test('Svelte', async () => {
  const { folder, read, status, said } = ejected(SVELTE, {
    'src/Cart.svelte': `<script module lang="ts">
  export const rate = 2
</script>
<script lang="ts">
${HEAD}
  let total = $state(new Decimal(1))
</script>
{#if net > 0.2}<button title="a {(1 - net).toFixed(2)}" onclick={() => total++}>{(v + v * rate).x}</button>{/if}
{#each [price + 0.2] as add}<b>{-add + total}</b>{/each}
`,
  })
  expect(status, said).toBe(0)
  expect(read('Cart.svelte')).not.toMatch(/overloading|presets/)
  expect(read('Cart.svelte')).toContain("onclick={() => total = total.plus('1')}")
  const checked = run(folder, tool('svelte-check/bin/svelte-check'), '--tsconfig', 'tsconfig.json')
  expect(checked.stdout).toContain('0 errors')

  const page = await rendered(
    folder,
    `import { render } from 'svelte/server'; import Cart from './Cart.svelte'; console.log(render(Cart).body)`,
    /\.svelte$/,
    (text) => require('svelte/compiler').compile(text, { generate: 'server' }).js.code,
  )
  expect(page).toBe('<button title="a 0.70">6</button> <b>0.7</b>')
})

test('Astro', () => {
  const { folder, read, status, said } = ejected(ASTRO, {
    'src/Page.astro': `---
${HEAD}
  if (net < 0) return Astro.redirect('/')
---
<p title={(1 - net).toFixed(2)}>{[v].map((one) => <b>{(one + v).x}</b>)}<br></p>
<script>
${HEAD}
  console.log(net, v)
</script>
`,
  })
  expect(status, said).toBe(0)
  const page = read('Page.astro')
  expect(page).not.toMatch(/overloading|presets/)
  expect(page.match(/price\.times\(count\)/g)).toHaveLength(2)
  expect(page).toContain("if (net.lt(0)) return Astro.redirect('/')")
  expect(page).toContain(
    '{new Decimal(1).minus(net).toFixed(2)}>{[v].map((one) => <b>{one[add](v).x}',
  )
  expect(run(folder, tool('@astrojs/check/bin/astro-check.js')).stdout).toContain('0 errors')
})
