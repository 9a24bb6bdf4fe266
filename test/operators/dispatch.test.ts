import { describe, expect, test } from 'vitest'
import { defer, overload } from '../../src/runtime/operators.js'
import { evaluate } from '../support/run.js'
import { traced } from '../support/traced.js'

const ARITHMETIC = '+ - * / % ** & | ^ << >> >>>'.split(' ')
const MIRRORS = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' }

// Dispatch is written in several ways, by where the operator stands and how its operands look.
const FORMS = {
  'in a function of its own': (code) => `return ((a, b) => { ${code} })(...box)`,
  'in place': (code) => `return ((a, b) => { for (;;) { ${code} } })(...box)`,
  'with no test for numbers': (code) => `return ((a, b) => { a?.x, b?.x; ${code} })(...box)`,
  'as plain calls': (code) => `return ((a, b) => { ${code} })(...box)`,
  'in a shared function': (code) =>
    code.replace(/\b[ab]\b/g, (name) => `box[${'ab'.indexOf(name)}]`),
}

describe.each(Object.entries(FORMS))('dispatch %s', (name, form) => {
  const optimize = name === 'as plain calls' ? 'size' : 'speed'
  const run = (code, a, b?, options = {}) =>
    evaluate(form(`return ${code}`), { scope: { box: [a, b] }, options: { optimize, ...options } })

  test.each(ARITHMETIC)('%s tries the left, the reflected right, then is native', (op) => {
    const right = traced('b', `r${op}`)
    expect(run(`a ${op} b`, traced('a', op), right).name).toBe(`a[${op}](b)`)
    expect(run(`a ${op} b`, {}, right).name).toBe(`b[r${op}]([object Object])`)
    expect(run(`2 ${op} b`, 0, right).name).toBe(`b[r${op}](2)`)
    expect(run(`a ${op} b`, traced('a', op, { [op]: defer }), right).name).toBe(`b[r${op}](a)`)
    const declines = { ...traced('b', `r${op}`, { [`r${op}`]: defer }), valueOf: () => 2 }
    expect(run(`a ${op} b`, 13, declines, { strict: false })).toBe(
      new Function(`return 13 ${op} 2`)(),
    )
    expect(() => run(`a ${op} b`, 13, declines)).toThrow(`has no 'r${op}' method for this operand`)
  })

  test.each(ARITHMETIC)('%s= tries its own key first, and assigns', (op) => {
    const assign = (a, b) => run(`[a ${op}= b, a]`, a, b).map(({ name }) => name)
    const twice = (name) => [name, name]
    expect(assign(traced('a', `${op}= ${op}`), 1)).toEqual(twice(`a[${op}=](1)`))
    expect(assign(traced('a', `${op}= ${op}`, { [`${op}=`]: defer }), 1)).toEqual(
      twice(`a[${op}](1)`),
    )
    expect(assign(1, traced('b', `r${op}`))).toEqual(twice(`b[r${op}](1)`))
  })

  test.each(Object.entries(MIRRORS))(
    '%s is mirrored by %s, and passes its result',
    (op, mirror) => {
      expect(run(`a ${op} b`, traced('a', op), traced('b', mirror)).name).toBe(`a[${op}](b)`)
      expect(run(`a ${op} b`, 1, traced('b', mirror)).name).toBe(`b[${mirror}](1)`)
    },
  )

  test.each([
    ['-', 'minus'],
    ['+', 'plus'],
    ['~', '~'],
    ['!', '!'],
    ['++', '++'],
    ['--', '--'],
  ])('prefix %s calls %s with no argument', (op, key) => {
    expect(run(`${op}a`, traced('a', key)).name).toBe(`a[${key}]()`)
  })

  test('postfix yields the old value, made numeric only where it is native', () => {
    const a = traced('a', '++')
    const [old, now] = run('[a++, a]', a)
    expect([old === a, now.name]).toEqual([true, 'a[++]()'])
    expect(run('[a--, a]', '5')).toEqual([5, 4])
    expect(run('[a++, a]', 5n)).toEqual([5n, 6n])
    let conversions = 0
    expect(run('[a++, a]', { valueOf: () => ++conversions })).toEqual([1, 2])
  })

  test('in asks the right operand, and gives a boolean', () => {
    expect(run('a in b', 'k', traced('b', 'in', { in: 'yes' }))).toBe(true)
    expect(run('a in b', 'name', traced('b', 'in', { in: 0 }))).toBe(false)
    expect(run('a in b', 'name', traced('b', 'in', { in: defer }))).toBe(true)
    expect(run('a in b', traced('a', 'in'), {})).toBe(false)
    expect(() => run('a in b', 'k', 'text')).toThrow(TypeError)
  })

  describe.each([
    ['==', '!=', 'loose', 'strict'],
    ['===', '!==', 'strict', 'loose'],
  ])('%s and %s', (equal, unequal, mode, otherMode) => {
    const says = (key, answer) => traced('x', key, { [key]: answer })
    const compare = (op, a, b, equality = mode) => run(`a ${op} b`, a, b, { equality })

    test('dispatch only by option', () => {
      const modes = ['off', otherMode, mode, 'both']
      const answers = modes.map((equality) => compare(equal, says(equal, 1), {}, equality))
      expect(answers).toEqual([false, false, true, true])
    })

    test('ask both sides, then negate equality', () => {
      expect(compare(equal, says(equal, defer), says(equal, 'yes'))).toBe(true)
      expect(compare(unequal, says(unequal, 0), says(unequal, 1))).toBe(false)
      expect(compare(unequal, says(equal, 0), says(unequal, 0))).toBe(false)
      expect(compare(unequal, says(equal, 1), {})).toBe(false)
      expect(compare(unequal, 1, says(equal, 1))).toBe(false)
    })

    test('are native beside null and undefined', () => {
      for (const nothing of [null, undefined]) {
        expect(compare(equal, says(equal, true), nothing)).toBe(false)
        expect(compare(unequal, nothing, says(unequal, false))).toBe(true)
      }
    })
  })

  test('a string on the left always concatenates', () => {
    const b = { ...traced('b', 'r+'), toString: () => 'B' }
    expect([run('a + b', 'A', b), run('a += b', 'A', b), run('"A" + b', 0, b)]).toEqual([
      'AB',
      'AB',
      'AB',
    ])
  })

  test('functions and bare objects dispatch; a value that is no method does not', () => {
    expect(
      run(
        'a + b',
        Object.assign(() => {}, { [Symbol.for('+')]: () => 'fn' }),
        1,
      ),
    ).toBe('fn')
    expect(run('a + b', { __proto__: null, [Symbol.for('+')]: () => 'bare' }, 1)).toBe('bare')
    expect(run('a + b', { [Symbol.for('+')]: 5, valueOf: () => 1 }, 1)).toBe(2)
    expect(run('a + b', traced('a', '+', { '+': undefined }), traced('b', 'r+'))).toBe(undefined)
  })

  test.each([[3], ['3'], [3n], [true]])('the primitive %o never dispatches', (value) => {
    const prototype = Object.getPrototypeOf(value)
    const keys = ['-', 'r-'].map((key) => Symbol.for(key))
    try {
      for (const key of keys) prototype[key] = () => 'dispatched'
      expect(run('a - b', value, value)).toBe(value - value)
      expect(run('a - b', Object(value), value)).toBe('dispatched')
    } finally {
      for (const key of keys) delete prototype[key]
    }
  })

  test('symbolsNamespace moves every key but defer, and stays text', () => {
    for (const symbolsNamespace of ['oo', `"'\\\n\${x}`]) {
      const [add, reflected] = [`${symbolsNamespace}/+`, `${symbolsNamespace}/r+`]
      const a = traced('a', `+ ${add}`, { [add]: defer })
      expect(run('a + b', a, traced('b', reflected), { symbolsNamespace }).name).toBe(
        `b[${reflected}](a)`,
      )
    }
  })

  describe('strict', () => {
    class Point {}
    const strictly = (code, a, b?) => run(code, a, b, { strict: true, equality: 'both' })

    test.each([
      ['a * b', new Point(), 2, "Operator '*' cannot be applied to types 'Point' and 'number'"],
      ['a < b', null, {}, "Operator '<' cannot be applied to types 'null' and 'Object'"],
      ['a += b', new Point(), 'x', "Operator '+=' cannot be applied to types 'Point' and 'string'"],
      ['-a', Object.create(null), 0, "Operator '-' cannot be applied to type 'Object'"],
      ['[a++]', new Point(), 0, "Operator '++' cannot be applied to type 'Point'"],
      ['a / b', traced('a', '/', { '/': defer }), 1, "Operator '/' cannot be applied"],
    ])('%s throws', (code, a, b, message) => {
      expect(() => strictly(code, a, b)).toThrow(TypeError)
      expect(() => strictly(code, a, b)).toThrow(message)
    })

    test('lets conversions, concatenation and the other operators through', () => {
      expect(strictly('a - b', new Date(5), { [Symbol.toPrimitive]: () => 2 })).toBe(3)
      expect(strictly('a + b', 'is ', {})).toBe('is [object Object]')
      expect(strictly('[!a, a === b, "x" in a]', new Point(), {})).toEqual([false, false, false])
    })
  })
})

describe('overload', () => {
  const moneyClass = () =>
    class {
      constructor(readonly cents) {}
    }

  test('adds hidden operators, receiver first', () => {
    const Money = moneyClass()
    overload(Money, {
      '+': (a, b) => new Money(a.cents + b.cents),
      'r-': (a, k) => new Money(k - a.cents),
      minus: (a) => new Money(-a.cents),
    })
    expect(
      evaluate('return 100 - (a + -b)', { scope: { a: new Money(5), b: new Money(2) } }).cents,
    ).toBe(97)
    expect({ ...Money.prototype }).toEqual({})
  })

  test('takes a namespace', () => {
    const Money = moneyClass()
    const options = { symbolsNamespace: 'oo' }
    overload(Money, { '~': () => 'moved' }, options)
    expect(evaluate('return ~a', { scope: { a: new Money(1) }, options })).toBe('moved')
  })

  test('refuses a wrong entry and adds nothing', () => {
    const Money = moneyClass()
    expect(() => overload(Money, { '+': () => 1, add: () => 1 })).toThrow(
      '"add" is not an operator key',
    )
    expect(() => overload(Money, { '+': () => 1, '-': 1 })).toThrow('"-" is not a function')
    expect(() => overload(new Money(1), {})).toThrow('Pass a class')
    expect(Object.getOwnPropertySymbols(Money.prototype)).toEqual([])
  })

  test('knows every key that the compiler does', async () => {
    const { OPERATOR_KEYS } = await import('../../src/compiler/operators/table.js')
    const Money = moneyClass()
    overload(Money, Object.fromEntries([...OPERATOR_KEYS].map((key) => [key, () => key])))
    expect(Object.getOwnPropertySymbols(Money.prototype)).toHaveLength(OPERATOR_KEYS.size)
  })
})
