import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { bind, failedNode, getSettled, tabulate } from '../../src/runtime/graph.js'
import { runs } from '../support/property.js'
import { load } from './support.js'

const picks = (maxLength) => fc.array(fc.nat(), { maxLength })
const scenario = fc.record({
  nodes: fc.array(
    fc.record({
      deps: picks(3),
      lazy: fc.oneof(fc.constant([]), fc.constant([]), picks(2)),
      catches: fc.boolean(),
      reads: fc.subarray(['x', 'y']),
      style: fc.constantFrom('inline', 'inline', 'inline', 'closure', 'whole'),
      outcome: fc.constantFrom(...Array(9).fill('value'), 'fallback', 'throw', 'sometimes'),
      place: fc.nat(3),
    }),
    { minLength: 1, maxLength: 14, size: 'max' },
  ),
  /** Where each further file starts. Each includes all before it, which makes diamonds. */
  cuts: picks(2),
  hasLazy: fc.boolean(),
  list: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
})

function build({ nodes: drawn, cuts, hasLazy, list }) {
  const keysOf = (list, count) =>
    count ? [...new Set(list.map((pick) => `n${pick % count}`))] : []
  const nodes = drawn.map((node, i) => {
    const deps = keysOf(node.deps, i)
    const lazy = hasLazy ? keysOf(node.lazy, i).filter((key) => !deps.includes(key)) : []
    return { ...node, key: `n${i}`, deps, lazy }
  })
  const starts = [...new Set([0, ...cuts.map((cut) => cut % nodes.length)])].sort((a, b) => a - b)
  const files = starts.map((start, i) => nodes.slice(start, starts[i + 1]))
  return { nodes, files, list: keysOf(list, nodes.length) }
}

function defineOf({ key, deps, lazy, reads, style, outcome }) {
  const inputs = [...reads.map((name) => (style === 'whole' ? `p.${name}` : name)), ...deps]
  const call = `work('${key}', [${inputs}], [${lazy}])`
  const head = `(${style === 'whole' ? 'p' : `{ ${reads} }`}, { ${[...deps, ...lazy]} })`
  const options = [`deps: ${JSON.stringify(deps)}`]
  if (lazy.length > 0) options.push(`lazy: ${JSON.stringify(lazy)}`)
  if (outcome === 'fallback') options.push('fallback: (_, { y }) => y')
  return `.define('${key}', ${head} => ${style === 'closure' ? `(() => ${call})()` : call}, { ${options} })`
}
const chainOf = (nodes) =>
  nodes
    .toSorted((a, b) => a.place - b.place)
    .map(defineOf)
    .join('\n')

/** A node's work, as steps that yield each lazy dependency that it calls. */
function* stepsOf({ key, outcome, catches }, inputs, lazy, calls) {
  calls.push(key)
  let hash = inputs.reduce((sum, n) => (sum * 31 + n) % 9973, 1)
  for (const call of [...lazy, ...lazy]) {
    if (hash % 3 === 0) continue
    try {
      hash += yield call
    } catch (error) {
      if (!catches) throw error
    }
  }
  if (outcome === 'value' || (outcome === 'sometimes' && hash % 2)) return hash
  throw new Error(key)
}

function workFor(nodes, calls, isAsync) {
  const start = (key, inputs, lazy) => stepsOf(nodes[key.slice(1)], inputs, lazy, calls)
  const resume = (steps, { status, value, reason }) =>
    status === 'fulfilled' ? steps.next(value) : steps.throw(reason)
  if (isAsync) {
    return async (...inputs) => {
      const steps = start(...inputs)
      let step = steps.next()
      while (!step.done) step = resume(steps, (await Promise.allSettled([step.value()]))[0])
      return step.value
    }
  }
  return (...inputs) => {
    const steps = start(...inputs)
    let step = steps.next()
    while (!step.done) step = resume(steps, settle(step.value))
    return step.value
  }
}

function settle(action) {
  try {
    return { status: 'fulfilled', value: action() }
  } catch (reason) {
    return { status: 'rejected', reason }
  }
}

/** The meaning of one call, as plainly as it can be written. */
function reference(nodes, params) {
  const calls = []
  const work = workFor(nodes, calls, false)
  const known = new Map()
  const compute = ({ key, deps, lazy, reads, outcome }) => {
    const inputs = [...reads.map((name) => params[name]), ...deps.map(get)]
    try {
      return work(
        key,
        inputs,
        lazy.map((dep) => () => get(dep)),
      )
    } catch (error) {
      if (outcome !== 'fallback') throw error
      return params.y
    }
  }
  const record = (key) => {
    if (!known.has(key))
      known.set(
        key,
        settle(() => compute(nodes[key.slice(1)])),
      )
    return known.get(key)
  }
  const get = (key) => {
    if (record(key).status === 'rejected') throw record(key).reason
    return record(key).value
  }
  return { record, calls }
}

function make({ nodes, files, list }, factory, compiled) {
  const calls = []
  const work = workFor(nodes, calls, factory === 'createAsyncGraph')
  const made = []
  for (const file of files) {
    const includes = made.map((_, i) => `.include(made[${i}])`).join('')
    const asks =
      files.length === 1 ? `export const f = () => g.getMany(${JSON.stringify(list)})` : ''
    const tables = list.map((key, i) => `tabulate(${i % 2 ? 'g' : 'bind(g, {})'}, '${key}', {})`)
    const body = `import { bind, tabulate } from 'unplugin-formula/graph'
      export const g = ${factory}()${includes}${chainOf(file)}
      ${asks}${asks && list.length > 1 ? `, t = () => [${tables}]` : ''}`
    const { g, warnings } = load(body, { compiled, scope: { work, made } })
    expect([g.describe().compiled, warnings]).toEqual([compiled, []])
    made.push(g)
  }
  return { g: made.at(-1), calls }
}

/** Which of two failures comes first depends on the order, and so on the way of asking. */
const valueOf = ({ status, value }) => (status === 'fulfilled' ? value : status)
const ROWS = [1, 2, 3].map((x) => ({ x, y: 5 }))
const hasNoRepeat = (calls) => expect(new Set(calls).size).toBe(calls.length)

function observe(graph, compiled) {
  const { nodes, list, files } = graph
  const { g, calls } = make(graph, 'createGraph', compiled)
  const seen = []
  const see = (action) => {
    const outcome = settle(action)
    if (outcome.reason) expect(failedNode(outcome.reason)).toBe(outcome.reason.message)
    seen.push({ outcome, calls: calls.splice(0) })
    return seen.at(-1)
  }
  const bound = bind(g, { y: 5 })
  for (const { key } of nodes) {
    const expected = ROWS.map((row) => valueOf(reference(nodes, row).record(key)))
    const plain = see(() => g.get(key, ROWS[0]))
    expect(valueOf(plain.outcome)).toBe(expected[0])
    hasNoRepeat(plain.calls)
    if (files.length === 1) {
      const { record, calls } = reference(nodes, ROWS[0])
      expect(plain).toEqual({ outcome: record(key), calls })
    }

    const traced = []
    const trace = (entry) => traced.push(entry.key)
    expect(see(() => g.get(key, ROWS[0], {}, { trace }))).toEqual(plain)
    expect(traced.toSorted()).toEqual(plain.calls.toSorted())

    const table = expected.includes('rejected') ? 'rejected' : expected
    const x = ROWS.map((row) => row.x)
    expect(valueOf(see(() => tabulate(g, key, { x, y: [5, 5, 5] })).outcome)).toEqual(table)
    expect(valueOf(see(() => tabulate(bind(g, { y: 5 }), key, { x })).outcome)).toEqual(table)
    expect(x.map((x) => valueOf(see(() => bound.get(key, { x })).outcome))).toEqual(expected)
  }

  const { record, calls: needed } = reference(nodes, ROWS[1])
  const expected = list.map((key) => valueOf(record(key)))
  const many = valueOf(see(() => g.getMany(list, ROWS[1])).outcome)
  if (expected.includes('rejected')) expect(many).toBe('rejected')
  else expect(Object.values(many)).toEqual(expected)
  const settled = see(() => getSettled(g, list, ROWS[1]))
  expect(Object.values(settled.outcome.value).map(valueOf)).toEqual(expected)
  expect(settled.calls).toEqual(expect.arrayContaining(needed))
  hasNoRepeat(settled.calls)
  return seen
}

test('included, lazy, bound and tabulated graphs mean the same, compiled or not', () =>
  fc.assert(
    fc.property(scenario.map(build), (graph) => {
      expect(observe(graph, true)).toEqual(observe(graph, false))
    }),
    runs(80),
  ))

test('async ones give the same values, with any concurrency', () =>
  fc.assert(
    fc.property(
      scenario.map(build),
      fc.boolean(),
      fc.constantFrom(1, 2, Infinity),
      async (graph, compiled, concurrency) => {
        const { g, calls } = make(graph, 'createAsyncGraph', compiled)
        const keys = graph.nodes.map(({ key }) => key)
        const bound = bind(g, { y: 5 })
        for (const row of ROWS) {
          const { record } = reference(graph.nodes, row)
          const expected = keys.map((key) => valueOf(record(key)))
          calls.length = 0
          const settled = await getSettled(g, keys, row, undefined, { concurrency })
          expect(Object.values(settled).map(valueOf)).toEqual(expected)
          hasNoRepeat(calls)
          for (const reader of [g, bound]) {
            const gets = keys.map((key) => reader.get(key, row, undefined, { concurrency }))
            const outcomes = await Promise.allSettled(gets)
            expect(outcomes.map(valueOf)).toEqual(expected)
            for (const { reason } of outcomes) expect(failedNode(reason)).toBe(reason?.message)
          }
        }
      },
    ),
    runs(60),
  ))

/** Each row, and no parameters at all. */
function askAll(asks) {
  const outcomes = [...ROWS, undefined].flatMap((row) => asks.map((ask) => settle(() => ask(row))))
  return { outcomes, culprits: outcomes.map(({ reason }) => failedNode(reason)) }
}

test('a graph of plain functions gives the same values, call order and errors', () =>
  fc.assert(
    fc.property(scenario.map(build), ({ nodes, list }) => {
      const asks = [...list.map((key) => `get('${key}'`), `getMany(${JSON.stringify(list)}`]
      const body = `const g = createGraph()${chainOf(nodes)}
        export const asks = [${asks.map((ask) => `(p) => g.${ask}, p)`)}]`
      const [compiled, uncompiled] = [true, false].map((compiled) => {
        const calls = []
        const { asks, code } = load(body, {
          compiled,
          scope: { work: workFor(nodes, calls, false) },
        })
        const isSimple = nodes.every(({ lazy, outcome }) => !lazy.length && outcome !== 'fallback')
        if (isSimple) expect(code.includes('createGraph')).toBe(!compiled)
        return { ...askAll(asks), calls }
      })
      expect(compiled).toEqual(uncompiled)
    }),
    runs(60),
  ))

test('lazy dependencies that are only called give the same values, call order and errors', () =>
  fc.assert(
    fc.property(scenario, (drawn) => {
      const { nodes, list } = build({ ...drawn, hasLazy: true })
      const chain = nodes.map(({ key, deps, lazy, reads, outcome }) => {
        const sum = ['1', ...reads, ...deps].join(' + ')
        const branches = lazy.map((dep, i) => `((${sum} + ${i}) % 3 ? ${dep}() + ${dep}() : 0)`)
        const body = `check('${key}', ${[sum, ...branches].join(' + ')}, '${outcome}')`
        const options = JSON.stringify({ deps, lazy })
        return `.define('${key}', ({ ${reads} }, { ${[...deps, ...lazy]} }) => ${body}, ${options})`
      })
      const keys = [...list, nodes.at(-1).key]
      const body = `const g = createGraph()${chain.join('\n')}
        export const asks = [${keys.map((key) => `(p) => g.get('${key}', p)`)}]`
      const [compiled, uncompiled] = [true, false].map((compiled) => {
        const calls = []
        const check = (key, value, outcome) => {
          calls.push(key)
          if (outcome === 'value' || value % 2) return value % 9973
          throw new Error(key)
        }
        const { asks } = load(body, { compiled, scope: { check } })
        return { ...askAll(asks), calls }
      })
      expect(compiled).toEqual(uncompiled)
    }),
    runs(60),
  ))
