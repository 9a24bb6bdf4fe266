import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { open } from '../../src/runtime/live.js'
import { runs } from '../support/property.js'
import { build, MODES, throughJson, turn } from './support.js'

const NAMES = ['a', 'b', 'c']
const small = fc.nat(40)
const changes = fc.dictionary(fc.constantFrom(...NAMES), fc.nat(3), { noNullPrototype: true })
const nodes = fc.array(
  fc.record({
    reads: fc.subarray(NAMES),
    deps: fc.array(small, { maxLength: 3 }),
    kind: fc.constantFrom('plain', 'plain', 'whole', 'failing', 'resource', 'port'),
    lazy: fc.array(small, { maxLength: 2 }),
    option: fc.constantFrom('', '', '', 'equals', 'fallback'),
  }),
  { minLength: 1, maxLength: 9 },
)
const simple = fc.record({
  type: fc.constantFrom(
    'update',
    'update',
    'get',
    'get',
    'invalidate',
    'subscribe',
    'undo',
    'visit',
    'wait',
    'override',
    'restore',
  ),
  scope: fc.nat(2),
  index: small,
  changes,
})
const batch = fc.record({
  type: fc.constant('batch'),
  inner: fc.array(simple, { maxLength: 4 }),
  fails: fc.boolean(),
})
const steps = fc.array(fc.oneof(simple, simple, simple, batch), { maxLength: 30, size: 'max' })

const isResource = (kind) => kind === 'resource' || kind === 'port'

function define({ reads, deps: picks, lazy: lazyPicks, kind, option }, i, isAsync) {
  const keysOf = (list) => (i ? [...new Set(list.map((pick) => `n${pick % i}`))] : [])
  const deps = keysOf(picks)
  const lazy = keysOf(lazyPicks).filter((key) => !deps.includes(key))
  const terms = [
    i,
    ...reads.map((name) => (kind === 'whole' ? `p.${name}` : name)),
    ...deps.map((dep) => `+${dep}`),
  ]
  // Whether a lazy dependency is called depends on all that came before it.
  const call = (key) => `+(${isAsync ? 'await ' : ''}${key}())`
  const steps = lazy.map((key) => `if (sum % 2) sum += ${call(key)};`).join(' ')
  const bodies = { failing: 'sum % 4 || fail()', resource: 'acquire(sum % 4)' }
  const body = kind === 'port' ? bodies.resource : (bodies[kind] ?? 'sum % 4')
  const options = [
    `deps: ${JSON.stringify(deps)}`,
    lazy.length > 0 && `lazy: ${JSON.stringify(lazy)}`,
    isResource(kind) && 'dispose: release',
    kind === 'port' && "restart: 'stop-first'",
    option === 'equals' && 'equals: (a, b) => +a === +b',
    option === 'fallback' && !isResource(kind) && 'fallback: (_, { c }) => c',
  ]
  const inputs = `(${kind === 'whole' ? 'p' : `{ ${reads} }`}, { ${[...deps, ...lazy]} })`
  const fn = `${inputs} => { let sum = ${terms.join(' + ')}; ${steps} return log(${i}, ${body}) }`
  return `.define('n${i}', ${isAsync && steps ? 'async ' : ''}${fn}, { ${options.filter(Boolean)} })`
}

/** With a `cut`, the nodes before it come from another graph. */
function make(factory, shape, cut, compiled, scope) {
  const defines = shape.map((node, i) => define(node, i, factory !== 'createGraph'))
  if (!cut || cut >= shape.length) return build(factory, defines.join('\n'), compiled, scope)
  const inner = build(factory, defines.slice(0, cut).join('\n'), compiled, scope)
  const chain = `.include(inner)${defines.slice(cut).join('\n')}`
  const outer = build(factory, chain, compiled, { ...scope, inner: inner.graph })
  return { graph: outer.graph, ran: () => [...inner.ran(), ...outer.ran()] }
}

const FAILED = 'failed'
const outcome = (read) => {
  try {
    const value = read()
    return value instanceof Promise ? value.then(Number, () => FAILED) : +value
  } catch {
    return FAILED
  }
}

async function check(factory, compiled, shape, script, isMirrored, cut) {
  const isSync = factory === 'createGraph'
  const held = new Set()
  const fail = () => JSON.parse('')
  const acquire = (value) => [...held.add(Object(value))].at(-1)
  const faults = []
  const release = (value) => held.delete(value) || faults.push('disposed twice')
  const { graph, ran } = make(factory, shape, cut, compiled, { fail, acquire, release })
  const scratch = make('createGraph', shape, 0, false, { fail, acquire: Number, release }).graph
  const copy = make(factory, shape, cut, compiled, { fail, acquire: Number, release() {} }).graph

  let own = [{ a: 0, b: 0, c: 0 }, { a: 1 }, {}]
  let overrides = []
  const expected = (scope, key, standIns = overrides) => {
    const inForce = standIns.filter((found) => found.scope <= scope)
    const given = inForce.toSorted((a, b) => a.scope - b.scope).map((found) => found.entry)
    const params = Object.assign({}, ...own.slice(0, scope + 1))
    return outcome(() => scratch.get(key, params, Object.fromEntries(given)))
  }
  const root = open(graph, own[0], { onError: (error) => faults.push(error) })
  const child = root.child(own[1])
  const lives = [root, child, child.child()]
  const mirror = open(copy, own[0])
  const inverses = []
  // A patch listener turns the quickest paths off, so some histories go without.
  if (isMirrored) {
    root.onPatch((patch, inverse) => {
      mirror.applyPatch(throughJson(patch))
      inverses.push(inverse)
    })
  }
  const watched = []
  let visitor
  const closings = []

  const perform = ({ type, scope, index, changes, inner, fails }) => {
    const live = lives[scope]
    const key = `n${index % shape.length}`
    if (type === 'update') {
      own = own.with(scope, { ...own[scope], ...changes })
      live.update(changes)
    } else if (type === 'undo' && inverses.length > 0) {
      const patch = inverses[index % inverses.length]
      const params = patch.params
        .filter(({ given }) => !given)
        .map((entry) => [entry.key, entry.value])
      own = own.with(0, { ...own[0], ...Object.fromEntries(params) })
      root.applyPatch(patch)
    } else if (type === 'visit') {
      closings.push(visitor?.dispose())
      visitor = live.child(changes)
      outcome(() => visitor.get(key))
    } else if (type === 'override') {
      const standIn = { scope, entry: [key, changes.a ?? 9] }
      overrides = [...overrides, standIn]
      standIn.end = live.override(...standIn.entry)
    } else if (type === 'restore' && overrides.length > 0) {
      const standIn = overrides[index % overrides.length]
      overrides = overrides.filter((other) => other !== standIn)
      standIn.end()
    } else if (type === 'invalidate') live.invalidate(key)
    else if (type === 'get') {
      const value = outcome(() => live.get(key))
      if (isSync) expect(value).toBe(expected(scope, key))
    } else if (type === 'subscribe') {
      const watch = { scope, key, last: isSync ? expected(scope, key) : undefined }
      watched.push(watch)
      live.subscribe(key, (value) => expect((watch.last = +value)).toBe(expected(scope, key)))
    } else if (type === 'batch') {
      const before = [own, overrides]
      const action = () => {
        inner.forEach(perform)
        if (!fails) return
        ;[own, overrides] = before
        throw FAILED
      }
      try {
        root.batch(action)
      } catch (error) {
        if (error !== FAILED) throw error
      }
    }
  }

  for (const step of script) {
    ran()
    perform(step)
    if (isSync && step.type !== 'batch') {
      const calls = ran()
      const scopes = lives.length + (step.type === 'visit' ? 1 : 0)
      for (const i of calls)
        expect(calls.filter((other) => other === i).length).toBeLessThanOrEqual(scopes)
    }
    if (step.type === 'wait') for (let i = step.index; i--;) await Promise.resolve()
  }
  await turn()
  for (const { scope, key, last } of watched) {
    if (expected(scope, key) !== FAILED && last !== undefined)
      expect(last).toBe(expected(scope, key))
  }
  for (const { key } of graph.describe().nodes) {
    for (const [scope, live] of lives.entries()) {
      expect(await outcome(() => live.get(key))).toBe(expected(scope, key))
      const isReal = !overrides.some((found) => found.scope <= scope && found.entry[0] === key)
      if (isResource(shape[key.slice(1)].kind) && isReal && expected(scope, key) !== FAILED) {
        expect(held.has(await live.get(key))).toBe(true)
      }
    }
    if (isMirrored) expect(await outcome(() => mirror.get(key))).toBe(expected(0, key, []))
  }
  await root.dispose()
  expect([faults, held.size]).toEqual([[], 0])
  // Nothing may start after that.
  await Promise.all([...closings, turn()])
  expect([faults, held.size]).toEqual([[], 0])
}

test.each(
  MODES.flatMap((mode) =>
    ['createGraph', 'createAsyncGraph'].map((factory) => ({ ...mode, factory })),
  ),
)('$factory, $mode: any history ends as evaluating from scratch does', ({ factory, compiled }) =>
  fc.assert(
    fc.property(nodes, steps, fc.boolean(), fc.nat(12), (...history) =>
      check(factory, compiled, ...history),
    ),
    runs(200),
  ),
)
