import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { evaluate, MARK, node, project } from '../support/run.js'
import { vec } from '../support/traced.js'

const nest =
  (open, close = '', middle = 'a') =>
  (n) =>
    open.repeat(n) + middle + close.repeat(n)
const type = (shape) => (n) => `let x: ${shape(n)}`

const NESTINGS = {
  parentheses: nest('(', ')'),
  unclosed: nest('('),
  arrays: nest('[', ']'),
  objects: (n) => `x = ${nest('{ a: ', '}')(n)}`,
  blocks: nest('{', '}'),
  calls: nest('async(', ')'),
  templates: nest('`${', '}`'),
  functions: nest('(function () { return ', '})'),
  classes: nest('(class { m() { return ', '} })'),
  heritage: (n) => `x = ${nest('class extends ', ' {}')(n)}`,
  arrows: nest('async a =>\n'),
  JSX: nest("<p>it's ", '</p>'),
  'JSX attributes': nest('<p a={', '} />'),
  'JSX behind a type parameter': (n) => `type F = <T>(x: T) => T; ${nest('<p>', '</p>')(n)}`,
  unary: nest('!'),
  keywords: nest('typeof\nnew ('),
  powers: nest('a\n** '),
  assignments: nest('a = '),
  conditions: nest('a ? a : '),
  'inner conditions': nest('a ? ', ' : a'),
  ifs: nest('if (a)\n'),
  'else ifs': nest('if (a) { b }\nelse '),
  'else ifs without braces': nest('if (a) b, c;\nelse '),
  loops: nest('do ', '; while (a)'),
  labels: (n) => Array.from({ length: n }, (_, i) => `l${i}: `).join('') + 'a',
  generics: type(nest('A<B, ', '>')),
  'type operators': type(nest('keyof ')),
  'behind a division': (n) => `a++ / ${nest('(', ')')(n)} / 2`,
  'behind a regular expression': (n) => `if (a) /['\`]/.test(${nest('(', ')')(n)})`,
}
const CHAINS = {
  sums: nest('a +\n'),
  comparisons: nest('a >\n'),
  logic: nest('a && '),
  properties: nest('', '\n.b'),
  calls: nest('', '()'),
  tags: nest('', '``'),
  assertions: nest('', ' as T'),
  'sums within sums': (n) => nest('(', `${' + a'.repeat(n / 100)})`)(100),
}

describe('hostile sizes', () => {
  test.each(Object.entries(NESTINGS))('deep %s are refused', (_, shape) => {
    expect(() => transform(MARK + shape(100_000), 'input.tsx')).toThrow(
      /limit is 1000 levels.*nesting-too-deep/,
    )
  })

  test.each(Object.entries(CHAINS))('long %s are refused', (_, shape) => {
    expect(() => transform(MARK + shape(200_000), 'input.tsx')).toThrow(
      /limit is a chain of 24000.*chain-too-long/,
    )
  })

  test.each([
    ...Object.entries(NESTINGS).filter(([name]) => !/unclosed|keywords/.test(name)),
    ...Object.entries(CHAINS),
  ])('the most %s that pass the guard compile', (name, shape) => {
    const step = name === 'sums within sums' ? 100 : 1
    let size = shape === CHAINS[name] ? 25_000 : 2100
    for (; ; size = Math.floor((size * 0.95) / step) * step) {
      try {
        transform(MARK + shape(size), 'input.tsx')
        break
      } catch (error) {
        if (!/too-deep|too-long/.test(error.code)) throw error
      }
    }
    expect(size).toBeGreaterThan(300)
  })

  const brackets = '([{<'.repeat(30_000)
  test.each([
    ['a string', `'\\'${brackets}'`],
    ['a template', `\`\${a}${brackets}\``],
    ['comments', `// ${brackets}\n/* ${brackets} */`],
    ['a regular expression', `x = /[/${brackets}]/`],
    ['JSX text', `<p a="${brackets}">${'(['.repeat(30_000)}</p>`],
    ['statements', 'if (a) b = !c\nelse d = () => {}\n'.repeat(5000)],
    ['siblings', `<p>${'<b>{a}</b>'.repeat(30_000)}</p>`],
    ['elements', `[${'-a ? b : c, '.repeat(30_000)}]`],
    ['cases', `switch (a) { ${'case a: '.repeat(5000)} }`],
    [
      'members',
      `interface I { ${'a?: A<B>\nb(): void\nc: () => void\n<T>(x: T): T\n'.repeat(3000)} }`,
    ],
    ['terms', `${'a.b ** 2 * -f(c) + '.repeat(5000)}1`],
  ])('much of %s is no depth', (_, code) => {
    expect(transform(MARK + code, 'input.tsx')).not.toBe(null)
  })

  test('a file that only mentions a directive is left alone, however deep', () => {
    expect(transform(`// ${MARK}\n${NESTINGS.arrays(100_000)}`, 'input.js')).toBe(null)
  })
})

describe('large programs run', () => {
  const scope = { f: (value) => value, o: { v: vec(1) } }
  const run = (expression) => evaluate(`return ((a) => ${expression})(o.v)`, { scope }).x

  test.each([
    ['nested sums', nest('a + (', ')'), 501],
    ['nested sums of properties', nest('o.v + (', ')'), 501],
    ['nested calls', nest('a + f(', ')'), 501],
    ['nested arrays', nest('[a + ', '][0]'), 501],
    ['nested negations', nest('-(', ')'), 1],
  ])('500 %s', (_, shape, expected) => {
    expect(run(shape(500))).toBe(expected)
  })

  test.each(['a', 'o.v', 'f(a) * 1'])('a sum of 5,000 terms like %s', (term) => {
    expect(run(Array(5000).fill(term).join(' + '))).toBe(5000)
  })

  test('a 5 MB file, under a heap cap, with output that grows linearly', () => {
    const main = `import { transform } from 'unplugin-formula/api'
      const line = (i) => \`function f\${i}(a, b, weights) { let sum = weights[0] * a\\n  for (const weight of weights) sum += weight * b - a\\n  return Math.max(sum, a.limit ?? 0) }\\n\`
      const compile = (lines) => {
        const source = "'use operator overloading'\\n" + Array.from({ length: lines }, (_, i) => line(i)).join('')
        const { code } = transform(source, 'input.cjs')
        return [source.length, code.length, new Function(code + '; return f7(1, 2, [3, 4])')()]
      }
      console.log(JSON.stringify([compile(3500), compile(35000)]))`
    const file = join(project({ 'main.mjs': main }), 'main.mjs')
    const [small, large] = JSON.parse(node('--max-old-space-size=1024', file))
    expect(large[0]).toBeGreaterThan(5_000_000)
    expect(large[1] / small[1]).toBeLessThan(10.5)
    expect(large[2]).toBe(15)
  })
})

test('output is the same on every run and from any folder', () => {
  const source = `${MARK} function f(a) { for (;;) a.b += -a * 2 }`
  const main = `import { transform } from 'unplugin-formula/api'
    process.chdir(process.argv[2])
    console.log(JSON.stringify(transform(${JSON.stringify(source)}, 'src/input.js')))`
  const folder = project({ 'main.mjs': main, 'inner/file': '' })
  const expected = JSON.stringify(transform(source, 'src/input.js'))
  for (const cwd of [folder, join(folder, 'inner')]) {
    expect(node(join(folder, 'main.mjs'), cwd)).toBe(expected)
  }
  expect(transform(source, '/elsewhere/other.js').code).toBe(JSON.parse(expected).code)
})
