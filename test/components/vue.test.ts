import { describe, expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import { vec } from '../support/traced.js'
import { compile, renderVue } from './render.js'

const scope = { vec }
const IMPORTS = "import { vec } from 'scope'; import { defineComponent, ref } from 'vue';"
const STATE = 'p = ref(vec(1)), n = ref(1), box = ref({ v: vec(1), list: [vec(1), vec(2)] })'
const DATA = 'data: () => ({ p: vec(1), n: 1, box: { v: vec(1), list: [vec(1), vec(2)] } })'
const SETUP = `<script setup>${MARK}${IMPORTS} const ${STATE}</script>`

/** Each row is a template and the text that it shows. */
const ROWS = [
  ['{{ (p + p).x }} {{ (-p).x }} {{ (2 * p - p).x }}', '2 -1 1'],
  ['<b v-text="(p + p).x" /><b v-if="(p - p).x">no</b><b v-else-if="(p + p).x">yes</b>', '2yes'],
  ['<b v-for="(v, i) in [p + p, p * 3]" :key="i + 1">{{ (v * i).x }}</b>', '03'],
  ['<b v-for="{ w = p + p } of [{}]">{{ w.x }}</b><b v-for="k in n + 1">{{ k }}</b>', '212'],
  ['<Give :value="p + p" #default="{ value, more = p * 5 }">{{ (value + more).x }}</Give>', '7'],
  ['<Give :[(p-p).x?0:`value`]="p" v-slot="{ value }">{{ value.x }}</Give>', '1'],
  ['<Run @go="p += p">{{ p.x }}</Run>', '2'],
  ['<Run @go="p *= $event; n++">{{ p.x }} {{ n }}</Run>', '10 2'],
  ['<Run @go=p++ /><Run @go="(k) => { n += (++p).x + k }">{{ p.x }} {{ n }}</Run>', '12 19'],
  [
    '<Run @go="box.v += p; box.list[n-- - 18]++">{{ box.v.x }} {{ box.list[1].x }} {{ n }}</Run>',
    '13 3 18',
  ],
  ['{{ n &gt; 0 &amp;&amp; (p + p).x }} <b v-text="&quot;x&quot; + (p + p).x" />', '2 x2'],
  ['{{ ((p as any) + p!).x }}', '2'],
  ["{{ (() => { 'use native operators'; return p + 1 })() }}", '[object Object]1'],
  ['<b v-pre>{{ p + p }}</b><!-- {{ p + }} -->', '{{ p + p }}'],
]
const TEMPLATE = `<template>${ROWS.map(([markup]) => markup).join('|')}</template>`
const GIVE = `{ props: ['value'], render() { return this.$slots.default({ value: this.value }) } }`
const OPTIONS = `{ components: { Give: ${GIVE} }, ${DATA} }`

describe.for([false, true])('inline: %s', (inline) => {
  test.for([
    ['<script setup>', `<script setup>${MARK}${IMPORTS} const Give = ${GIVE}, ${STATE}</script>`],
    [
      'refs in let',
      `<script setup lang="ts">${MARK}${IMPORTS} const Give = ${GIVE}; let ${STATE}</script>`,
    ],
    [
      'a directive in the other block',
      `<script setup>const Give = ${GIVE}, ${STATE}</script><script>${MARK}${IMPORTS}</script>`,
    ],
    ['options', `<script>${MARK}${IMPORTS} export default ${OPTIONS}</script>`],
    [
      'defineComponent',
      `<script>${MARK}${IMPORTS} export default defineComponent(${OPTIONS})</script>`,
    ],
    [
      'a named export',
      `<script>${MARK}${IMPORTS} const c = ${OPTIONS}; export { c as default }</script>`,
    ],
  ])('a template is covered with %s', async ([, script]) => {
    const shown = await renderVue(TEMPLATE + script, { scope, inline })
    expect(shown.split('|')).toEqual(ROWS.map(([, text]) => text))
  })

  test('a script may hold nothing but the directive', async () => {
    const source = `<script>${MARK}</script><template>{{ { [Symbol.for('+')]: () => 'added' } + 1 }}</template>`
    expect(await renderVue(source, { inline })).toBe('added')
  })

  test("generated names keep off the user's, and do not need their globals", async () => {
    const source = `<script setup>${MARK}import { p, p as Symbol } from 'scope'; const _opt_add = 7</script>
      <template>{{ (p + p).x + _opt_add }}</template>`
    expect(await renderVue(source, { scope: { p: vec(1) }, inline })).toBe('9')
  })
})

test('without the option, or without the directive of a whole block, a template is native', async () => {
  const template = '<template>{{ p + 1 }}</template>'
  const options = { templates: false }
  expect(await renderVue(SETUP + template, { scope, options })).toBe('[object Object]1')
  const inner = SETUP.replace(MARK, `function f() { ${MARK} };`)
  expect(await renderVue(inner + template, { scope })).toBe('[object Object]1')
})

test('under a dev server, an edit of the template leaves the scripts as they were', () => {
  const scripts = (expression) =>
    compile(`<template>{{ ${expression} }}</template>${SETUP}`, 'a.vue', {}, true).code.split(
      '</template>',
    )[1]
  expect(scripts('p * box.n++')).toBe(scripts('p'))
})

test('a build gains nothing for a template with no operator that could dispatch', () => {
  const source = `${SETUP}<template>{{ 'n: ' + n }} {{ 1 + 2 }} {{ n === 1 }}</template>`
  expect(compile(source, 'a.vue').code).toBe(source.replace(MARK, ''))
})

test.for([
  [`${SETUP}\n<template lang="pug">p {{ p + p }}</template>`, 'in "pug"', 2],
  [`${SETUP}\n\n<template src="./a.html" />`, 'template is in another file', 3],
  [`<script>\n${MARK}export { default } from './b'</script><template>a</template>`, 'exports', 2],
])('a template that cannot be covered is reported: %j', ([source, cause, line]) => {
  expect(compile(source, 'a.vue').warnings).toMatchObject([
    { code: 'template-native', message: expect.stringContaining(cause), loc: { line } },
  ])
  expect(compile(source, 'a.vue', { templates: false }).warnings).toEqual([])
})

test.for(['?vue&type=script&src=true&lang.js', '?vue&type=script&lang=js&external'])(
  'the template of a marked <script src> is reported, under %s',
  (query) => {
    const script = `${MARK} export default { methods: { f: (a) => a + a } }`
    expect(compile(script, `a.js${query}`).warnings).toMatchObject([{ code: 'template-native' }])
    expect(compile(script, `a.js${query}`, { templates: false }).warnings).toEqual([])
  },
)

test.for([
  ['{{ p + }}', 'syntax-error', 6],
  [`<a @click="() => { 'use native operator' }" />`, 'directive-misspelt', 19],
])('the mistake in %j has its place', ([markup, code, column]) => {
  expect(() => compile(`${SETUP}<template>\n${markup}</template>`, 'a.vue')).toThrow(
    expect.objectContaining({ code, loc: { line: 2, column } }),
  )
})

test('the lines behind a script keep their numbers', () => {
  const source = `<script>\n${MARK}\nexport default {}\n</script>\n<template>{{ a + b }}</template>`
  const { code } = compile(source, 'a.vue', { strict: 'always' }, true)
  expect(code.split('\n').findIndex((line) => line.startsWith('<template>'))).toBe(4)
})
