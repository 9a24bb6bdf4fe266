import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { bind, failedNode, tabulate } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { runs } from '../support/property.js'
import { load } from './support.js'

const node = fc.record({
  deps: fc.array(fc.nat(), { maxLength: 2 }),
  lazy: fc.array(fc.nat(), { maxLength: 1 }),
  reads: fc.subarray(['x', 'y']),
  fails: fc.constantFrom(false, false, false, false, false, true),
  isReplaced: fc.constantFrom(false, false, false, true),
})
const nodes = fc.array(node, { minLength: 1, maxLength: 5 })
/** Each file includes the one before it, once or twice, and then defines nodes of its own. */
const file = fc.record({ nodes, feeds: fc.array(fc.boolean(), { minLength: 1, maxLength: 2 }) })
const scenario = fc.record({
  files: fc.array(file, { minLength: 2, maxLength: 3 }),
  hasLazy: fc.boolean(),
})

const hash = (numbers) => numbers.reduce((sum, n) => (sum * 31 + n) % 9973, 1)
const workOf = (calls) => (name, fails, inputs, lazy) => {
  calls.push(name)
  const value = hash(inputs)
  if (fails && value % 2) throw new Error(name)
  return hash([value, ...(value % 3 ? lazy.map((call) => call()) : [])])
}

/** Gives each file's text, and the meaning of each key of the last: `(get, params) => value`. */
function build({ files, hasLazy }) {
  const work = workOf([])
  let meanings = new Map()
  let replaceable = []
  const texts = files.map(({ nodes, feeds }, level) => {
    const inner = meanings
    meanings = new Map()
    let text = ''
    for (const [copy, isFed] of (level > 0 ? feeds : []).entries()) {
      const [prefix, feed] = [`${copy}/`, `feed${level}_${copy}`]
      if (isFed) {
        text += `.define('${feed}', ({ x, y }) => ({ x: y + ${copy}, y: x }))`
        meanings.set(feed, (_, { x, y }) => ({ x: y + copy, y: x }))
      }
      const options = { prefix, replace: replaceable, ...(isFed && { params: feed }) }
      text += `.include(inner, ${JSON.stringify(options)})`
      for (const [key, meaning] of inner) {
        meanings.set(prefix + key, (get, params) =>
          meaning((dep) => get(prefix + dep), isFed ? get(feed) : params),
        )
      }
      for (const key of replaceable) {
        text += `.define('${prefix}${key}', ({ x }) => x + ${copy})`
        meanings.set(prefix + key, (_, { x }) => x + copy)
      }
    }
    replaceable = []
    for (const [i, { reads, fails, isReplaced, ...picks }] of nodes.entries()) {
      const known = [...meanings.keys()].filter((key) => !key.includes('feed'))
      const keysOf = (list) => [...new Set(list.flatMap((n) => known[n % known.length] ?? []))]
      const deps = keysOf(picks.deps)
      const lazy = keysOf(hasLazy ? picks.lazy : []).filter((key) => !deps.includes(key))
      const key = `n${level}_${i}`
      const pattern = [...deps, ...lazy].map((dep, at) => `'${dep}': d${at}`)
      const [eager, called] = [deps.map((_, at) => `d${at}`), lazy.map(() => `d${deps.length}`)]
      const body = `work('${key}', ${fails}, [${[...reads, ...eager]}], [${called}])`
      text += `.define('${key}', ({ ${reads} }, { ${pattern} }) => ${body}, ${JSON.stringify({ deps, lazy })})`
      meanings.set(key, (get, params) => {
        const inputs = [...reads.map((name) => params[name]), ...deps.map(get)]
        return work(
          key,
          fails,
          inputs,
          lazy.map((dep) => () => get(dep)),
        )
      })
      if (isReplaced) replaceable.push(key)
    }
    return `export const g = createGraph()${text}`
  })
  return { texts, meanings }
}

const FAILED = 'failed'
const ROWS = [1, 2, 3].map((x) => ({ x, y: 5 }))

function observe({ texts, meanings }, compiled) {
  const calls = []
  const work = workOf(calls)
  const g = texts.reduce((inner, text) => load(text, { compiled, scope: { work, inner } }).g, null)
  expect(g.describe().compiled).toBe(compiled)
  const seen = []
  const see = (action) => {
    try {
      return action()
    } catch (error) {
      expect(failedNode(error).split('/').at(-1)).toBe(error.message)
      seen.push(failedNode(error))
      return FAILED
    } finally {
      seen.push(calls.splice(0))
    }
  }
  const expectedOf = (key, params) => {
    const get = (dep) => meanings.get(dep)(get, params)
    try {
      return get(key)
    } catch {
      return FAILED
    }
  }
  const bound = bind(g, { y: 5 })
  const live = open(g, ROWS[0], { onError() {} })
  const x = ROWS.map((row) => row.x)
  for (const key of meanings.keys()) {
    const expected = ROWS.map((row) => expectedOf(key, row))
    const table = expected.includes(FAILED) ? FAILED : expected
    expect(ROWS.map((row) => see(() => g.get(key, row)))).toEqual(expected)
    expect(see(() => tabulate(g, key, { x, y: [5, 5, 5] }))).toEqual(table)
    expect(see(() => tabulate(bind(g, { y: 5 }), key, { x }))).toEqual(table)
    expect(x.map((x) => see(() => bound.get(key, { x })))).toEqual(expected)
    expect(x.map((x) => see(() => (live.set('x', x), live.get(key))))).toEqual(expected)
  }
  return seen
}

test('graphs included with a prefix, a feed and replacements mean the same in every way', () =>
  fc.assert(
    fc.property(scenario.map(build), (graph) => {
      expect(observe(graph, true)).toEqual(observe(graph, false))
    }),
    runs(30),
  ))
