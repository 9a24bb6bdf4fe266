import { Decimal } from 'decimal.js'
import { describe, expect, test } from 'vitest'
import {
  bind,
  createGraph,
  explain,
  failedNode,
  getSettled,
  tabulate,
} from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { IMPORT, load, MODES, run, thrownBy } from './support.js'

const NODES = `.define('net', ({ price, count = 1 }) => price * count)
  .define('tax', (params, { net }) => net * params.rate, ['net'])
  .define('total', ({ discount = 0 }, { net, tax }) => net + tax - discount, ['net', 'tax'])`
const MESSAGE = '"total" is NaN. Missing parameter: "rate"'

describe.each(MODES)('$mode', ({ compiled }) => {
  describe.each(['createGraph', 'createAsyncGraph'])('%s', (factory) => {
    const loadGraph = (nodes, scope = {}) =>
      load(`export const g = ${factory}()${nodes}`, { compiled, scope }).g

    test('a NaN result names the absent parameter, however it is requested', async () => {
      const g = loadGraph(NODES)
      const [params, results, reader] = [{ price: 10 }, {}, bind(g, { price: 10 })]
      const live = open(g, params)
      const calls = [
        () => g.get('total', params),
        () => g.get('total', { ...params, rate: undefined }),
        () => g.get('total', params, results),
        () => g.getMany(['net', 'total'], params),
        () => reader.get('total', {}),
        () => live.get('total'),
      ]
      for (const call of [...calls, ...calls, ...calls]) {
        await expect(async () => call()).rejects.toThrow(new RegExp(`^${MESSAGE}$`))
      }
      await expect(async () => g.get('tax', {})).rejects.toThrow('parameter: "price", "rate"')
      expect((await getSettled(g, ['total'], params)).total.reason.message).toBe(MESSAGE)
      expect(await explain(g, 'total', params)).toMatchObject({ value: NaN, missing: ['rate'] })
      live.set('rate', 0.5)
      expect(await live.get('total')).toBe(15)
    })

    test('optional parameters and a NaN with another cause are no error', async () => {
      const g = loadGraph(`${NODES}.define('fee', ({ extra }) => extra ?? 1)`)
      expect(await g.get('fee', {})).toBe(1)
      expect(await g.get('total', { price: 0, rate: Infinity })).toBe(NaN)
      expect(await g.get('total', { price: 1 }, { tax: NaN })).toBe(NaN)
    })

    test('an operator error names the absent parameter, and another error is unchanged', async () => {
      const g = loadGraph(
        `.define('own', ({ note }) => { throw new Error(note ?? 'down') })
          .define('big', ({ count }) => 2n * count).define('share', ({ rate }) => rate)
          .define('tax', (_, { share }) => new Decimal(1).times(share), ['share'])`,
        { Decimal },
      )
      for (const get of [(key) => g.get(key, {}), open(g, {}).get]) {
        await expect(async () => get('tax')).rejects.toThrow(
          /^\[DecimalError] Invalid argument: undefined \(Missing parameter: "rate"\)$/,
        )
        await expect(async () => get('big')).rejects.toThrow('(Missing parameter: "count")')
        await expect(async () => get('own')).rejects.toThrow(/^down$/)
      }
    })

    test('a field that an include lacks is named with its node', async () => {
      const inner = loadGraph(NODES)
      const g = loadGraph(
        `.define('car', () => ({ price: 1 })).include(inner, { params: 'car' })`,
        {
          inner,
        },
      )
      await expect(async () => g.get('total', { rate: 1 })).rejects.toThrow('"car.rate"')
    })
  })

  test('a graph that never leaves its file gives the same errors', () => {
    const { getTotal, getBoth, code } = load(
      `const g = createGraph()${NODES}
      export const getTotal = (params) => g.get('total', params)
      export const getBoth = (params) => g.getMany(['net', 'total'], params)`,
      { compiled },
    )
    expect(code.includes('createGraph(')).toBe(!compiled)
    for (const get of [getTotal, getBoth]) {
      const error = thrownBy(() => get({ price: 10 }))
      expect([error.message, error.code]).toEqual([MESSAGE, 'missing-parameter'])
      expect(failedNode(error)).toBe('total')
    }
    expect(getTotal({ price: 0, rate: Infinity })).toBe(NaN)
    expect(() => getTotal({ price: 1n, count: 1n })).toThrow('(Missing parameter: "rate")')
  })

  test('tabulate names an absent column, and an absent cell', () => {
    const { fill, g } = load(
      `import { tabulate } from 'unplugin-formula/graph'
      export const g = createGraph()${NODES}
      export const fill = (columns) => tabulate(g, 'total', columns)`,
      { compiled },
    )
    expect(() => fill({ price: [1] })).toThrow(MESSAGE)
    expect(() => fill({ price: [1, 2], rate: [1, undefined] })).toThrow(MESSAGE)
    expect(() => fill({ price: [1n], count: [1n] })).toThrow('(Missing parameter: "rate")')
    expect(() => tabulate(bind(g, { price: 1 }), 'total', { count: [1, 2] })).toThrow(MESSAGE)
    expect(fill({ price: [NaN], rate: [1] })).toEqual([NaN])
  })
})

test('the test for NaN calls no overloaded equality method', () => {
  const value = { [Symbol.for('==')]: () => expect.unreachable() }
  const { g } = run(
    `'use operator overloading';${IMPORT}export const g = createGraph().define('a', ({ x }) => x)`,
    { options: { equality: 'both' } },
  )
  expect(g.get('a', { x: value })).toBe(value)
})

test('a v3 program that passes no parameters to blame still runs', () => {
  const program = ([getSize], blame) => ({
    get(_, params) {
      try {
        return getSize(params)
      } catch (error) {
        throw blame(error, 0)
      }
    },
  })
  const definition = [({ text }) => text.length, [], ['text']]
  const graph = createGraph({ v3: program }).define('size', definition, undefined, true)
  expect(graph.get('size', { text: 'ab' })).toBe(2)
  expect(failedNode(thrownBy(() => graph.get('size', {})))).toBe('size')
})
