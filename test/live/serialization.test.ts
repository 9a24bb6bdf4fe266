import { join } from 'node:path'
import Decimal from 'decimal.js'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { createGraph } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { addRecorder } from '../../src/runtime/live/recorders.js'
import { GRAPH, IMPORT, load, run } from '../graphs/support.js'
import { node, project } from '../support/run.js'
import { build, MODES, throughJson, turn } from './support.js'

class Point {
  x = 1
}

const REBUILT_VALUES = [
  new Date(5),
  new Date(NaN),
  new Set([1, NaN, new Date(5)]),
  { list: [new Map([[{ id: 1 }, new Set([undefined])]])] },
  Object.groupBy([1, 2], String),
].map((value) => [value])
const OPAQUE_VALUES = [
  new Decimal(100),
  { list: [new Point()] },
  new Map([['a', new Point()]]),
  new Set([1n]),
  new Float64Array(2),
  /a/,
  { run() {} },
  { toJSON: () => 1 },
  { [Symbol.for('+')]: 1 },
  Object.assign([], { 2: 1 }),
].map((value) => [value])

describe.each(
  MODES.flatMap((mode) =>
    ['createGraph', 'createAsyncGraph'].map((factory) => ({ ...mode, factory })),
  ),
)('$mode $factory', ({ compiled, factory }) => {
  const CHAIN = `.define('made', ({ n }) => log('made', n && constant))
    .define('same', ({ x }) => log('same', x))
    .define('other', () => log('other', 1))`
  const startGraph = async (constant, params) => {
    const { graph, ran } = build(factory, CHAIN, compiled, { constant })
    const source = open(graph, params)
    for (const key of ['made', 'same', 'other']) await source.get(key)
    ran()
    return { graph, ran, source, snapshot: throughJson(source.snapshot()) }
  }

  test.each(REBUILT_VALUES)('rebuilds %o after JSON', async (value) => {
    const { graph, ran, snapshot } = await startGraph(value, { n: 1, x: value })
    const live = open(graph, {}, { snapshot })
    expect([await live.get('made'), await live.get('same'), ran()]).toStrictEqual([
      value,
      value,
      [],
    ])
  })

  test.each(OPAQUE_VALUES)('recomputes a node that holds %o', async (value) => {
    const { graph, ran, snapshot, source } = await startGraph(value, { n: 1, x: 1 })
    const live = open(graph, {}, { snapshot })
    expect(await live.get('made')).toBe(value)
    expect([await live.get('other'), ran()]).toEqual([1, ['made']])
    expect(await open(graph, {}, { snapshot: source.snapshot() }).get('made')).toBe(value)
    expect(ran()).toEqual([])
  })

  test.each(OPAQUE_VALUES)('names a parameter that holds %o', async (x) => {
    const { graph, ran, snapshot } = await startGraph(1, { n: 1, x })
    expect(() => open(graph, {}, { snapshot })).toThrow('parameter "x" cannot be restored')
    const untouched = open(graph, { n: 0 })
    expect(() => untouched.applyPatch(snapshot)).toThrow('parameter "x" cannot be restored')
    expect(untouched.snapshot().params).toEqual([{ key: 'n', value: 0 }])
    const live = open(graph, { x }, { snapshot })
    expect(await live.get('same')).toBe(x)
    expect([await live.get('made'), ran()]).toEqual([1, ['same']])
  })

  test('recomputes a changed formula and its dependents', async () => {
    const buildGraph = (rate) =>
      build(
        factory,
        `.define('tax', ({ net }) => net * ${rate}).define('due', (_, { tax }) => tax + 1, ['tax'])`,
        compiled,
      ).graph
    const source = open(buildGraph(2), { net: 10 })
    await source.get('due')
    const snapshot = throughJson(source.snapshot())
    expect(await open(buildGraph(3), {}, { snapshot }).get('due')).toBe(31)
  })

  test('keeps references to one object identical, in snapshots and patches', async () => {
    const chain = `.define('selected', ({ items, index }) => log('selected', { item: items[index] }))
      .define('position', ({ items }, { selected }) => items.indexOf(selected.item), ['selected'])`
    const { graph, ran } = build(factory, chain, compiled)
    const source = open(graph, { items: [{ id: 1 }, { id: 2 }], index: 1 })
    await source.get('selected')
    const mirror = open(graph, {}, { snapshot: throughJson(source.snapshot()) })
    expect([await mirror.get('position'), ran()]).toEqual([1, ['selected']])
    source.onPatch((patch) => mirror.applyPatch(throughJson(patch)))
    source.set('index', 0)
    await turn()
    expect([await mirror.get('position'), ran()]).toEqual([0, ['selected']])
  })

  test('recomputes a node that listed other parameter names', async () => {
    const { graph } = build(factory, `.define('names', (p) => Object.keys(p).join())`, compiled)
    const source = open(graph, { a: 1 })
    await source.get('names')
    const snapshot = throughJson(source.snapshot())
    expect(await open(graph, { a: 1, b: 2 }, { snapshot }).get('names')).toBe('a,b')
  })
})

test('detects an instance that structuredClone made a plain object', () => {
  const graph = createGraph().define('points', () => new Set([new Point()]))
  const source = open(graph, {})
  source.get('points')
  const live = open(graph, {}, { snapshot: structuredClone(source.snapshot()) })
  expect([...live.get('points')][0]).toBeInstanceOf(Point)
})

describe('the source hash', () => {
  const SOURCE = `const RATE = 2
    const fees = { flat: 1 }
    fees.extra = 5
    function applyRate(net) { return net * RATE + fees.flat + fees.extra }
    const createModel = (bonus) => createGraph()
      .define('tax', ({ net }) => log('tax', applyRate(net) + bonus))
      .define('due', (_, { tax }) => log('due', tax + 1))
    export const graph = createModel(100)`
  const restoreInto = ({ graph, calls }) => {
    const source = open(load(SOURCE).graph, { net: 10 })
    source.get('due')
    return [open(graph, {}, { snapshot: throughJson(source.snapshot()) }).get('due'), calls]
  }

  test.each([
    ['RATE = 2', 'RATE = 3', 137],
    ['net * RATE', 'net / RATE', 112],
    ['flat: 1', 'flat: 2', 128],
    ['extra = 5', 'extra = 6', 128],
    ['createModel(100)', 'createModel(0)', 27],
  ])('covers %s', (before, after, expected) => {
    expect(restoreInto(load(SOURCE.replace(before, after)))).toEqual([expected, ['tax', 'due']])
  })

  test.each([{}, { optimize: 'size' }])(
    'ignores types, comments and minification: %o',
    (options) => {
      const edited = SOURCE.replace(
        'applyRate(net) {',
        'applyRate(net: number): number { // rate\n',
      )
        .replace('tax + 1', '(tax as number) + 1.0')
        .replaceAll("'", '"')
      const { code } = load(edited, { id: 'graph.ts', options })
      const minified = transformSync(code, { loader: 'ts', minify: true, format: 'esm' }).code
      const calls = []
      const log = (name, value) => (calls.push(name), value)
      expect(restoreInto({ ...run(minified, { scope: { log } }), calls })).toEqual([127, []])
    },
  )
})

test('the source hash covers captured data, and a graph that is not compiled', () => {
  const loadGraph = (rate, fees) =>
    load(`const RATE = ${rate}
      export const graph = ((fees) => {
        const model = createGraph()
        for (const key of ['tax']) model.define(key, ({ net }) => log(key, net * RATE + fees[key]))
        return model
      })(${fees})`)
  const source = open(loadGraph(2, '{ tax: 1 }').graph, { net: 10 })
  source.get('tax')
  const snapshot = throughJson(source.snapshot())
  const results = [
    loadGraph(2, '{ tax: 1 }'),
    loadGraph(3, '{ tax: 1 }'),
    loadGraph(2, '{ tax: 2 }'),
  ].map(({ graph, calls }) => [open(graph, {}, { snapshot }).get('tax'), calls.length])
  expect(results).toEqual([
    [21, 0],
    [31, 1],
    [22, 1],
  ])
})

test('any number of patch recorders share one tap, and hear only their own scope', () => {
  const hub = { taps: [] }
  const scopes = Array.from({ length: 1000 }, () => ({ hub }))
  let callCount = 0
  const removers = scopes.map((scope) => addRecorder(scope, () => callCount++))
  const { taps } = hub
  for (const tap of taps) tap({ scope: scopes[0] })
  expect([taps.length, callCount]).toEqual([1, 1])
  for (const removeRecorder of [...removers.slice(1), removers[1]]) removeRecorder()
  expect(hub.taps).toBe(taps)
  removers[0]()
  expect(hub.taps).toEqual([])
})

test('the source hash covers imported data and an imported node function', () => {
  const createLibrary = (rate, fee) =>
    `data:text/javascript,export const RATE = ${rate}; export const getFee = () => ${fee}`
  const writeModel = (library) =>
    transform(
      `${GRAPH}${IMPORT} import { RATE, getFee } from 'library'
      export const graph = createGraph().define('tax', ({ net }) => net * RATE).define('fee', getFee)`,
      'model.js',
    ).code.replace("'library'", JSON.stringify(library))
  const directory = project({
    'old.js': writeModel(createLibrary(2, 1)),
    'new.js': writeModel(createLibrary(3, 5)),
    'main.js': `import { open } from 'unplugin-formula/live'
      import { graph as oldGraph } from './old.js'
      import { graph as newGraph } from './new.js'
      const source = open(oldGraph, { net: 10 })
      const live = (source.get('tax'), source.get('fee'), open(newGraph, {}, { snapshot: source.snapshot() }))
      console.log(live.get('tax'), live.get('fee'))`,
  })
  expect(node(join(directory, 'main.js'))).toBe('30 5')
})
