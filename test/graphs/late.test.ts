import { expect, test } from 'vitest'
import { lateReads, possibleReads } from '../../src/runtime/graphs/late.js'

const functionOf = (text) => new Function(`return ${text}`)()

test.each([
  ['() => () => 1', [], []],
  ['({ a, b: c = 1 }) => () => a', ['a', 'b'], []],
  ['({ a: { b }, c }) => () => c', ['a', 'c'], []],
  ['p => new Pool(p.url, other.p)', ['url'], []],
  ['async p => [p.a, await p.b, p?.c]', ['a', 'b', 'c'], []],
  ['($) => { let n = $.start; return () => n += $.step }', ['start', 'step'], ['start', 'step']],
  ['function make(p) { return { a: p.a, get b() { return p.b } } }', ['a', 'b'], ['a', 'b']],
  ['{ make(p) { return class { a = p.a } } }.make', ['a'], ['a']],
  ['(p, { read = () => p.a }) => read', ['a'], ['a']],
  ['(p) => () => `${p.a}`', ['a'], ['a']],
  ['(p) => () => ({ ...p })', [null], [null]],
  ['(p) => { if (p.a) { return make(p) } }', [null], [null]],
  ['(p) => () => p[name]', [null], [null]],
  ['(p) => () => p.größe', ['größe'], ['größe']],
  ['(...args) => make(...args)', [null], [null]],
  ['function () { return make(arguments) }', [null], [null]],
  ['function* (p) { yield p.a }', ['a'], ['a']],
  ['((p) => p.a).bind()', [null], [null]],
])('%s may read %j, and later %j', (text, all, late) => {
  const node = { fn: functionOf(text) }
  expect([possibleReads(node), lateReads(node)]).toEqual([all, late])
})

test.each([
  ['() => () => 1', []],
  ['e => () => e.a', []],
  ['({ message }, { a }) => () => a', []],
  ['(e, p) => () => e.a + p.b', ['b']],
  ['(...args) => args', [null]],
])('the fallback %s may later read %j', (text, late) => {
  expect(lateReads({ fn: () => 1, fallback: functionOf(text) })).toEqual(late)
})
