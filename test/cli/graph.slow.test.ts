import { instance } from '@viz-js/viz'
import stringWidth from 'string-width'
import { expect, test } from 'vitest'
import { table } from '../../src/cli/table.js'
import { awkwardChain } from '../inspect/samples.js'
import { expectOneLine, formulaIn, GRAPH } from './support.js'

const TWO = `${GRAPH}throw new Error('The file is not run')
const bill = createGraph()
  .define('合計', (_, { net, tax }) => net + tax)
  .define('tax', (_, { net }) => net / 4)
  .define('net', () => 100)
const open = createAsyncGraph().define('a', () => 1)
for (const key of keys) open.define(key, () => 1)
`

test('the table has nodes in order, and says why a graph is not compiled', () => {
  expect(formulaIn({ 'a.js': TWO })('graph', 'a.js')).toEqual({
    status: 0,
    stderr: '',
    stdout: `bill: 3 nodes, compiled

Line  Node  Depends on
----  ----  ----------
   7  net
   6  tax   net
   5  合計  net, tax

open: 1 async node, not compiled, because a node is defined in a loop (line 9)

Line  Node  Depends on
----  ----  ----------
   8  a
`,
  })
})

test('a table wraps to any width, and loses nothing', () => {
  const columns = [{ title: 'Node' }, { title: 'Needs' }]
  const row = ['温度と湿度の長い名前😀', 'first, second, averyveryverylongkey']
  for (let width = 14; width < 70; width++) {
    const lines = table(columns, [row], width).split('\n')
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width)
    const letters = (texts) => [...texts.join('').replaceAll(' ', '')].sort()
    expect(letters(lines.slice(2))).toEqual(letters(row))
  }
  const { stdout } = formulaIn({ 'a.js': TWO }, { COLUMNS: '30' })('graph', 'a.js')
  expect(Math.max(...stdout.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(30)
})

test('several graphs make one diagram, and --name picks one', async () => {
  const formula = formulaIn({ 'a.js': TWO })
  const { stdout, stderr } = formula('graph', 'a.js', '--format', 'dot')
  const labels = (await instance()).renderJSON(stdout).objects.map(({ label }) => label)
  expect(labels).toEqual(['bill (compiled)', 'open (not compiled)', 'net', 'tax', '合計', 'a'])
  expect(stderr).toContain('a.js:9:')
  const svg = formula('graph', 'a.js', '--format', 'svg', '--name', 'bill').stdout
  expect(svg.match(/(?<=data-key=")[^"]+/g)).toEqual(['net', 'tax', '合計'])
  expectOneLine(formula('graph', 'a.js', '--name', 'x'), 2, '--name: "bill", "open"')
})

test('no format lets a key control the terminal, and JSON keeps keys exactly', () => {
  const defines = awkwardChain.nodes.map(
    ({ key, deps }) => `.define(${JSON.stringify(key)}, () => 1, ${JSON.stringify(deps)})`,
  )
  const formula = formulaIn({ 'a.js': `${GRAPH}createGraph()${defines.join('')}` })
  for (const format of ['table', 'json', 'mermaid', 'dot', 'svg']) {
    const { status, stdout } = formula('graph', 'a.js', '--format', format)
    expect(status).toBe(0)
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202E\uFFFD]/u)
    if (format === 'json') expect(JSON.parse(stdout).graphs[0]).toMatchObject(awkwardChain)
  }
})

test('unmarked files, components, mistakes and files with no graph', () => {
  const one = `const g = createGraph().define('a', () => 1)`
  const formula = formulaIn({
    'plain.js': GRAPH.replace(/.*/, '') + one,
    'a.vue': `<template>😀</template>\n<script lang="ts">\n${GRAPH}${one} as any\n</script>`,
    'cycle.js': `${GRAPH}createGraph().define('a', (_, { a }) => a)`,
    'none.js': '1',
  })
  const first = (file) => JSON.parse(formula('graph', file, '-f', 'json').stdout).graphs[0]
  expect(first('plain.js')).toMatchObject({
    compiled: false,
    reason: expect.stringMatching(/has no .* directive/),
  })
  expect(first('a.vue')).toMatchObject({ name: 'g', line: 5, compiled: true, reason: null })
  expect(formula('graph', 'cycle.js')).toEqual({
    status: 1,
    stdout: expect.stringContaining('not compiled, because there is an error on line 3'),
    stderr: expect.stringMatching(/^cycle\.js:3:\d+: Dependency cycle/),
  })
  expectOneLine(formula('graph', 'none.js'), 2, 'creates no graph')
})

test('draws the whole of a graph over several files, as it is when they load', () => {
  const formula = formulaIn({
    'parts/loan.ts': `${GRAPH}const loan = createGraph().define('rate', () => 1)
      .define('owed', (_, { rate }) => rate(), { lazy: ['rate'] })\nexport { loan as default }`,
    'parts/index.ts': "export { default as loan } from './loan.js'",
    'main.ts': `${GRAPH}import * as parts from './parts/index.js'
      import loan from './parts/loan.js'
      export const all = createGraph().include(loan).define('terms', (_, { owed }) => ({ owed }))
        .include(parts.loan, { prefix: 'car.', params: 'terms', replace: ['rate'] })
        .define('car.rate', () => 2).define('self', () => all.describe().nodes)`,
    'hidden.ts': `${GRAPH}export const g = createGraph().include(make()).define('a', (_, { b }) => b)`,
  })
  const [{ nodes, compiled }] = JSON.parse(formula('graph', 'main.ts', '-f', 'json').stdout).graphs
  const loaded = JSON.parse(formula('run', 'main.ts', 'self', '--json').stdout)
  const shapes = nodes.map(({ key, deps, lazy }) => ({ key, deps, lazy }))
  expect([compiled, shapes.length]).toEqual([true, loaded.length])
  expect(shapes).toEqual(expect.arrayContaining(loaded))
  expect(formula('graph', 'main.ts').stdout).toMatch(
    /loan\.ts:4 +car\.owed +car\.rate \(lazy\), terms$/m,
  )
  expect(formula('graph', 'main.ts', '-f', 'mermaid').stdout).toContain('n0 -.-> n1')
  const { status, stderr } = formula('graph', 'hidden.ts')
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^hidden\.ts:3:\d+: .*not shown/)])
})
