import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { OPERATOR_KEYS } from '../../src/compiler/operators/table.js'
import { runs } from '../support/property.js'
import { MARK, toJavaScript } from '../support/run.js'
import { program } from './programs.js'
import { referenceFor } from './reference.js'

const PRIMITIVES = [0, 1, 2, -3, 0.5, NaN, '7', 'a', 3n, true, null, undefined]

/** Runs a program and gives all that it was seen to do. An input past the primitives is an object. */
function observe(code, inputs, overloads, strict) {
  const log = []
  const names = new Map()
  const show = (value) => names.get(value) ?? (Object(value) === value ? typeof value : value)
  const note = (value) => (log.push(show(value)), value)

  const object = (id) => {
    const self = Object.assign(id % 3 === 0 ? Object(id) : {}, {
      valueOf: () => (log.push(`valueOf ${id}`), id % 4 === 0 ? `${id}` : id % 5),
      toString: () => 'a',
    })
    names.set(self, `object ${id}`)
    for (const [index, key] of overloads ? [...OPERATOR_KEYS].entries() : []) {
      const choice = (id * 7 + index * index + (index >> 1)) % 5
      if (choice === 0) continue
      self[Symbol.for(key)] = function (...others) {
        log.push([show(this), key, ...others.map(show)])
        if (choice === 1 && others.length > 0) return Symbol.for('defer')
        // The reference knows values, and not the text around them, which decides a test of truth.
        if (choice === 2 || (strict === 'always' && /^(?:[<>]=?|!|r?[&|^])$/.test(key)))
          return index % 3
        return choice === 3 && id % 2 === 0 ? this : object(names.size)
      }
    }
    return self
  }

  const [p, q, a, b, self, open, sent] = inputs.map((n) =>
    n < PRIMITIVES.length ? PRIMITIVES[n] : object(n),
  )
  const box = {
    a,
    b,
    get locked() {
      return note(this.a)
    },
    get got() {
      return note(this.a)
    },
    set got(value) {
      this.b = note(value)
    },
  }
  const scope = {
    R: referenceFor(strict),
    box,
    open,
    note,
    pick: (value) => (note(value), box),
    key: (value) => (note(value) ? 'got' : overloads ? 'b' : { toString: () => note('b') }),
  }
  const main = new Function(...Object.keys(scope), code)(...Object.values(scope))
  const running = main.call(self, p, q)
  for (let step = running.next(); !step.done; step = running.next(sent)) note(step.value)
  return [...log, show(box.a), show(box.b)]
}

const inputs = fc.array(fc.nat(PRIMITIVES.length * 2), { minLength: 7, maxLength: 7 })

async function agree(expectedCodeOf, overloads, options, count) {
  const property = fc.property(
    program,
    fc.array(inputs, { minLength: 3, maxLength: 3 }),
    (made, samples) => {
      const id = made.typescript ? 'input.ts' : 'input.js'
      const compiled = toJavaScript(MARK + made.text, id, { equality: 'both', ...options })
      const expected = toJavaScript(expectedCodeOf(made), id)
      for (const sample of samples) {
        const seen = (code) => observe(code, sample, overloads, options.strict)
        expect(seen(compiled)).toEqual(seen(expected))
      }
    },
  )
  await fc.assert(property, runs(count))
}

describe.each(['speed', 'size'])('optimised for %s', (optimize) => {
  test('without overloads, a program does the same with and without the directive', async () => {
    await agree(({ text }) => text, false, { optimize }, 400)
  }, 0)

  test.for([false, 'auto', true, 'always'])(
    'with overloads and strict: %s, a program does what the reference evaluator does',
    { timeout: 0 },
    (strict) => agree(({ reference }) => reference, true, { optimize, strict }, strict ? 200 : 400),
  )
})
