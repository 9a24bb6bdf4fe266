import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { transform } from '../../src/compiler/api.js'
import { MARK, ROOT } from '../support/run.js'
import { expectOneLine, formulaIn } from './support.js'

test('--version and --help', () => {
  const formula = formulaIn({})
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  expect(formula('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' })
  for (const command of ['init', 'dts', 'show', 'graph', 'run']) {
    const stdout = expect.stringContaining(`Usage: formula ${command}`)
    expect(formula(command, '--help')).toEqual({ status: 0, stdout, stderr: '' })
  }
  expect(formula()).toMatchObject({ status: 2, stderr: expect.stringContaining('Commands:') })
})

test.each([
  [['shwo'], 'did you mean show?'],
  [['show'], "Missing required argument 'file'"],
  [['show', 'a.js', '--fast'], "Unknown option '--fast'"],
  [['show', 'no\nsuch.js'], 'there is no such file'],
  [['graph', '.'], 'it is a folder'],
  [['graph', 'a.js', '--format', 'png'], 'table, json, mermaid, dot, svg'],
  [['run', 'a.js', '--params', '{a:\n1}'], '--params is not valid JSON'],
  [['run', 'a.txt'], 'not a JavaScript or TypeScript file'],
])('wrong use: %j', (args, text) => {
  expectOneLine(formulaIn({ 'a.js': '', 'a.txt': '' })(...args), 2, text)
})

describe('show', () => {
  const code = `${MARK}\nexport const same = (a, b) => a == b + 'é温'\n`
  const compiled = (options?) => transform(code, 'a.js', options).code
  const bare = (text) => text.replace(/\s/g, '')
  const config = (entry) =>
    JSON.stringify({ compilerOptions: { plugins: [{ name: 'unplugin-formula', ...entry }] } })

  test('takes options from tsconfig.json, and flags over them', () => {
    const options = { equality: 'loose', strict: true }
    const formula = formulaIn({ 'src/a.js': code, 'tsconfig.json': config(options) })
    expect(bare(formula('show', 'src/a.js').stdout)).toBe(bare(compiled(options)))
    const { stdout } = formula('show', 'src/a.js', '--no-strict', '--symbols-namespace', 'oo')
    expect(bare(stdout)).toBe(
      bare(compiled({ equality: 'loose', strict: false, symbolsNamespace: 'oo' })),
    )
  })

  test('names the tsconfig.json that has a bad option', () => {
    const formula = formulaIn({ 'a.js': code, 'tsconfig.json': config({ equalty: 'loose' }) })
    expectOneLine(formula('show', 'a.js'), 2, "tsconfig.json: Unknown option 'equalty'")
  })

  test('prints an unmarked file as it is, and places an error', () => {
    const formula = formulaIn({ 'a.js': '1 + 1\n', 'b.js': `${MARK}\nlet = = 1` })
    const stderr = 'a.js has no directive, so it is unchanged.\n'
    expect(formula('show', 'a.js')).toEqual({ status: 0, stdout: '1 + 1\n', stderr })
    const placed = expect.stringMatching(/^b\.js:2:\d+: Syntax error.*\n2 \| .*\n +\^\n$/)
    expect(formula('show', 'b.js')).toEqual({ status: 1, stdout: '', stderr: placed })
  })

  const utf16 = (text) => Buffer.from(text, 'utf16le')
  test.each([
    ['UTF-8 with a mark', `\uFEFF${code}`],
    ['UTF-16LE', utf16(`\uFEFF${code}`)],
    ['UTF-16BE', utf16(`\uFEFF${code}`).swap16()],
    ['UTF-16LE with no mark', utf16(code)],
    ['UTF-16BE with no mark', utf16(code).swap16()],
  ])('reads %s', (_, bytes) => {
    expect(bare(formulaIn({ 'a.js': bytes })('show', 'a.js').stdout)).toBe(bare(compiled()))
  })

  test.each([
    ['line 2 is not UTF-8', Buffer.from(code, 'latin1')],
    ['UTF-32', Buffer.from('fffe000061000000', 'hex')],
    ['binary', Buffer.from('89504e470d0a1a0a0000', 'hex')],
    ['starts as UTF-16LE', utf16(`\uFEFF${code}`).subarray(0, -1)],
  ])('refuses a file: %s', (cause, bytes) => {
    expectOneLine(formulaIn({ 'a.js': bytes })('show', 'a.js'), 2, cause)
  })
})
