import { describe, expect, test } from 'vitest'
import { bind, createAsyncGraph, failedNode, tabulate } from '../../src/runtime/graph.js'
import { MARK } from '../support/run.js'
import { IMPORT, load, MODES, run, thrownBy, turn } from './support.js'

const TERRAIN = `export const g = FACTORY()
  .define('noise', ({ seed }) => log('noise', [seed, seed * 2]))
  .define('peak', (p, { noise }) => log('peak', noise[1] * p.scale), ['noise'])
  .define('height', ({ x, y }, { noise, peak }) => noise[x] + y + peak, ['noise', 'peak'])
  .define('unused', () => log('unused'))`

describe.each(MODES)('$mode', ({ compiled }) => {
  const make = (body = TERRAIN, factory = 'createGraph') =>
    load(body.replace('FACTORY', factory), { compiled })

  test('a node that needs only bound parameters runs once, when first needed', () => {
    const { g, calls } = make()
    const params = { seed: 7, scale: 1 }
    const bound = bind(g, params)
    params.seed = 0
    expect(calls).toEqual([])
    expect([0, 1, 1].map((x) => bound.get('height', { x, y: 0 }))).toEqual([21, 28, 28])
    expect(bound.getMany(['peak'], {})).toEqual({ peak: 14 })
    expect(bind(bound, { y: 1 }).get('height', { x: 0 })).toBe(22)
    expect(calls).toEqual(['noise', 'peak'])
    expect(() => bound.get('height', { x: 0, y: 0, seed: 8 })).toThrow('"seed" is bound')
  })

  test('an override neither takes a held value nor leaves one', () => {
    const bound = bind(make().g, { seed: 7, scale: 1 })
    const whatIf = () => bound.get('peak', {}, { noise: [0, 1] })
    expect([whatIf(), bound.get('peak', {}), whatIf(), bound.get('peak', {})]).toEqual([
      1, 14, 1, 14,
    ])
  })

  test('a value that keeps the parameters is never given for other ones', () => {
    const { g } = make(`export const g = createGraph()
      .define('all', (p) => p).define('later', (p) => () => p.x)
      .define('hidden', (p) => () => Reflect.get(p, 'x'))`)
    const bound = bind(g, { seed: 1 })
    expect([1, 2].map((x) => bound.get('all', { x }).x)).toEqual([1, 2])
    expect([1, 2, 3].map((x) => bound.get('later', { x })())).toEqual([1, 2, 3])
    const again = bind(g, { seed: 1 })
    const kept = [1, 2, 3].map((x) => again.get('later', { x }))
    expect(kept.map((read) => read())).toEqual([1, 2, 3])
    again.get('hidden', { x: 1 })
    expect(again.get('hidden', { x: 2 })()).toBe(2)
  })

  test('a hidden late read gets its own parameters in async calls that began together too', async () => {
    const { g } = make(`export const g = createAsyncGraph().define('wait', async () => 1)
      .define('hidden', (p) => () => Reflect.get(p, 'x'), ['wait'])`)
    const bound = bind(g, {})
    const [, second] = await Promise.all([1, 2].map((x) => bound.get('hidden', { x })))
    expect(second()).toBe(2)
  })

  const KEEPER = `export const g = FACTORY()
    .define('double', ({ x }) => log('double', x * 2)).define('same', (_, { double }) => double, ['double'])
    .define('box', (_, { same }) => log('box', { same }), { lazy: ['same'] })
    .define('row', ({ y }, { box }) => y.length && box.same(), ['box'])`

  test.each(['createGraph', 'createAsyncGraph'])(
    '%s: a lazy dependency that a value keeps is that of its own call',
    async (factory) => {
      const { g: inner } = make(KEEPER, factory)
      const scope = { inner }
      const outer = load(`export const g = ${factory}().include(inner)`, { compiled, scope }).g
      for (const g of [inner, outer]) {
        const bound = bind(g, { y: 'a' })
        const rows = []
        for (const x of [1, 2, 3]) rows.push(await bound.get('row', { x }))
        expect(rows).toEqual([2, 4, 6])
        if (factory !== 'createGraph') continue
        expect(tabulate(bind(g, { y: 'a' }), 'row', { x: [1, 2, 3] })).toEqual([2, 4, 6])
        const boxes = tabulate(bind(g, {}), 'box', { x: [1, 2, 3] })
        expect(boxes.map((box) => box.same())).toEqual([2, 4, 6])
      }
    },
  )

  test.each(['createGraph', 'createAsyncGraph'])(
    '%s: a value that keeps a bound lazy dependency is held, and outlives a call that fails',
    async (factory) => {
      const { g, calls } = make(KEEPER, factory)
      const bound = bind(g, { x: 1 })
      await expect(async () => bound.get('row', { y: null })).rejects.toThrow(TypeError)
      for (const y of 'abc') expect(await bound.get('row', { y })).toBe(2)
      expect(calls).toEqual(['box', 'double'])
    },
  )

  test('a value that is held in the middle of a table serves the rows after it', () => {
    const { g, calls } = make(`export const g = createGraph()
      .define('base', ({ k }) => log('base', k * 2)).define('more', ({ x }, { base }) => base + x, ['base'])
      .define('pick', ({ x }, { base, more }) => (x === 0 ? 0 : x === 1 ? base() : more()), { lazy: ['base', 'more'] })`)
    expect(tabulate(bind(g, { k: 5 }), 'pick', { x: [0, 1, 2, 3] })).toEqual([0, 10, 12, 13])
    expect(calls).toEqual(['base'])
  })

  test('the getters and private fields of a class work on either side', () => {
    class World {
      #seed = 7
      scale = 1
      get seed() {
        return this.#seed
      }
    }
    const { g, calls } = make()
    expect(tabulate(bind(g, new World()), 'height', { x: [0, 1], y: [0, 0] })).toEqual([21, 28])
    expect(calls).toEqual(['noise', 'peak'])
    expect(bind(g, { x: 0, y: 0 }).get('height', new World())).toBe(21)
  })

  test('concurrent async calls share the run, and a failure is not held', async () => {
    const { g, calls } = make(
      `let tries = 0
      export const g = createAsyncGraph()
        .define('db', async ({ url }) => { log('db'); await null; if (!tries++) throw new Error('down'); return url })
        .define('row', ({ id }, { db }) => db + id, ['db'])`,
    )
    const bound = bind(g, { url: 'db' })
    await expect(bound.get('row', { id: 0 })).rejects.toThrow('down')
    await turn()
    expect(await Promise.all([1, 2].map((id) => bound.get('row', { id })))).toEqual(['db1', 'db2'])
    expect(calls).toEqual(['db', 'db'])
    await expect(bound.get('row', { url: 'other' })).rejects.toThrow('"url" is bound')
  })

  test('a call that fails while it waits for a shared run starts nothing more', async () => {
    const { g, calls } = make(`export const g = createAsyncGraph()
      .define('db', async () => { log('db'); await new Promise(setImmediate); throw new Error('down') })
      .define('bad', ({ id }) => id.length).define('both', () => 1, ['db', 'bad'])`)
    const bound = bind(g, {})
    await Promise.allSettled([bound.get('db', {}), bound.get('both', {})])
    await turn()
    expect(calls).toEqual(['db'])
  })

  test.each(['its signal', 'another node'])(
    'a value made after %s aborted the call is not held',
    async (cause) => {
      const { g, calls } = make(`export const g = createAsyncGraph()
        .define('list', async (_, {}, { signal }) => {
          await new Promise(setImmediate)
          return log('list', signal.aborted ? 'part' : 'whole')
        }, [])
        .define('check', ({ id }) => id.length).define('page', (_, { list }) => list, ['list', 'check'])`)
      const bound = bind(g, {})
      const controller = new AbortController()
      const id = cause === 'its signal' ? 'a' : null
      const first = bound.get('page', { id }, undefined, { signal: controller.signal })
      const waiting = bound.get('page', { id: 'b' })
      controller.abort()
      await expect(first).rejects.toThrow()
      expect([await waiting, await bound.get('page', { id: 'c' })]).toEqual(['whole', 'whole'])
      expect(calls).toEqual(['list', 'list'])
    },
  )

  test('tabulate fills out, or a new array, and runs bound nodes once', () => {
    const { g, calls } = make()
    const bound = bind(g, { seed: 7, scale: 1 })
    const out = new Float32Array(4)
    const columns = { x: Uint8Array.of(0, 1, 1), y: [0, 0, 0.5] }
    expect(tabulate(bound, 'height', { x: [], y: [] })).toEqual([])
    expect(tabulate(bound, 'height', columns, out)).toBe(out)
    expect([[...out], calls]).toEqual([
      [21, 28, 28.5, 0],
      ['noise', 'peak'],
    ])
    expect(tabulate(bound, 'peak', columns)).toEqual([14, 14, 14])
    expect(tabulate(g, 'peak', { seed: [1, 2], scale: [10, 1] })).toEqual([20, 4])
  })

  test('each table has its own columns, bound values and rows, however many', () => {
    const { g } = make(`export const g = createGraph()
      .define('unit', ({ k }) => k / 2).define('sum', ({ x, y }, { unit }) => (x + y) * unit, ['unit'])`)
    const xs = Array.from({ length: 2500 }, (_, i) => i)
    const all = (value) => xs.map(() => value)
    const bound = bind(g, { k: 4, y: 1 })
    for (const x of [xs, Float64Array.from(xs), xs.toReversed()]) {
      const times = (unit) => [...x].map((n) => (n + 1) * unit)
      expect(tabulate(g, 'sum', { x, y: all(1), k: all(2) })).toEqual(times(1))
      expect(() => tabulate(g, 'sum', { x, k: all(2) })).toThrow('Missing parameter: "y"')
      expect(tabulate(bound, 'sum', { x })).toEqual(times(2))
      expect(tabulate(bind(g, { k: 6, y: 1 }), 'sum', { x })).toEqual(times(3))
      expect(tabulate(bind(g, { y: 1 }), 'sum', { k: all(8), x })).toEqual(times(4))
    }
  })

  test('a failure keeps the rows before it, unless out is one of the columns', () => {
    const { g } = make(`export const g = createGraph()
      .define('size', ({ x }) => x.length).define('both', ({ x }, { size }) => x + size, ['size'])`)
    const x = ['a', 'bc', null, 'd']
    expect(failedNode(thrownBy(() => tabulate(g, 'both', { x }, x)))).toBe('size')
    expect(x).toEqual(['a', 'bc', null, 'd'])
    const out = Array(4).fill('')
    expect(() => tabulate(g, 'both', { x }, out)).toThrow(TypeError)
    expect(out).toEqual(['a1', 'bc2', '', ''])
    const refused = thrownBy(() => tabulate(g, 'size', { x: ['a'] }, new BigInt64Array(1)))
    expect([refused.name, failedNode(refused)]).toEqual(['TypeError', undefined])
  })

  test('out may overlap a column at any offset and width', () => {
    const { g } = make(`export const g = createGraph().define('y', ({ x, k = 10 }) => x * k)`)
    const views = [
      (all) => [all.subarray(0, 4), all.subarray(1)],
      (all) => [all.subarray(1, 5), all],
      (all) => [all.subarray(0, 4), all],
      (all) => [all.subarray(0, 4), new Uint16Array(all.buffer)],
      (all) => [Buffer.from(all.buffer, 0, 4), all.subarray(2)],
    ]
    for (const viewsOf of views) {
      for (const reader of [g, bind(g, { k: 10 })]) {
        const [x, out] = viewsOf(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8))
        const expected = [...x].map((n) => n * 10)
        expect([...tabulate(reader, 'y', { x }, out)].slice(0, 4)).toEqual(expected)
      }
    }
  })

  test('a table over two files gives each row its parameters, whatever their names', () => {
    const names = ['a', 'b', 'c', 'd', '__proto__']
    const { g: inner } = make(`export const g = createGraph()
      .define('all', ({ a, b, c, d, ['__proto__']: e }) => [a, b, c, d, e].join(''))
      .define('kept', (params) => params)`)
    const { g } = load(
      `export const g = createGraph().include(inner)
        .define('text', ({ end }, { all }) => all + end, ['all'])
        .define('row', (_, { kept }) => kept, ['kept'])`,
      { compiled, scope: { inner } },
    )
    const columns = Object.fromEntries(names.map((name, i) => [name, [i, i + 1, i + 2]]))
    expect(tabulate(bind(g, { end: '!' }), 'text', columns)).toEqual(['01234!', '12345!', '23456!'])
    expect(tabulate(g, 'row', { a: [1, 2] })).toEqual([{ a: 1 }, { a: 2 }])
  })

  test('tabulate refuses what it cannot fill, before any node runs', () => {
    const { g, calls } = make()
    const refusal = (...rest) => thrownBy(() => tabulate(...rest)).message
    expect([
      refusal(g, 'height', { x: [1, 2], y: [1] }),
      refusal(g, 'height', { x: [1, 2] }, new Float32Array(1)),
      refusal(g, 'height', { x: 'ab' }),
      refusal(g, 'height', {}),
      refusal(g, 'hieght', { x: [] }),
      refusal(bind(g, { x: 1 }), 'height', { x: [1] }),
      refusal(createAsyncGraph(), 'height', { x: [1] }),
      refusal({}, 'height', { x: [1] }),
      refusal(g, 'height', [{ x: 1 }]),
      refusal(g, 'height', { x: Array(2 ** 31) }),
    ]).toEqual([
      'The column "y" has 1 rows, and "x" has 2',
      'out has room for 1 rows, and the columns have 2',
      'The column "x" is not an array or a typed array. For one value, use bind.',
      'tabulate needs at least one column',
      '"hieght" not found. Did you mean "height"?',
      '"x" is bound, and so cannot be a column',
      'tabulate needs a graph that is not async. Call get for each row instead.',
      'tabulate needs a graph',
      'tabulate takes columns, such as { x: [1, 2] }, and not rows',
      'tabulate takes at most 2147483647 rows. Pass the columns in parts.',
    ])
    expect(calls).toEqual([])
    const error = thrownBy(() => tabulate(g, 'height', { seed: [1n] }))
    expect(failedNode(error)).toBe('noise')
  })
})

test.each([
  ['terrain', { x: [1, 2], k: [3, 3] }],
  ['bind(terrain, { k: 3 })', { x: [1, 2] }],
])(
  'a table of %s in its own file is one loop, whatever the order of the lists',
  (reader, columns) => {
    const frames = []
    const note = (value) => (frames.push(new Error().stack.split('\n')[2]), value)
    const { fill } = load(
      `import { bind, tabulate } from 'unplugin-formula/graph'
    export const terrain = createGraph().define('unit', ({ k }) => k / 3)
      .define('a', ({ x }) => note(x)).define('b', (p) => note(p.x * p.k))
      .define('c', (_, { b, a, unit }) => note(a + b) * unit)
    export const fill = (columns) => tabulate(${reader}, 'c', columns)`,
      { scope: { note } },
    )
    expect(fill(columns)).toEqual([4, 8])
    expect(frames.slice(-3)).toEqual(Array(3).fill(expect.stringContaining('at loop_c ')))
    expect(() => fill({ x: [1, undefined], ...(columns.k && { k: columns.k }) })).toThrow(
      'Missing parameter: "x"',
    )
    expect(failedNode(thrownBy(() => fill({ ...columns, x: [1, 2n] })))).toBe('b')
  },
)

test.each(MODES)('$mode, a misspelt column throws, and an optional one may be absent', (mode) => {
  const { g } = load(
    `export const g = createGraph().define('other', ({ rates }) => rates)
    .define('tax', ({ price, rate = 1 }) => price * rate)`,
    mode,
  )
  expect(tabulate(g, 'tax', { price: [1], rates: [2], id: [3] })).toEqual([1])
  for (const prize of [[1], [2], []]) {
    expect(() => tabulate(g, 'tax', { prize })).toThrow(/"prize".*"price"/)
  }
  expect(() => tabulate(g, 'tax', { price: [1], rat: [2] })).toThrow(/"rat".*"rate/)
})

test('overloaded operators work in a table, under the strictest options', () => {
  const money = (n) => ({ n, [Symbol.for('*')]: (k) => money(n * k) })
  const { g } = run(
    `${MARK}${IMPORT}export const g = createGraph().define('tax', ({ net, rate }) => net * rate)`,
    { options: { strict: 'always', equality: 'both' } },
  )
  const taxes = tabulate(bind(g, { rate: 2 }), 'tax', { net: [1, 2, 3].map(money) })
  expect(taxes.map(({ n }) => n)).toEqual([2, 4, 6])
})
