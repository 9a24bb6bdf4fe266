import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { tsconfig } from '../types/workspace.js'
import { connect } from './editor.js'
import { MARK, MONOREPO } from './monorepo.js'
import { CLI, projectOn, sources, startFormula, VEC } from './support.js'

async function start(files, opened, spelling?) {
  const folder = await projectOn('7.1', files)
  const editor = await connect(startFormula(folder, 'lsp'), folder, spelling)
  await editor.open(opened)
  onTestFinished(() => expect(JSON.stringify(editor.heard)).not.toContain('formula: '))
  return { folder, ...editor }
}

test('rename and references reach projects that have no open file', async () => {
  const { ask, uriOf, applied, describe } = await start(MONOREPO, 'lib/src/vec.ts')
  const { changes } = await ask('rename', 'lib/src/vec.ts', 'this.|x', { newName: 'east' })
  for (const name of ['app/code/app.ts', 'site/code/site.ts']) {
    expect(applied(uriOf(name), changes[uriOf(name)])).toBe(MONOREPO[name].replace(').x', ').east'))
  }
  const context = { includeDeclaration: false }
  const uses = await ask('references', 'lib/src/vec.ts', "for('|+')", { context })
  expect(uses.map(describe).sort()).toEqual(['app.ts:5 +', 'site.ts:5 +', 'twice.ts:3 +'])
})

test("a referenced project's sources keep their own options", async () => {
  const { errors, ask, describe } = await start(MONOREPO, 'app/code/app.ts')
  expect(await errors('app/code/app.ts')).toEqual([
    "wrong: Type 'Vec' is not assignable to type 'string'.",
  ])
  const context = { includeDeclaration: false }
  const uses = await ask('references', 'app/code/app.ts', 'a |+ a', { context })
  expect(uses.map(describe).sort()).toEqual(['app.ts:5 +', 'site.ts:5 +', 'twice.ts:3 +'])
})

test('the options file is followed as it comes, breaks and goes', async () => {
  const files = { ...sources({}, 'v + v'), 'src/vec.ts': VEC.replaceAll("for('", "for('oo/") }
  const { folder, errors, heard } = await start(files, 'src/main.ts')
  const shown = async () => (await errors('src/main.ts')).join()
  expect(await shown()).toContain("Operator '+' cannot be applied")
  writeFiles(folder, { 'formula.config.json': '{ "symbolsNamespace": "oo" }' })
  const refresh = expect.objectContaining({ method: 'workspace/diagnostic/refresh' })
  await vi.waitFor(() => expect(heard).toContainEqual(refresh), 30_000)
  expect(await shown()).toBe('')
  writeFiles(folder, { 'formula.config.json': '{\n  "equalty": "both" }' })
  expect(await shown()).toContain("formula.config.json:2:3: Unknown option 'equalty'")
  rmSync(join(folder, 'formula.config.json'))
  expect(await shown()).toMatch(/^[^']*Operator '\+' cannot be applied/)
})

test.each(['file:/', 'file://localhost/'])('URIs may start with %s', async (prefix) => {
  const spelling = (uri) => uri.replace('file:///', prefix)
  const { errors, ask, uriOf } = await start(sources({}, 'v / v'), 'src/main.ts', spelling)
  expect(await errors('src/main.ts')).toEqual([expect.stringContaining("types 'Vec' and 'Vec'")])
  const { changes } = await ask('rename', 'src/main.ts', 'const |v', { newName: 'w' })
  expect(Object.keys(changes)).toEqual([uriOf('src/main.ts')])
})

test('noResolve keeps the operators, while it is set and after', async () => {
  const files = {
    'tsconfig.json': tsconfig({ noResolve: true }),
    'vec.ts': VEC,
    'main.ts': `${MARK}import type { Vec } from './vec.js'\nexport const f = (v: Vec): string => v + v`,
  }
  const { folder, errors } = await start(files, 'main.ts')
  const expected = ["v + v: Type 'Vec' is not assignable to type 'string'."]
  expect(await errors('main.ts')).toEqual(expected)
  writeFiles(folder, { 'tsconfig.json': tsconfig() })
  expect(await errors('main.ts')).toEqual(expected)
})

test("it runs the TypeScript of the editor's root, and ends with the editor", async () => {
  const folder = await projectOn('7.1', sources())
  const client = spawn(process.execPath, ['-e', 'process.stdin.resume()'])
  onTestFinished(() => void client.kill())
  const child = startFormula(tmpdir(), 'lsp', '--stdio', `--clientProcessId=${client.pid}`)
  const { open, hover } = await connect(child, folder)
  await open('src/main.ts')
  expect(await hover('src/main.ts', 'const |result')).toContain('result: Vec')
  client.kill()
  expect(await once(child, 'close')).toEqual([1, null])
})

test('an editor is told why there is no server', async () => {
  const folder = await projectOn('6', {})
  const child = startFormula(folder, 'lsp')
  const closed = once(child, 'close')
  await expect(connect(child, folder)).rejects.toThrow('[server-needs-native]')
  expect(await closed).toEqual([2, null])
  expect(spawnSync(process.execPath, [CLI, 'lsp'], { cwd: folder, stdio: 'ignore' }).status).toBe(2)
})
