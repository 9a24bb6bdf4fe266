import { describe, expect, test } from 'vitest'
import { Fimbul, FimbulAsync } from '../../src/runtime/fimbul.js'
import { GRAPH, MODES, run, thrownBy } from './support.js'

describe.each(MODES)('$mode', ({ compiled }) => {
  test.each([
    "import { Fimbul as F } from 'unplugin-formula/fimbul'",
    "import F from 'unplugin-formula/fimbul'",
    "import { FimbulAsync as F } from 'unplugin-formula/fimbul'",
    "import F from 'unplugin-formula/fimbul/async'",
    "import { FimbulAsync as F } from 'unplugin-formula/fimbul/async'",
  ])('%s', async (line) => {
    const { g } = run(`${compiled ? GRAPH : ''}${line}
      export const g = F()
      const { define } = g
      define('net', ({ price, count }) => price * count)
      define('gross', (params, { net }) => net * 2, ['net'])`)
    const params = { price: 3, count: 4 }
    expect(g.describe().compiled).toBe(compiled)
    expect([g.has('net'), g.has('tax')]).toEqual([true, false])
    expect(g.get('net', params) instanceof Promise).toBe(/async/i.test(line))
    expect(await g.getMany(['net', 'gross'], params)).toEqual({ net: 12, gross: 24 })
    expect(await g.get('gross', params, { net: 1 })).toBe(2)
  })
})

test.each([Fimbul, FimbulAsync])('%o has exactly the two messages', async (create) => {
  const g = create().define('height', () => 1)
  const message = (...args) => thrownBy(() => g.define(...args)).message
  expect(message('height', () => 1, ['later'])).toBe('"height" already defined')
  expect(message('b', () => 1, ['heigth'])).toBe('"heigth" not found')
  expect(message('b', () => 1, { deps: ['b'] })).toBe('"b" not found')
  expect(g.has('b')).toBe(false)
  await expect(async () => g.get('heigth', {})).rejects.toThrow(/^"heigth" not found$/)
})

test('numbers and symbols are keys too', () => {
  const key = Symbol('key')
  const g = Fimbul().define(0, () => 1)
  expect(g.define(key, (_, deps) => deps[0] + 1, [0]).get(key, {})).toBe(2)
})

test('a dependency that is defined later stops the build', () => {
  const source = `${GRAPH}import Fimbul from 'unplugin-formula/fimbul'
Fimbul().define('b', f, ['a']).define('a', f)`
  expect(thrownBy(() => run(source))).toMatchObject({
    code: 'graph-dependency-later',
    loc: { line: 2, column: 25 },
  })
})

test('one object of overrides serves FimbulAsync for any parameters, and is still filled', async () => {
  let runs = 0
  const g = FimbulAsync()
    .define('k', () => 1)
    .define('product', async ({ x }, { k }) => (runs++, x * k), ['k'])
  const results = { k: 2 }
  const get = (x) => g.get('product', { x }, results)
  expect([await get(1), await get(100), await get(100), runs]).toEqual([2, 200, 200, 2])
  expect(results).toEqual({ k: 2, product: 200 })
  expect(await Promise.all([get(3), get(4)])).toEqual([6, 8])
  results.k = 10
  expect(await get(4)).toBe(40)
  results.product = 0
  expect(await get(5)).toBe(0)
})

test.each([Fimbul, FimbulAsync])('%o gives a result that has no node', async (create) => {
  const g = create().define('a', () => 1)
  expect(await g.get('extra', {}, { extra: 2 })).toBe(2)
  expect(await g.getMany(['extra', 'a'], {}, { extra: 2 })).toEqual({ extra: 2, a: 1 })
})
