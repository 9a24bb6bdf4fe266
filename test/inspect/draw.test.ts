import { join } from 'node:path'
import { instance } from '@viz-js/viz'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { toDot, toMermaid, toSvg } from '../../src/inspect/index.js'
import { createGraph } from '../../src/runtime/graph.js'
import { node, project } from '../support/run.js'
import { awkwardChain, LABELS } from './samples.js'

const never = () => expect.unreachable('Drawing runs no node')
const bill = createGraph()
  .define('total', never, ['net', 'tax'])
  .define('tax', never, ['net', 'rate'])
  .define('net', never)

const generated = (count, depsOf) => ({
  nodes: Array.from({ length: count }, (_, at) => ({
    key: `k${at}`,
    deps: at > 0 ? depsOf(at).map((dep) => `k${dep}`) : [],
  })),
})

test('Mermaid shows arrows, a highlighted path and a node that is not defined', () => {
  const text = toMermaid(bill, { direction: 'TB', highlight: ['net', 'tax', 'total'] })
  expect(text.split('\n').slice(0, 9)).toEqual([
    'flowchart TB',
    '  n0["total"]:::highlight',
    '  n1["tax"]:::highlight',
    '  n2["net"]:::highlight',
    '  n3["rate"]:::missing',
    '  n2 --> n0',
    '  n1 ==> n0',
    '  n2 ==> n1',
    '  n3 --> n1',
  ])
})

test('Graphviz draws every key as its text', async () => {
  const dot = toDot(awkwardChain, { title: '"<&>\\' })
  const viz = await instance()
  const entities = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'", '#45': '-' }
  const texts = viz.renderString(dot, { format: 'svg' }).match(/[^>]*(?=<\/text>)/g)
  const drawn = texts
    .filter(Boolean)
    .map((text) => text.replace(/&(.*?);/g, (_, name) => entities[name]))
  expect(drawn).toEqual(['"<&>\\', ...LABELS])
  const { edges } = viz.renderJSON(dot)
  expect(edges.map(({ tail, head }) => head - tail)).toEqual(LABELS.slice(1).map(() => 1))
})

describe('toSvg', () => {
  const numbers = (text) => text.match(/-?[\d.]+/g).map(Number)

  test.each(['LR', 'TB'])(
    '%s: arrows stay in the picture, cut no box, and end on theirs',
    (way) => {
      const graph = generated(14, (at) => [...new Set([0, at >> 1, ((at * at) % 7) % at])])
      graph.nodes[13].key = 'a much longer key'
      const svg = toSvg(graph, { direction: way })
      const [, , width, height] = numbers(/viewBox="(.*?)"/.exec(svg)[1])
      const [left, top] = numbers(/<g transform="(.*?)"/.exec(svg)[1])
      const boxes = [...svg.matchAll(/translate\((\S+)\)"><rect (x=.*?) rx/g)].map(
        ([, at, size]) => {
          const [[x, y], [, , w, h]] = [numbers(at), numbers(size)]
          return ([px, py]) => Math.max(Math.abs(px - x) - w / 2, Math.abs(py - y) - h / 2)
        },
      )
      const arrows = [...svg.matchAll(/ d="(.*?)".*?points="(\S+)/g)]
      const expected = graph.nodes.flatMap(({ deps }, to) => deps.map((dep) => [+dep.slice(1), to]))
      expect(arrows).toHaveLength(expected.length)
      for (const [index, [, path, tip]] of arrows.entries()) {
        const points = path.split(' ').map(numbers)
        const [from, to] = expected[index]
        expect(boxes[from](points[0])).toBeCloseTo(0, 0)
        expect(boxes[to](numbers(tip))).toBeCloseTo(0, 0)
        for (const [at, [x, y]] of points.entries()) {
          expect(Math.min(x + left, y + top, width - x - left, height - y - top)).toBeGreaterThan(0)
          const [nextX, nextY] = points[at + 1] ?? [x, y]
          const middle = [(x + nextX) / 2, (y + nextY) / 2]
          expect(Math.min(...boxes.map((distance) => distance(middle)))).toBeGreaterThan(-0.2)
        }
      }
    },
  )

  test('draws empty graphs and cycles', () => {
    expect(toSvg(createGraph())).toContain('viewBox="0 0 40 40"')
    const svg = toSvg(createGraph().define('a', never, ['a', 'b']).define('b', never, ['a']))
    expect(svg.match(/class="edge"/g)).toHaveLength(3)
    expect(svg).not.toMatch(/NaN|Infinity|undefined/)
  })

  test('refuses what is too large to lay out, which the text formats take', () => {
    const chain = generated(10_000, (at) => [at - 1])
    expect(() => toSvg(chain)).toThrow('10000 nodes, and the limit is 500')
    expect(() => toSvg(generated(200, (at) => [0, at - 1]))).toThrow('the limit is 10000')
    expect(toDot(chain).match(/->/g)).toHaveLength(9999)
    expect(toMermaid(chain).match(/-->/g)).toHaveLength(9999)
  })
})

test.each([toMermaid, toDot, toSvg])('%o takes a description, and refuses bad input', (draw) => {
  expect(draw(bill.describe())).toBe(draw(bill))
  expect(() => draw(undefined)).toThrow('not a graph')
  expect(() => draw(bill, { direction: 'LR; x' })).toThrow("Use 'LR' or 'TB'")
})

test('the entry bundles for browsers, with the layout library only for toSvg', () => {
  const sizeOf = (names) =>
    buildSync({
      stdin: {
        contents: `export { ${names} } from 'unplugin-formula/inspect'`,
        resolveDir: folder,
      },
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      write: false,
      logLevel: 'error',
    }).outputFiles[0].contents.length
  const folder = project({
    'main.cjs': `console.log(require('unplugin-formula/inspect').toSvg({ nodes: [] }).slice(0, 4))`,
  })
  expect(sizeOf('schedule, toMermaid, toDot')).toBeLessThan(6000)
  expect(sizeOf('toSvg')).toBeGreaterThan(30_000)
  expect(node('--no-experimental-require-module', join(folder, 'main.cjs'))).toBe('<svg')
})

test('each format sets a lazy dependency apart', async () => {
  const graph = createGraph().define('due', never, { deps: ['rate'], lazy: ['profit'] })
  expect(toMermaid(graph)).toMatch(/n1 --> n0\n {2}n2 -\.-> n0/)
  const { edges } = (await instance()).renderJSON(toDot(graph))
  expect(edges.map(({ style }) => style)).toEqual([undefined, 'dashed'])
  expect(toSvg(graph).match(/class="edge[^"]*/g)).toEqual(['class="edge', 'class="edge lazy'])
  expect(toSvg(graph)).toContain('due needs rate, profit (lazily).')
})
