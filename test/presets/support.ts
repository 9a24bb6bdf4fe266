import { expect } from 'vitest'
import { evaluate } from '../support/run.js'

const OPTIONS = { equality: 'both' }

/** Compiles `a + b` to `(a, b) => a + b`. */
export const formula = (text, options = {}) =>
  evaluate(`return (a, b) => ${text}`, { options: { ...OPTIONS, ...options } })

const BINARY = '+ - * / % ** & | ^ << >> >>> < <= > >='.split(' ')
const FORMULAS = [
  ...BINARY.flatMap((operator) => [`a ${operator} b`, `b ${operator} a`]),
  ...BINARY.slice(0, -4).flatMap((operator) => [`a ${operator}= b`, `b ${operator}= a`]),
  ...'-a +a ~a ++a --a'.split(' '),
].map((text) => [text, formula(text, { strict: false })])

/**
 * Each operator, on a value beside each operand, is answered by a method or throws. None of them
 * reaches the value's conversion to a primitive.
 */
export function expectComplete(makers, strangers = [2, {}, null, undefined, true]) {
  const converted = []
  for (const make of makers) {
    for (const makeOther of [...makers, ...strangers.map((value) => () => value)]) {
      for (const [text, run] of FORMULAS) {
        const [a, b] = [make(), makeOther()]
        Object.defineProperty(a, Symbol.toPrimitive, {
          value(hint) {
            // Only the formula counts: a library may convert a value itself.
            const caller = new Error().stack.split('\n')[2]
            if (caller.includes('eval at'))
              converted.push(`${text}: ${a.constructor.name}, ${b?.constructor.name}`)
            return hint === 'string' ? a.toString() : a.valueOf()
          },
        })
        try {
          run(a, b)
        } catch {}
      }
    }
  }
  expect(converted).toEqual([])
}

export const refusal = (operator, a, b) =>
  new TypeError(`Operator '${operator}' cannot be applied to types '${a}' and '${b}'.`)
