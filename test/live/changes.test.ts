import { describe, expect, test } from 'vitest'
import { bind } from '../../src/runtime/graphs/bind.js'
import { open } from '../../src/runtime/live.js'
import { build, MODES } from './support.js'

const FACTORIES = ['createGraph', 'createAsyncGraph']
const CASES = MODES.flatMap((mode) => FACTORIES.map((factory) => ({ ...mode, factory })))

describe.each(CASES)('$factory, $mode', ({ compiled, factory }) => {
  const { graph } = build(
    factory,
    `.define('position', ({ body }) => body.position)
    .define('x', ({ scale = 1 }, { position }) => position.x * scale, ['position'])`,
    compiled,
  )
  const createParams = () => ({ body: { position: { x: 1 } }, note: '' })

  test.each([
    ['a path to a number', (live, body) => live.set('body.position.x', body.position.x)],
    ['set', (live, body) => live.set('body', body)],
    ['a path', (live, body) => live.set('body.position', body.position)],
    ['update', (live, body) => live.update({ body })],
    ['a batch', (live, body) => live.batch(() => live.set('body', body))],
    [
      'a batch that throws',
      (live, body) =>
        expect(() => live.batch(() => (live.set('body', body), JSON.parse('')))).toThrow('JSON'),
    ],
  ])('an object that was mutated in place is a change in %s', async (_, assign) => {
    const params = createParams()
    const root = open(graph, params)
    const lives = [root, root.child(), root.child({ scale: 2 })]
    const getValues = () => Promise.all(lives.map((live) => live.get('x')))
    expect(await getValues()).toEqual([1, 1, 2])
    params.body.position.x = 5
    assign(root, params.body)
    expect(await getValues()).toEqual([5, 5, 10])
  })

  test('listeners are notified of an object that was mutated in place', async () => {
    const params = createParams()
    const live = open(graph, params)
    await live.get('position')
    const received = []
    live.subscribe('position', ({ x }) => received.push(`listener ${x}`))
    live.observe('position').subscribe(({ x }) => received.push(`observer ${x}`))
    params.body.position.x = 5
    live.set('body', params.body)
    await live.get('position')
    expect(received).toEqual(['observer 1', 'listener 5', 'observer 5'])
  })

  test('an object that is passed again unchanged is no change', async () => {
    const body = { position: { x: 1 }, tags: new Set(['a']), created: new Date(0) }
    const live = open(graph, { body })
    await live.get('x')
    live.update({ body })
    expect(live.status('x').state).toBe('ready')
    body.tags.add('b')
    live.update({ body })
    expect(live.status('x').state).toBe('idle')
  })

  test('a mutation reaches the receiver of a patch, and its inverse is refused', async () => {
    const params = createParams()
    const [live, receiver] = [params, createParams()].map((one) => open(graph, one))
    await Promise.all([live.get('x'), receiver.get('x')])
    const recorded = Promise.withResolvers()
    live.onPatch((...patches) => recorded.resolve(JSON.parse(JSON.stringify(patches))))
    params.body.position.x = 5
    live.set('body', params.body)
    const [patch, inverse] = await recorded.promise
    receiver.applyPatch(patch)
    expect(await receiver.get('x')).toBe(5)
    expect(() => live.applyPatch(inverse)).toThrow('"body" was mutated in place')
  })

  test('a misspelled parameter throws, and optional and extra ones do not', async () => {
    const live = open(graph, createParams())
    const message = '"scael", which no node reads. Did you mean "scale"?'
    expect(() => live.set('scael', 2)).toThrow(message)
    expect(() => live.update({ note: 'a', scael: 2 })).toThrow(message)
    expect(() => live.child({ scael: 2 })).toThrow(message)
    expect(() => bind(graph, { scael: 2 })).toThrow(message)
    expect(() => live.set('factor', 2)).toThrow('"factor", which no node reads.')
    live.set('note', 'b')
    live.update({ scale: 3, id: 7 })
    expect(await live.get('x')).toBe(3)
    expect(await bind(graph, { ...createParams(), id: 7 }).get('x', {})).toBe(1)
  })

  test('an async batch throws and changes nothing', async () => {
    const live = open(graph, createParams())
    expect(() => live.batch(async () => live.set('scale', 2))).toThrow('synchronous')
    expect(() => live.batch(() => Promise.resolve(live.set('scale', 2)))).toThrow('synchronous')
    expect(await live.batch(() => live.get('x'))).toBe(1)
  })

  test('bind does not cache an instance from a node with unknown reads', async () => {
    class Client {
      constructor(params) {
        this.params = params
      }
    }
    const clients = build(factory, ".define('client', (p) => new Client(p))", compiled, { Client })
    const reader = bind(clients.graph, { url: 'a' })
    for (const user of ['ann', 'bob']) {
      expect((await reader.get('client', { user })).params.user).toBe(user)
    }
  })
})
