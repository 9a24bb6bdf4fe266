import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import { CLI, expectOneLine, formulaIn, GRAPH } from './support.js'

const BILL = `${GRAPH}export const bill = createGraph()
  .define('net', ({ price = 4 }) => price * 2)
  .define('tax', (_, { net }) => net / 4)
  .define('total', (_, { net, tax }) => net + tax)
  .define('label', () => 'Bill')
`
const json = ({ stdout }) => JSON.parse(stdout)

test('runs the keys given, else the sinks', () => {
  const formula = formulaIn({ 'a.js': BILL })
  const result = formula('run', 'a.js', 'total', '--params', '{"price": 50}')
  expect(result).toEqual({ status: 0, stdout: '125\n', stderr: '' })
  expect(formula('run', 'a.js', 'tax', 'net').stdout).toBe('{ tax: 2, net: 8 }\n')
  expect(json(formula('run', 'a.js', '--json'))).toEqual({ total: 10, label: 'Bill' })
  expectOneLine(formula('run', 'a.js', 'totl'), 2, 'Did you mean "total"?')
})

test('runs default, and prints the members of a group but not those of a task', () => {
  const formula = formulaIn({
    'a.js': `${BILL}.define('default', () => {}, ['money', 'label', 'tax'])
      .define('money', () => undefined, ['net', 'tax'])
      .define('send', () => { console.log('sent') }, ['total'])`,
  })
  expect(formula('run', 'a.js').stdout).toBe("{ net: 8, tax: 2, label: 'Bill' }\n")
  expect(formula('run', 'a.js', 'send').stdout).toBe('sent\n')
})

test('runs TypeScript and what it imports, with options from tsconfig.json and flags', () => {
  const plugins = [{ name: 'unplugin-formula', symbolsNamespace: 'oo', include: ['src/**'] }]
  const formula = formulaIn({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { plugins, paths: { '~/*': ['./src/*'] } },
    }),
    'src/same.ts': `${MARK}enum N { One = 1 }
      const any = { [Symbol.for('oo/==')]: () => true, [Symbol.for('oo/+')]: () => 'sum' }
      export const same = (): unknown[] => [any == N.One, any + N.One]`,
    'src/a.ts': `${GRAPH}import { same } from '~/same'
      export default createGraph<{}>().define('a', same)`,
  })
  expect(json(formula('run', 'src/a.ts', '--json'))).toEqual([false, 'sum'])
  expect(json(formula('run', 'src/a.ts', '--json', '--equality', 'loose'))).toEqual([true, 'sum'])
})

test('chooses among exports, in CommonJS too', () => {
  const files = {
    'a.cjs': `const make = (n) => require('unplugin-formula/graph').createGraph().define('n', () => n)
      Object.assign(exports, { one: make(1), two: make(2), other: 3 })`,
    'none.js': 'export const a = 1',
  }
  // The graph then comes from another copy of the runtime than the command's own.
  const formula = formulaIn(files, { NODE_OPTIONS: '--no-experimental-require-module' })
  expect(formula('run', 'a.cjs', '--export', 'two').stdout).toBe('2\n')
  expectOneLine(formula('run', 'a.cjs'), 2, 'several graphs. Choose with --export: "one", "two"')
  expectOneLine(formula('run', 'a.cjs', '--export', 'other'), 2, 'no graph exported as "other"')
  expectOneLine(formula('run', 'none.js'), 2, 'exports no graph')
})

test('--trace lists every node and the critical path', () => {
  const formula = formulaIn({
    'sync.js': BILL,
    // `slow` cannot end before `quick`, whatever the machine's speed.
    'async.js': `${GRAPH}let open; const gate = new Promise((resolve) => (open = resolve))
      export default createAsyncGraph()
        .define('slow', () => gate)
        .define('quick', () => void setTimeout(open, 50))
        .define('end', () => 1, ['slow', 'quick'])`,
  })
  const { stdout, stderr } = formula('run', 'sync.js', 'total', '--trace')
  expect(stdout).toBe('10\n')
  expect(stderr.match(/^\w+(?=( +[\d.]+ ms){2} +\d+$)/gm)).toEqual(['net', 'tax', 'total'])
  expect(stderr).toMatch(/^total .* ms +10$/m)
  expect(stderr).toMatch(/^Critical path \([\d.]+ ms\): net -> tax -> total$/m)
  expect(formula('run', 'async.js', '--trace').stderr).toMatch(/: slow -> end$/m)
})

const TAX = `${GRAPH}class Money { #n; constructor(n) { this.#n = n } toString() { return '$' + this.#n } }
export default FACTORY()
  .define('net', ({ price, count = 1 }) => price * count)
  .define('a=b', ({ rate }) => rate.toFixed(), { fallback: () => 'none' })
  .define('bad', () => { throw new Error('no') })
  .define('after', (_, { bad }) => bad(), { lazy: ['bad'] })
  .define('sum', (_, { net }) => [new Money(net)])
`

test.each(['createGraph', 'createAsyncGraph'])(
  '%s: what-ifs, warnings and --keep-going',
  (factory) => {
    const formula = formulaIn({ 'a.js': TAX.replace('FACTORY', factory) })
    const flags = ['--keep-going', '--trace', '--params', '{"prise": 1}', '--set', 'net=5']
    const { status, stdout, stderr } = formula('run', 'a.js', ...flags)
    expect([status, stdout]).toEqual([1, "{ 'a=b': 'none', sum: [ $5 ] }\n"])
    expect(stderr).toMatch(/^a=b \(fallback\) .* ms +'none', after TypeError/m)
    expect(stderr).toMatch(/^sum .* ms +\[ \$5 \]$/m)
    expect(stderr.match(/^(?:formula|a\.js).*/gm)).toEqual([
      expect.stringContaining('No node reads the parameter "prise". Did you mean "price"?'),
      expect.stringContaining('The parameter "rate" is missing, and "a=b" reads it.'),
      expect.stringMatching(/^a\.js:7:\d+: The node "bad" failed: no/),
    ])
  },
)

test('a parameters file reads the same in any encoding, and --params wins over it', () => {
  const text = '{\r\n"price": 2,\r\n"count": 3\r\n}\r\n'
  const formula = formulaIn({
    'a.js': TAX.replace('FACTORY', 'createGraph'),
    'bom.json': `\uFEFF${text}`,
    'wide.json': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'bad.json': '{\r\nprice }',
  })
  const run = (...flags) => formula('run', 'a.js', 'sum', ...flags)
  expect(run('--params-file', 'bom.json')).toEqual({ status: 0, stdout: '[ $6 ]\n', stderr: '' })
  const both = ['--params-file', 'wide.json', '--params', '{"count": 4}', '--set', 'a=b="="']
  expect(json(run('a=b', ...both, '--json'))).toEqual({ sum: ['$8'], 'a=b': '=' })
  expectOneLine(run('--params-file', 'bad.json'), 2, 'bad.json is not valid JSON')
  expectOneLine(run('--set', 'nett=1'), 2, 'Did you mean "net"?')
  expectOneLine(run('--set', 'net'), 2, 'KEY=JSON')
})

test('numeric keys and a node named then are like any other', () => {
  const formula = formulaIn({
    'a.ts': `${GRAPH}enum K { A, B }
      export default createAsyncGraph().define(K.A, async () => 1)
        .define(K.B, (_, { [K.A]: a }) => a + 1).define('then', async () => () => {})`,
  })
  const { status, stdout, stderr } = formula('run', 'a.ts', '1', 'then', '--trace', '--set', '0=5')
  expect([status, stdout]).toEqual([0, "{ '1': 6, then: [Function (anonymous)] }\n"])
  expect(stderr).toMatch(/^1 .* ms +6$/m)
})

test('--json writes what JSON has no form for', () => {
  const formula = formulaIn({
    'a.js': `${GRAPH}export default createGraph()
      .define('__proto__', () => [2n ** 64n, NaN, new Map([[1, 2]]), Uint8Array.of(3)])
      .define('nothing', () => undefined)
      .define('loop', () => { const a = {}; return (a.a = a) })`,
  })
  expect(Object.entries(json(formula('run', 'a.js', '__proto__', 'nothing', '--json')))).toEqual([
    ['__proto__', ['18446744073709551616', 'NaN', [[1, 2]], [3]]],
    ['nothing', null],
  ])
  expectOneLine(formula('run', 'a.js', 'loop', '--json'), 1, 'circular')
})

const exported = (factory, nodes) => `${GRAPH}export default ${factory}()\n${nodes}`

test.each([
  [
    'a.js:4:25: The node "a" failed: TypeError',
    exported('createGraph', `.define('a', (p) => p.a.b)`),
  ],
  [
    'The node "a" failed: 7.',
    exported('createAsyncGraph', `.define('a', () => Promise.reject(7))`),
  ],
  ['"a" never finished', exported('createAsyncGraph', `.define('a', () => new Promise(() => {}))`)],
  ['Loading a.js never finished', 'await new Promise(() => {})'],
  ['a.js:1:7: Loading a.js failed: x (caused by y)', `throw new Error('x', { cause: Error('y') })`],
  ["Cannot find package 'absent'", `import 'absent'`],
  [
    'Work that no node waits for failed: late',
    exported('createGraph', `.define('a', () => void Promise.reject(new Error('late')))`),
  ],
  [
    'Dependency cycle: "a" -> "a"',
    exported('createGraph', `.define('a', () => 1, ['a']).define('b', () => 1)`).replace(/.*/, ''),
  ],
])('a failure is one line: %s', (text, code) => {
  expectOneLine(formulaIn({ 'a.js': code })('run', 'a.js'), 1, text)
})

test('a failure aborts the other nodes, and ends the run though one ignores it', () => {
  const nodes = `.define('a', (_, {}, { signal }) => new Promise(() => {
      signal.onabort = () => console.log('aborted')
      setInterval(() => {}, 1000)
    })).define('b', () => { throw new Error('no') })`
  const formula = formulaIn({ 'a.js': exported('createAsyncGraph', nodes) })
  const stderr = expect.stringMatching(/b \(failed\)[^]*"b" failed: no/)
  expect(formula('run', 'a.js', '--trace')).toEqual({ status: 1, stdout: 'aborted\n', stderr })
})

test('names an imported file that cannot be read or parsed', () => {
  const formula = formulaIn({
    'wide.js': Buffer.from('\uFEFFexport {}', 'utf16le'),
    'bad.js': '\nexport let = = 1',
    'cycle.js': exported('createGraph', `.define('a', (_, { a }) => a)`),
    ...Object.fromEntries(
      ['wide', 'bad', 'cycle'].map((n) => [`to-${n}.js`, `import './${n}.js'`]),
    ),
  })
  expectOneLine(formula('run', 'to-wide.js'), 2, 'wide.js: it is UTF-16LE')
  const failure = (place) => ({ status: 1, stdout: '', stderr: expect.stringMatching(place) })
  expect(formula('run', 'to-bad.js')).toEqual(failure(/^bad\.js:2:\d+: Syntax error/))
  expect(formula('run', 'to-cycle.js')).toEqual(failure(/^\S*cycle\.js:4:\d+: Dependency cycle/))
})

test.runIf(process.platform === 'linux')('a long run shows progress, only on a terminal', () => {
  const nodes = `.define('a', () => 1)
    .define('b', () => new Promise((resolve) => setTimeout(resolve, 800)), ['a'])
    .define('c', () => (console.log('logged'), 'result'), ['b'])`
  const formula = formulaIn({ 'a.js': exported('createAsyncGraph', nodes) })
  expect(formula('run', 'a.js')).toEqual({ status: 0, stdout: 'logged\nresult\n', stderr: '' })
  const { stdout } = spawnSync('script', ['-qec', '"$NODE" "$CLI" run a.js', '/dev/null'], {
    cwd: formula.cwd,
    env: { ...process.env, TERM: 'xterm', NODE: process.execPath, CLI },
    encoding: 'utf8',
  })
  expect(stdout).toContain('1/3 done, running b\r\x1b[Klogged\r\nresult\r\n')
})
