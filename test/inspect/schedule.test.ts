import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { schedule } from '../../src/inspect/index.js'
import { createAsyncGraph, createGraph } from '../../src/runtime/graph.js'
import { runs } from '../support/property.js'

function graphOf(nodes) {
  const graph = createGraph()
  for (const [key, duration, ...deps] of nodes) {
    graph.define(key, () => expect.unreachable('Scheduling runs no node'), { deps, duration })
  }
  return graph
}
const rows = ({ nodes }) => nodes.map((n) => [n.key, n.earliestStart, n.latestStart, n.slack])

const site = graphOf([
  ['fetch', [10, 20]],
  ['styles', 30, 'fetch'],
  ['scripts', [5, 60], 'fetch'],
  ['pack', undefined, 'styles', 'scripts'],
  ['other', 500],
])

test('the least and the greatest durations each have their own critical path', () => {
  const { min, max } = schedule(site, ['pack'])
  expect(min).toMatchObject({ duration: 40, criticalPath: ['fetch', 'styles', 'pack'] })
  expect(max).toMatchObject({ duration: 80, criticalPath: ['fetch', 'scripts', 'pack'] })
  expect(rows(max)).toEqual([
    ['fetch', 0, 0, 0],
    ['styles', 20, 50, 30],
    ['scripts', 20, 20, 0],
    ['pack', 80, 80, 0],
  ])
  expect(schedule(site).max.criticalPath).toEqual(['other'])
  expect(schedule(site, []).max).toEqual({ duration: 0, criticalPath: [], nodes: [] })
})

test('a trace replaces the durations of the nodes that it holds', () => {
  const trace = [
    { key: 'styles', start: 100, end: 300 },
    { key: 'styles', start: 500, end: 501 },
  ]
  const { min, max } = schedule(site, ['pack'], { trace })
  expect([min.duration, max.duration]).toEqual([15, 220])
})

test("it takes an async graph's own trace", async () => {
  const graph = createAsyncGraph().define('a', async () => 1)
  const trace = []
  await graph.get('a', {}, undefined, { trace: (entry) => trace.push(entry) })
  expect(schedule(graph, ['a'], { trace }).max.duration).toBe(trace[0].end - trace[0].start)
})

test('rounding gives no slack to paths that are equally long', () => {
  const graph = graphOf([
    ['a', 0.1],
    ['b', 0.2, 'a'],
    ['c', 0.3],
  ])
  expect(schedule(graph).max.nodes.map(({ slack }) => slack)).toEqual([0, 0, 0])
})

test('slack is the longest delay that leaves the end where it is', async () => {
  const node = fc.tuple(fc.nat(9), fc.array(fc.nat(), { maxLength: 3 }))
  const property = fc.property(fc.array(node, { minLength: 1, maxLength: 9 }), (drawn) => {
    const depsOf = (at) => (at > 0 ? drawn[at][1].map((dep) => dep % at) : [])
    const endWith = (late, delay) => {
      const ends = []
      for (const [at, [time]] of drawn.entries()) {
        ends.push(Math.max(0, ...depsOf(at).map((dep) => ends[dep])) + time + (at === late) * delay)
      }
      return Math.max(...ends)
    }
    const graph = graphOf(drawn.map(([time], at) => [`${at}`, time, ...depsOf(at).map(String)]))
    const { duration, nodes, criticalPath } = schedule(graph).max
    expect(duration).toBe(endWith(-1, 0))
    expect(criticalPath.reduce((sum, key) => sum + drawn[key][0], 0)).toBe(duration)
    for (const { key, slack } of nodes) expect(endWith(+key, slack + 1)).toBe(duration + 1)
  })
  await fc.assert(property, runs(200))
})

test('a chain of 10,000 nodes', () => {
  const chain = Array.from({ length: 10_000 }, (_, at) => [
    `${at}`,
    1,
    ...(at ? [`${at - 1}`] : []),
  ])
  expect(schedule(graphOf(chain), ['9999']).min.criticalPath).toHaveLength(10_000)
})

test('bad input is named', () => {
  for (const duration of [-1, NaN, [3, 2], [1], '5', [0, Infinity]]) {
    expect(() => schedule(graphOf([['a', duration]]))).toThrow('The duration of "a" is')
  }
  expect(() => schedule(site, ['pakc'])).toThrow('"pakc" not found')
  expect(() => schedule(site, 'pack')).toThrow('not a list')
  expect(() => schedule(graphOf([['a', 1, 'a']]))).toThrow('Dependency cycle')
  expect(() => schedule(site.describe())).toThrow('not a graph')
})
