// Real compilers that read our output, and real libraries that `overload` can miss.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, transformSync } from 'esbuild'
import * as mathjs from 'mathjs'
import * as React from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { createRequire } from 'node:module'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { overload } from '../../src/runtime/operators.js'
import { evaluate, MARK, node, project } from '../support/run.js'
import { vec } from '../support/traced.js'
import { tool, TOOLS } from './tools.js'

const babel = (code, filename, ...plugins) =>
  tool('@babel/core').transformSync(code, {
    filename,
    plugins,
    cwd: TOOLS,
    configFile: false,
    parserOpts: { plugins: ['jsx'] },
  }).code

function load(code, modules = {}, globals = {}) {
  const module = { exports: {} }
  const script = transformSync(code, { format: 'cjs', loader: 'jsx' }).code
  const require = (name) => modules[name] ?? createRequire(import.meta.url)(name)
  const scope = { module, require, React, ...globals }
  new Function(...Object.keys(scope), script)(...Object.values(scope))
  return module.exports
}

const OPTIONS = [{}, { optimize: 'size' }, { strict: 'always', equality: 'both' }]

const COMPONENTS = [
  'if (items.length > 0) return <b>{items.length - 1}</b>; return <i />',
  'const total = items.reduce((sum, item) => sum + item.cost * item.count, 0); return <b>{total}</b>',
  'let sum = 0; for (const item of items) sum += item.cost * n; return <b>{sum}</b>',
  'const rows = []; for (let i = n - 2; i < items.length - 0; i++) rows.push(<i key={i} />); return <b>{rows}</b>',
  'let i = n; while (i > items.length) i -= 1; do { i++ } while (i < n * 2); return <b>{i}</b>',
  'const [k, set] = useState(n + 1); return <b onClick={() => set(k + n)} title={-k}>{k % 2 === 0 && !o.off ? k / 2 : k}</b>',
  'const ref = useRef(0); useEffect(() => { ref.current += n; ref.current++ }); return <b>{n}</b>',
  'const area = useMemo(() => o.w * o.h + items[0].cost, [o, items]); return <b>{area}</b>',
  'const counts = { a: 0 }; for (const item of items) counts.a += item.count; return <b>{counts.a}</b>',
  'const counts = [0, 0]; items.forEach((item) => { counts[item.count % 2]++ }); return <b>{counts}</b>',
  'let text; try { text = JSON.stringify(o.w * n + 1) } catch { text = "" } return <b>{text}</b>',
  'const ref = useRef(0); const go = async () => { try { ref.current += (await o.load()) * n } catch (error) { o.log(n - 1) } }; return <b onClick={go} />',
  'const w = (o?.w ?? 0) * n; if (!o?.off && w > (o.min ?? 0)) return <b>{w}</b>; return null',
  'const style = { width: `${o.w / n}px`, order: "w" in o ? ~n : +o.h }; return <b style={style} />',
  'switch (n % 3) { case -LIMIT: return <i />; default: return <b>{o.w ** n}</b> }',
  'const p = new Point(o.w); const q = p + p * n; return <b>{q.x ?? 0}</b>',
  'const p = new Point(o.w); let q = p; for (const item of items) q += p * item.cost - p; return <b>{q.x ?? 0}</b>',
  'const sorted = [...items].sort((a, b) => b.cost - a.cost); return <b>{sorted.map((item, i) => <i key={i}>{i + 1}</i>)}</b>',
  'const size = o.w * n; const box = useMemo(() => ({ size }), [size]); const next = size + 1; return <b style={box}>{next}</b>',
  'const size = Math.max(n, 1); const go = useCallback(() => o.log(size * o.w), [o, size]); const half = size / 2; return <b onClick={go}>{half}</b>',
  'const { w = -LIMIT, open = !LIMIT } = o; return <b hidden={open}>{w}</b>',
  'const label = n > 1 || o.w < 0 ? o.name + "s" : o.name; return <b>{label}</b>',
  'const style = useAnimatedStyle(() => { "worklet"; return { order: o.w * n } }); return <b style={style} />',
]

describe.each(OPTIONS)('with %j', (options) => {
  const compile = (code, id) => transform(`${MARK}\n${code}`, id, options).code

  test.each(COMPONENTS)('React Compiler memoises %s', (body) => {
    const source = `import { useCallback, useEffect, useMemo, useRef, useState } from 'react'
      import { LIMIT, Point, useAnimatedStyle } from 'kit'
      export default function View({ items, n = -LIMIT, o }) { ${body} }`
    const [plain, marked] = [source, compile(source, 'view.jsx')].map((code) => {
      const events = []
      const logger = { logEvent: (_, { kind, detail }) => events.push(detail?.reason ?? kind) }
      const output = babel(code, 'view.jsx', ['babel-plugin-react-compiler', { logger }])
      const Point = Number
      const View = load(output, {
        kit: { LIMIT: 1, Point, useAnimatedStyle: (make) => make() },
      }).default
      const items = [1, 2, 3].map((count) => ({ count, cost: count * 1.5 }))
      const props = { items, n: 4, o: { w: 2, h: 3, name: 'box' } }
      return { events, html: renderToStaticMarkup(React.createElement(View, props)) }
    })
    expect(plain.events).toEqual(['CompileSuccess'])
    expect(marked).toEqual(plain)
  })

  test("babel-jest lifts a mock's factory, and it dispatches", () => {
    const source = `import { gross } from './tax'
      jest.mock('./tax', () => ({ gross: (net, rate) => { net += net * rate; return net } }))
      export const result = gross(start, 2)`
    const output = babel(compile(source, 'a.test.js'), 'a.test.js', 'babel-plugin-jest-hoist')
    const mocks = {}
    const jest = { mock: (name, factory) => (mocks[name] = factory()) }
    const tax = { gross: (...given) => mocks['./tax'].gross(...given) }
    const modules = { './tax': tax, '@jest/globals': { jest } }
    expect(load(output, modules, { start: vec(1) }).result.x).toBe(3)
  })

  test.each([
    "export function move(p, v) { 'worklet'; const o = { p }; o.p += v * 2; return o.p }",
    `import { runOnUI } from 'react-native-reanimated'
     export const move = runOnUI((p, v) => p + [v].map((w) => w * 2)[0])`,
  ])('a worklet captures nothing, and runs from its own text: %s', (source) => {
    const folder = project({ 'move.js': source })
    const output = babel(compile(source, 'move.js'), join(folder, 'move.js'), [
      'react-native-worklets/plugin',
      { disableSourceMaps: true },
    ])
    const { move } = load(output, { 'react-native-reanimated': { runOnUI: (worklet) => worklet } })
    expect(Object.keys(move.__closure ?? {})).toEqual([])
    expect(new Function(`return ${move.__initData.code}`)()(vec(1), vec(10)).x).toBe(21)
  })

  test('a function for a page runs from its own text', () => {
    const page = { evaluate: (sent, value) => new Function(`return ${sent}`)()(value) }
    const code = 'return page.evaluate((a) => a + a * 2, v)'
    expect(evaluate(code, { scope: { page, v: vec(1) }, options }).x).toBe(3)
  })
})

test('TypeGPU makes the same shader of a marked file', async () => {
  const source = `import tgpu from 'typegpu'
    import * as d from 'typegpu/data'
    const shade = tgpu.fn([d.f32, d.f32], d.f32)((a, b) => { 'use gpu'; let c = a * b; c += -a; return c })
    console.log(tgpu.resolve([shade]), process.argv.length * 0)`
  const { default: typegpu } = await import(pathToFileURL(tool.resolve('unplugin-typegpu/esbuild')))
  const shaderOf = async (code) => {
    const folder = project({ 'main.js': code })
    const outfile = join(folder, 'out.mjs')
    await build({
      entryPoints: [join(folder, 'main.js')],
      nodePaths: [join(TOOLS, 'node_modules')],
      plugins: [(typegpu.default ?? typegpu)()],
      bundle: true,
      format: 'esm',
      outfile,
    })
    return node(outfile)
  }
  const shader = await shaderOf(transform(MARK + source, 'main.js').code)
  expect(shader).toContain('(a * b)')
  expect(shader).toBe(await shaderOf(source))
})

describe("strict: 'always' refuses what overload missed", () => {
  const options = { strict: 'always' }

  test("a unit from mathjs's create(all)", () => {
    overload(mathjs.Unit, { '+': (a, b) => mathjs.add(a, b) })
    const add = ({ unit }) =>
      evaluate('return unit("1 m") + unit("2 m")', { scope: { unit }, options })
    expect(String(add(mathjs))).toBe('3 m')
    expect(() => add(mathjs.create(mathjs.all))).toThrow("types 'Unit' and 'Unit'")
  })

  test("a tracer of jax-js's grad", async () => {
    const entry = join(TOOLS, 'node_modules/@jax-js/jax/dist/index.js')
    const { grad, numpy } = await import(pathToFileURL(entry))
    overload(numpy.Array, { '*': (a, b) => a.mul(b) })
    const square = evaluate('return (x) => x.ref * x', { options })
    expect(square(numpy.array(3)).js()).toBe(9)
    expect(() => grad(square)(numpy.array(3))).toThrow("Operator '*' cannot be applied to types")
  })
})
