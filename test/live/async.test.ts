import { describe, expect, test, vi } from 'vitest'
import { createAsyncGraph, createGraph } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { pauseOn } from '../../src/testing/index.js'
import { build, gates, MODES, ORDER, order, turn } from './support.js'

const PAGE = `
  .define('id', ({ id }) => Math.floor(id))
  .define('user', (_, { id }, { signal }) => gate(id, signal), { deps: ['id'], dispose: log })
  .define('text', (_, { user }) => 'hi ' + user, ['user'])`

describe.each(MODES)('$mode', ({ compiled }) => {
  const start = (chain, params = {}, options?) => {
    const { gate, started } = gates()
    const { graph, ran } = build('createAsyncGraph', chain, compiled, { gate })
    return { live: open(graph, params, options), graph, ran, started }
  }

  test('callers share a run, and a superseded one is aborted, dropped and disposed', async () => {
    const { live, started, ran } = start(PAGE, { id: 1 })
    const listener = vi.fn()
    live.subscribe('text', listener)
    const asked = Promise.all([live.get('text'), live.get('text')])
    await turn()
    live.update({ id: 1.5 })
    await turn()
    expect([started.length, live.status('text').state]).toEqual([1, 'loading'])
    live.update({ id: 2 })
    await turn()
    expect(started.map(({ signal }) => signal.aborted)).toEqual([true, false])
    started[1].resolve('new')
    expect(await asked).toEqual(['hi new', 'hi new'])
    started[0].resolve('old')
    await turn()
    expect([await live.get('text'), ran()]).toEqual(['hi new', ['old']])
    expect(listener.mock.calls).toEqual([['hi new', undefined]])
  })

  test('a batch that is rolled back aborts nothing', async () => {
    const { live, started } = start(`.define('a', ({ x }, _, { signal }) => gate(x, signal), [])`, {
      x: 1,
    })
    const asked = live.get('a')
    expect(() => live.batch(() => (live.set('x', 2), live.get('a'), live.status()))).toThrow()
    expect(started.map(({ signal }) => signal.aborted)).toEqual([false, true])
    started[0].resolve(1)
    expect(await asked).toBe(1)
  })

  test('a batch that is rolled back does not revive what it disposed', async () => {
    const { live, started, ran } = start(
      `.define('db', ({ url }) => gate(url), { dispose: log })
       .define('app', () => log('app started'), { deps: ['db'], dispose: log })`,
      { url: 'a' },
    )
    const child = live.child({ url: 'b' })
    const asked = child.get('app').catch(({ message }) => message)
    let closed
    const doomed = () => {
      child.set('url', 'c')
      closed = child.dispose()
      throw new Error('undo')
    }
    expect(() => live.batch(doomed)).toThrow('undo')
    started[0].resolve('db')
    await closed
    await turn()
    expect([await asked, ran()]).toEqual(['The live graph is disposed', ['db']])
  })

  test('a failure shows in status, and invalidate tries again', async () => {
    const { live, started } = start(PAGE, { id: 1 })
    const asked = live.get('text')
    await turn()
    started[0].reject('down')
    await expect(asked).rejects.toBe('down')
    expect(live.status('text')).toEqual({ state: 'error', error: 'down', key: 'user' })
    live.invalidate('text')
    const again = live.get('text')
    started[1].resolve('you')
    expect(await again).toBe('hi you')
  })

  test('with no cache each caller gets a run, and a fallback may be async', async () => {
    const { live } = start(
      `.define('a', async () => { throw 1 }, { cache: false, fallback: async (_, { next }) => next() })`,
      { next: vi.fn().mockReturnValueOnce(1).mockReturnValueOnce(2).mockReturnValueOnce(3) },
    )
    expect(await Promise.all([live.get('a'), live.get('a'), live.get('a')])).toEqual([1, 2, 3])
  })

  test('children that start together share one run of what they do not affect', async () => {
    const { live, ran } = start(ORDER, order())
    const totals = [0, 1].map((rate) => live.child({ rate }).get('total'))
    expect([await Promise.all(totals), await live.get('net')]).toEqual([[100, 200], 100])
    expect(ran().sort()).toEqual(['net', 'tax', 'tax', 'total', 'total'])
  })

  test('a parameter that is read late is still followed', async () => {
    const { live } = start(`.define('a', async (p) => (await 0, p.x))`, { x: 1 })
    expect([await live.child({ x: 2 }).get('a'), await live.get('a')]).toEqual([2, 1])
    live.set('x', 3)
    expect(await live.get('a')).toBe(3)
  })

  test('a start-up that fails half-way is undone, late finishers too', async () => {
    const { live, started, ran } = start(`
      .define('config', () => 'config', { dispose: log })
      .define('db', () => gate(), { deps: ['config'], dispose: log })
      .define('cache', () => gate(), { deps: ['config'], dispose: async (name) => { await 0; throw log(name, 'stuck') } })
      .define('queue', () => gate(), { deps: ['config'], dispose: log })
      .define('web', () => log('web started'), ['cache'])
      .define('app', () => log('app started'), ['db', 'web', 'queue'])`)
    const asked = live.get('app')
    const waiting = live.get('cache')
    await turn()
    started[0].reject('first')
    await expect(asked).rejects.toBe('first')
    started[2].reject('second')
    await turn()
    const closed = live.dispose()
    await expect(waiting).rejects.toThrow('disposed')
    await turn()
    expect(ran()).toEqual([])
    started[1].resolve('cache')
    await expect(closed).rejects.toMatchObject({ cause: 'first', errors: ['first', 'stuck'] })
    await live.dispose()
    expect(ran()).toEqual(['cache', 'config'])
    await expect(live.get('db')).rejects.toThrow('disposed')
  })

  test.each([
    [0, 1],
    [1, 0],
  ])('of start-ups side by side, %i fails before %i and stays primary', async (early, late) => {
    const { live, started } = start(`
      .define('config', () => 'config', { dispose: () => { throw 'stuck' } })
      .define('db', () => gate(), ['config'])
      .define('queue', () => gate(), ['config'])`)
    const asked = Promise.all([live.get('db'), live.get('queue')])
    await turn()
    started[early].reject('first')
    await expect(asked).rejects.toBe('first')
    started[late].reject('second')
    await turn()
    await expect(live.dispose()).rejects.toMatchObject({ errors: ['first', 'stuck'] })
  })

  test('an endless loop through promises ends in an error', async () => {
    const onError = vi.fn()
    const { live } = start(`.define('a', async ({ x }) => x)`, { x: 0 }, { onError })
    live.subscribe('a', (a) => live.set('x', a + 1))
    await turn()
    expect(onError.mock.calls.join()).toMatch('Endless update loop')
  })

  test('pauseOn holds a node, then resumes or fails it', async () => {
    const { live, graph, ran } = start(ORDER, order())
    const pause = pauseOn(graph, 'tax')
    const asked = [live.get('total'), graph.get('total', order())]
    await pause.awaitPause()
    await turn()
    expect([live.status('total').state, ran()]).toEqual(['loading', ['net', 'net']])
    pause.resume()
    expect(await Promise.all(asked)).toEqual([125, 125])

    for (const isEarly of [true, false]) {
      const { awaitPause, throwException } = pauseOn(graph, 'tax')
      if (isEarly) throwException('down')
      live.invalidate('tax')
      const failing = live.get('total')
      if (!isEarly) await awaitPause().then(() => throwException('down'))
      await expect(failing).rejects.toBe('down')
      expect(await graph.get('total', order())).toBe(125)
    }
  })

  test('a paused node does not hold up dispose', async () => {
    const { live, graph, started } = start(PAGE, { id: 1 })
    const { awaitPause } = pauseOn(graph, 'user')
    live.subscribe('user', () => {})
    await awaitPause()
    await live.dispose()
    expect(started).toEqual([])
  })
})

test('pauseOn refuses what it cannot hold', () => {
  expect(() =>
    pauseOn(
      createGraph().define('a', () => 1),
      'a',
    ),
  ).toThrow('createAsyncGraph')
  expect(() => pauseOn(createAsyncGraph(), 'a')).toThrow('"a" not found')
  expect(() => pauseOn(open(createAsyncGraph(), {}), 'a')).toThrow('needs a graph')
})

test.each([createGraph, createAsyncGraph])('a chain and a fan of 10,000 nodes', async (create) => {
  const graph = create().define('n0', ({ x }) => x)
  const keys = Array.from({ length: 10_000 }, (_, i) => `f${i}`)
  for (const [i, key] of keys.entries()) {
    graph.define(`n${i + 1}`, (_, deps) => deps[`n${i}`] + 1, [`n${i}`])
    graph.define(key, (_, { n0 }) => n0, ['n0'])
  }
  graph.define('sum', (_, all) => Object.values(all).reduce((a, b) => a + b), [...keys, 'n10000'])
  const live = open(graph, { x: 0, y: 0 })
  expect(await live.get('sum')).toBe(10_000)
  live.set('x', 1)
  expect(await live.get('sum')).toBe(20_001)
  expect(await live.child({ y: 1 }).get('sum')).toBe(20_001)
})
