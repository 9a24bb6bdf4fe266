import { afterEach, describe, expect, test, vi } from 'vitest'
import { createGraph, failedNode } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { build, gates, MODES, ORDER, order, throughJson, thrownBy, turn } from './support.js'

afterEach(() => void vi.restoreAllMocks())

const FACTORIES = ['createGraph', 'createAsyncGraph']
const CASES = MODES.flatMap((mode) => FACTORIES.map((factory) => ({ ...mode, factory })))

describe.each(CASES)('$factory, $mode', ({ compiled, factory }) => {
  const start = (chain, params, options?) => {
    const { graph, ran } = build(factory, chain, compiled)
    return { live: open(graph, params, options), graph, ran }
  }

  const DUE = `.define('profit', ({ sales }) => log('profit', sales.toFixed() % 100))
    .define('due', ({ business }, { profit }) => log('due', business ? profit() : 0), { lazy: ['profit'] })`

  test('a node depends on a lazy dependency only if its last run called it', async () => {
    const { live, ran } = start(DUE, { business: false, sales: 1 })
    const after = async (changes) => (live.update(changes), [await live.get('due'), ran().sort()])
    expect(await after({})).toEqual([0, ['due']])
    expect(await after({ sales: 2 })).toEqual([0, []])
    expect(await after({ business: true })).toEqual([2, ['due', 'profit']])
    expect(await after({ sales: 102 })).toEqual([2, ['profit']])
    expect(await after({ sales: 3 })).toEqual([3, ['due', 'profit']])
    expect(await after({ sales: null, business: false })).toEqual([0, ['due']])
    const error = await after({ business: true }).catch((thrown) => thrown)
    expect([live.status('due').key, failedNode(error)]).toEqual(['profit', 'profit'])
  })

  test('a child shares a lazy node only while what that called is shared and sound', async () => {
    const chain = `.define('books', ({ sales }) => sales.toFixed())
      .define('profit', (_, { books }) => +books, ['books'])
      .define('due', (_, { profit }) => log('due', profit()), { lazy: ['profit'] })`
    const { live, ran } = start(chain, { sales: 1 })
    const child = live.child()
    expect([await live.get('due'), await child.get('due'), ran()]).toEqual([1, 1, ['due']])
    child.set('sales', null)
    await expect(async () => child.get('due')).rejects.toThrow(TypeError)
  })

  test('a snapshot keeps what a node called', async () => {
    const source = start(DUE, { business: true, sales: 1 }).live
    await source.get('due')
    const { live, ran } = start(DUE, {}, { snapshot: throughJson(source.snapshot()) })
    expect([await live.get('due'), ran()]).toEqual([1, []])
    live.set('sales', 2)
    expect(await live.get('due')).toBe(2)
  })

  test('equals keeps the previous value, and disposes of the new one alone', async () => {
    const { live, ran } = start(
      `.define('a', ({ x }) => [x >> 1, x], { equals: (a, b) => a[0] === b[0], dispose: (a) => log('stop ' + a) })
      .define('b', (_, { a }) => log('b', a[0]), { deps: ['a'], dispose: () => log('stop b') })`,
      { x: 0 },
    )
    const [first] = [await live.get('a'), await live.get('b'), ran()]
    live.set('x', 1)
    expect(await live.get('a')).toBe(first)
    expect([await live.get('b'), ran()]).toEqual([0, ['stop 0,1']])
    live.set('x', 2)
    expect([await live.get('b'), ran().includes('stop 0,0')]).toEqual([1, true])
  })

  const PORT = `.define('port', ({ n }) => log('open ' + n, n), { dispose: (n) => log('close ' + n), restart: 'stop-first' })
    .define('client', (_, { port }) => log('connect ' + port, port), { deps: ['port'], dispose: () => log('hang up') })`

  test('stop-first disposes of the value and its dependents before the next run', async () => {
    const { live, ran } = start(PORT, { n: 1 })
    await live.get('client')
    ran()
    live.set('n', 2)
    expect(await live.get('client')).toBe(2)
    expect(ran()).toEqual(['hang up', 'close 1', 'open 2', 'connect 2'])
    await live.dispose()
    expect(ran()).toEqual(['hang up', 'close 2'])
  })

  test('an override stands in, in children too, and is never stored', async () => {
    const { live, ran } = start(ORDER, order())
    const child = live.child({ rate: 1 })
    const end = live.override('tax', 1)
    expect([await live.get('total'), await child.get('total')]).toEqual([101, 101])
    expect(ran()).not.toContain('tax')
    expect(live.snapshot().nodes.map(({ key }) => key)).toEqual(['net'])
    const endInner = live.override('tax', 2)
    end()
    end()
    expect(await live.get('total')).toBe(102)
    endInner()
    expect([await live.get('total'), await child.get('total')]).toEqual([125, 200])
    expect(live.snapshot().nodes).toHaveLength(3)
    expect(() => live.override('txa', 1)).toThrow('"txa" not found')
  })

  test("a child's override never reaches its parent, and one outlives a batch that throws", async () => {
    const { live } = start(ORDER, order())
    const child = live.child()
    await child.get('net')
    const end = child.override('net', 1)
    expect([await child.child().get('tax'), await live.get('tax')]).toEqual([0.25, 25])
    let late
    const doomed = () => {
      end()
      late = child.child({ price: 1 })
      late.status('net')
      throw new Error('undo')
    }
    expect(() => live.batch(doomed)).toThrow('undo')
    expect(await late.get('net')).toBe(1)
  })

  test('what only an unused fallback reads is no input', async () => {
    const { live, ran } = start(
      `.define('a', ({ x }) => log('a', x.toFixed()), { fallback: (_, { spare }) => spare })`,
      { x: 1, spare: 1 },
    )
    const after = async (changes) => (live.update(changes), [await live.get('a'), ran()])
    await after({})
    expect(await after({ spare: 2 })).toEqual(['1', []])
    expect(await after({ x: null })).toEqual([2, []])
    expect(await after({ spare: 3 })).toEqual([3, []])
  })

  test('a batch that changes a parameter back reruns nothing that reads only that', async () => {
    const { live, ran } = start(
      `.define('a', ({ x }) => log('a', [x]), { dispose: (a) => log('stop ' + a) })
      .define('b', (_, { a }) => log('b', [a]), ['a']).define('c', ({ y }) => log('c', y))`,
      { x: 1, y: 1 },
    )
    const [first] = [await live.get('b'), await live.get('c'), ran()]
    const listener = vi.fn()
    live.subscribe('b', listener)
    live.batch(() => (live.update({ x: 2, y: 2 }), live.set('x', 1)))
    expect([await live.get('c'), ran()]).toEqual([2, ['c']])
    live.batch(() => (live.set('x', 2), live.get('b'), live.set('x', 1)))
    await turn()
    expect(await live.get('b')).toBe(first)
    expect([ran().includes('stop 1'), listener.mock.calls]).toEqual([false, []])
    live.batch(() => (live.set('x', 2), live.invalidate('a'), live.set('x', 1)))
    expect(await live.get('b')).not.toBe(first)
  })
})

test('stop-first waits for an async hook, and for a superseded run', async () => {
  const { gate, started } = gates()
  const { graph } = build(
    'createAsyncGraph',
    `.define('lock', ({ n }) => gate('take ' + n), { dispose: (n) => gate('free ' + n), restart: 'stop-first' })`,
    true,
    { gate },
  )
  const live = open(graph, { n: 1 })
  live.subscribe('lock', () => {})
  live.set('n', 2)
  live.set('n', 3)
  const names = async () => (await turn(), started.map(({ name }) => name))
  expect(await names()).toEqual(['take 1'])
  started[0].resolve(1)
  expect(await names()).toEqual(['take 1', 'free 1'])
  started[1].resolve()
  expect(await names()).toEqual(['take 1', 'free 1', 'take 3'])
})

test('content that cannot be seen counts as different', () => {
  class Money {
    #cents
    currency = 'EUR'
    constructor(cents) {
      this.#cents = cents
    }
    valueOf = Money.prototype.cents
    cents() {
      return this.#cents
    }
  }
  const key = Symbol()
  const graph = createGraph().define('same', ({ value }) => value)
  const kinds = [
    (n) => new Money(n),
    (n) => ({ deep: [new Money(n)] }),
    (n) => new Map([[1, n]]),
    (n) => new Set([n]),
    (n) => new Date(n),
    (n) => ({ [key]: n }),
    (n) => Array(n),
  ]
  for (const make of kinds) {
    const source = open(graph, { value: make(1) })
    source.get('same')
    const value = make(100)
    expect(open(graph, { value }, { snapshot: source.snapshot() }).get('same')).toBe(value)
  }
})

test('a parameter that is left out comes from the snapshot, and undefined clears it', () => {
  const graph = createGraph().define('a', ({ x = 0 }) => x)
  const source = open(graph, { x: 1 })
  source.get('a')
  const options = { snapshot: source.snapshot() }
  expect([{}, { x: undefined }].map((params) => open(graph, params, options).get('a'))).toEqual([
    1, 0,
  ])
})

test.each([{ ttl: '10' }, { ttl: NaN }, { tll: 10 }, 10])('the cache option %j throws', (cache) => {
  const graph = createGraph().define('a', () => 1, { cache })
  expect(() => open(graph, {}).get('a')).toThrow('The cache option of "a" is not')
})

test.each([{ ttl: Infinity }, false])('the cache option %j is valid', (cache) => {
  const graph = createGraph().define('a', () => 1, { cache })
  expect(open(graph, {}).get('a')).toBe(1)
})

test('open rejects an unknown option, and a failing equals fails its node', () => {
  const graph = createGraph().define('a', ({ x }) => x, { equals: (a, b) => a.n === b.n })
  expect(() => open(graph, { x: 1 }, { snapshots: [] })).toThrow('no option "snapshots"')
  const live = open(graph, { x: 1 })
  live.get('a')
  live.set('x', null)
  expect(failedNode(thrownBy(() => live.get('a')))).toBe('a')
})
