import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { install } from '../../scripts/install.ts'
import { installPacked, packedProject, writeFiles } from '../../test/support/pack.js'
import { installEditor, openEditor } from './code-server.js'

const FILES = {
  'vec.ts': `export declare class Vec {
  [Symbol.for('+')](other: Vec): Vec
  [Symbol.for('r*')](factor: number): Vec
}
`,
  'main.ts': `'use operator overloading'
import type { Vec } from './vec'
declare const speed: Vec, wind: Vec
export const drift = 2 * speed + wind
export const wrong = speed / wind
`,
}
const ONLY_ERROR = ["5: Operator '/' cannot be applied to types 'Vec' and 'Vec'."]

const tsconfig = (options = {}) => ({
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', module: 'preserve', types: [], ...options },
  }),
})

/** A project from which the package does not resolve. */
function bareProject(files) {
  const folder = fs.mkdtempSync(join(fs.realpathSync(tmpdir()), 'formula-workspace-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }))
  writeFiles(folder, files)
  return folder
}

function withTypeScript(folder, version) {
  const toolchain = join(import.meta.dirname, '../../test/toolchains', version)
  install(toolchain)
  fs.mkdirSync(join(folder, 'node_modules'), { recursive: true })
  fs.symlinkSync(
    join(toolchain, 'node_modules/typescript'),
    join(folder, 'node_modules/typescript'),
  )
  return { 'js/ts.tsdk.path': join(toolchain, 'node_modules/typescript/lib') }
}

const open = async ({ vscode, file }, name) => {
  await vscode.window.showTextDocument(file(name), { viewColumn: 1 })
}
const command = async ({ vscode }, name) => void (await vscode.commands.executeCommand(name))
const errors = ({ vscode, file }, name) =>
  vscode.languages
    .getDiagnostics(file(name))
    .filter(({ severity }) => severity === 0)
    .map(({ range, message }) => `${range.start.line + 1}: ${message}`)
const compiled = ({ vscode }) =>
  vscode.window.visibleTextEditors
    .findLast(({ document }) => document.uri.scheme === 'formula-compiled')
    ?.document.getText()
const cursor = ({ vscode }) => {
  const { document, selection } = vscode.window.activeTextEditor ?? {}
  return document && `${vscode.workspace.asRelativePath(document.uri)}:${selection.start.line + 1}`
}
const replaceAndSave = async ({ vscode, file }, name, from, to) => {
  const document = await vscode.workspace.openTextDocument(file(name))
  const edit = new vscode.WorkspaceEdit()
  const all = new vscode.Range(0, 0, document.lineCount, 0)
  edit.replace(document.uri, all, document.getText().replace(from, to))
  await vscode.workspace.applyEdit(edit)
  await document.save()
}
const pictureIn = (page) => page.frameLocator('iframe.webview').frameLocator('#active-frame')

async function expectTrueTypes({ run }) {
  await run(open, 'main.ts')
  await expect.poll(() => run(errors, 'main.ts')).toEqual(ONLY_ERROR)
  const found = await run(async ({ vscode, file }) => {
    const ask = (what, column, ...rest) => {
      const place = [file('main.ts'), new vscode.Position(3, column)]
      return vscode.commands.executeCommand(`vscode.execute${what}Provider`, ...place, ...rest)
    }
    const [target] = await ask('Definition', 31)
    const renamed = (await ask('DocumentRename', 34, 'gust')).get(file('main.ts'))
    return {
      hover: (await ask('Hover', 14))[0].contents[0].value,
      definition: [
        vscode.workspace.asRelativePath(target.targetUri),
        target.targetRange.start.line,
      ],
      renamed: renamed.map(({ range }) => `${range.start.line}:${range.start.character}`).sort(),
    }
  })
  expect(found).toEqual({
    hover: expect.stringContaining('const drift: Vec'),
    definition: ['vec.ts', 1],
    renamed: ['2:26', '3:33', '4:29'],
  })
}

/** Whose copy the newest server applied to the tsconfig's project, once for each time it did. */
const copiesUsed = ({ logs }) =>
  logs('tsserver.log')
    .findLast((log) => log.includes('tsconfig.json uses'))
    .match(/(?<=tsconfig\.json uses the )\w+/g)

beforeAll(() => {
  installEditor()
  installPacked()
})

test('the packed extension holds the WebAssembly parser and no native binary', () => {
  const names = fs.readFileSync(join(import.meta.dirname, '../formula.vsix'), 'latin1')
  const binaries = names.match(/(?<=extension\/[\w@/.-]+\/)[\w.-]+\.(?:wasm|node|exe|dll|so)\b/g)
  expect(new Set(binaries)).toEqual(new Set(['parser.wasm32-wasi.wasm']))
})

test('TypeScript 7 with no set-up has true types, from the copy in the extension', async () => {
  const folder = bareProject({ ...FILES, ...tsconfig() })
  withTypeScript(folder, '7.1')
  const editor = await openEditor(folder)
  await expectTrueTypes(editor)
  expect(copiesUsed(editor)).toEqual(['extension'])

  writeFiles(folder, { 'formula.config.json': '{ "exclude": ["main.ts"] }' })
  await expect
    .poll(() => editor.run(errors, 'main.ts'))
    .toContainEqual(expect.stringMatching(/^4:/))
})

test("TypeScript 5.9 with the tsconfig entry applies the project's copy, once", async () => {
  const plugins = [{ name: 'unplugin-formula/typescript-plugin' }]
  const folder = packedProject({ ...FILES, ...tsconfig({ plugins }) })
  const editor = await openEditor(folder, { settings: withTypeScript(folder, '5.9') })
  await expectTrueTypes(editor)
  expect(copiesUsed(editor)).toEqual(['project'])
  const log = editor.logs('tsserver.log').at(-1)
  expect(log).toContain('Version: 5.9')
  expect(log).not.toContain('Plugin activation failed')
})

test("TypeScript 6 falls back on the extension's copy when the project's has no parser", async () => {
  const folder = bareProject({
    ...FILES,
    ...tsconfig(),
    'node_modules/unplugin-formula/package.json': '{ "version": "0.1.0" }',
  })
  const editor = await openEditor(folder, { settings: withTypeScript(folder, '6') })
  await expectTrueTypes(editor)
  expect(copiesUsed(editor)).toEqual(['extension'])
  expect(editor.logs('tsserver.log').at(-1)).toContain("cannot load the project's copy")
})

test("under TypeScript 7's extension, a warning leads back to true types", async () => {
  const folder = packedProject({ ...FILES, ...tsconfig() })
  // VS Code steps aside for any extension of this name. The real one is not on npm.
  const standIn = { publisher: 'typescriptteam', name: 'native-preview', version: '0.0.0' }
  const editor = await openEditor(folder, {
    settings: { 'js/ts.experimental.useTsgo': true },
    extensions: [{ ...standIn, engines: { vscode: '^1.101.0' } }],
  })
  await editor.run(open, 'main.ts')
  await editor.page.getByRole('button', { name: 'Use the Built-in Server Here' }).click()
  await expectTrueTypes(editor)
  expect(copiesUsed(editor)).toEqual(['project'])
  const written = fs.readFileSync(join(folder, '.vscode/settings.json'), 'utf8')
  expect(JSON.parse(written)).toEqual({ 'js/ts.experimental.useTsgo': false })
})

const GRAPHS = {
  ...tsconfig(),
  'vec.ts': FILES['vec.ts'],
  'forces.ts': `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import type { Vec } from './vec'

export const forces = createGraph<{ mass: number; g: Vec; v: Vec }>()
  .define('weight', ({ mass, g }) => mass * g)
  .define('drag', ({ v }) => -0.1 * v)
`,
  'motion.ts': `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { forces } from './forces'
import type { Vec } from './vec'

type Body = { mass: number; g: Vec; v: Vec }

export const motion = createGraph<Body>()
  .include(forces)
  .define('force', (_, { weight, drag }) => weight + drag)
  .define('pull', ({ mass }, { force }) => (1 / mass) * force)
  .define('next', ({ v }, { pull }) => v + 0.01 * pull)
`,
}

test('the graph leads to definitions, and both views follow each save', async () => {
  const { run, page, logs } = await openEditor(packedProject(GRAPHS))
  await run(open, 'motion.ts')
  await run(command, 'workbench.action.closeSidebar')
  await run(command, 'formula.showGraph')
  const node = (name) => pictureIn(page).getByRole('link', { name, exact: true })
  await node('drag').click()
  await expect.poll(() => run(cursor)).toBe('forces.ts:7')
  await node('force').press('Enter')
  await expect.poll(() => run(cursor)).toBe('motion.ts:10')

  await run(({ vscode }) => {
    vscode.window.activeTextEditor.selection = new vscode.Selection(11, 41, 11, 41)
  })
  await expect
    .poll(async () => {
      await run(command, 'editor.action.showHover')
      await page.waitForTimeout(1000)
      return (await page.locator('.monaco-hover:visible').allInnerTexts()).join()
    })
    .toContain('(other: Vec): Vec')
  await page.screenshot({ path: join(import.meta.dirname, '../.tmp/vscode.png') })

  await run(replaceAndSave, 'motion.ts', "'next'", "'later'")
  await node('later').waitFor()

  await run(open, 'motion.ts')
  await run(command, 'formula.showCompiled')
  await expect.poll(() => run(compiled)).toMatch(/Symbol\.for\(['"]r\*['"]\)/)
  await run(replaceAndSave, 'motion.ts', '0.01', '0.25')
  await expect.poll(() => run(compiled)).toContain('0.25')
  await page.screenshot({ path: join(import.meta.dirname, '../.tmp/compiled.png') })
  await run(replaceAndSave, 'motion.ts', '0.25', '(')
  await expect.poll(() => run(compiled)).toMatch(/^\/\/ motion\.ts:\d+:\d+: .*syntax-error/)
  expect(logs('Formula.log').join()).toContain("using the project's copy")
})

test('in Restricted Mode nothing of the workspace runs, and keys stay text', async () => {
  const key = '<b>"bold"</b> & more'
  const folder = bareProject({})
  const tell = `require('node:fs').writeFileSync(${JSON.stringify(join(folder, 'ran'))}, '')\n`
  writeFiles(folder, {
    'node_modules/unplugin-formula/package.json': '{ "bin": { "formula": "./cli.js" } }',
    'node_modules/unplugin-formula/cli.js': tell,
    'node_modules/vue/compiler-sfc.js': tell,
    'formula.config.json': '{ "symbolsNamespace": "mine" }',
    'App.vue': "<script>\n'use operator overloading'\nexport const sum = a + b\n</script>\n",
    'graph.js': `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
${tell}export const graph = createGraph().define('${key}', ({ a, b }) => a + b)
`,
  })
  const { run, page } = await openEditor(folder, { trusted: false })
  expect(await run(({ vscode }) => vscode.workspace.isTrusted)).toBe(false)
  await run(open, 'graph.js')
  await run(command, 'formula.showGraph')
  expect(await pictureIn(page).locator('.node').textContent()).toBe(key)
  expect(await pictureIn(page).locator('b').count()).toBe(0)

  await run(command, 'formula.showCompiled')
  await expect.poll(() => run(compiled)).toContain('mine/+')
  await run(open, 'App.vue')
  await run(command, 'formula.showCompiled')
  await expect.poll(() => run(compiled)).toContain('must be in a trusted workspace')
  expect(fs.existsSync(join(folder, 'ran'))).toBe(false)
})
