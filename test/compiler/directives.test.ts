import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { MARK } from '../support/run.js'
import { vec } from '../support/traced.js'

const ON = "'use operator overloading'"
const run = (code) => new Function('a', transform(code, 'input.js').code)(vec(1))

function errorOf(code, options?) {
  try {
    transform(code, '/src/input.ts', options)
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown')
}

describe('a file directive', () => {
  test.each([
    `"use operator overloading"\n`,
    `\uFEFF${ON}\r\n`,
    `/*! licence (\n'text' */\n// more\n${ON}\n`,
    `'a'; 'b'; 'c'; 'use client'; ${ON};`,
    `let x\nlet y\n${ON}\n`,
    `${ON}\n'use computation graph'\n`,
    `${ON}; const αβγ = '漢字 🎉'; /* 🎉 */`,
  ])('counts in %j', (head) => {
    expect(run(`${head}return a + a`).x).toBe(2)
    expect(transform(head, 'input.js').code).not.toMatch(/use (operator|computation)/)
  })

  test('leaves a hashbang and the other directives in force', () => {
    const { code } = transform(`#!/usr/bin/env node\n'use client'\n${ON}\nf(a.b + 1)`, 'input.js')
    expect(code).toMatch(/^#!\/usr\/bin\/env node\n'use client'\n/)
    const strictness = "'use strict'\nreturn (function () { return this })()"
    expect(run(`'a'\n${ON}\n'use computation graph'\n${strictness}`)).toBe(undefined)
    expect(run(`${ON};\n${strictness}`)).toBe(undefined)
  })

  test('still separates its neighbours once removed', () => {
    expect(run(`let x = a\n${ON};\n[x] = [x + x]\nreturn x`).x).toBe(2)
  })

  test("'use computation graph' leaves operators native", () => {
    expect(run("'use computation graph'; return a - a")).toBe(NaN)
  })
})

test('function directives turn overloading on and off, inwards', () => {
  const code = `
    function on(early = a - a) {
      ${ON}
      function off() { 'use native operators'; return [a - a, (() => { ${ON}; return a - a })()] }
      return [early, (() => a - a)(), ...off()]
    }
    return [a - a, ...on()]`
  expect(run(code)).toEqual([NaN, vec(0), vec(0), NaN, vec(0)])
})

test.each([
  'const sum = a + b',
  `// ${ON}\na + b`,
  `/*\n${ON}\n*/ a + b`,
  `const text = ${ON}; f(${ON}); \`\n${ON}\n\``,
  "'use strict'; 'use client'; 'use the other operator'",
  'this is not ( JavaScript',
  `// ${ON}\nconst words = { ${ON}: [${ON}] }; nor is ( this`,
])('%j is unmarked', (code) => {
  expect(transform(code, 'input.js')).toBe(null)
})

describe('a mistake stops the build', () => {
  test.each([
    [`a; b; c\n  ${ON}`, 'directive-misplaced', 2, 2],
    [`function f() { g()\n${ON} }`, 'directive-misplaced', 2, 0],
    [`if (a) { ${ON} }`, 'directive-misplaced', 1, 9],
    ["'use native operators'", 'directive-misplaced', 1, 0],
    ["() => { 'use computation graph' }", 'directive-misplaced', 1, 8],
    ["'use operator-overloading'", 'directive-misspelt', 1, 0],
    ["'Use Operator Overloading'", 'directive-misspelt', 1, 0],
    ["'use operater overlaoding'", 'directive-misspelt', 1, 0],
    ["' use operator  overloading '", 'directive-misspelt', 1, 0],
    ["'use computation graphs'", 'directive-misspelt', 1, 0],
    ["() => { 'use native operator' }", 'directive-misspelt', 1, 8],
    ['`use operator overloading`', 'directive-misspelt', 1, 0],
    [`${ON}\n'use standalone'`, 'directive-misplaced', 2, 0],
    [`${ON}\nf(() => { 'use stand-alone' })`, 'directive-misspelt', 2, 10],
    [`(${ON})`, 'directive-misspelt', 1, 0],
    [`() => { ${ON}\n'use native operators' }`, 'directive-conflict', 2, 0],
    [`${ON}\r\nconst é = '🎉' + ;`, 'syntax-error', 2, 17],
    [`\uFEFF${MARK} )`, 'syntax-error', 1, 28],
    [`import a from 'a'\nfunction f() {\n  ${ON}\n  return a + }`, 'syntax-error', 4, 13],
    [`${ON}\nf(a,\n  [b\n)`, 'syntax-error', 4, 0],
  ])('%j', (source, code, line, column) => {
    const error = errorOf(source)
    expect(error).toMatchObject({ code, id: '/src/input.ts', loc: { line, column } })
    expect(error.message).toBe(
      `/src/input.ts:${line}:${column + 1}: ${error.reason} ${error.remedy} [${code}]`,
    )
    expect(error.message).not.toMatch(/undefined|\{\w+\}/)
  })

  test('with the line and a caret', () => {
    expect(errorOf(`${ON}\nlet x = * 2`).frame).toBe('2 | let x = * 2\n            ^')
  })

  test.each([
    [
      { equalty: 'both' },
      'option-unknown',
      'equality, include, exclude, enforce, debug, symbolsNamespace, strict',
    ],
    [{ toString: 1 }, 'option-unknown', "'toString'"],
    [{ equality: true }, 'option-invalid', "'off', 'loose', 'strict' or 'both'"],
    [{ enforce: 'first' }, 'option-invalid', "'pre' or 'post'"],
    [{ include: [1] }, 'option-invalid', 'a glob'],
    [{ strict: 'yes' }, 'option-invalid', 'true or false'],
    [{ symbolsNamespace: true }, 'option-invalid', 'a string or false'],
    ['both', 'option-invalid', 'an object'],
  ])('the options %j', (options, code, valid) => {
    expect(errorOf('', options)).toMatchObject({ code, message: expect.stringContaining(valid) })
  })
})
