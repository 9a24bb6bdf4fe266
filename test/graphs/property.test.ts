import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { runs } from '../support/property.js'
import { load } from './support.js'

const STYLES = {
  concise: (call, names) => `({ x }, { ${names} }) => ${call(`x, ${names}`)}`,
  block: (call, names) => `function ({ x }, { ${names} }) { if (x) return ${call(`x, ${names}`)} }`,
  whole: (call) => `(p, deps) => ${call('p.x, ...Object.values(deps)')}`,
  closure: (call, names) => `({ x }, { ${names} }) => (() => ${call(`x, ${names}`)})()`,
}

const scenario = fc.record({
  nodes: fc.array(
    fc.record({
      picks: fc.array(fc.nat(), { maxLength: 4 }),
      style: fc.constantFrom(...Object.keys(STYLES)),
      outcome: fc.constantFrom(...Array(8).fill('value'), 'nothing', 'fallback', 'throw'),
      place: fc.nat(),
    }),
    { minLength: 1, maxLength: 40, size: 'max' },
  ),
  requests: fc.array(
    fc.record({
      picks: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
      overrides: fc.option(fc.array(fc.nat(), { maxLength: 3 }), { freq: 2, nil: undefined }),
      isInFile: fc.boolean(),
    }),
    { minLength: 1, maxLength: 8 },
  ),
  isInlinable: fc.boolean(),
})

function build({ nodes: drawn, requests: asked, isInlinable }) {
  const keysOf = (picks, count) => (count ? picks.map((pick) => `n${pick % count}`) : [])
  const nodes = drawn.map(({ picks, style, ...rest }, i) => ({
    ...rest,
    key: `n${i}`,
    deps: keysOf(picks, i),
    style: isInlinable ? 'concise' : style,
  }))
  const requests = asked.map(({ picks, overrides, isInFile }) => ({
    keys: keysOf(picks, nodes.length),
    given: overrides && keysOf(overrides, nodes.length).map((key) => [key, 0]),
    isInFile,
  }))
  // Each key is asked for too, as another module would.
  return { nodes, requests: [...requests, ...nodes.map(({ key }) => ({ keys: [key] }))] }
}

function sourceOf(factory, { nodes, requests }) {
  const defines = nodes
    .toSorted((a, b) => a.place - b.place)
    .map(({ key, deps, style, outcome }) => {
      const fn = STYLES[style]((args) => `work('${key}', ${args})`, [...new Set(deps)])
      const fallback = outcome === 'fallback' ? ', fallback: (error) => error.length' : ''
      return `g.define('${key}', ${fn}, { deps: ${JSON.stringify(deps)}${fallback} })`
    })
  const calls = requests
    .filter(({ isInFile }) => isInFile)
    .map(({ keys }) => (keys[1] ? `g.getMany(${JSON.stringify(keys)})` : `g.get('${keys[0]}')`))
  return `export const g = ${factory}()\n${defines.join('\n')}\nexport const f = () => [${calls}]`
}

const workFor =
  (nodes, calls) =>
  (key, ...inputs) => {
    calls.push(key)
    const { outcome } = nodes[key.slice(1)]
    if (outcome === 'throw' || outcome === 'fallback') throw key
    if (outcome === 'value') return inputs.reduce((hash, n) => (hash * 31 + (n ?? 7)) % 9973, 1)
  }

/** The meaning of a graph, as plainly as it can be written. */
function reference(nodes, work) {
  const get = (key, params, results = {}) => {
    if (key in results) return results[key]
    const { deps, outcome } = nodes[key.slice(1)]
    const inputs = [...new Set(deps)].map((dep) => get(dep, params, results))
    try {
      return (results[key] = work(key, params.x, ...inputs))
    } catch (error) {
      if (outcome !== 'fallback') throw error
      return (results[key] = error.length)
    }
  }
  const getMany = (keys, params, results = {}) =>
    Object.fromEntries(keys.map((key) => [key, get(key, params, results)]))
  return { get, getMany }
}

async function observe({ nodes, requests }, make, options?) {
  const calls = []
  const g = make(workFor(nodes, calls))
  const seen = []
  for (const { keys, given } of requests) {
    const results = given && Object.fromEntries(given)
    const rest = [{ x: 3 }, results, options]
    const call = async () => (keys[1] ? g.getMany(keys, ...rest) : g.get(keys[0], ...rest))
    const [outcome] = await Promise.allSettled([call()])
    seen.push({ outcome, results, calls: calls.splice(0) })
  }
  return seen
}

const loader = (factory, graph, compiled, wrap) => (work) => {
  const { g } = load(sourceOf(factory, graph), { compiled, scope: { work: wrap?.(work) ?? work } })
  expect(g.describe().compiled).toBe(compiled)
  return g
}

test('random graphs give the same values, call order and errors in every way', () =>
  fc.assert(
    fc.property(scenario.map(build), async (graph) => {
      const expected = await observe(graph, (work) => reference(graph.nodes, work))
      for (const compiled of [true, false]) {
        expect(await observe(graph, loader('createGraph', graph, compiled))).toEqual(expected)
      }
    }),
    runs(120),
  ))

test('random async graphs do too, and one node at a time match the sync order', () => {
  const delayed =
    (work) =>
    async (key, ...inputs) => {
      const value = work(key, ...inputs)
      for (let turns = key.slice(1) % 4; turns > 0; turns--) await Promise.resolve()
      return value
    }
  return fc.assert(
    fc.property(scenario.map(build), async (graph) => {
      const [compiled, uncompiled] = [true, false].map((mode) =>
        loader('createAsyncGraph', graph, mode, delayed),
      )
      expect(await observe(graph, compiled)).toEqual(await observe(graph, uncompiled))
      expect(await observe(graph, compiled, { concurrency: 1 })).toEqual(
        await observe(graph, (work) => reference(graph.nodes, work)),
      )
    }),
    runs(40),
  )
})
