import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { linter, places, tools } from '../eslint/support.js'
import { connect } from '../native/editor.js'
import { formula, projectOn, startFormula } from '../native/support.js'
import { writeFiles } from '../support/pack.js'
import { node, ROOT } from '../support/run.js'
import { toolchain } from '../toolchains/index.js'
import { expectFindings, parseFindings } from '../types/fixtures.js'
import { startServer } from '../types/tsserver.js'
import { tsconfig } from '../types/workspace.js'

const FIXTURES = join(ROOT, 'test/pitfalls/fixtures')
const read = (name) => readFileSync(join(FIXTURES, name), 'utf8')
const ALL = readdirSync(FIXTURES)

const projectOf = (version, names, pitfalls?) =>
  projectOn(version, {
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], outDir: 'out' }),
    'formula.config.json': JSON.stringify({ strict: 'always', pitfalls }),
    ...Object.fromEntries(names.map((name) => [name, read(name)])),
  })

const plantedIn = (name) =>
  read(name)
    .split('\n')
    .flatMap((line, index) => (line.includes('// error') ? index + 1 : []))

test.each(['5.9', '7.1'])('formula check on TypeScript %s reports these alone', async (version) => {
  const { status, stdout } = formula(await projectOf(version, ALL, 'error'), 'check')
  expectFindings(FIXTURES, parseFindings(stdout))
  expect(status).toBe(1)
})

test('they fail the check by default, and can be made warnings or turned off', async () => {
  const folder = await projectOf('7.1', ['alone.ts', 'loads.ts'])
  expect(formula(folder, 'check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('alone.ts(5,47): error TS98007'),
  })
  writeFiles(folder, { 'formula.config.json': '{ "pitfalls": "warn" }' })
  expect(formula(folder, 'check')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('alone.ts(5,47): warning TS98007'),
  })
  writeFiles(folder, { 'formula.config.json': '{ "pitfalls": "off" }' })
  expect(formula(folder, 'check')).toMatchObject({ status: 0, stdout: '' })
})

test("tsserver's first quick fix makes each program right", async () => {
  const names = ['wrong.ts', 'shader.ts', 'alone.ts']
  const folder = await projectOf('7.1', [...names, 'expect.ts', 'loads.ts'], 'error')
  writeFiles(folder, {
    'print.js': `import { wgslOf } from '${new URL('../presets/shader.js', import.meta.url)}'
      import { wrong } from './out/shader.js'
      console.log(wgslOf(wrong()))`,
  })
  const built = () => ({
    ...formula(folder, 'build'),
    verdicts: node(join(folder, 'out/wrong.js')).split('\n'),
    shader: node(join(folder, 'print.js')),
  })
  const before = built()
  expect(before.verdicts).not.toContain('right')
  // The loop is empty, so three.js leaves it out.
  expect(before.shader).not.toContain('i ++')
  expect(before.shader).not.toContain('0.5 * f32(')

  const server = startServer((await toolchain('6')).paths.tsserver, folder)
  const fixed = {}
  for (const name of names) {
    await server.open(name)
    const supported = await server.request('getSupportedCodeFixes')
    const edits = []
    for (const { start, end, code } of await server.errors(name)) {
      expect(supported).toContain(String(code))
      const [fix] = await server.request('getCodeFixes', {
        file: server.path(name),
        startLine: start.line,
        startOffset: start.offset,
        endLine: end.line,
        endOffset: end.offset,
        errorCodes: [code],
      })
      edits.push(...fix.changes[0].textChanges)
    }
    fixed[name] = server.applied(name, edits)
  }
  writeFiles(folder, fixed)
  const after = built()
  expect(after.stdout).toBe('')
  expect(after.verdicts).toEqual(before.verdicts.map(() => 'right'))
  expect(after.shader).toMatch(/i \+\+ \) \{\s*(\w+) = \( \1 \+/)
  expect(after.shader).toContain('0.5 * f32(')
  const alone = `import { double } from '${join(folder, 'out/alone.js')}'
    import { Decimal } from 'decimal.js'
    console.log(String(double(new Decimal(2))))`
  expect(node('--input-type=module', '--eval', alone)).toBe('5')
})

test('the language server reports them, with their fixes', async () => {
  const folder = await projectOf('7.1', ['wrong.ts', 'expect.ts'])
  const { open, ask, applied, uriOf } = await connect(
    startFormula(folder, 'lsp', '--stdio'),
    folder,
  )
  await open('wrong.ts')
  const { items } = await ask('diagnostic', 'wrong.ts')
  const errors = items.filter(({ severity }) => severity === 1)
  expect(errors.map(({ range }) => range.start.line + 1)).toEqual(plantedIn('wrong.ts'))
  const request = { range: errors[0].range, context: { diagnostics: [errors[0]] } }
  const fixes = await ask('codeAction', 'wrong.ts', undefined, request)
  const uri = uriOf('wrong.ts')
  const [asNumber, asText] = fixes.map(({ edit }) => applied(uri, edit.changes[uri]))
  expect(asNumber).toContain('new Decimal(price + new Decimal(row.amount))')
  expect(asText).toContain('new Decimal(String(price) + row.amount)')
})

test('ESLint reports them with the severity of the option, and suggests the fixes', async () => {
  const folder = await projectOf('6', ['wrong.ts', 'expect.ts'], 'warn')
  const { parser } = createRequire(join(tools(), 'config.js'))('typescript-eslint')
  const ours = createRequire(import.meta.url)('unplugin-formula/eslint').configs.recommended
  const parserOptions = {
    projectService: true,
    tsconfigRootDir: folder,
    disallowAutomaticSingleRunInference: true,
  }
  const config = [{ files: ['**/*.ts'], languageOptions: { parser, parserOptions } }, ours]
  const lint = () => linter(folder, config).lintFiles('wrong.ts')

  const [{ messages, errorCount }] = await lint()
  expect([messages.map(({ line }) => line), errorCount]).toEqual([plantedIn('wrong.ts'), 0])
  const [{ desc, fix }] = messages[0].suggestions
  expect([desc, fix.text]).toEqual(['Add it as a Decimal.', 'new Decimal(row.amount)'])
  writeFiles(folder, { 'formula.config.json': '{ "pitfalls": "error" }' })
  const strictly = await lint()
  expect(strictly[0].errorCount).toBe(messages.length)
  expect(places(strictly)[0]).toBe('wrong.ts:18:39 formula/pitfalls')

  const line = 'export const a = (price.plus(1).times(2)).toFixed() + price.neg().toFixed()'
  const fixing = linter(folder, [...config, { rules: { 'formula/prefer-operators': 'error' } }], {
    fix: true,
  })
  const [{ output }] = await fixing.lintText(read('wrong.ts') + line, { filePath: 'wrong.ts' })
  expect(output).toContain('a = ((price + 1) * 2).toFixed() + (-price).toFixed()')
})
