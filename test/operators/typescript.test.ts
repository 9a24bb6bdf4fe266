import ts from 'typescript'
import { expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { evaluate, MARK } from '../support/run.js'
import { vec } from '../support/traced.js'

const h = (tag, props, ...children) => ({ tag, props, children })
const scope = { a: vec(1), b: vec(10), f: (value) => value, h }

test.each([
  ['return (a as any) + (b satisfies object) + a! + <any>b', 22],
  ['return ((a + b) as any)! * 2', 22],
  ['return f<any>(a) + (f<any>)(b)', 11],
  ['let x = a; (x as any) += b; x! += b; (x satisfies any)++; (<any>x) += b; x!++; return x', 33],
  [
    'const o = { p: a }; (o as any).p! += b; (o!.p as any)++; o[("p" as const)]! += b; return o.p',
    22,
  ],
  ['const g = (n: number): any => n + n; return g(b as any)', 20],
  ['const g = <T,>(v: T): T => f(v) + v; return g(b)', 20],
  ['declare const b: number; return b + b', 20],
  ['function g(v: number): any\nfunction g(v: any) { return v + v }\nreturn g(b)', 20],
  [
    'enum E { A = 1 << 1, B = A | 4, C = -B, D = "a" + "b" } return { x: [E.C, E[6], E.D].join() }',
    '-6,B,ab',
  ],
  ['const enum E { A = 2, B = A * 2 } return a * E.B', 4],
  ['namespace N { export let v = f(a) + f(b); v += b } return N.v', 21],
  [
    'const n = 1; namespace N { export const n = b } namespace N { export const m = n + n } return N.m',
    20,
  ],
  [
    'type T = -1 | typeof a; interface I { p: -1; m(x: T): void } let v: -1 | T = a + b; return v',
    11,
  ],
  [
    'abstract class K { abstract p: -1; declare q: -1; constructor(public v = f(a) + b) {} } return new K().v',
    11,
  ],
  [
    'class B { v = a } class K extends B { constructor(private w = b) { super(); this.v += f(w) } } return new K().v',
    11,
  ],
  ['let x = a\ninterface I {}\nx++\ntype T = I\nx++\nconst y = x + b as I\n(f)(0)\nreturn y', 13],
  ['let seen; const dec = (v) => () => { seen = v }; @dec(f(a) + b) class K {} return seen', 11],
  [
    'let seen; const dec = (v) => () => { seen = v }; class K { @dec(f(a) + b) accessor p = f(b) + b } return seen + new K().p',
    31,
  ],
])('%s', (code, expected) => {
  expect(evaluate(code, { id: 'input.ts', scope }).x).toBe(expected)
})

test('legacy decorators, on parameters too', () => {
  const code = `${MARK} const seen = []; const dec = (v) => () => { seen.push(v.x) }
    @dec(f(a) + a) class K {
      constructor(@dec(f(b) + b) readonly p) {}
      @dec(f(a) + b) m(@dec(b * 3) b: number) { return b + 1 }
    }
    return seen`
  const compilerOptions = { experimentalDecorators: true, target: 'es2022' }
  const { outputText } = ts.transpileModule(transform(code, 'input.ts').code, { compilerOptions })
  const seen = new Function(...Object.keys(scope), outputText)(...Object.values(scope))
  expect(seen.toSorted((x, y) => x - y)).toEqual([2, 11, 20, 30])
})

test.each(['input.jsx', 'input.tsx'])('JSX in %s', async (id) => {
  const code = `const view = async () => <p v={f(a) + b} {...{ w: -a }}>it's a + b {f(b) + await b}{<i>{2 * b}</i>}</p>
    return view()`
  expect(await evaluate(code, { id, scope })).toEqual(
    h('p', { v: vec(11), w: vec(-1) }, "it's a + b ", vec(20), h('i', null, vec(20))),
  )
})

test('JSX expressions share no temporaries, since a framework may run one inside another', () => {
  const source = `${MARK} function view() { return [<p>{f(a) + inner()}</p>, <p>{f(b) + f(b)}</p>] }`
  const lazy = transform(source, 'input.js').code.replace(/<p>\{(.*?)\}<\/p>/g, '() => $1')
  const start = 'const [outer, inner] = view(); return outer()'
  expect(new Function('a', 'b', 'f', `${lazy}; ${start}`)(scope.a, scope.b, scope.f).x).toBe(21)
})
