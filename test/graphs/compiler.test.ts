import { describe, expect, test, vi } from 'vitest'
import { analyseGraphs } from '../../src/compiler/graphs/analyse.js'
import { readSource } from '../../src/compiler/source-file.js'
import { transform } from '../../src/compiler/transform.js'
import { INTERNALS } from '../../src/runtime/graphs/core.js'
import { GRAPH, IMPORT, load, thrownBy } from './support.js'

/** A `§` in the body marks the place that must be reported. */
function placed(marked) {
  const lines = marked.slice(0, marked.indexOf('§')).split('\n')
  return {
    body: marked.replace('§', ''),
    loc: { line: lines.length + 1, column: lines.at(-1).length },
  }
}
const START = 'export const g = createGraph()\n'

describe('stops the build at', () => {
  test.each([
    [`.define('a', f)\n.define(§'a', f)`, 'graph-duplicate-key', /"a" already defined.*line 3/],
    [`.define('height', f).define('b', f, [§'hieght'])`, 'graph-unknown-key', /mean "height"\?/],
    [`.define('height', f).define('b', (_, { §heigth }) => 1)`, 'graph-unknown-key', /"height"/],
    [`.define('a', f, [§'zebra'])`, 'graph-unknown-key', /"zebra" not found. Define/],
    [`.define('height', f); g.get(§'hight', {})`, 'graph-unknown-key', /"height"/],
    [`.define('a', f); g.getMany(['a', §'\\x1b[2J'])`, 'graph-unknown-key', /"\\u001b\[2J" not/],
    [`.define('a', f, { deps: [§'a'] })`, 'graph-cycle', /"a" -> "a"\./],
    [
      `.define('a', f, ['b']).define('b', f, ['c']).define('c', f, ['d', 'a'])
       .define('d', (_, { §b }) => b)`,
      'graph-cycle',
      /: "b" -> "c" -> "d" -> "b"\./,
    ],
    [
      `.define('a', f).define('b', f).define('😀', (_, { a, §b = 1 }) => a, ['a'])`,
      'graph-dependency-unlisted',
      /"😀" destructures "b"/,
    ],
    [`.define('a', (_, §deps) => deps.b)`, 'graph-list-needed', /not destructured/],
    [`.define('a', (_, { §...all }) => all)`, 'graph-list-needed', /rest element/],
    [`.define('a', (_, { §[key]: b }) => b)`, 'graph-list-needed', /computed key/],
    [`.define('a', f).define(§'a', f); if (f) g.define('b', f)`, 'graph-duplicate-key', /"a"/],
  ])('%s', (marked, code, message) => {
    const { body, loc } = placed(START + marked)
    const error = thrownBy(() => load(body))
    expect(error).toMatchObject({ code, loc })
    expect(error.message).toMatch(message)
  })
})

describe('warns, and leaves the graph on the runtime, for', () => {
  test.each([
    [`for (const key of ['b']) g.define(§key, f)`, 'in a loop'],
    [`if (f) g.define(§'b', f); else g.define('b', f, ['b'])`, 'under a condition'],
    [`f && g.define(§'b', f)`, 'under a condition'],
    [`try { g.define(§'b', f) } finally {}`, 'in a try statement'],
    [`;['b'].forEach(() => g.define(§'b', f))`, 'in another function'],
    [`g.define(§'B'.toLowerCase(), f)`, 'a key is computed'],
    [`g.define('b', f, { deps: §[...[]] })`, 'list of dependencies is computed'],
    [`const list = []; g.define('b', f, §list)`, 'not literal'],
    [`g.define('b', f, §{ ...{} })`, 'not literal'],
    [`§g.define(...['b', f])`, 'not written out'],
    [`let §h = g; h = h.define('b', f)`, 'is assigned to'],
    [`addB(§g); g.define('c', f)`, 'passed to other code'],
    [`g.define('c', f, [§'b']); addB(g)`, '"b" is left for other code'],
    [`g.define('c', f, [§'b']); ({ g }).g.define('b', f)`, '"b" is left for other code'],
  ])('%s', (marked, cause) => {
    const { body, loc } = placed(
      `${START}.define('a', f).define('sum', (_, { a }) => a + 1)\n${marked}`,
    )
    const scope = { f: () => 1, addB: (graph) => graph.define('b', () => 1) }
    const { g, warnings } = load(body, { scope })
    expect(warnings).toMatchObject([{ code: 'graph-not-compiled', loc }])
    expect(warnings[0].message).toContain(cause)
    expect(g.describe().compiled).toBe(false)
    expect(g.getMany(['sum', 'b'])).toEqual({ sum: 2, b: 1 })
  })

  test('a graph that may not be the one that is given nodes', () => {
    const { warnings } = load(`try { var g = createGraph() } finally {} g.define('a', () => 1)`)
    expect(warnings[0].message).toContain('because it is created in a try statement')
  })

  test('a graph that is defined through a property', () => {
    const { warnings } = load(`const o = {}; o.g = createGraph(); o.g.define('a', () => 1)`)
    expect(warnings).toMatchObject([{ code: 'graph-not-compiled', loc: { line: 2, column: 20 } }])
  })
})

test('a key that may yet be found does not stop the build', () => {
  const codes = (rest) => load(`${START}.define('a', () => 1)\n${rest}`).warnings.map((w) => w.code)
  expect(codes(`if (g.has('b')) g.get('b')`)).toEqual([])
  expect(codes(`try { g.get('b') } catch {}`)).toEqual(['graph-key-not-shown'])
  expect(codes(`export const later = () => g.get('b')`)).toEqual(['graph-key-not-shown'])
})

test('a function of the same name from elsewhere is left alone', () => {
  const body = `function f(createGraph) { return createGraph().define('a', 1).define('a', 2) }`
  expect(load(body).code).toBe(`${IMPORT}\n${body}`)
})

test('dependencies are inferred from renames, defaults, patterns and named functions', () => {
  const { g } = load(`${START}
    .define('a', () => [1]).define('b-b', () => undefined)
    .define('c', (_, { 'b-b': b = 5, a: [first], a }) => b + first + a.length)
    .define('d', named, { fallback: () => 0 })
    .define('e', (_, { d } = {}) => d, undefined)
    .define('f', (_, unused) => 1)
    function named(_, { c: renamed }) { return renamed * 2 }`)
  const lists = g.describe().nodes.map(({ deps }) => deps)
  expect(lists).toEqual([[], [], ['b-b', 'a'], ['c'], ['d'], []])
  expect(g.get('e')).toBe(14)
})

test('the runtime learns which parameters each node reads', () => {
  const { g } = load(`${START}
    .define('none', (_) => 1)
    .define('some', ({ x, y: { z }, w = 1 }) => x, { fallback: (_, { x, v }) => v, cache: false })
    .define('whole', (params) => params.x)
    .define('rest', ({ x, ...rest }) => x)
    .define('hidden', function () { return arguments[0].x })
    .define('unseen', Object.keys)`)
  const { nodes } = g[INTERNALS]
  const reads = [...nodes.values()].map((node) => node.reads)
  expect(reads).toEqual([[], ['x', 'y', 'w'], undefined, undefined, undefined, undefined])
  expect(nodes.get('some').cache).toBe(false)
})

test('the analysis is data, marked or not', () => {
  const code = `${IMPORT}
    const g = createAsyncGraph().define('b', (_, { a }) => a).define('a', f)
    const h = createGraph(); for (;;) h.define('a', f)`
  expect(analyseGraphs(readSource(code, { language: 'jsx' }))).toMatchObject([
    { name: 'g', isAsync: true, edges: [[1], []], order: [1, 0], obstacle: undefined },
    { name: 'h', nodes: [{ key: 'a' }], obstacle: { cause: 'a node is defined in a loop' } },
  ])
})

const chain = (count) => {
  const node = (i) => `.define('n${i + 1}', (_, { n${i} }) => n${i} + 1)`
  return `${START}.define('n0', ({ x }) => x)${Array.from({ length: count - 1 }, (_, i) => node(i)).join('\n')}`
}

test('a key is planned once: a second call looks up nothing but its plan', () => {
  const { g } = load(chain(60))
  for (let i = 0; i < 60; i++) g.get(`n${i}`, { x: 1 })
  const lookUp = vi.spyOn(Map.prototype, 'get')
  const values = Array.from({ length: 60 }, (_, i) => g.get(`n${i}`, { x: 0 }))
  const count = lookUp.mock.calls.length
  lookUp.mockRestore()
  // The last key has a route.
  expect(count).toBe(59)
  expect(values).toEqual([...Array(60).keys()])
})

test.each([
  ['chain', (i) => `g.define('n${i + 1}', (_, { n${i} }) => n${i} + 1); g.get('n${i}')`],
  ['fan', (i) => `g.define('n${i + 1}', (_, { n0 }) => n0 + 1)`],
  ['comb', (i) => `g.define('n${i + 1}', f, ['n${i}']).define('leaf${i}', f, ['n${i}'])`],
])('the output for a %s grows linearly', (_, line) => {
  const size = (length) => {
    const lines = Array.from({ length }, (_, i) => line(i)).join('\n')
    return transform(`${GRAPH}${IMPORT}${START}.define('n0', f)\n${lines}`, 'a.js').code.length
  }
  expect(size(2000) / size(200)).toBeLessThan(12)
})
