import * as fs from 'node:fs'
import { join } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { describe, expect, test, vi } from 'vitest'
import { writeFiles } from '../support/pack.js'
import { node } from '../support/run.js'
import { PLUGINS, toolchain, unlessQuick } from '../toolchains/index.js'
import { parseFindings } from '../types/fixtures.js'
import { tsconfig } from '../types/workspace.js'
import {
  CLEAN,
  formula,
  main,
  projectOn,
  sources,
  startFormula,
  VEC,
  VERSIONS,
  WRONG,
} from './support.js'

const read = (folder, name) => fs.readFileSync(join(folder, name), 'utf8')
const FAILED = { status: 1, stdout: WRONG, stderr: '' }

function placeOf(text, word) {
  const lines = text.slice(0, text.indexOf(word)).split('\n')
  return { line: lines.length, column: lines.at(-1).length }
}

describe.each(unlessQuick(VERSIONS))('TypeScript %s', (version) => {
  test('build emits JavaScript, declarations and maps into the original', async () => {
    const options = {
      declaration: true,
      declarationMap: true,
      sourceMap: true,
      inlineSources: true,
    }
    const folder = await projectOn(version, sources(options))
    expect(formula(folder, 'check')).toEqual(CLEAN)
    expect(fs.existsSync(join(folder, 'out'))).toBe(false)
    expect(formula(folder, 'build')).toEqual(CLEAN)
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":3,"y":6}')
    expect(read(folder, 'out/main.d.ts')).toContain('const result: Vec')
    expect(read(folder, 'out/main.d.ts') + read(folder, 'out/vec.js')).not.toMatch(
      /prelude|__formula/,
    )
    expect(JSON.parse(read(folder, 'out/main.js.map')).sourcesContent).toEqual([main()])
    for (const [output, word, source] of [
      ['out/main.js', 'throw', main()],
      ['out/main.d.ts', 'after', main()],
      ['out/vec.d.ts', 'factor', VEC],
    ]) {
      const map = new TraceMap(read(folder, `${output}.map`))
      const original = originalPositionFor(map, placeOf(read(folder, output), word))
      expect(original).toMatchObject(placeOf(source, word))
    }
    fs.rmSync(join(folder, 'out'), { recursive: true })
    expect(formula(folder, 'build', '--verbose').stderr).toBe('tsconfig.json: unchanged\n')
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":3,"y":6}')
  })

  test('build emits CommonJS with an inline map', async () => {
    const files = { ...sources({ inlineSourceMap: true, incremental: true }), 'package.json': '{}' }
    const folder = await projectOn(version, files)
    expect(formula(folder, 'build')).toEqual(CLEAN)
    const script = `try { require(${JSON.stringify(join(folder, 'out/main.js'))}).fail() } catch (e) { console.log(e.stack) }`
    const { line, column } = placeOf(main(), 'new Error')
    expect(node('--enable-source-maps', '-e', script)).toContain(`main.ts:${line}:${column + 1}`)
  })

  test.each([
    [{ noEmit: true }, []],
    [{ noEmitOnError: true }, []],
    [{ declaration: true, emitDeclarationOnly: true }, ['main.d.ts', 'vec.d.ts']],
    [{}, ['main.js', 'vec.js']],
  ])('a wrong program under %o leaves %o', async (options, written) => {
    const folder = await projectOn(version, sources(options, 'v / v'))
    expect(formula(folder, 'build')).toEqual(FAILED)
    const out = join(folder, 'out')
    expect(fs.existsSync(out) ? fs.readdirSync(out) : []).toEqual(written)
  })

  test('a file that cannot be compiled gets no JavaScript', async () => {
    const misspelt = main().replace('overloading', 'overlaoding')
    const folder = await projectOn(version, { ...sources(), 'src/main.ts': misspelt })
    const findings = parseFindings(formula(folder, 'build').stdout)
    expect(findings.filter(({ line }) => line === 1)).toMatchObject([{ code: 91003 }])
    expect(fs.readdirSync(join(folder, 'out'))).toEqual(['vec.js'])
  })

  test('syntax errors are those of stock tsc', async () => {
    const folder = await projectOn(version, sources({}, 'Math.abs(v + v * (v -'))
    const { stdout } = (await toolchain(version)).tsc(folder, '--noEmit')
    expect(stdout).toContain('error TS1109')
    expect(formula(folder, 'check')).toEqual({ status: 1, stdout, stderr: '' })
  })

  test('build never writes to a source, in place or through a link', async () => {
    const code = "'use operator overloading'\nexport const f = (a, b) => a + b\n"
    const folder = await projectOn(version, {
      'tsconfig.json': tsconfig({ allowJs: true }, { include: ['src'] }),
      'linked.json': tsconfig(
        { allowJs: true, rootDir: 'src', outDir: 'out' },
        { include: ['src'] },
      ),
      'src/a.js': code,
    })
    fs.symlinkSync(join(folder, 'src'), join(folder, 'out'), 'junction')
    expect(formula(folder, 'check')).toEqual(CLEAN)
    expect(formula(folder, 'build').stdout).toContain('TS5055')
    expect(formula(folder, 'build', '-p', 'linked.json').stdout).toContain('[output-is-source]')
    expect(read(folder, 'src/a.js')).toBe(code)
  })

  test('paths and options come through extends', async () => {
    const folder = await projectOn(version, {
      'config/base.json': tsconfig({
        paths: { '@/*': ['../src/*'] },
        plugins: [{ ...PLUGINS[0], symbolsNamespace: 'oo' }],
      }),
      'tsconfig.json': '{ "extends": "./config/base.json", "include": ["src"] }',
      'src/vec.ts': VEC.replaceAll("for('", "for('oo/"),
      'src/main.ts': main('v / v').replace('./vec', '@/vec'),
    })
    expect(formula(folder, 'check')).toEqual(FAILED)
    expect(formula(join(folder, 'src'), 'check').stdout).toBe(WRONG.replace('src/', ''))
  })

  test('references are checked with nothing built, and built in order', async () => {
    const options = { composite: true, outDir: 'out' }
    const folder = await projectOn(version, {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "app" }, { "path": "lib" }] }',
      'lib/tsconfig.json': tsconfig(options),
      'lib/package.json': '{ "type": "module", "exports": "./out/vec.js" }',
      'lib/vec.ts': VEC,
      'app/tsconfig.json': tsconfig(options, { references: [{ path: '../lib' }] }),
      'app/main.ts': main().replace('./vec.js', 'lib'),
    })
    fs.symlinkSync(join(folder, 'lib'), join(folder, 'node_modules/lib'), 'junction')
    expect(formula(folder, 'check')).toEqual(CLEAN)
    expect(fs.existsSync(join(folder, 'lib/out'))).toBe(false)
    expect(formula(folder, 'build', '-p', 'app')).toEqual(CLEAN)
    expect(node(join(folder, 'app/out/main.js'))).toBe('{"x":3,"y":6}')

    writeFiles(folder, { 'lib/vec.ts': VEC.replace('-this.x', 'this.x') })
    expect(formula(folder, 'build', '-p', 'app', '--verbose').stderr).toBe(
      'lib/tsconfig.json: checking\napp/tsconfig.json: unchanged\n',
    )
    // The declarations on the disk are now out of date.
    writeFiles(folder, { 'lib/vec.ts': VEC.replace("'minus'", "'plus'") })
    expect(parseFindings(formula(folder, 'check').stdout)).toMatchObject([
      { file: 'app/main.ts', line: 5, code: 2736 },
    ])
  })

  test('a cache is reused, and never changes a result', async () => {
    const folder = await projectOn(version, sources({}, 'v / v'))
    const check = (...flags) => formula(folder, 'check', '--verbose', ...flags)
    const checked = { ...FAILED, stderr: 'tsconfig.json: checking\n' }
    expect(check()).toEqual(checked)
    writeFiles(folder, { 'src/notes.txt': '' })
    expect(check()).toEqual({ ...FAILED, stderr: 'tsconfig.json: unchanged\n' })
    expect(check('--no-cache')).toEqual(checked)

    const cache = join(folder, 'node_modules/.cache/unplugin-formula')
    for (const name of fs.readdirSync(cache)) {
      writeFiles(cache, { [name]: read(cache, name).replace('2365', '1111') })
    }
    expect(check()).toEqual(checked)

    const path = join(folder, 'src/main.ts')
    const { atime, mtime } = fs.statSync(path)
    fs.writeFileSync(path, main('v + v'))
    fs.utimesSync(path, atime, mtime)
    expect(check().status).toBe(0)
    writeFiles(folder, { 'src/new.ts': "export { a } from 'late'" })
    expect(check().stdout).toContain('TS2307')
    writeFiles(folder, {
      'node_modules/late/package.json': '{}',
      'node_modules/late/index.d.ts': 'export const a: 1',
    })
    expect(check().status).toBe(0)
    writeFiles(folder, sources({ plugins: [{ ...PLUGINS[0], symbolsNamespace: 'oo' }] }, 'v + v'))
    expect(check().stdout).toContain("Operator '+' cannot be applied")
  })

  test('--watch follows edits, new files and a broken tsconfig', async () => {
    const folder = await projectOn(version, sources())
    let output = ''
    startFormula(folder, 'build', '--watch').stdout.on('data', (data) => (output += data))
    const after = async (files, expected) => {
      output = ''
      writeFiles(folder, files)
      const ending = () => expect(output.slice(output.indexOf(expected))).toContain('Watching for')
      await vi.waitFor(ending, 60_000)
    }
    await after({}, 'Found 0 errors')
    await after({ 'src/main.ts': main('v / v') }, WRONG)
    await after({ 'src/main.ts': main('3 * v') }, 'Found 0 errors')
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":3,"y":6}')
    await after({ 'formula.config.json': '{ "exclude": "src/main.ts" }' }, 'error TS2363')
    await after({ 'formula.config.json': '{}' }, 'Found 0 errors')
    await after({ 'src/deep/new.ts': 'export const a: 1 = 2' }, 'src/deep/new.ts(1,14)')
    await after({ 'tsconfig.json': '{ "compilerOptions": { "nope": 1 } }' }, '[project-invalid]')
    await after({ ...sources(), 'src/deep/new.ts': '' }, 'Found 0 errors')
  })

  test.each([
    ['{ "compilerOptions": ', /tsconfig\.json:1:\d+: .*\(TS1\d+\)/],
    ['{ "compilerOptions": { "nope": 1 } }', /tsconfig\.json:1:24: Unknown compiler option/],
    ['{ "extends": "./gone.json" }', /gone\.json/],
    ['{ "include": ["nothing"] }', /No inputs were found/],
    ['{ "compilerOptions": { "declarationMap": true } }', /tsconfig\.json:1:24: .*TS5069/],
    ['{ "references": [{ "path": "gone" }] }', /reference gone does not exist/],
    ['{ "references": [{ "path": "." }] }', /cycle: tsconfig\.json -> tsconfig\.json/],
    [
      tsconfig({ plugins: [{ ...PLUGINS[0], equality: 'all' }] }),
      /tsconfig\.json: .*'all'.*'loose'/,
    ],
  ])('refuses the tsconfig %s', async (text, message) => {
    const folder = await projectOn(version, { 'tsconfig.json': text, 'a.ts': '' })
    const { status, stdout, stderr } = formula(folder, 'check')
    expect(stderr).toMatch(message)
    expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1])
  })

  test('reads a byte-order mark, UTF-16 and CRLF', async () => {
    const text = `\uFEFF${main('v / v').replaceAll('\n', '\r\n')}`
    const folder = await projectOn(version, sources())
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le')]) {
      writeFiles(folder, { 'src/main.ts': bytes })
      expect(formula(folder, 'check')).toEqual(FAILED)
    }
  })
})
