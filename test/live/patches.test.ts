import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { open } from '../../src/runtime/live.js'
import { build, MODES, ORDER, order, throughJson, turn } from './support.js'

const stored = () => JSON.parse(readFileSync(new URL('fixtures/v1.json', import.meta.url), 'utf8'))

describe.each(MODES)('$mode', ({ compiled }) => {
  const start = (factory = 'createGraph', chain = ORDER) => build(factory, chain, compiled)

  test('opens stored version-1 data and runs no node', () => {
    const { graph, ran } = start()
    const { snapshot, patch, inverse } = stored()
    const live = open(graph, order(), { snapshot })
    expect([live.get('total'), live.get('label').text]).toEqual([125, 'a'])
    live.applyPatch(patch)
    expect(live.get('total')).toBe(150)
    live.applyPatch(inverse)
    expect([live.get('total'), ran()]).toEqual([125, []])
    live.set('rate', 0)
    expect([live.get('total'), ran()]).toEqual([100, ['tax', 'total']])
  })

  test('parameters that differ from the snapshot win', () => {
    const { graph, ran } = start()
    const live = open(graph, { rate: 1 }, { snapshot: stored().snapshot })
    expect([live.get('total'), ran()]).toEqual([200, ['tax', 'total']])
  })

  test.each(['createGraph', 'createAsyncGraph'])('a mirror of %s runs no node', async (factory) => {
    const source = open(start(factory).graph, order())
    await source.get('total')
    const { graph, ran } = start(factory)
    const mirror = open(graph, {}, { snapshot: throughJson(source.snapshot()) })
    const totals = []
    mirror.subscribe('total', (total) => totals.push(total))
    source.onPatch((patch) => mirror.applyPatch(throughJson(patch)))
    for (const changes of [{ rate: 1 }, { price: 10, count: 10 }, { count: 1 }]) {
      source.update(changes)
      await turn()
    }
    expect(await source.get('label')).toEqual(await mirror.get('label'))
    expect([totals, ran()]).toEqual([[200, 20], []])
  })

  const LOST = [Infinity, -Infinity, NaN, -0, undefined]
  const BOXES = `.define('same', ({ x }) => log('same', x))
    .define('box', ({ y }, { same }) => log('box', { y, list: [same], ['__proto__']: same }), ['same'])`
  const stateOf = (live) => live.snapshot().params.concat(live.get('same'), live.get('box'))

  test.each([...LOST, { deep: [1, ...LOST] }].map((x) => [x]))('%o survives JSON', (x) => {
    const source = open(start('createGraph', BOXES).graph, { x, y: 1 })
    const { graph, ran } = start('createGraph', BOXES)
    const first = stateOf(source)
    const snapshot = throughJson(source.snapshot())
    const mirror = open(graph, {}, { snapshot })
    expect(stateOf(mirror)).toStrictEqual(first)
    expect(snapshot).toEqual(throughJson(source.snapshot()))
    const undo = []
    source.onPatch((patch, inverse) => {
      mirror.applyPatch(throughJson(patch))
      undo.unshift(throughJson(inverse))
    })
    for (const changes of [{ y: 2 }, { x: null }, { y: x }, { x: null, extra: x }]) {
      source.update(changes)
      expect(stateOf(mirror)).toStrictEqual(stateOf(source))
    }
    undo.forEach(mirror.applyPatch)
    expect([stateOf(mirror), ran()]).toStrictEqual([first, []])
  })

  test('values that do not pass through JSON stay the same objects, and edits count', () => {
    const { graph } = start('createGraph', BOXES)
    const x = { max: Infinity, none: undefined }
    x.self = x
    for (let i = 0; i < 50; i++) x.shared = [x.shared, x.shared]
    const snapshot = open(graph, { x, y: NaN }).snapshot()
    snapshot.params[1].value = 5
    const live = open(graph, {}, { snapshot })
    expect(live.get('same')).toBe(x)
    expect(live.get('box').y).toBe(5)
  })

  test('an endless ttl survives JSON', () => {
    const chain = `.define('a', () => log('a', 1), { cache: { ttl: Infinity } })`
    const { graph, ran } = start('createGraph', chain)
    const source = open(graph, {})
    source.get('a')
    open(graph, {}, { snapshot: throughJson(source.snapshot()) }).get('a')
    expect(ran()).toEqual(['a'])
  })

  test('a patch applied out of turn gives true values, and an inverse removes a parameter', () => {
    const live = open(start().graph, order())
    const undo = []
    live.get('total')
    live.onPatch((_, inverse) => undo.push(inverse))
    live.update({ rate: 1, extra: 1 })
    live.update({ count: 1 })
    live.applyPatch(undo[0])
    expect(live.get('total')).toBe(25)
    expect(live.snapshot().params.map(({ key }) => key)).not.toContain('extra')
  })

  test('leaves out what has a dispose hook, and what depends on it', () => {
    const chain = `.define('a', () => 1).define('db', () => 2, { dispose() {} }).define('b', () => 3, ['a', 'db'])`
    const live = open(start('createGraph', chain).graph, {})
    live.get('b')
    expect(live.snapshot().nodes).toEqual([{ key: 'a', value: 1, reads: [] }])
  })

  test('refuses malformed and foreign data whole', () => {
    const { graph } = start()
    const { snapshot, patch } = stored()
    const live = open(graph, {}, { snapshot })
    const before = live.snapshot()
    const foreign = open(start('createGraph', `${ORDER}.define('more', () => 1)`).graph, {})
    for (const [data, cause] of [
      [null, 'version'],
      [{ ...patch, version: 2 }, 'version is 2'],
      [foreign.snapshot(), 'different graph'],
      [{ ...patch, nodes: {} }, 'malformed'],
      [{ ...patch, params: [...patch.params, { key: 'count', exact: 'many' }] }, 'malformed'],
      [{ ...patch, params: [...patch.params, null] }, 'malformed'],
      [{ ...patch, nodes: [...patch.nodes, { key: '__proto__', reads: [] }] }, 'malformed'],
      [{ ...patch, nodes: [{ key: 'net', reads: [1] }] }, 'malformed'],
    ]) {
      expect(() => live.applyPatch(data)).toThrow(cause)
      expect(() => open(graph, {}, { snapshot: data })).toThrow(cause)
    }
    expect(live.snapshot()).toEqual(before)
    live.applyPatch({ ...patch, params: [{ key: '__proto__', value: { bad: 1 } }], nodes: [] })
    expect({}.bad).toBeUndefined()
  })
})
