import { globSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { toolchain } from '../toolchains/index.js'
import { bundled } from '../typed/support.js'
import { tsconfig } from '../types/workspace.js'
import { connect } from './editor.js'
import { CLEAN, formula, projectOn, startFormula, VEC } from './support.js'

const MAPPER_URL = pathToFileURL(join(import.meta.dirname, 'content-mapper.ts'))
const OPTIONS = { rootDir: 'src', outDir: 'out', declaration: true, lib: ['es2022', 'dom'] }
const MAPPERS = { contentMappers: [{ package: 'mapper', extensions: ['.note', '.vue'] }] }
const FILES = {
  'node_modules/mapper/package.json': JSON.stringify({
    name: 'mapper',
    version: '1.0.0',
    type: 'module',
    typescript: { contentMapper: { exec: [process.execPath, 'index.js'] } },
  }),
  'node_modules/mapper/index.js': `import '${MAPPER_URL}'`,
  'tsconfig.json': tsconfig(OPTIONS, { include: ['src'], ...MAPPERS }),
  'src/vec.ts': 'export interface Vec { x: number }',
  'src/unit.note': "# Unit\nimport type { Vec } from './vec.js'\nexport type Unit = Vec\n",
}
const INVALID_SOURCES = {
  'src/count.note': '# Zählung 🧮\nexport const count: number = "one"\n',
  'src/main.ts': "import { count } from './count.note'\nexport const text: string = count\n",
}
const createMarkedSources = (expression: string) => ({
  'src/vec.ts': VEC,
  'src/scale.ts': `'use operator overloading'
import type { Unit } from './unit.note'
import { Vec } from './vec.js'
const scale = (unit: Unit) => ${expression}
console.log(scale(new Vec(1, 2)).y)
`,
})

const createProject = (files: Record<string, string>): Promise<string> =>
  projectOn('7.1', { ...FILES, ...files })

function readOutputs(directory: string): string[][] {
  const names = globSync('out/*', { cwd: directory }).toSorted()
  return names.map((name) => [name, readFileSync(join(directory, name), 'utf8')])
}

test.each([
  ['type errors', INVALID_SOURCES, 'src/count.note(2,14): error TS2322'],
  ["the mapper's errors", { 'src/bad.note': 'untitled\n' }, 'error note7'],
  ['an unmarked component', { 'src/A.vue': '# A\nexport const a: 1 = 2' }, 'src/A.vue(2,14)'],
  [
    'inherited mappers and noResolve',
    {
      ...INVALID_SOURCES,
      'base.json': JSON.stringify(MAPPERS),
      'tsconfig.json': tsconfig(
        { ...OPTIONS, noResolve: true },
        { extends: './base.json', include: ['src'] },
      ),
    },
    'src/count.note(2,14): error TS2322',
  ],
])('check and build match tsc --runExternalCode: %s', async (_name, files, expectedError) => {
  const directory = await createProject(files)
  const { tsc } = await toolchain('7.1')
  const { stdout } = tsc(directory, '--runExternalCode')
  expect(stdout).toContain(expectedError)
  const expectedOutputs = readOutputs(directory)
  expect(expectedOutputs.flat()).toContain(join('out', 'unit.d.note.ts'))
  rmSync(join(directory, 'out'), { recursive: true })

  expect(formula(directory, 'check')).toEqual({ status: 1, stdout, stderr: '' })
  expect(readOutputs(directory)).toEqual([])
  expect(formula(directory, 'build')).toEqual({ status: 1, stdout, stderr: '' })
  expect(readOutputs(directory)).toEqual(expectedOutputs)
})

test('an invalid option has the position that tsc reports', async () => {
  const directory = await createProject({
    'tsconfig.json': tsconfig({ declarationMap: true }, { include: ['src'], ...MAPPERS }),
  })
  const { tsc } = await toolchain('7.1')
  const [, line, column] = /\((\d+),(\d+)\)/.exec(tsc(directory, '--runExternalCode').stdout)!
  expect(formula(directory, 'check').stderr).toContain(`tsconfig.json:${line}:${column}:`)
})

test('operators take their types from a mapped file, in checks and in typed builds', async () => {
  const directory = await createProject({
    'formula.config.json': '{ "optimize": "types" }',
    ...createMarkedSources('unit * 3'),
  })
  expect(formula(directory, 'build')).toEqual(CLEAN)
  expect(readFileSync(join(directory, 'out/scale.js'), 'utf8')).not.toContain('defer')
  const { code, run } = await bundled(directory, {}, 'src/scale.ts')
  expect(code).not.toContain('defer')
  expect(run().trim()).toBe('6')

  writeFiles(directory, createMarkedSources('unit * "3"'))
  expect(formula(directory, 'check').stdout).toContain('src/scale.ts(4,36): error TS2365')
})

test("a change to the mapper's code is not hidden by the cache", async () => {
  const directory = await createProject({})
  expect(formula(directory, 'check')).toEqual(CLEAN)
  writeFiles(directory, { 'node_modules/mapper/index.js': 'process.exit(1)' })
  expect(formula(directory, 'check').status).not.toBe(0)
})

test('a marked component is rejected, since a mapper gives its operators native types', async () => {
  const directory = await createProject({ 'src/A.vue': "# A\n'use operator overloading'" })
  expect(formula(directory, 'check').stderr).toContain('component-tool-needs-classic')
})

test('formula lsp runs mappers if the editor sets runExternalCode', async () => {
  const directory = await createProject({
    ...INVALID_SOURCES,
    ...createMarkedSources('unit * 3 + "1"'),
  })
  const server = startFormula(directory, 'lsp')
  const editor = await connect(server, directory, undefined, { runExternalCode: true })
  await editor.open('src/scale.ts')
  expect(await editor.errors('src/scale.ts')).toEqual([
    expect.stringContaining("+: Operator '+' cannot be applied to types 'Vec' and"),
  ])
  expect(await editor.hover('src/scale.ts', 'unit |* 3')).toContain('Vec')
  await editor.open('src/count.note')
  expect(await editor.errors('src/count.note')).toEqual([
    "count: Type 'string' is not assignable to type 'number'.",
  ])
})

test('formula lsp starts no mapper without runExternalCode', async () => {
  const directory = await createProject({
    'node_modules/mapper/index.js': "(await import('node:fs')).writeFileSync('started', '')",
    ...createMarkedSources('unit * 3'),
  })
  const editor = await connect(startFormula(directory, 'lsp'), directory)
  await editor.open('src/scale.ts')
  expect(await editor.errors('src/scale.ts')).toEqual([expect.stringContaining('./unit.note')])
  expect(globSync('node_modules/mapper/started', { cwd: directory })).toEqual([])
})
