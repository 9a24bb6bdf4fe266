import { join } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { compile as compileSvelte } from 'svelte/compiler'
import { expect, test } from 'vitest'
import { compileComponent } from '../../src/compiler/components/compile.js'
import { resolveOptions } from '../../src/compiler/options.js'
import { compileModule } from '../../src/hosts/compile.js'
import { MARK, node, project } from '../support/run.js'

/** Compiles with the framework's parser. The scanner, which stands in for it, must agree. */
function compile(code, id) {
  // The scanner finds scripts, and cannot read a template.
  const options = resolveOptions({ templates: false })
  const result = compileModule(code, id, options)
  expect(compileComponent(code, id, id.split('.')[1], options)).toEqual(result)
  return result
}

const ADDS = "const v = { [Symbol.for('+')]: () => 'added' };"
const SCRIPT = `<script>${MARK}${ADDS}const sum = v + v</script>`

function render(source) {
  const { js, warnings } = compileSvelte(compile(source, '/a.svelte').code, { generate: 'server' })
  expect(warnings.filter(({ message }) => /_op|module/.test(message))).toEqual([])
  const folder = project({
    'a.js': js.code,
    'main.js': `import { render } from 'svelte/server'
      import A from './a.js'
      console.log(render(A).body.replace(/<!--.*?-->/g, ''))`,
  })
  return node(join(folder, 'main.js'))
}

test.for([
  ['a comment', `<!-- <script>${MARK} 1 + </script> -->`],
  ['a byte-order mark', '\uFEFF'],
  ['a comparison', '{#if v <sum}<b>{"}"}</b>{/if}'],
  ['a tag in a string', `{@html '<div><script>'.slice(99)}`],
  ['an arrow in an attribute', '<button onclick={() => v > 1} title="a > {"b"}">😀</button>'],
  ['void and unclosed elements', '<br><img src=a alt=b><ul><li>a<li>b</ul><svelte:window />'],
  ['a brace in a pattern', `{#if /[{]/.test('a')}{'{'.replace(/{/, '')}{/if}<b></b>`],
  ['a quote in a pattern', `<p>{'a'.replace(/'/g, "")}</p>\r\n`],
])('a Svelte script is found behind %s', ([, markup]) => {
  expect(render(`${markup}\n${SCRIPT}{sum}`)).toMatch(/added$/)
})

test("two blocks in one scope keep their generated names apart, and off the user's", () => {
  const source = `<script module>${MARK}
      const w = { [Symbol.for('*')]: () => 'multiplied' }
      const product = () => w * w // ends in a comment</script>
    <script>${MARK}${ADDS} const _op_at1 = 'mine', sum = v + v</script>{product()} {sum} {_op_at1}`
  expect(render(source)).toBe('multiplied added mine')
})

test('with templates off, a directive covers only its own block', () => {
  const source = `<script module>${MARK}${ADDS} const marked = v + v</script>
    <script>const plain = v + 1</script>{marked} {plain} {v + 2}`
  expect(render(source)).toBe('added [object Object]1 [object Object]2')
})

test('a derived value in a function does not disturb the formula that reads it', () => {
  const source = `<script>${MARK}
    function total() {
      let n = $state(1)
      const get = (value) => value
      const derived = $derived(get(100) * get(n))
      return get(5) - get(derived)
    }</script>{total()}`
  expect(render(source)).toBe('-95')
})

test.for([
  ['/a.vue', `${MARK}\n<script>a + b</script>`, 'directive-in-markup', 1],
  [
    '/a.vue',
    `<template>\n<a @click="() => { ${MARK} a + b }"/></template>`,
    'directive-in-markup',
    2,
  ],
  [
    '/a.svelte',
    `<svelte:head>\n<script>\n${MARK}</script></svelte:head>`,
    'directive-in-markup',
    3,
  ],
  ['/a.svelte', `{(() => {\n${MARK} return a + b })()}`, 'directive-in-markup', 2],
  ['/a.vue', `<script>\n${MARK}</script><script setup>a + b</script>`, 'directive-alone', 2],
])('%s warns of %j', ([id, source, code, line]) => {
  expect(compile(source, id).warnings).toMatchObject([{ code, loc: { line } }])
})

test.for([
  `<template><p>Write ${MARK} first, or {{ ${MARK} }}</p></template>`,
  `<docs>\n${SCRIPT}</docs>`,
  `<style>a::after { content: ${MARK} }</style>`,
  `<template><template v-if="a < b"></template></template><!-- ${SCRIPT} -->`,
  `<script>// ${MARK}\na + b</script>`,
])('a mention is nothing in %j', (source) => {
  expect(compile(source, '/a.vue')).toBe(null)
})

test.for([
  [
    `<template>é</template>\r\n<script lang="ts">${MARK} let a: = 1</script>`,
    'syntax-error',
    2,
    53,
  ],
  [`<script lang="coffee">\n${MARK}</script>`, 'script-language', 2, 0],
  [`<script setup>\n  'use operator-overloading'</script>`, 'directive-misspelt', 2, 2],
])('the error in %j has its place in the file', ([source, code, line, column]) => {
  expect(() => compile(source, '/a.vue')).toThrow(
    expect.objectContaining({ code, id: '/a.vue', loc: { line, column } }),
  )
})

test('lines keep their numbers, and generated calls map to their operator', () => {
  const source = `<script>\n${MARK}\nexport const f = (a) => a * a\n</script>
<script setup>\n${MARK}\nconst g = (a) => a - a\n</script>\n<template>end</template>`
  const { code, map } = compile(source, '/a.vue')
  const originOf = (text) => {
    const before = code.slice(0, code.lastIndexOf(text)).split('\n')
    const place = { line: before.length, column: before.at(-1).length }
    return originalPositionFor(new TraceMap(map), place)
  }
  expect(code.split('\n').slice(8)).toEqual(['<template>end</template>'])
  expect(originOf('end<')).toMatchObject({ line: 9, column: 10 })
  expect(originOf('- a')).toMatchObject({ line: 7, column: 19 })
})

test("a template is reported where its framework's parser is missing", () => {
  const options = resolveOptions({ templates: true })
  expect(
    compileComponent(`${SCRIPT}{v + v}`, '/a.svelte', 'svelte', options).warnings,
  ).toMatchObject([{ code: 'template-native', message: expect.stringContaining('Svelte 5') }])
})
