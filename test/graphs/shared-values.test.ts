import { describe, expect, test } from 'vitest'
import { bundled, typedProject } from '../typed/support.js'
import { IMPORT, run } from './support.js'

class Vector {
  constructor(x) {
    this.x = x
  }
  [Symbol.for('+')](other) {
    return new Vector(this.x + other.x)
  }
  [Symbol.for('+=')](other) {
    this.x += other.x
    return this
  }
}

const HELPERS = `function addWind(vector) { vector += wind; return vector }
  function pushVector(vector) { vector += wind }
  function namedNode(_, { weight }) { weight += wind; return weight }
  const wrapNode = (fn) => (params, deps) => fn(params, deps)`

describe.each([
  { factory: 'createGraph', options: {}, prefix: '' },
  { factory: 'createAsyncGraph', options: {}, prefix: '' },
  { factory: 'createGraph', options: { optimize: 'size' }, prefix: '' },
  { factory: 'createGraph', options: {}, prefix: 'for (const _ of [1])' },
])('$factory $options $prefix', ({ factory, options, prefix }) => {
  const buildGraph = (fn, nodeOptions = "['weight']") => {
    const weight = new Vector(1)
    const params = { pos: new Vector(1), body: { pos: new Vector(1) }, list: [new Vector(1)], n: 1 }
    const source = `'use operator overloading';${IMPORT}${HELPERS}
      export const graph = ${factory}().define('weight', () => cached)
      ${prefix} graph.define('result', ${fn}, ${nodeOptions})`
    const { graph } = run(source, {
      options,
      scope: { cached: weight, wind: new Vector(1), Vector },
    })
    const readShared = () => [weight, params.pos, params.body.pos, ...params.list].map(({ x }) => x)
    return { getResult: async () => graph.get('result', params), readShared }
  }

  test.each(
    [
      ['(_, { weight }) => { weight += wind; return weight }'],
      ['(_, { weight }) => weight += wind'],
      ['(_, deps) => { deps.weight += wind; return deps.weight }'],
      ['({ pos }) => { let alias; alias = pos ?? wind; alias += wind; return alias }'],
      ['(params) => { let { body: { pos } } = params; pos += wind; return pos }'],
      ['({ body }) => { const copy = { ...body }; copy.pos += wind; return copy.pos }'],
      ['({ list }) => [...list, wind].reduce((sum, item) => sum += item)'],
      ['({ list }) => list.map((item) => item += wind)[0]'],
      ['({ list }) => { for (let item of list) { item += wind; return item } }'],
      ['(_, { weight }) => addWind(weight)'],
      ['namedNode'],
      ['wrapNode(namedNode)'],
      [
        'async (_, { weight }) => { let sum = await weight(); sum += wind; return sum }',
        "{ lazy: ['weight'] }",
      ],
      ['() => { throw 1 }', '{ fallback: (_, { pos }) => pos += wind }'],
      ['({ pos }) => { const own = new Vector(pos.x); own += wind; return own }'],
      ['({ body }) => { body = { pos: new Vector(1) }; body.pos += wind; return body.pos }'],
    ].map(([fn, nodeOptions]) => ({ fn, nodeOptions })),
  )('$fn leaves shared values unchanged', async ({ fn, nodeOptions }) => {
    const { getResult, readShared } = buildGraph(fn, nodeOptions)
    expect([(await getResult()).x, (await getResult()).x]).toEqual([2, 2])
    expect(readShared()).toEqual([1, 1, 1, 1])
  })

  test.each([
    '(params) => { params.pos += wind }',
    '(params) => { params.body.pos += wind + wind }',
    '({ list }) => { list[0] += wind }',
    '(_, { weight }) => { const alias = weight; alias += wind }',
    '(_, { weight }) => { pushVector(weight); return weight }',
  ])('%s throws before it writes', async (fn) => {
    const { getResult, readShared } = buildGraph(fn)
    await expect(getResult()).rejects.toThrow('+= would change a dependency or parameter')
    expect(readShared()).toEqual([1, 1, 1, 1])
  })

  test('numbers behave as in an unmarked file', async () => {
    const { getResult } = buildGraph('(params) => params.n += 1')
    expect([await getResult(), await getResult()]).toEqual([2, 3])
  })
})

test('a typed build leaves shared values unchanged', async () => {
  const directory = await typedProject({
    'src/main.ts': `'use operator overloading'
      import 'unplugin-formula/presets/three'
      import { Vector3 } from 'three'
      import { createGraph } from 'unplugin-formula/graph'
      const wind = new Vector3(1, 0, 0)
      const graph = createGraph<{ pos: Vector3 }>()
        .define('moved', ({ pos }) => { pos += wind; return pos })
        .define('written', (params) => { params.pos += wind })
      const params = { pos: new Vector3() }
      try { graph.get('written', params) } catch (error) { console.log((error as Error).name) }
      console.log(graph.get('moved', params).x, graph.get('moved', params).x, params.pos.x)`,
  })
  expect((await bundled(directory)).run()).toBe('TypeError\n1 1 0')
}, 120_000)
