import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { evaluate } from '../support/run.js'

const VALUE = `{ [Symbol.for('+')]: () => 'added' }`

/** Compiles a function, and calls its text in a realm that has nothing of the file. */
function sent(source, options) {
  const text = String(evaluate(`return ${source}`, { options }))
  return runInNewContext(`(${text})(${VALUE})`)
}

describe.each([{}, { optimize: 'size' }, { strict: 'always' }])('under %j', (options) => {
  test.each([
    "function (v) { 'use standalone'; return v + v }",
    "async (v) => { 'use standalone'\n return v + await v }",
    "(v) => { 'use strict'; 'use standalone'; let sum = v; for (const w of [v]) sum += w; return sum }",
    "(v) => { 'use standalone'; return [v].map((w) => w + v)[0] }",
    "(v) => { 'use standalone'; return new (class { sum = v + v })().sum }",
    "(v, sum = v + v) => { 'use standalone'; return sum }",
    "(v, box = [v], sum = (box[0] += v)) => { 'use standalone'; return sum }",
    "(v, add = (w) => w + v) => { 'use standalone'; return add(v) }",
    "(v, Box = class { sum = v + v }) => { 'use standalone'; return new Box().sum }",
  ])('%s runs from its text', async (source) => {
    expect(await sent(source, options)).toBe('added')
  })
})

test('without the directive, the text needs the helpers of its file', () => {
  expect(() => sent('(v) => v + v', {})).toThrow(/_op.* is not defined/)
})

test('the directive marks no file by itself', () => {
  expect(transform("const f = (v) => { 'use standalone'; return v + v }", 'a.js')).toBeNull()
})

test('it goes with a function that turns overloading on for itself', () => {
  const source = "(v) => { 'use operator overloading'; 'use standalone'; return v + v }"
  expect(runInNewContext(`(${transform(source, 'a.js').code})(${VALUE})`)).toBe('added')
})
