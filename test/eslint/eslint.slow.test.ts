import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { attempt } from '../hosts/support.js'
import { writeFiles } from '../support/pack.js'
import { MARK, ROOT } from '../support/run.js'
import * as support from './support.js'

const { compilerOptions, fixtures, linter, lintProject, load, ours, places, presets } = support
const pick = (...names) => Object.fromEntries(names.map((name) => [name, fixtures[name]]))
const RIGHT = pick('right.ts', 'importer.ts')
const HEAD = `${MARK}\nimport { Vec } from './vec.js'\n`

/** Rules outside the presets that have something to say of operators. */
const OPINIONS = {
  rules: {
    eqeqeq: 'error',
    'no-const-assign': 'error',
    'no-implicit-coercion': 'error',
    'prefer-template': 'error',
    '@typescript-eslint/strict-boolean-expressions': 'error',
  },
}

describe('findings', () => {
  const planted = fixtures['wrong.ts']
    .split('\n')
    .flatMap((line, index) =>
      [...line.matchAll(/(?:\/\/|,) ([a-z]+-[a-z-]+) (\d+)/g)].map(
        ([, rule, column]) => `wrong.ts:${index + 1}:${column} ${rule}`,
      ),
    )

  test.for([
    ['eslint', { projectService: true }],
    ['eslint-9', { project: true }],
  ])('%s with %j has the true ones alone', async ([eslint, parserOptions]) => {
    const folder = lintProject({ ...RIGHT, ...pick('wrong.ts') })
    const config = [...presets(folder, parserOptions), { ...OPINIONS, ignores: ['wrong.ts'] }]
    const before = places(await linter(folder, config, { eslint }).lintFiles(Object.keys(RIGHT)))
    expect(before.filter((place) => place.startsWith('importer')).length).toBeGreaterThan(5)
    expect(before.length).toBeGreaterThan(30)

    const after = await linter(folder, [...config, ours()], { eslint }).lintFiles('.')
    expect(places(after).sort()).toEqual(planted.sort())
  })

  test('a parser whose questions pass by the redirected checker is reported', async () => {
    const folder = lintProject({ 'main.ts': `${HEAD}export const twice = (v: Vec) => v + v\n` })
    const parser = {
      parseForESLint(...given) {
        const result = load('typescript-eslint').parser.parseForESLint(...given)
        const { program, esTreeNodeToTSNodeMap } = result.services
        const { getTypeAtLocation } = program.getTypeChecker()
        result.services.getTypeAtLocation = (node) =>
          getTypeAtLocation(esTreeNodeToTSNodeMap.get(node))
        return result
      },
    }
    const config = [...presets(folder), ours(), { languageOptions: { parser } }]
    const [{ messages }] = await linter(folder, config).lintFiles('main.ts')
    expect(messages[0]).toMatchObject({
      ruleId: 'formula/overloads',
      message: expect.stringContaining('[tool-changed]'),
    })
  })

  test('a directive changes nothing that any typed rule says of ordinary code', async () => {
    const code = fixtures['ordinary.ts']
    const folder = lintProject({ 'plain.ts': `\n${code}`, 'marked.ts': `${MARK}\n${code}` })
    const config = [...presets(folder), ...load('typescript-eslint').configs.all]
    const told = async (file, ...more) => {
      const [{ messages }] = await linter(folder, [...config, ...more]).lintFiles(file)
      return messages.map(({ ruleId, line, column, message, fix }) => [
        ruleId,
        line,
        column,
        message,
        fix?.text,
      ])
    }
    const plain = await told('plain.ts')
    expect(plain.length).toBeGreaterThan(30)
    expect(await told('marked.ts', ours())).toEqual(plain)
  })

  test('a referenced project has its own options, and JavaScript is typed too', async () => {
    const options = { ...compilerOptions, composite: true, checkJs: true, outDir: 'out' }
    const folder = lintProject({
      'tsconfig.json': { files: [], references: [{ path: 'tsconfig.app.json' }] },
      'tsconfig.app.json': {
        compilerOptions: options,
        include: ['app'],
        references: [{ path: 'lib' }],
      },
      'formula.config.json': { include: ['app/**'] },
      'lib/tsconfig.json': { compilerOptions: options },
      'lib/formula.config.json': {},
      'lib/vec.ts': fixtures['vec.ts'],
      'lib/sum.ts': `${HEAD}export const sum = new Vec(1) + new Vec(2)`,
      'app/a.js': `${MARK}import { sum } from '../lib/sum.js'
export const x = (sum * 2 + sum).x.toFixed()
export const late = await (sum + sum)`,
    })
    const results = await linter(folder, [...presets(folder), ours()]).lintFiles('app')
    expect(places(results)).toEqual(['a.js:3:21 await-thenable'])
  })
})

test('a long-lived process follows edits, unsaved text and the options', async () => {
  const folder = lintProject(RIGHT)
  const eslint = linter(folder, [...presets(folder), OPINIONS, ours()])
  const lint = async (name, text = fixtures[name]) =>
    places(await eslint.lintText(text, { filePath: join(folder, name) })).join()

  expect(await lint('importer.ts')).toBe('')
  expect(await lint('right.ts', fixtures['right.ts'].replace(/.*/, ''))).toContain(
    'no-missing-directive',
  )
  expect(await lint('importer.ts')).toContain('no-unsafe')
  expect(await lint('right.ts', `${fixtures['right.ts']}a + `)).toContain('Parsing error')
  expect(
    await lint('right.ts', `\uFEFF#!/bin/node\r\n${fixtures['right.ts'].replaceAll('\n', '\r\n')}`),
  ).toBe('')
  expect(await lint('importer.ts')).toBe('')
  writeFiles(folder, { 'formula.config.json': '{ "exclude": "right.ts" }' })
  expect(await lint('importer.ts')).toContain('no-unsafe')
  writeFiles(folder, { 'formula.config.json': '{ "pitfalls": "warn" }' })
  expect(await lint('importer.ts')).toBe('')
  expect(await lint('right.ts')).toBe(
    'right.ts:24:13 formula/pitfall-warnings,right.ts:24:13 eqeqeq',
  )
})

test('--fix mends the code around a formula, and leaves the formula', () => {
  const code = (cast, declare, loose) => `${HEAD}
export function move(a: Vec, b: Vec, n: number): [Vec, boolean, number] {
  ${declare} c = ${cast}
  a = a + c
  ${loose}
  return [1 * a, a == b ? false : true, n]
}
`
  const folder = lintProject({
    'a.ts': code('(a + b * 2) as Vec', 'let', 'n = n + 1'),
    'eslint.config.js': `import { defineConfig } from 'eslint/config'
      import tseslint from 'typescript-eslint'
      import formula from 'unplugin-formula/eslint'
      export default defineConfig(
        { files: ['**/*.ts'], extends: [tseslint.configs.recommendedTypeChecked] },
        { files: ['**/*.ts'], languageOptions: { parserOptions: { projectService: true } } },
        { rules: { 'operator-assignment': 2, 'no-implicit-coercion': 2, 'no-unneeded-ternary': 2 } },
        formula.configs.recommended,
      )`,
  })
  const command = [
    join(support.tools(), 'node_modules/eslint/bin/eslint.js'),
    '--fix',
    '--cache',
    '-f',
    'json',
  ]
  const { stdout, output } = attempt(folder, process.execPath, ...command)
  expect(stdout, output).toMatch(/^\[/)
  expect(places(JSON.parse(stdout))).toEqual([
    'a.ts:6:3 operator-assignment',
    'a.ts:8:18 no-unneeded-ternary',
  ])
  expect(readFileSync(join(folder, 'a.ts'), 'utf8')).toBe(code('(a + b * 2)', 'const', 'n += 1'))
})

test.for(['vue', 'svelte'])('the scripts of a %s component have the true types', async (kind) => {
  const component = (code) => `<!-- above -->\n<script lang="ts">\n${code}\n</script>\n`
  const folder = lintProject({
    ...pick('right.ts'),
    [`Plain.${kind}`]: component(
      "import { sum } from './right.js'\nexport const x = sum.x.toFixed()",
    ),
    [`Marked.${kind}`]: component(`${HEAD}export let v = new Vec(1)
v = v + -v
export const x = await (v * 2).x`),
  })
  const formula = load('unplugin-formula/eslint')
  const { parser } = load('typescript-eslint')
  const config = [
    ...presets(folder, { projectService: true, extraFileExtensions: ['.vue', '.svelte'] }),
    formula.configs.components,
    {
      files: [`*.${kind}`],
      languageOptions: { parser: load(`${kind}-eslint-parser`), parserOptions: { parser } },
      processor: formula.processorWith({ supportsAutofix: true }),
      rules: { 'operator-assignment': 'error' },
    },
  ]
  const results = await linter(folder, config).lintFiles(`*.${kind}`)
  expect(places(results)).toEqual([
    `Marked.${kind}:6:1 operator-assignment`,
    `Marked.${kind}:7:18 await-thenable`,
  ])
  expect(results[0].messages[0].fix).toBeUndefined()
})

describe('our own rules', () => {
  test('work with no types and no typescript-eslint, and add no file to the run', async () => {
    const graph = `'use computation graph'\nimport { createGraph } from 'unplugin-formula/graph'\n`
    const folder = lintProject({
      'misspelt.js': "'use operator overload'",
      'misplaced.js': `if (Math.random()) {\n  ${MARK}\n}`,
      'cycle.js': `${graph}export default createGraph().define('a', (_, { a }) => a)`,
      'late.js': `import 'node:fs'\n${MARK}\nexport const f = (a, b) => { a += b; return b == new Map() }`,
      'bad/formula.config.json': '{ "equalty": 1 }',
      'const.js': `${MARK}import { v } from './late.js'\nconst n = 1, w = v\nv += n\nw += n\nn += v`,
      'bad/jsconfig.json': {},
      'bad/a.js': MARK,
      'bad/unmarked.js': '',
    })
    const config = [
      load('@eslint/js').configs.recommended,
      { rules: { 'no-unused-expressions': 2 } },
      ours(),
    ]
    const results = await linter(folder, config).lintFiles('.')
    expect(results.filter(({ filePath }) => filePath.endsWith('.ts'))).toEqual([])
    expect(places(results).sort()).toEqual([
      'a.js:1:1 formula/valid-options',
      'const.js:5:1 no-const-assign',
      'const.js:5:1 no-useless-assignment',
      'cycle.js:3:48 formula/valid-graphs',
      'misplaced.js:2:3 formula/valid-directives',
      'misplaced.js:2:3 no-unused-expressions',
      'misspelt.js:1:1 formula/valid-directives',
    ])
  })

  test('find an overloaded operand in an unmarked file, and suggest the directive', async () => {
    const code = `import type { Vec } from './vec.js'
export const less = (a: Vec, b: Vec) => a < b
export const absent = (a?: Vec) => !a
export function native(a: Vec, b: Vec) {
  'use native operators'
  return a < b
}
`
    const folder = lintProject({ 'a.ts': code })
    const eslint = linter(folder, [...presets(folder), ours()])
    const results = await eslint.lintFiles('a.ts')
    expect(places(results)).toEqual([
      'a.ts:2:41 restrict-comparison-operands',
      'a.ts:2:43 formula/no-missing-directive',
      'a.ts:2:45 restrict-comparison-operands',
      'a.ts:6:10 restrict-comparison-operands',
      'a.ts:6:14 restrict-comparison-operands',
    ])
    const { range, text } = results[0].messages[1].suggestions[0].fix
    const fixed = code.slice(0, range[0]) + text + code.slice(range[1])
    // Only the comparison under 'use native operators' is still reported.
    expect(places(await eslint.lintText(fixed, { filePath: join(folder, 'a.ts') }))).toEqual([
      'a.ts:7:10 restrict-comparison-operands',
      'a.ts:7:14 restrict-comparison-operands',
    ])
  })

  test('work in oxlint', () => {
    const page = readFileSync(join(ROOT, 'docs/reference/eslint.md'), 'utf8')
    const folder = lintProject({
      '.oxlintrc.json': /```json\n([^]*?)```/.exec(page)[1],
      'a.js': "'use operator overload'\nexport {}",
    })
    const oxlint = join(ROOT, 'node_modules/oxlint/bin/oxlint')
    expect(attempt(folder, process.execPath, oxlint, '--format=unix', 'a.js')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^a\.js:1:1: .*\[directive-misspelt\]/),
    })
  })

  test('share a file with another processor', async () => {
    const other = { postprocess: ([found]) => [...found, { ruleId: 'other', line: 1, column: 1 }] }
    const processor = load('unplugin-formula/eslint').default.processorWith(other)
    const folder = lintProject({ 'a.js': `${MARK}export const f = (a, b) => { a += b }` })
    const config = [load('@eslint/js').configs.recommended, ours(), { processor }]
    expect(places(await linter(folder, config).lintFiles('.'))).toEqual(['a.js:1:1 other'])
  })
})
