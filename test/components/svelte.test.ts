import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { writable } from 'svelte/store'
import { expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import { vec } from '../support/traced.js'
import { compile, renderSvelte } from './render.js'

const IMPORTS = "import { Run, store, vec } from 'scope';"
const BOX = '{ v: vec(1), list: [vec(1), vec(2)] }'
const RUNES = `let p = $state(vec(1)), n = $state(1), box = $state(${BOX})`
const LEGACY = `let p = vec(1), n = 1, box = ${BOX}; $: twice = n * 2`
const SCRIPT = `<script>${MARK}${IMPORTS}${RUNES}</script>`

/** Each row is a template and the text that it shows. */
const ROWS = [
  ['{(p + p).x} {(-p).x} {@html (2 * p - p).x}', '2 -1 1'],
  ['{#if (p - p).x}no{:else if (p + p).x}yes{/if}{#key p + p}!{/key}', 'yes!'],
  ['{#each [p + p, p * 3] as v, i (i + 1)}{@const w = v * i}{w.x}{/each}', '03'],
  ['{#each [{}] as { w = p + p }}{w.x}{/each}{#await p + p then { x }}{x}{/await}', '22'],
  ['{#snippet show(v, more = p * 5)}{(v + more).x}{/snippet}{@render show(p + p)}', '7'],
  ['<b title="a {(p + p).x}" {...{ id: (p + p).x }} class:on={!n}>{`${(p + p).x}`}</b>', '2'],
  ['<Run go={() => p += p} />{p.x}', '2'],
  ['<Run go={(k) => { p *= k; n++ }} />{p.x} {n}', '10 2'],
  ['<Run go={() => (box.v += p, box.list[--n]++)} />{box.v.x} {box.list[1].x} {n}', '11 3 1'],
  ['<Run go={() => $store.v += p} /><Run go={() => $store.v++} />{$store.v.x}', '12'],
  ["{(() => { 'use native operators'; return p + 1 })()}", '[object Object]1'],
]

test.for([
  ['runes', SCRIPT],
  ['legacy state', `<script>${MARK}${IMPORTS}${LEGACY}</script>`],
  ['TypeScript and a byte-order mark', `\uFEFF${SCRIPT.replace('<script', '<script lang="ts"')}`],
  [
    'a directive in the other block',
    `<script module>${MARK}</script><script>${IMPORTS}${RUNES}</script>`,
  ],
])('a template is covered with %s', ([, script]) => {
  const store = writable({ v: vec(1) })
  const published = []
  store.subscribe(({ v }) => published.push(v.x))
  const source = script + ROWS.map(([markup]) => markup).join('|')
  expect(renderSvelte(source, { scope: { vec, store } }).split('|')).toEqual(
    ROWS.map(([, text]) => text),
  )
  expect(published).toEqual([1, 11, 12])
})

test("an assignment in a script to a store's member is published", () => {
  const store = writable({ v: vec(1), counts: [0] })
  const published = []
  store.subscribe(({ v, counts }) => published.push([v.x, counts[0]]))
  const source = `<script>${MARK}${IMPORTS}
    $store.v += vec(2)
    const before = $store.counts[0]++
    (() => {})()</script>{before}`
  expect(renderSvelte(source, { scope: { vec, store }, options: { templates: false } })).toBe('0')
  expect(published).toEqual([
    [1, 0],
    [3, 0],
    [3, 1],
  ])
})

test.for([
  ['{#each [p + p] as const as v}{v.x}{/each}', '2'],
  ['{#each { length: n + 1 }, i}{i}{/each}', '01'],
  ['{#each n > 0 ? [p] : [] as v, i (v + v)}{v.x}{/each}', '1'],
  ['{#each (p + p).x + "" as digit}{digit}{/each}{#each n - 1 + "a" as c}{c}{/each}', '20a'],
  ['{#each "a" + (p + p).x as c}{c}{/each}{#each n + "a" as c}{c}{/each}', 'a21a'],
  ['{(p as any) + p as any && "é😀"}{/* a */ (p /* b */ + // c\r\n p).x}', 'é😀2'],
  ['{#snippet s<T>(v: T, k: -1 | 2 = 2)}{(v * k).x}{/snippet}{@render s?.(p + p)}', '4'],
  ['<svelte:element this={n + "b" && "b"} style:top="{n + 1}px">{n + 1}</svelte:element>', '2'],
])('the expressions of %j are found in TypeScript', ([markup, text]) => {
  const script = SCRIPT.replace('<script', '<script lang="ts"')
  expect(renderSvelte(script + markup, { scope: { vec } })).toBe(text)
})

test('a style that waits for a preprocessor does not hide the template', () => {
  const style = '<style lang="sass">\n// a note\n=wide\n  width: 1px</style>'
  const { code, warnings } = compile(`${SCRIPT}{(p + p).x}${style}`, 'a.svelte')
  expect(warnings).toEqual([])
  expect(
    renderSvelte(`${code.replace(style, '')}`.replace('<script>', `<script>${MARK}`), {
      scope: { vec },
      options: { templates: false },
    }),
  ).toBe('2')
})

test.for([
  ['<template lang="pug">p {p + p}</template>', 'in "pug"'],
  ['{#unless p + p}a{/unless}', 'Svelte cannot read it'],
])('a template that cannot be covered is reported: %j', ([markup, cause]) => {
  expect(compile(`${SCRIPT}\n${markup}`, 'a.svelte').warnings).toMatchObject([
    { code: 'template-native', message: expect.stringContaining(cause), loc: { line: 2 } },
  ])
  expect(compile(`${SCRIPT}\n${markup}`, 'a.svelte', { templates: false }).warnings).toEqual([])
})

test('what a template names keeps its place in the map', () => {
  const { code, map } = compile(`${SCRIPT}\n<b>{p + p * last}</b>`, 'a.svelte')
  const column = code.split('\n')[1].indexOf('last')
  expect(originalPositionFor(new TraceMap(map), { line: 2, column })).toMatchObject({
    line: 2,
    column: 12,
  })
})
