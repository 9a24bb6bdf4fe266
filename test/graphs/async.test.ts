import { getEventListeners } from 'node:events'
import { describe, expect, test } from 'vitest'
import { INTERNALS } from '../../src/runtime/graphs/core.js'
import { load, MODES, turn } from './support.js'

// Vitest fails the run on any unhandled rejection.
describe.each(MODES)('$mode', ({ compiled }) => {
  /** Each node waits until the test settles it. */
  function gated(lists, options = {}) {
    const gates = {}
    const gate = (key, deps, { signal }) =>
      new Promise((resolve, reject) => (gates[key] = { resolve, reject, deps, signal }))
    const defines = Object.entries(lists).map(
      ([key, deps]) => `.define('${key}', (_, deps, context) => gate('${key}', deps, context),
        { deps: ${JSON.stringify(deps)}, ${options[key] ?? ''} })`,
    )
    const body = `export const g = createAsyncGraph()${defines.join('')}`
    const { g, calls } = load(body, { compiled, scope: { gate } })
    expect(g.describe().compiled).toBe(compiled)
    const finish = (key, value = key) => (gates[key].resolve(value), turn())
    return { g, gates, calls, finish, started: () => Object.keys(gates) }
  }
  const TWO_ARMS = { slow: [], fast: [], next: ['fast'], end: ['slow', 'next'] }

  test('a node starts the moment its own dependencies finish', async () => {
    const { g, gates, finish, started } = gated(TWO_ARMS)
    const call = g.getMany(['end', 'fast'], {})
    expect(started()).toEqual(['slow', 'fast'])
    await finish('fast')
    expect(started()).toEqual(['slow', 'fast', 'next'])
    await finish('next')
    await finish('slow')
    expect(gates.end.deps).toStrictEqual({ slow: 'slow', next: 'next' })
    await finish('end', 1)
    expect(await call).toStrictEqual({ end: 1, fast: 'fast' })
    expect(gates.end.signal.aborted).toBe(false)
  })

  test('concurrency bounds the running nodes, and 1 follows the plan', async () => {
    const lists = { a: [], b: ['a'], c: [], d: [], end: ['b', 'c', 'd'] }
    const one = gated(lists)
    const call = one.g.get('end', {}, undefined, { concurrency: 1 })
    for (const [count, key] of one.g.plan(['end']).entries()) {
      expect(one.started().slice(count)).toEqual([key])
      await one.finish(key)
    }
    expect(await call).toBe('end')

    const two = gated(lists)
    two.g.get('end', {}, undefined, { concurrency: 2 })
    expect(two.started()).toEqual(['a', 'c'])
    await two.finish('c')
    expect(two.started()).toEqual(['a', 'c', 'd'])
  })

  test('the first of two failures rejects, aborts and starts nothing more', async () => {
    const { g, gates, calls, finish, started } = gated(
      { a: [], b: [], c: [], after: ['c'], end: ['a', 'b', 'after'] },
      { a: "fallback: () => log('fallback')" },
    )
    const results = {}
    const call = g.get('end', {}, results)
    const first = new Error('first')
    gates.b.reject(first)
    gates.a.reject(new Error('second'))
    await expect(call).rejects.toBe(first)
    expect(gates.c.signal.reason).toBe(first)
    await finish('c')
    expect([started(), calls, results]).toEqual([['a', 'b', 'c'], [], {}])
  })

  test('a signal stops the call at once, and is let go of afterwards', async () => {
    const { g, gates, finish, started } = gated(TWO_ARMS)
    const controller = new AbortController()
    const { signal } = controller
    const done = g.get('fast', {}, undefined, { signal })
    await finish('fast')
    await done
    expect(getEventListeners(signal, 'abort')).toEqual([])

    const call = g.get('end', {}, undefined, { signal })
    controller.abort('enough')
    await expect(call).rejects.toBe('enough')
    expect(gates.slow.signal.reason).toBe('enough')
    await finish('fast')
    expect(started()).not.toContain('next')
  })

  test('a signal aborted beforehand, a bad option or an unknown key starts nothing', async () => {
    const { g, started } = gated(TWO_ARMS)
    const call = (options) => g.get('end', {}, undefined, options)
    await expect(call({ signal: AbortSignal.abort('before') })).rejects.toBe('before')
    for (const concurrency of [0, -1, 1.5, NaN, '2', null]) {
      await expect(call({ concurrency })).rejects.toThrow(/concurrency is .* whole number/)
    }
    await expect(call({ trace: [] })).rejects.toThrow('trace is not a function')
    await expect(g.getMany(['slow', 'fst'], {})).rejects.toThrow('Did you mean "fast"?')
    expect(started()).toEqual([])
  })

  test('results override, may be promises, and receive values', async () => {
    const { g, gates, finish, started } = gated(TWO_ARMS)
    const results = { next: 0, slow: Promise.resolve('given') }
    const call = g.get('end', {}, results)
    await turn()
    expect([started(), gates.end.deps]).toEqual([['end'], { slow: 'given', next: 0 }])
    await finish('end', null)
    expect([await call, results.end]).toEqual([null, null])
    expect(await g.getMany([], {})).toEqual({})
  })

  test('trace hears of each node that ran, and may itself fail the call', async () => {
    const { g, gates, finish } = gated(TWO_ARMS)
    const entries = []
    const call = g.get('end', {}, { slow: 1 }, { trace: (entry) => entries.push(entry) })
    await finish('fast')
    gates.next.reject('no')
    await expect(call).rejects.toBe('no')
    const [fast, next] = entries
    expect(entries).toMatchObject([
      { key: 'fast', status: 'fulfilled' },
      { key: 'next', status: 'rejected', error: 'no' },
    ])
    const times = [fast.start, fast.end, next.start, next.end]
    expect(times).toEqual(times.toSorted((a, b) => a - b))

    const broken = g.get('end', {}, undefined, { trace: () => JSON.parse('') })
    gates.fast.resolve()
    gates.slow.reject('late')
    await expect(broken).rejects.toThrow(SyntaxError)
  })

  test('plain values, thenables, throws and fallbacks all work', async () => {
    const { g, calls } = load(
      `export const g = createAsyncGraph()
        .define('plain', ({ x }) => x)
        .define('thenable', (_, { plain }) => ({ then: (give) => give(plain + 1) }), ['plain'])
        .define('thrown', () => { throw 1 }, { fallback: async (error, { x }) => error + x })
        .define('rejected', async () => { throw 2 }, { fallback: (error) => error })
        .define('twice', () => { throw 1 }, { fallback: () => Promise.reject('again') })
        .define('bad', () => { throw 'now' })
        .define('never', () => log('never'))`,
      { compiled },
    )
    expect(await g.getMany(['thenable', 'thrown', 'rejected'], { x: 10 })).toEqual({
      thenable: 11,
      thrown: 11,
      rejected: 2,
    })
    await expect(g.get('twice')).rejects.toBe('again')
    await expect(g.getMany(['bad', 'never'])).rejects.toBe('now')
    expect(calls).toEqual([])
  })

  test("a test can stand in for a node's function", async () => {
    const { g } = gated({ a: [] })
    g[INTERNALS].nodes.get('a').fn = () => 'instead'
    expect(await g.get('a', {})).toBe('instead')
  })

  test('a chain of 10,000 plain and async nodes works', async () => {
    const line = (i) => `g.define('n${i + 1}', ${i > 9000 ? 'later' : 'now'}, ['n${i}'])`
    const { g } = load(
      `const now = (_, deps) => Object.values(deps)[0] + 1, later = async (_, deps) => now(_, deps)
      export const g = createAsyncGraph().define('n0', () => 0)
      ${Array.from({ length: 10_000 }, (_, i) => line(i)).join('\n')}`,
      { compiled },
    )
    expect(await g.get('n10000')).toBe(10_000)
  })
})
