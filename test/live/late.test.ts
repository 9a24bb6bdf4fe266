import { describe, expect, test } from 'vitest'
import { open } from '../../src/runtime/live.js'
import { build, MODES } from './support.js'

class Hidden {
  #params
  constructor(params) {
    this.#params = params
  }
  rate() {
    return this.#params.rate
  }
}

/** Each value reads `rate` only when it is used. */
const KEEPERS = [
  ['(p) => new Hidden(p)', 'kept.rate()'],
  ['(p) => { if (p) { return new Hidden(p) } }', 'kept.rate()'],
  ['(p) => Object.assign(new Hidden(p), { listener() {} })', 'kept.rate()'],
  ['(p) => new Hidden(p), { dispose() {} }', 'kept.rate()'],
  ['(p) => () => p.rate', 'kept()'],
  ['(p) => ({ list: [{ get rate() { return p.rate } }] })', 'kept.list[0].rate'],
  ['(p) => new Map([[1, p]])', 'kept.get(1).rate'],
  ['(p) => () => new Hidden(p).rate()', 'kept()'],
  ['(p) => () => p.rate, { dispose() {} }', 'kept()'],
  ['() => JSON.parse(""), { fallback: (_, p) => () => p.rate }', 'kept()'],
  ["(_, { same }) => same, { lazy: ['same'] }", 'kept()'],
  ["(_, { same }) => ({ read: () => same() }), { lazy: ['same'], dispose() {} }", 'kept.read()'],
]

const FACTORIES = ['createGraph', 'createAsyncGraph']
const CASES = MODES.flatMap((mode) => FACTORIES.map((factory) => ({ ...mode, factory })))

describe.each(CASES)('$factory, $mode', ({ compiled, factory }) => {
  const make = (node, use = 'kept()') =>
    build(
      factory,
      `.define('base', ({ rate }) => rate).define('same', (_, { base }) => base, ['base'])
      .define('kept', ${node}).define('used', (_, { kept }) => ${use}, ['kept'])`,
      compiled,
      { Hidden },
    ).graph

  describe.each(KEEPERS)('%s', (node, use) => {
    const inner = make(node, use)
    const outer = build(factory, '.include(inner)', compiled, { inner }).graph
    const useOutside = async (live) => new Function('kept', `return ${use}`)(await live.get('kept'))

    test.each([false, true])(
      'each scope has its own, with the parent first: %s',
      async (isFirst) => {
        for (const graph of [inner, outer]) {
          for (const read of [useOutside, (live) => live.get('used')]) {
            const root = open(graph, { rate: 1, other: 0 })
            if (isFirst) await root.get('kept')
            const child = root.child({ rate: 5 })
            const lives = [child.child({ other: 1 }), root.child({ rate: 7 }), child, root]
            const rates = []
            for (const live of lives) await live.get('kept')
            for (const live of lives) rates.push(await read(live))
            expect(rates).toEqual([5, 7, 5, 1])
          }
        }
      },
    )

    test.each([1, 5])('a child that has shared it then sets the parameter to %d', async (rate) => {
      const root = open(inner, { rate: 1 })
      const child = root.child()
      const grandchild = child.child()
      expect(await root.get('kept')).toBe(await grandchild.get('kept'))
      child.update({ rate })
      root.update({ rate: 2 })
      const rates = []
      for (const live of [grandchild, child, root]) rates.push(await live.get('used'))
      expect(rates).toEqual([rate, rate, 2])
    })

    test('a snapshot does not tie two live graphs', async () => {
      const source = open(inner, { rate: 1 })
      await source.get('used')
      const copy = open(inner, {}, { snapshot: source.snapshot() })
      source.update({ rate: 2 })
      expect(await useOutside(copy)).toBe(1)
    })
  })

  test('a kept lazy dependency follows the overrides of a child', async () => {
    const root = open(make("(_, { same }) => same, { lazy: ['same'] }"), { rate: 1 })
    const child = root.child()
    expect(await root.get('kept')).toBe(await child.get('kept'))
    const end = child.override('base', 9)
    expect([await child.get('used'), await root.get('used')]).toEqual([9, 1])
    end()
    expect(await child.get('used')).toBe(1)
  })

  test.each([
    '({ rate }) => () => rate',
    '(p) => () => p.rate',
    '(p) => new Hidden({ rate: p.rate })',
    '(p) => ({ rate: Reflect.get(p, "rate"), at: new Date(), cache: new Map() })',
    "(_, { same }) => same, { lazy: ['same'] }",
  ])('%s is shared with a child that sets another parameter', async (node) => {
    const root = open(make(node), { rate: 1, user: '' })
    expect(await root.get('kept')).toBe(await root.child({ user: 'a' }).get('kept'))
  })

  test('an instance from a node with unknown reads is replaced by any update', async () => {
    const root = open(make('(p) => new Hidden(p)'), { rate: 1, user: '' })
    const previous = await root.get('kept')
    root.set('user', 'a')
    expect(await root.get('kept')).not.toBe(previous)
  })
})
