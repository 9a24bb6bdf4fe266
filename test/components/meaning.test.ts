import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { BINARY, COMPOUND, OPERATOR_KEYS, UNARY } from '../../src/compiler/operators/table.js'
import { runs } from '../support/property.js'
import { evaluate, MARK } from '../support/run.js'
import { traced } from '../support/traced.js'
import { renderSvelte, renderVue } from './render.js'

const pick = (values) => fc.constantFrom(...values)
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''))
const gap = pick(['', ' ', '\n', ' /* a */ '])

const { expression } = fc.letrec((tie) => ({
  target: fc.oneof(
    pick(['x', 'y', '(x)', 'o.a', 'o.inner.a', '(o).b', 'see(o).a', 'o[see(`b`)]', '(o[0, `a`])']),
    join('o.inner[see(', tie('operand'), ') ? `a` : `b`]'),
  ),
  operand: fc.oneof(
    { maxDepth: 3 },
    pick(['x', 'y', 'o.a', 'o.b', '2', '3n', "'s'", 'null', 'o']),
    join('(', tie('expression'), ')'),
    join('see(', tie('expression'), ')'),
  ),
  expression: fc.oneof(
    join(
      tie('operand'),
      gap,
      pick([...BINARY.keys()].map((token) => ` ${token} `)),
      tie('operand'),
    ),
    join(
      tie('operand'),
      pick(['+', '*', '<=']),
      tie('operand'),
      pick(['-', '%', '&&']),
      tie('operand'),
    ),
    join(pick(['', 'typeof', 'void']), pick([...UNARY.keys()]), gap, tie('operand')),
    join(tie('target'), gap, pick([...COMPOUND.keys()]), gap, tie('operand')),
    join(
      pick(['', '!']),
      '(',
      tie('operand'),
      ' < ',
      tie('operand'),
      pick([')', ') & x', ') ? 1 : 2']),
    ),
    join(pick(['++', '--']), gap, tie('target')),
    join(tie('target'), pick(['++', '--'])),
  ),
}))

/** Runs a function of `(x, y, o, see)`, and tells all that can be seen of the run. */
function observe(run, keys) {
  const log = []
  const show = (value) => value?.name ?? (Object(value) === value ? 'object' : value)
  const see = (value) => (log.push(['see', show(value)]), value)
  const watched = (values) =>
    Object.defineProperties(
      {},
      Object.fromEntries(
        Object.keys(values).map((key) => [
          key,
          {
            get: () => (log.push(['get', key]), values[key]),
            set: (value) => log.push(['set', key, show((values[key] = value))]),
          },
        ]),
      ),
    )
  const object = (name) => (keys ? traced(name, keys) : { valueOf: () => (log.push(name), 4) })
  const o = watched({ a: object('a'), b: '7', inner: watched({ a: 1, b: object('b') }) })
  try {
    return [run(object('x'), 5, o, see).map(show), log]
  } catch (error) {
    return [error.constructor.name, log]
  }
}

const RENDERERS = {
  vue: (functions, setup) =>
    renderVue(
      `<script setup>${MARK}import { take } from 'scope'</script>
      <template>${functions.map((text) => `<i :id="take(${text})" />`).join('')}</template>`,
      setup,
    ),
  svelte: (functions, setup) =>
    renderSvelte(
      `<script>${MARK}import { take } from 'scope'</script>
      ${functions.map((text) => `{take(${text})}`).join('')}`,
      setup,
    ),
}

test.for([
  ['vue', false],
  ['svelte', false],
  ['vue', 'always'],
])(
  'in a %s template, an expression means what it does in a script, with strict: %s',
  async ([framework, strict]) => {
    const { seed, numRuns } = runs(100)
    const expressions = await fc.sample(expression, { seed, numRuns })
    const functions = expressions.map((text) => `(x, y, o, see) => [${text}, x, y]`)
    const options = { equality: 'both', strict }
    const taken = []
    await RENDERERS[framework](functions, {
      scope: { take: (run) => void taken.push(run) },
      options,
    })

    expect(taken).toHaveLength(numRuns)
    for (const [index, text] of functions.entries()) {
      const script = evaluate(`return ${text}`, { options })
      const native = strict ? script : new Function(`return ${text}`)()
      expect(observe(taken[index], ''), text).toEqual(observe(native, ''))
      for (const keys of [[...OPERATOR_KEYS].join(' '), '+ r* > ++ ==']) {
        expect(observe(taken[index], keys), text).toEqual(observe(script, keys))
      }
    }
  },
)

test.for(['vue', 'svelte'])(
  'in a %s template, statements and suspensions keep their order',
  async (framework) => {
    const taken = []
    const functions = [
      '(n) => { n++\n[n] = [n * 2]\nreturn-n }',
      'async (o, later) => { o.n += await later(); return o.n }',
      'function* (o) { return o.n -= yield o.n++ }',
      '(o, v) => o.position += v',
    ]
    await RENDERERS[framework](functions, { scope: { take: (run) => void taken.push(run) } })
    const [lines, awaits, yields, moves] = taken

    expect(lines(1)).toBe(-4)
    const o = { n: 1 }
    expect(await awaits(o, async () => (o.n = 10))).toBe(11)
    const steps = yields({ n: 1 })
    expect([steps.next().value, steps.next(5).value]).toEqual([1, -4])

    const position = { x: 1, [Symbol.for('+=')]: (v) => ((position.x += v), position) }
    expect(moves(Object.freeze({ position }), 2).x).toBe(3)
    expect(() => moves(Object.freeze({ position: 1 }), 2)).toThrow(TypeError)
  },
)

test('`strict` holds in a template', () => {
  const source = `<script>${MARK}const o = {}</script>{o * 2}`
  expect(() => renderSvelte(source, { options: { strict: true } })).toThrow(/Operator '\*'/)
})

test("under `strict: 'always'`, a template's own conditions refuse an object", async () => {
  const setup = { scope: { mask: traced('mask', '< ! &') }, options: { strict: 'always' } }
  const script = `${MARK}import { mask } from 'scope'`
  const svelte = (markup) => renderSvelte(`<script>${script}</script>${markup}`, setup)
  expect(svelte('{(!(mask < 1)).name}')).toBe('mask[&lt;](1)[!]()')
  expect(() => svelte('{#if (mask < 1) & mask}a{/if}')).toThrow(/condition at '<'/)
  expect(() => svelte('<b class:a={!mask}></b>')).toThrow(/condition at '!'/)
  const vue = `<script setup>${script}</script><template><b v-if="mask < 1" /></template>`
  await expect(renderVue(vue, setup)).rejects.toThrow(/condition at '<'/)
})
