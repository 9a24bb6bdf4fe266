import { afterEach, describe, expect, test, vi } from 'vitest'
import { bind, createGraph, failedNode, getSettled } from '../../src/runtime/graph.js'
import { load, MODES, thrownBy, turn } from './support.js'

afterEach(() => void vi.restoreAllMocks())

const raise = (error) => {
  throw error
}

const FACTORIES = ['createGraph', 'createAsyncGraph']
const CASES = MODES.flatMap((mode) => FACTORIES.map((factory) => ({ ...mode, factory })))

describe.each(CASES)('$factory, $mode', ({ compiled, factory }) => {
  const make = (chain, scope?) => load(`export const g = ${factory}()${chain}`, { compiled, scope })
  const failure = (action) => (async () => action())().then(expect.unreachable, (error) => error)

  test('a lazy dependency runs only when it is called, and is in the plan', async () => {
    const { g, calls } = make(`.define('profit', ({ books }) => log('profit', books.profit))
      .define('due', ({ business }, { profit }) => business && profit(), { lazy: ['profit'] })`)
    expect([await g.get('due', { business: 0 }), calls]).toEqual([0, []])
    expect(await g.get('due', { business: true, books: { profit: 3 } })).toBe(3)
    expect(await g.get('due', { business: true }, { profit: 4 })).toBe(4)
    expect(failedNode(await failure(() => g.get('due', { business: true })))).toBe('profit')
    expect(g.plan(['due'])).toEqual(['profit', 'due'])
    expect(g.describe().nodes[1]).toEqual({ key: 'due', deps: ['profit'], lazy: ['profit'] })
  })

  test('a lazy dependency can be called after the call has ended', async () => {
    const { g, calls } = make(`.define('a', ({ x }) => log('a', x))
      .define('b', (_, { a }) => ({ a }), { lazy: ['a'] })`)
    const [one, two] = [await g.get('b', { x: 1 }), await g.get('b', { x: 2 })]
    expect([await two.a(), await one.a(), await one.a(), calls]).toEqual([2, 1, 1, ['a', 'a']])
  })

  test('failedNode names the last node to throw an error, which stays as it is', async () => {
    const error = Object.freeze(new Error('shared'))
    const { g } = make(
      `.define('a', () => { throw error }).define('b', () => { throw error })
      .define('c', (_, { a }) => a, ['a']).define('text', () => { throw 'text' })`,
      { error },
    )
    for (const [key, culprit] of ['ca', 'bb', 'aa']) {
      expect(await failure(() => g.get(key, {}))).toBe(error)
      expect(failedNode(error)).toBe(culprit)
    }
    const others = [await failure(() => g.get('text')), await failure(() => g.get('z')), null]
    expect(others.map(failedNode)).toEqual([undefined, undefined, undefined])
  })

  const SHARED = `.define('a', () => { throw error }).define('b', () => { throw error })
    .define('other', () => { throw new Error('other') })
    .define('idle', () => { throw error }, { lazy: ['other'] })
    .define('caught', (_, { a }) => attempt(a), { lazy: ['a'] })
    .define('caughtOther', (_, { other }) => attempt(other), { lazy: ['other'] })
    .define('passed', (_, { a }) => a(), { lazy: ['a'] })
    .define('passedB', (_, { b }) => b(), { lazy: ['b'] })
    .define('kept', (_, { a }) => ({ a }), { lazy: ['a'] })
    .define('late', (_, { kept }) => kept.a(), ['kept'])`
  const attempt = (call) => {
    try {
      return call().catch(() => 0)
    } catch {
      return 0
    }
  }

  test.each([
    [['a', 'b'], 'b'],
    [['b', 'a'], 'a'],
    [['a', 'idle'], 'idle'],
    [['a', 'passed'], 'a'],
  ])('of %j, which throw one error, getSettled leaves %s to blame', async (keys, culprit) => {
    const error = new Error('shared')
    const { g } = make(SHARED, { error, attempt })
    for (const reader of [g, bind(g, {})]) {
      await getSettled(reader, keys, {})
      expect(failedNode(error)).toBe(culprit)
    }
  })

  test.each([
    [['caught', 'after'], 'after'],
    [['caught', 'passedB'], 'b'],
    [['caught', 'passed'], 'a'],
    [['caught', 'late'], 'a'],
    [['caught', 'caughtOther', 'afterA'], 'a'],
  ])(
    'in %j, with an error that a lazy dependency threw first, %s is to blame',
    async (keys, culprit) => {
      const error = new Error('shared')
      // In an async graph, this fails only when the lazy dependency has.
      const later = factory === 'createGraph' ? raise : (error) => turn().then(() => raise(error))
      const scope = { error, attempt, later }
      const rest = `.define('after', () => later(error)).define('afterA', () => 1, ['a'])
      .define('top', () => 1, ${JSON.stringify(keys)})`
      const { g } = make(SHARED + rest, scope)
      const included = make('.include(inner)', { inner: g }).g
      const local = load(
        `const g = ${factory}()${SHARED}${rest}
      export const get = () => g.get('top', {})`,
        { compiled, scope },
      )
      const readers = factory === 'createGraph' && !keys.includes('afterA') ? [bind(g, {})] : []
      for (const { get } of [g, included, local, ...readers]) {
        for (let i = 0; i < 2; i++) {
          expect(await failure(() => get('top', {}))).toBe(error)
          expect(failedNode(error)).toBe(culprit)
        }
      }
    },
  )

  test('getSettled runs all that can run, and a trace shows each failure', async () => {
    const { g } = make(`.define('bad', () => { throw 'bad' }).define('good', () => 1)
      .define('after', () => 2, ['bad', 'good'])
      .define('saved', () => { throw 'lost' }, { fallback: () => 3 })`)
    const entries = []
    const trace = ({ start, end, ...entry }) => entries.push({ ...entry, isTimed: end >= start })
    expect(await getSettled(g, ['after', 'saved'], {}, undefined, { trace })).toEqual({
      after: { status: 'rejected', reason: 'bad' },
      saved: { status: 'fulfilled', value: 3 },
    })
    expect(entries).toEqual([
      { key: 'bad', status: 'rejected', error: 'bad', isTimed: true },
      { key: 'good', status: 'fulfilled', isTimed: true },
      { key: 'saved', status: 'fulfilled', error: 'lost', recovered: true, isTimed: true },
    ])
    await g.get('saved', {}, undefined, { trace })
    expect(entries).toHaveLength(4)
    expect(getSettled(g, [], {}) instanceof Promise).toBe(factory !== 'createGraph')
  })

  test.each([
    ['logged(({ rate }, { net }) => net * rate)', 'net'],
    ['imported', 'net'],
    ["importedWhole, ['other']", 'net'],
    ["(_, deps) => misspelt(deps), ['net']", 'nett'],
  ])('%s throws on every run, for a dependency that it does not have', async (rest, name) => {
    const { g } = make(`.define('net', () => 1).define('other', () => 1).define('tax', ${rest})`, {
      logged:
        (fn) =>
        (...args) => (JSON.stringify(args), fn(...args)),
      imported: ({ rate = 1 } = {}, { net }) => net * rate,
      importedWhole: (_, deps) => deps.other * deps.net,
      misspelt: (deps) => deps.nett * 1,
    })
    for (let attempt = 0; attempt < 2; attempt++) {
      await expect(async () => g.get('tax', { rate: 2 })).rejects.toThrow(
        `"tax" reads "${name}", which`,
      )
    }
  })

  test('an override of no node throws, however the graph is read', async () => {
    const { g: inner } = make(
      `.define('tax', () => 1).define('total', (_, { tax }) => tax, ['tax'])`,
    )
    const { g } = make(`.include(inner, { prefix: 'car.' })`, { inner })
    const results: Record<string, number> = { tax: 0 }
    expect(await inner.get('total', {}, results)).toBe(0)
    results.taxx = 0
    const calls = [
      [() => inner.get('total', {}, results), '"taxx" not found. Did you mean "tax"?'],
      [() => inner.getMany(['total'], {}, Object.freeze({ txa: 0 })), '"txa" not found'],
      [() => getSettled(inner, ['total'], {}, { totals: 0 }), '"totals" not found. Did you mean'],
      [() => bind(inner, {}).get('total', {}, { Tax: 0 }), '"Tax" not found. Did you mean "tax"?'],
      [() => g.get('car.total', {}, { tax: 0 }), '"tax" not found'],
    ] as const
    for (const [call, message] of [...calls, ...calls]) {
      await expect(async () => call()).rejects.toThrow(`Override ${message}`)
    }
  })

  test('a node whose key is a number can be overridden', async () => {
    expect(await make('.define(7, () => 1)').g.get(7, {}, { 7: 2 })).toBe(2)
  })

  test('a wrapped node throws in whichever run reads an unlisted dependency', async () => {
    const given = []
    const tax = ({ business }, deps) => (business ? deps.net : 0)
    const wrapped = (...args) => (given.push(args[1]), tax(...args))
    const { g } = make(`.define('net', () => 1).define('tax', wrapped)`, { wrapped })
    const getTax = async (business) => g.get('tax', { business })
    expect([await getTax(false), await getTax(false)]).toEqual([0, 0])
    await expect(getTax(true)).rejects.toThrow('"tax" reads "net"')
    expect(given.map(Object.getPrototypeOf)).toEqual(Array(3).fill(Object.prototype))
  })

  test('a node that calls other code fails in the same way', async () => {
    const error = new Error('down')
    const scope = { check: (x) => (x < 0 ? raise(error) : x) }
    const chain = `.define('a', ({ x }) => check(x)).define('b', (_, { a }) => check(a - 1), ['a'])`
    const shadowed = load(`const Proxy = null; export const g = ${factory}()${chain}`, {
      compiled,
      scope,
    })
    for (const { g } of [make(chain, scope), shadowed]) {
      for (const [x, culprit] of [
        [-1, 'a'],
        [0, 'b'],
      ]) {
        expect(await failure(() => g.get('b', { x }))).toBe(error)
        expect(failedNode(error)).toBe(culprit)
      }
      expect(await g.get('b', { x: 3 })).toBe(2)
    }
  })
})

test.each(MODES)('$mode, an unlisted read after an await throws', async ({ compiled }) => {
  const delayed = async (...args) => (await turn(), args[1].net)
  const { g } = load(
    `export const g = createAsyncGraph().define('net', () => 1).define('tax', delayed)`,
    { compiled, scope: { delayed } },
  )
  await expect(g.get('tax', {})).rejects.toThrow('"tax" reads "net"')
})

test.each([
  ['x * 1', 'a * 2', 1n, 'a'],
  ['x * x', 'a * 2', 1n, 'b'],
  ['x + 1', 'a / 2n', 1, 'b'],
  ['2', 'a * x', Symbol(), 'b'],
  ['2', 'a * missing', 1, 'b'],
])('arithmetic that fails is told apart: %s, then %s', (first, second, x, culprit) => {
  const head = second.includes('x') ? '{ x }' : '_'
  const { g } = load(`export const g = createGraph().define('a', ({ x }) => ${first})
    .define('b', (${head}, { a }) => ${second}).define('c', (_, { b }) => b - 1)`)
  expect(failedNode(thrownBy(() => g.get('c', { x })))).toBe(culprit)
})

test('the compiler warns where it sees such a read', () => {
  const { warnings } = load(`export const g = createGraph().define('a', () => 1)
    .define('b', (p, deps) => deps.hasOwnProperty('a') && p.flag && deps.a, [])`)
  expect(warnings).toMatchObject([{ code: 'graph-dependency-undefined', loc: { line: 3 } }])
})

test('a cycle through a lazy dependency is found before any node runs', () => {
  const chain = `.define('a', () => log('a'), { lazy: ['b'] }).define('b', () => 1, ['a'])`
  expect(thrownBy(() => load(`createGraph()${chain}`)).code).toBe('graph-cycle')
  const { g, calls } = load(`export const g = createGraph()${chain}`, { compiled: false })
  expect(() => g.get('a')).toThrow('Dependency cycle: "a" -> "b" -> "a"')
  expect(calls).toEqual([])
})

test('a node with no list is told of both causes', () => {
  expect(() => createGraph().define('b', (_, { a }) => a)).toThrow(
    /needs 'use computation graph' and the build needs the plugin/,
  )
})

test('a node that waits for lazy dependencies leaves its room to them, and no more', async () => {
  let [running, most] = [0, 0]
  const work = async (value) => {
    most = Math.max(most, ++running)
    await turn()
    return (running--, value)
  }
  const { g } = load(
    `export const g = createAsyncGraph().define('a', () => work(1)).define('b', () => work(2))
      .define('c', async (_, { a, b }) => work(await Promise.all([a(), b()])), { lazy: ['a', 'b'] })
      .define('d', async (_, { a }) => work(await a()), { lazy: ['a'] })`,
    { scope: { work } },
  )
  const result = await g.getMany(['c', 'd'], {}, undefined, { concurrency: 1 })
  expect([result, most]).toEqual([{ c: [1, 2], d: 1 }, 1])
})

test('a node named then never stalls a call', async () => {
  const { g } = load(`export const g = createAsyncGraph().define('then', async () => () => 1)`)
  expect((await g.get('then'))()).toBe(1)
  await expect(g.getMany(['then'])).rejects.toThrow('Use get for that node')
  expect((await getSettled(g, ['then'], {})).then.status).toBe('fulfilled')
})
