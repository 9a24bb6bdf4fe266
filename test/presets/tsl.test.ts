import * as fc from 'fast-check'
import * as three from 'three/webgpu'
import { expect, test } from 'vitest'
import { overloadTsl } from '../../src/presets/tsl.js'
import { runs } from '../support/property.js'
import { evaluate } from '../support/run.js'
import { wgslOf } from './shader.js'
import { expectComplete, formula } from './support.js'

const { Fn, If, Loop, bool, float, int, select, uv, vec3, vec4 } = three.TSL
const scope = { Fn, If, Loop, bool, float, int, select, uv, vec3, vec4 }

const shader = (body) => wgslOf(evaluate(`return Fn(() => { 'use strict'; ${body} })()`, { scope }))

const METHODS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod', '**': 'pow' }
const ORDERINGS = {
  '<': 'lessThan',
  '<=': 'lessThanEqual',
  '>': 'greaterThan',
  '>=': 'greaterThanEqual',
}
const oneOf = (table) => fc.constantFrom(...Object.entries(table))
const joined = ([a, [operator, method], b]) => [
  `(${a[0]} ${operator} ${b[0]})`,
  `${a[1]}.${method}(${b[1]})`,
]

/** Each is a pair: with operators, and with methods. */
const { number } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('uv().x', 'uv().y').map((text) => [text, text]),
    fc
      .tuple(tie('number'), oneOf(METHODS), fc.oneof(tie('number'), fc.constant(['2', '2'])))
      .map(joined),
    fc.tuple(fc.constant(['3', 'float(3)']), oneOf(METHODS), tie('number')).map(joined),
    tie('number').map(([a, b]) => [`(-${a})`, `${b}.negate()`]),
    tie('condition').map((pair) => pair.map((text) => `select(${text}, 1, 0)`)),
  ),
  condition: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(tie('number'), oneOf(ORDERINGS), tie('number')).map(joined),
    fc
      .tuple(tie('condition'), oneOf({ '&': 'and', '|': 'or', '^': 'xor' }), tie('condition'))
      .map(joined),
    tie('condition').map(([a, b]) => [`(!${a})`, `${b}.not()`]),
  ),
}))

test('a formula gives the shader of its method chain', async () => {
  expect(shader('return vec4(uv().x * 2 + 1)')).toMatch(/\.x \* 2\.0 \) \+ 1\.0/)
  await fc.assert(
    fc.property(number, ([operators, methods]) => {
      expect(shader(`return vec4(${operators})`)).toBe(shader(`return vec4(${methods})`))
    }),
    runs(25),
  )
})

test('so do integers, variables and swizzles, also where the preset is applied twice', () => {
  overloadTsl(three)
  const program = (body) =>
    shader(`const sum = float(0).toVar(), v = vec3(1).toVar(), n = int(uv().x).toVar(), on = bool(true).toVar()
      ${body}; return vec4(v, sum)`)
  const text = program(`Loop(4, ({ i }) => { sum += float((i << 2 | n) & ~n ^ 1) })
    const inside = sum < 1 & on
    If(inside, () => { v *= 2; v.x -= sum; v.yz /= 2 })
    If(inside | !on, () => { n >>= 1; n &= 3; on |= sum > 2 })`)
  expect(text).toBe(
    program(`Loop(4, ({ i }) => { sum.addAssign(float(i.shiftLeft(2).bitOr(n).bitAnd(n.bitNot()).bitXor(1))) })
    const inside = sum.lessThan(1).and(on)
    If(inside, () => { v.mulAssign(2); v.x.subAssign(sum); v.yz.divAssign(2) })
    If(inside.or(on.not()), () => { n.shiftRightAssign(1); n.bitAndAssign(3); on.orAssign(sum.greaterThan(2)) })`),
  )
  expect(text).toContain('&&')
})

test('outside a function, compound assignment makes a new node', () => {
  const start = uv().x
  expect(formula('a += 1')(start)).not.toBe(start)
})

test('is complete', () => {
  expectComplete([() => uv().add(1)])
  expect(() => formula('a + b')(uv(), 'x')).toThrow(
    /'\+' cannot be applied to types '\w+Node' and 'string'/,
  )
  expect(() => formula('a == 1')(uv())).toThrow('Use a.equal(b)')
})
