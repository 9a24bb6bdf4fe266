import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { PLUGINS, toolchain } from '../toolchains/index.js'
import { expectFindings, fixtureNames, FIXTURES } from '../types/fixtures.js'
import { tsconfig } from '../types/workspace.js'
import { connect } from './editor.js'
import { formula, projectOn, startFormula, VEC } from './support.js'

const MARK = "'use operator overloading'\n"
const SUM = `${MARK}import { Vec } from './vec.js'
export const unit = new Vec(1, 0)
export const sum = unit + unit
`
const MAIN = `${MARK}import { sum, unit } from './sum.js'
const take = (first: unknown, second: unknown) => [first, second]
export let total = /* é😀 */ 2 * sum + unit
total += sum
export const size = (sum + unit).x
take(1, sum + unit * Math.abs(-2))
`
const FILES = { 'tsconfig.json': tsconfig(), 'vec.ts': VEC, 'sum.ts': SUM, 'main.ts': MAIN }
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 7, character: 0 } }

async function start(files = {}, opened = 'main.ts') {
  const folder = await projectOn('7.1', { ...FILES, ...files })
  const child = startFormula(folder, 'lsp', '--stdio')
  const editor = await connect(child, folder)
  await editor.open(opened)
  onTestFinished(() => expect(JSON.stringify(editor.heard)).not.toContain('formula: Error'))
  return { folder, child, ...editor }
}

test('diagnostics follow edits, with types from files that are not open', async () => {
  const { errors, replace, hover } = await start()
  expect(await errors('main.ts')).toEqual([])
  expect(await hover('main.ts', 'let |total')).toContain('let total: Vec')
  await replace('main.ts', '2 * sum', 'sum / sum')
  expect(await errors('main.ts')).toEqual([
    "/: Operator '/' cannot be applied to types 'Vec' and 'Vec'.",
  ])
  await replace('main.ts', 'sum / sum', '2 * sum')
  await replace('main.ts', MARK, '')
  expect((await errors('main.ts')).join()).toContain('[directive-missing]')
  await replace('main.ts', 'import', `${MARK}import`)
  expect(await errors('main.ts')).toEqual([])
})

test('the type fixtures get the findings of tspc', async () => {
  const { folder, open, close, ask } = await start()
  cpSync(FIXTURES, folder, { recursive: true })
  for (const name of fixtureNames) {
    const findings: object[] = []
    for (const file of readdirSync(join(folder, name)).filter((one) => !one.endsWith('.json'))) {
      await open(`${name}/${file}`)
      const { items } = await ask('diagnostic', `${name}/${file}`)
      for (const { range, code, message, severity } of items) {
        const place = { file, line: range.start.line + 1, column: range.start.character + 1 }
        if (severity <= 2)
          findings.push({ ...place, code, message: message.replace(/\s*\n\s*/g, ' ') })
      }
      await close(`${name}/${file}`)
    }
    expectFindings(name, findings)
  }
})

test('a file that changes on the disk is read again', async () => {
  const { folder, hover, errors, heard, replace } = await start()
  const sum = () => hover('main.ts', '{ |sum')
  expect(await sum()).toContain('sum: Vec')
  writeFiles(folder, { 'sum.ts': SUM.replace('unit + unit', 'unit * unit') })
  const refresh = expect.objectContaining({ method: 'workspace/diagnostic/refresh' })
  await vi.waitFor(() => expect(heard).toContainEqual(refresh), 30_000)
  expect(await sum()).toContain('sum: number')
  writeFiles(folder, { 'sum.ts': 'export const sum = "plain", unit = 1' })
  expect(await sum()).toContain('sum: "plain"')
  writeFiles(folder, { 'sum.ts': SUM })
  expect(await sum()).toContain('sum: Vec')
  rmSync(join(folder, 'sum.ts'))
  expect((await errors('main.ts')).join()).toContain('Cannot find module')
  writeFiles(folder, { 'deep/sum.ts': SUM.replace('./', '../') })
  await replace('main.ts', './sum', './deep/sum')
  expect(await errors('main.ts')).toEqual([])
  expect(await sum()).toContain('sum: Vec')
})

test('unsaved text counts until its file is closed', async () => {
  const { open, close, hover } = await start()
  await open('sum.ts', SUM.replace('unit + unit', 'unit * unit'))
  expect(await hover('main.ts', '{ |sum')).toContain('sum: number')
  await close('sum.ts')
  expect(await hover('main.ts', '{ |sum')).toContain('sum: Vec')
  await open('never-saved.ts', SUM)
  expect(await hover('never-saved.ts', 'const |sum')).toContain('sum: Vec')
})

test('an operator leads to its method, and the method to its operators', async () => {
  const { ask, hover, describe, open } = await start()
  expect(await hover('main.ts', 'sum |+ unit')).toMatch(
    /\(method\) Vec\[Symbol\.for\('\+'\)\]\(other: Vec\): Vec[^]*Adds two vectors/,
  )
  expect(await hover('main.ts', '2 |* sum')).toContain("[Symbol.for('r*')](factor: number): Vec")
  expect((await ask('definition', 'main.ts', 'unit |* Math')).map(describe)).toEqual([
    "vec.ts:10 [Symbol.for('*')]",
  ])
  await open('vec.ts')
  expect(await hover('vec.ts', 'Symbol.|for')).toContain('SymbolConstructor.for')
  const context = { includeDeclaration: true }
  const uses = await ask('references', 'vec.ts', "for('|+')", { context })
  expect(uses.map(describe).sort()).toEqual([
    'main.ts:4 +',
    'main.ts:5 +=',
    'main.ts:6 +',
    'main.ts:7 +',
    'sum.ts:4 +',
    "vec.ts:7 [Symbol.for('+')]",
  ])
})

test("definition, references and rename land on the user's text", async () => {
  const { ask, describe, applied, uriOf, open } = await start()
  expect((await ask('definition', 'main.ts', 'unit).|x')).map(describe)).toEqual(['vec.ts:3 x'])
  const context = { includeDeclaration: true }
  expect((await ask('references', 'main.ts', '|total +=', { context })).map(describe)).toEqual([
    'main.ts:4 total',
    'main.ts:5 total',
  ])
  const renamed = await ask('rename', 'main.ts', '|total +=', { newName: 'all' })
  const main = uriOf('main.ts')
  expect(applied(main, renamed.changes[main])).toBe(MAIN.replaceAll('total', 'all'))
  await open('sum.ts')
  const { changes } = await ask('rename', 'sum.ts', '+ |unit', { newName: 'one' })
  expect(applied(main, changes[main])).toBe(MAIN.replaceAll('unit', 'one'))
  expect(applied(uriOf('sum.ts'), changes[uriOf('sum.ts')])).toBe(SUM.replaceAll('unit', 'one'))
})

test('completion and signature help work in half-typed formulas', async () => {
  const { ask, replace, connection, applied, uriOf, errors } = await start()
  const signature = async (place) => {
    const help = await ask('signatureHelp', 'main.ts', place)
    return help?.signatures[0]?.label.split('(')[0]
  }
  expect(await signature('take(1, sum + u|nit')).toBe('take')
  expect(await signature('abs(|-2')).toBe('abs')
  expect(await signature('2 * s|um')).toBeUndefined()

  await replace('main.ts', 'unit).x', 'unit).;')
  const members = await ask('completion', 'main.ts', 'unit).|')
  expect(members.items.map(({ label }) => label)).toEqual(['x', 'y'])
  expect(await errors('main.ts')).toContain(';: Identifier expected.')

  await replace('main.ts', 'unit).;', 'unit) + Ve')
  const { items } = await ask('completion', 'main.ts', '+ Ve|')
  expect(items.filter(({ label }) => label.includes('__formula'))).toEqual([])
  const vec = items.find(({ label }) => label === 'Vec')
  const { additionalTextEdits } = await connection.sendRequest<any>('completionItem/resolve', vec)
  expect(applied(uriOf('main.ts'), additionalTextEdits).split('\n')[2]).toMatch(/^import \{ Vec \}/)
})

test("formatting, outlines, colours, hints and fixes are of the user's text", async () => {
  const { ask, applied, covered, uriOf, replace, connection } = await start()
  const uri = uriOf('main.ts')
  const { data } = await ask('semanticTokens/full', 'main.ts')
  const words: string[] = []
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    character = data[i + 1] + (data[i] ? 0 : character)
    line += data[i]
    words.push(MAIN.split('\n')[line].slice(character, character + data[i + 2]))
  }
  expect(words.join(' ')).toContain('total sum unit total sum size sum unit x take')

  const hints = await ask('inlayHint', 'main.ts', undefined, { range: WHOLE })
  const edits = hints.map(({ position, label }) => ({
    range: { start: position, end: position },
    newText: label.map?.(({ value }) => value).join('') ?? label,
  }))
  expect(applied(uri, edits)).toContain('let total: Vec = /* é😀 */ 2 * sum + unit\ntotal += sum')
  expect(applied(uri, edits)).toContain('take(first:1, second:sum + unit * Math.abs(x:-2))')

  const symbols = await ask('documentSymbol', 'main.ts')
  expect(symbols.map(({ selectionRange }) => covered(uri, selectionRange))).toContain('size')
  const found = await connection.sendRequest('workspace/symbol', { query: 'formula' })
  expect(JSON.stringify(found)).not.toContain('__formula')
  const totals = await connection.sendRequest<any>('workspace/symbol', { query: 'total' })
  expect(totals.map(({ location }) => location.uri)).toEqual([uri])

  await replace('main.ts', '(sum + unit)', '(sum+unit)')
  const options = { tabSize: 2, insertSpaces: true }
  expect(applied(uri, await ask('formatting', 'main.ts', undefined, { options }))).toBe(MAIN)

  await replace('main.ts', '(sum+unit)', '(sum + unit)')
  await replace('main.ts', MARK, '')
  const { items: diagnostics } = await ask('diagnostic', 'main.ts')
  const request = { range: diagnostics[0].range, context: { diagnostics } }
  const [fix] = await ask('codeAction', 'main.ts', undefined, request)
  expect(applied(uri, fix.edit.changes[uri])).toBe(MAIN)
})

test('organising imports at the very top of a projected file', async () => {
  const rest = "export const keyed = { [Symbol.for('+')]: () => [unit, sum] }\n"
  const files = {
    'keyed.ts': `import { unit, sum } from './sum.js';\nimport { Vec } from './vec.js';\n${rest}`,
  }
  const { ask, applied, uriOf } = await start(files, 'keyed.ts')
  const context = { diagnostics: [], only: ['source.organizeImports'] }
  const [{ edit }] = await ask('codeAction', 'keyed.ts', undefined, { range: WHOLE, context })
  const uri = uriOf('keyed.ts')
  expect(applied(uri, edit.changes[uri])).toBe(`import { sum, unit } from './sum.js';\n${rest}`)
})

test('options come from the project that holds the file, and follow its edits', async () => {
  const app = (options) => ({ 'app.json': tsconfig({ plugins: [{ ...PLUGINS[0], ...options }] }) })
  const { folder, errors } = await start({
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./app.json" }] }',
    ...app({ symbolsNamespace: 'oo' }),
    'vec.ts': VEC.replaceAll("for('", "for('oo/"),
  })
  expect(await errors('main.ts')).toEqual([])
  writeFiles(folder, app({ equality: 'all' }))
  expect((await errors('main.ts')).join()).toContain("Invalid value 'all'")
  const utf16 = Buffer.from(`\uFEFF${app({ symbolsNamespace: 'oo' })['app.json']}`, 'utf16le')
  writeFiles(folder, { 'app.json': utf16 })
  expect(await errors('main.ts')).toEqual([])
})

test('an unmarked project gets the answers of the bare server', async () => {
  const files = {
    'vec.ts': 'export const one = 1',
    'sum.ts': '',
    'main.ts': "import { one } from './vec.js'\nconst b: string = one+one, c = 'a' * 2\nMath.abs(",
  }
  const proxied = await start(files)
  const { paths } = await toolchain('7.1')
  const server = spawn(process.execPath, [paths.tsc, '--lsp', '--stdio'], { cwd: proxied.folder })
  onTestFinished(() => void server.stdin.end())
  const bare = await connect(server, proxied.folder)
  await bare.open('main.ts')
  const rest = {
    context: { includeDeclaration: true, triggerKind: 1, isRetrigger: false },
    newName: 'two',
    options: { tabSize: 2, insertSpaces: true },
  }
  const methods = ['diagnostic', 'hover', 'definition', 'references', 'rename', 'formatting']
  for (const method of methods) {
    const ask = (editor) => editor.ask(method, 'main.ts', '+|one', rest)
    expect(await ask(proxied)).toEqual(await ask(bare))
  }
})

function childrenOf({ pid }) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
  return [...rows.matchAll(new RegExp(`^ *(\\d+) +${pid} (.*)`, 'gm'))].map(([, id, command]) => ({
    id: Number(id),
    command,
  }))
}
const isRunning = ({ id }) =>
  new RegExp(`^ *${id} +[^Z ]`, 'm').test(String(execFileSync('ps', ['-A', '-o', 'pid=,stat='])))

test.skipIf(process.platform === 'win32').each([
  ['shutdown', 0],
  ['end of input', 1],
  ['SIGTERM', 1],
  ['death of the server', 1],
])('after %s, no process is left', async (ending, code) => {
  const { child, connection, errors, heard } = await start()
  await errors('main.ts')
  const children = childrenOf(child)
  expect(children).toHaveLength(2)
  const exit = once(child, 'close')
  if (ending === 'shutdown') {
    await connection.sendRequest('shutdown')
    await connection.sendNotification('exit')
  } else if (ending === 'end of input') child.stdin.end()
  else if (ending === 'SIGTERM') child.kill()
  else {
    process.kill(children.find(({ command }) => command.includes('--lsp'))!.id, 'SIGKILL')
    await vi.waitFor(() => expect(JSON.stringify(heard)).toContain('stopped (SIGKILL)'), 30_000)
  }
  expect((await exit)[0]).toBe(code)
  await vi.waitFor(() => expect(children.filter(isRunning)).toEqual([]), 30_000)
})

test('TypeScript 6 is sent to the editor plugin', async () => {
  const { status, stderr } = formula(await projectOn('6', {}), 'lsp')
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('unplugin-formula/typescript-plugin'),
  ])
})
