import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { expectOneLine, formulaIn, GRAPH } from './support.js'

const PAY = `${GRAPH}export const pay = createGraph()
  .define('wages', ({ gross }) => gross, { label: 'Wa\\x1b[2Jges' })
  .define('profit', ({ books }) => books.sales, { fallback: () => 0 })
  .define('bonus', () => 'never')
  .define('tax', ({ rate }, { wages, profit, bonus }) => (wages + profit()) * rate, { lazy: ['profit', 'bonus'] })
  .define('net', (_, { wages, tax }) => wages - tax + (wages > 500 ? 50 : 0), { label: 'Net pay' })
`

test('--explain prints labels, values, branches and missing inputs, and a shared node once', () => {
  const formula = formulaIn({ 'a.js': PAY })
  const explain = (...flags) =>
    formula('run', 'a.js', '--explain', '--params', '{"gross":8}', ...flags)
  expect(explain().stdout).toBe(String.raw`Net pay (net) = NaN
├─ "Wa\u001b[2Jges" (wages) = 8
│  └─ input gross = 8
└─ tax = NaN
   ├─ input rate is MISSING
   ├─ "Wa\u001b[2Jges" (wages) = 8  [see above]
   ├─ profit = 0  [lazy, taken]  [threw TypeError: Cannot read properties of undefined (reading 'sales')]
   │  └─ input books is MISSING
   └─ bonus  [lazy, not taken]
`)
  expect(explain('--set', 'tax=3').stdout).toMatch(/= 5\n.*\n.*\n└─ tax = 3 {2}\[set]\n$/)
  const records = JSON.parse(explain('--json').stdout)
  expect(records.map(({ key }) => key)).toEqual(['net', 'wages', 'tax', 'profit'])
  expect(records[0]).toMatchObject({ deps: ['wages', 'tax'], missing: ['books', 'rate'] })
})

test('--keep-going explains a failed run', () => {
  const formula = formulaIn({ 'a.js': PAY.replace(', { fallback: () => 0 }', '') })
  const { status, stdout } = formula('run', 'a.js', '--explain', '--keep-going')
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/profit.*threw TypeError.*\n.*books is MISSING/),
  ])
})

test('--html writes only to a page, and says if it cannot', () => {
  const formula = formulaIn({ 'a.js': PAY })
  const run = (path) => formula('run', 'a.js', '--set', 'net=1', '--html', path)
  expectOneLine(run('a.js'), 2, 'ends in .html')
  expect(readFileSync(join(formula.cwd, 'a.js'), 'utf8')).toBe(PAY)
  expectOneLine(run('no/a.html'), 2, '[page-unwritable]')
  expect(run('a.html')).toEqual({ status: 0, stdout: '1\n', stderr: '' })
})

test('--solve prints the number, or why there is none', () => {
  const formula = formulaIn({ 'a.js': PAY })
  const given = ['--params', '{"rate":0.5}', '--set', 'profit=0', '--solve', 'gross']
  const solve = (...flags) => formula('run', 'a.js', ...given, ...flags)
  const range = ['--between', '-10,1000']
  expect(solve('--target', '0', ...range)).toEqual({ status: 0, stdout: '0\n', stderr: '' })
  expect(solve('--target', '400', ...range, '--explain').stdout).toContain('input gross = 700')
  const none = solve('--target', '260', ...range)
  expectOneLine(none, 1, 'At 500 it jumps from 250 to 300.')
  expect(solve('--target', '260', ...range, '--tolerance', '10').stdout).toBe('500\n')
  expectOneLine(solve('--target', '1'), 2, '--between <low,high>')
  expectOneLine(solve('--target', '1,5', ...range), 2, 'takes a number')
  expectOneLine(solve('--target', '1', '--between', '9,1'), 2, 'the less first')
  expectOneLine(solve('net', 'tax', '--target', '1', ...range), 2, 'the one node')
})
