import { afterEach, describe, expect, test, vi } from 'vitest'
import { open } from '../../src/runtime/live.js'
import { build, MODES, ORDER, order, thrownBy } from './support.js'

afterEach(() => void vi.useRealTimers())

describe.each(MODES)('$mode', ({ compiled }) => {
  const start = (chain = ORDER, params = order(), options?) => {
    const { graph, ran } = build('createGraph', chain, compiled)
    return { live: open(graph, params, options), graph, ran }
  }

  test('is lazy, reruns only what a change reaches, and stops at an equal result', () => {
    const { live, ran } = start()
    expect([live.status('net').state, ran()]).toEqual(['idle', []])
    expect([live.get('total'), live.get('total'), ran()]).toEqual([
      125,
      125,
      ['net', 'tax', 'total'],
    ])
    live.update({ rate: 0.5, price: 20, other: 1 })
    expect([ran(), live.get('total'), ran()]).toEqual([[], 150, ['tax', 'total']])
    live.update({ price: 10, count: 10 })
    expect([live.get('total'), ran()]).toEqual([150, ['net']])
    live.invalidate('tax')
    expect([live.get('total'), ran()]).toEqual([150, ['tax', 'total']])
  })

  test('inlined nodes among called ones each run their own formula, and get two arguments', () => {
    const nodes = Array.from({ length: 600 }, (_, i) => {
      const formula = `(n${i} * 3 + ${i}) % 1009`
      const fn =
        i % 7
          ? `(_, { n${i} }) => ${formula}`
          : `function (_, { n${i} }) { return arguments.length === 2 && ${formula} }`
      return `.define('n${i + 1}', ${fn}, ['n${i}'])`
    })
    const { live, graph } = start(`.define('n0', ({ x }) => x)${nodes.join('')}`, { x: 0 })
    for (const x of [1, 2]) {
      live.set('x', x)
      const expected = nodes.reduce((value, _, i) => (value * 3 + i) % 1009, x)
      expect([live.get('n600'), graph.get('n600', { x }, {})]).toEqual([expected, expected])
    }
  })

  test('an update reaches its own chain alone, in whatever order the chains were first read', () => {
    const chainOf = (name) => `.define('${name}0', ({ ${name} }) => ${name})
      .define('${name}1', (_, { ${name}0 }) => ${name}0 + 1, ['${name}0'])
      .define('${name}2', (_, { ${name}1 }) => ${name}1 + 1, ['${name}1'])`
    const keys = ['a0', 'a1', 'a2', 'b0', 'b1', 'b2']
    for (const first of [keys, ['a0', 'b0', 'a1', 'b1', 'a2', 'b2'], ['a1', 'b2', 'a2']]) {
      const { live } = start(chainOf('a') + chainOf('b'), { a: 0, b: 0 })
      for (const key of first) live.get(key)
      const told = []
      live.subscribe('b1', (value) => told.push(value))
      live.set('a', 10)
      expect(keys.filter((key) => live.status(key).state === 'idle')).toEqual(['a0', 'a1', 'a2'])
      live.set('b', 20)
      expect([told, ...keys.map(live.get)]).toEqual([[21], 10, 11, 12, 20, 21, 22])
    }
  })

  test('a node first read in a batch that fails still follows later changes', () => {
    const chain = `.define('a', ({ x }) => x)
      .define('b', (_, { a }) => a + 1, ['a'])
      .define('c', (_, { a }) => a + 2, ['a'])`
    const { live } = start(chain, { x: 1 })
    live.get('b')
    const failing = () => {
      live.update({ x: 2 })
      live.get('c')
      throw new Error('undo')
    }
    expect(() => live.batch(failing)).toThrow('undo')
    expect([live.get('b'), live.get('c')]).toEqual([2, 3])
    live.update({ x: 5 })
    expect([live.get('c'), live.get('b')]).toEqual([7, 6])
  })

  test('follows nodes that take their parameters whole, and graphs that grow', () => {
    const chain = `.define('pick', (p) => log('pick', p.flag ? p.a : p.b))
      .define('names', (p) => Object.keys(p).join()).define('all', (p) => p)`
    const { live, graph, ran } = start(chain, { flag: true, a: 1, b: 2 })
    const [first] = [live.get('all'), live.get('pick'), live.get('names'), ran()]
    live.update({ b: 3, c: 4 })
    expect([live.get('pick'), live.get('names'), ran()]).toEqual([1, 'flag,a,b,c', []])
    expect([first, live.get('all').c]).toEqual([{ flag: true, a: 1, b: 2 }, 4])
    graph.define('__proto__', (_, { pick }) => pick * 2, ['pick'])
    live.set('flag', false)
    expect(live.get('__proto__')).toBe(6)
  })

  test('follows what a getter among the parameters reads', () => {
    class Box {
      side = 2
      get area() {
        return this.side ** 2
      }
    }
    const { live } = start(`.define('a', ({ area }) => area)`, new Box())
    expect(live.get('a')).toBe(4)
    live.update({ side: 3 })
    expect(live.get('a')).toBe(9)
    const before = live.snapshot()
    expect(() => live.update({ side: 4, area: 1 })).toThrow('only a getter')
    expect(() => live.set('area', 1)).toThrow('only a getter')
    const params = [
      { key: 'side', value: 4 },
      { key: 'area', value: 1 },
    ]
    expect(() => live.applyPatch({ ...before, params })).toThrow('only a getter')
    expect([live.get('a'), live.snapshot()]).toEqual([9, before])
  })

  test('set copies along the path, and cannot reach a prototype', () => {
    const params = order()
    const { live, ran } = start(ORDER, params)
    live.set('user.tags.1', 'y')
    expect([live.get('label').tags, params, ran()]).toEqual([['x', 'y'], order(), ['label']])
    live.set('user.name', 'a')
    expect([live.get('label').text, ran()]).toEqual(['a', []])
    for (const path of ['__proto__.bad', 'user.__proto__.bad', 'user.constructor.prototype.bad']) {
      expect(() => live.set(path, 1)).toThrow('prototype')
    }
    live.set('user.toString.bad', 1)
    live.update(JSON.parse('{ "__proto__": { "bad": 1 } }'))
    expect([{}.bad, {}.toString.bad]).toEqual([undefined, undefined])
    expect(() => live.set('price.cents', 1)).toThrow('Cannot set "cents"')
  })

  test('subscribes to a key, keys, a path and everything', () => {
    const { live } = start()
    const told = []
    const stops = ['total', ['net', 'tax'], 'label.text', '*'].map((what) =>
      live.subscribe(what, (value, previous) => told.push([value, previous])),
    )
    live.update({ rate: 0.5 })
    expect(told.splice(0)).toEqual(
      expect.arrayContaining([
        [150, 125],
        [
          { net: 100, tax: 50 },
          { net: 100, tax: 25 },
        ],
        [expect.objectContaining({ total: 150 }), expect.objectContaining({ total: 125 })],
      ]),
    )
    stops.pop()()
    live.set('user.tags', [])
    live.set('user.name', 'b')
    expect(told).toEqual([['b', 'a']])
  })

  test('a batch tells once, and one that throws leaves no trace', () => {
    const { live, ran } = start()
    const listener = vi.fn()
    const label = live.get('label')
    live.subscribe('total', listener)
    live.onPatch(listener)
    const doomed = () => {
      live.update({ count: 1, user: { name: 'b' } })
      expect([live.get('total'), live.get('label').text]).toEqual([25, 'b'])
      throw new Error('no')
    }
    expect(() => live.batch(doomed)).toThrow('no')
    ran()
    expect(live.get('label')).toBe(label)
    expect([live.get('total'), ran(), listener.mock.calls]).toEqual([125, [], []])
    live.batch(() => {
      live.set('price', 40)
      expect(() => live.batch(() => (live.set('count', 0), live.get('nope')))).toThrow('not found')
      live.set('rate', 0)
    })
    expect(listener).toHaveBeenCalledWith(200, 125)
    expect(listener).toHaveBeenCalledTimes(2)
  })

  test('changes that cannot all be read change nothing', () => {
    const { live } = start()
    const listener = vi.fn()
    live.subscribe('total', listener)
    const changes = {
      price: 1,
      get count() {
        throw new Error('unreadable')
      },
    }
    expect(() => live.update(changes)).toThrow('unreadable')
    expect([live.get('total'), listener.mock.calls]).toEqual([125, []])
    live.update({
      price: 40,
      get count() {
        return live.get('net') / 100
      },
    })
    expect(listener.mock.calls).toEqual([[50, 125]])
  })

  test('a listener that throws, unsubscribes or updates leaves the others whole', () => {
    const { live } = start()
    const seen = []
    live.subscribe('net', () => live.get('missing'))
    const stop = live.subscribe('net', () => (stop(), stopLater(), live.set('rate', 1)))
    const stopLater = live.subscribe('net', () => seen.push('stopped'))
    live.subscribe(['net', 'tax', 'total'], (values) => seen.push(values))
    expect(() => live.set('count', 1)).toThrow('"missing" not found')
    expect(seen).toEqual([{ net: 20, tax: 20, total: 40 }])
  })

  test('an endless loop ends in an error, and the graph lives on', () => {
    const onError = vi.fn()
    const { live } = start(ORDER, order(), { onError })
    const stop = live.subscribe('net', (net) => live.update({ price: net + 1, count: 1 }))
    live.set('price', 1)
    expect(onError.mock.calls.join()).toMatch('Endless update loop')
    stop()
    live.set('price', 4)
    expect(live.get('total')).toBe(5)
  })

  test('a failure shows in status, and recovers on a change or invalidate', () => {
    const { live, ran } = start(
      `.define('a', ({ box }) => log('a').x ?? 0, { fallback: (_, { box }) => box.value.length })
       .define('b', (_, { a }) => a + 1, ['a'])`,
      { box: {} },
    )
    const states = []
    live.subscribe(
      'b',
      () => {},
      ({ state }) => states.push(state),
    )
    const error = thrownBy(() => live.get('b'))
    expect([live.status('b'), ran()]).toEqual([{ state: 'error', error, key: 'a' }, ['a']])
    const box = { value: null }
    live.update({ box })
    box.value = 'xy'
    live.invalidate('b')
    expect([live.get('b'), states]).toEqual([3, ['error', 'ready']])
  })

  test('cache: false and ttl expire, through dependents too', () => {
    vi.useFakeTimers()
    const { live, ran } = start(`
      .define('token', () => log('token', Date.now()), { cache: { ttl: 100 } })
      .define('user', (_, { token }) => log('user', token), ['token'])
      .define('now', () => log('now', {}), { cache: false })`)
    live.subscribe('now', () => live.get('now'))
    live.get('user')
    vi.advanceTimersByTime(99)
    expect([live.get('user'), ran()]).toEqual([Date.now() - 99, ['now', 'token', 'user']])
    vi.advanceTimersByTime(1)
    expect([live.child().get('user'), ran()]).toEqual([Date.now(), ['token', 'user']])
    expect(live.get('now')).not.toBe(live.get('now'))
    expect(ran()).toEqual(['now', 'now'])
  })

  test('a child shares what it does not affect, and follows its parent', () => {
    const { live, ran } = start()
    const child = live.child({ rate: 0 })
    const grandchild = child.child({ user: { name: 'c' } })
    expect([grandchild.get('total'), child.get('total'), live.get('total')]).toEqual([
      100, 100, 125,
    ])
    expect(ran()).toEqual(['net', 'tax', 'total', 'tax', 'total'])
    expect(child.get('label')).toBe(live.get('label'))
    const listener = vi.fn()
    grandchild.subscribe('total', listener)
    live.update({ count: 1, rate: 1 })
    child.set('price', 7)
    expect([listener.mock.calls, live.get('total')]).toEqual([
      [
        [20, 100],
        [7, 20],
      ],
      40,
    ])
    live.dispose()
    expect(() => grandchild.get('net')).toThrow('disposed')
  })

  test('a child made in a batch that throws keeps none of its changes', () => {
    const { live } = start()
    let child
    const doomed = () => (live.set('count', 1), (child = live.child()).get('net'), live.get())
    expect(() => live.batch(doomed)).toThrow('not found')
    expect([child.get('net'), child.child({ price: 1 }).get('net')]).toEqual([100, 5])
  })

  const SERVICES = `
    .define('db', ({ url }) => url, { dispose: (db) => log('close ' + db) })
    .define('pool', (_, { db }) => db + ' pool', ['db'])
    .define('app', ({ port }, { pool }) => pool + port.toFixed(), {
      deps: ['pool'], dispose: (app) => { log('close ' + app); if (app.endsWith(13)) throw new Error('stuck') } })`

  test('disposes replaced values and the rest once, dependents first', () => {
    const { live, ran } = start(SERVICES, { url: 'a', port: 1 })
    const child = live.child({ port: 13 })
    live.get('app')
    live.child({ port: 2 }).get('app')
    live.set('url', 'b')
    live.get('db')
    expect(ran()).toEqual(['close a pool2', 'close a pool1', 'close a'])
    expect(() => live.batch(() => (live.set('url', 'c'), live.get('db'), live.get()))).toThrow()
    expect([ran(), child.get('app'), live.get('app')]).toEqual([['close c'], 'b pool13', 'b pool1'])
    expect(() => live.dispose()).toThrow('stuck')
    live.dispose()
    expect(ran()).toEqual(['close b pool13', 'close b pool1', 'close b'])
    const { dispose: _, ...methods } = live
    for (const name of Object.keys(methods)) expect(() => live[name]('db')).toThrow('disposed')
  })

  test('the earliest failure that still stands is primary when a hook throws', () => {
    const chain = `.define('db', () => 1, { dispose() { throw 'stuck' } })
      .define('a', ({ a }) => { if (a) throw a }, ['db'])
      .define('b', ({ b }) => { if (b) throw b }, ['db'])
      .define('c', ({ c }) => { if (c) throw c }, ['db'])`
    const { live } = start(chain, { a: 'mended', b: 'first', c: 'second' })
    for (const key of ['a', 'b', 'c']) thrownBy(() => live.get(key))
    live.set('a', 'third')
    expect(thrownBy(() => live.get('a'))).toBe('third')
    expect(thrownBy(live.dispose).errors).toEqual(['first', 'stuck'])

    const parent = start(chain, {}).live
    thrownBy(() => parent.child({ b: 'in a child' }).get('b'))
    expect(thrownBy(parent.dispose).errors).toEqual(['in a child', 'stuck'])
  })

  test('refuses bad arguments, and a node that uses its own live graph', () => {
    const { live, graph } = start(`.define('a', ({ use }) => use())`, {
      use: () => live.set('x', 1),
    })
    expect(() => live.get('a')).toThrow('A node cannot use its own live graph')
    expect(() => live.update(null)).toThrow('not an object')
    expect(() => live.subscribe('a')).toThrow('not a function')
    expect(() => live.subscribe(undefined, () => {})).toThrow('The key is not a string')
    expect(() => live.set(['a', 'b'], 1)).toThrow('The path is not a string')
    expect(() => live.batch({ x: 1 })).toThrow('The argument of batch is not a function')
    expect(() => live.status('b')).toThrow('"b" not found')
    expect(() => open({}, {})).toThrow('open needs a graph')
    graph.define('b', () => 1, ['b'])
    expect(() => live.get('b')).toThrow('Dependency cycle')
  })
})
