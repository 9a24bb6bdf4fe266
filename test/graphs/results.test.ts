import { describe, expect, test } from 'vitest'
import { Fimbul } from '../../src/runtime/fimbul.js'
import { bind, getSettled } from '../../src/runtime/graph.js'
import { load, MODES, turn } from './support.js'

const FACTORIES = ['createGraph', 'createAsyncGraph']

describe.each(MODES.flatMap((mode) => FACTORIES.map((factory) => ({ ...mode, factory }))))(
  '$mode $factory',
  ({ compiled, factory }) => {
    const loadOrder = (price = 'price') =>
      load(
        `export const g = ${factory}().define('tax', () => 5)
          .define('total', ({ price }, { tax }) => log('total', ${price} + tax), ['tax'])`,
        { compiled },
      )

    test('reused overrides give the value for the current parameters', async () => {
      const { g } = loadOrder()
      const noTax = { tax: 0 }
      expect(await g.get('total', { price: 10 }, noTax)).toBe(10)
      expect(await g.get('total', { price: 999 }, noTax)).toBe(999)
      expect(await g.getMany(['total'], { price: 1 }, noTax)).toEqual({ total: 1 })
      expect((await getSettled(g, ['total'], { price: 2 }, noTax)).total.value).toBe(2)
      expect(await bind(g, { price: 3 }).get('total', {}, noTax)).toBe(3)
      expect(await bind(g, { price: 4 }).get('total', {}, noTax)).toBe(4)
      expect(noTax).toEqual({ tax: 0, total: 4 })
      Object.freeze(noTax)
      for (const price of [5, 6, 4]) expect(await g.get('total', { price }, noTax)).toBe(price)
    })

    test('collected values are reused until an override or the graph changes', async () => {
      const { g, calls } = loadOrder()
      const results = { tax: 0 }
      await g.get('total', { price: 10 }, results)
      expect(await g.get('total', { price: 10 }, results)).toBe(10)
      expect(calls).toEqual(['total'])
      delete results.total
      await g.get('total', { price: 10 }, results)
      expect(calls).toEqual(['total', 'total'])
      results.tax = 1
      expect(await g.get('total', { price: 10 }, results)).toBe(11)
      expect(await loadOrder('2 * price').g.get('total', { price: 10 }, results)).toBe(21)
    })

    test('a mutated parameter is detected, at any depth and behind a private field', async () => {
      const { g } = loadOrder('price.amount')
      class Price {
        #amount = 1
        get amount() {
          return this.#amount
        }
        set amount(value) {
          this.#amount = value
        }
      }
      for (const price of [{ amount: 1 }, new Price()]) {
        const [params, results] = [{ price }, { tax: 0 }]
        expect(await g.get('total', params, results)).toBe(1)
        price.amount = 2
        expect(await g.get('total', params, results)).toBe(2)
      }
    })
  },
)

test.each(MODES)('$mode, overlapping async calls share no value', async ({ compiled }) => {
  const { g } = load(
    `export const g = createAsyncGraph().define('net', ({ price }) => price)
      .define('delay', () => turn()).define('late', ({ price }) => price, ['delay'])
      .define('total', (_, { net, late }) => net + late, ['net', 'late'])`,
    { compiled, scope: { turn } },
  )
  const results = {}
  const totals = [1, 10].map((price) => g.get('total', { price }, results))
  expect(await Promise.all(totals)).toEqual([2, 20])
})

test('Fimbul reuses collected values whatever the parameters are', () => {
  const graph = Fimbul().define('total', ({ price }) => price)
  const results = {}
  expect([10, 999].map((price) => graph.get('total', { price }, results))).toEqual([10, 10])
})
