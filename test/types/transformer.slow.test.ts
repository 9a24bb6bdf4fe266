import { spawn } from 'node:child_process'
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { node } from '../support/run.js'
import { CLASSIC_VERSIONS, PLUGINS, toolchain, unlessQuick } from '../toolchains/index.js'
import { FIXTURES, parseFindings } from './fixtures.js'
import { tsconfig, workspace } from './workspace.js'

const VEC = readFileSync(join(FIXTURES, 'vec.ts'), 'utf8')
const main = (formula = '(v + v) * 2 + -v') => `'use operator overloading'
import { Vec } from './vec.js'
declare const console: { log(value: unknown): void }
const v = new Vec(1, 2)
export const result = ${formula}, after = 1
console.log(JSON.stringify(result))
export function fail(): never { void (v + v); throw new Error('here') }
`
const sources = (options = {}, formula?) => ({
  'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out', ...options }, { include: ['src'] }),
  'src/vec.ts': VEC,
  'src/main.ts': main(formula),
})
const read = (folder, name) => readFileSync(join(folder, name), 'utf8')
const outcome = ({ status, stdout, stderr }) => ({ status, output: stdout + stderr })
const CLEAN = { status: 0, output: '' }
const WRONG =
  "src/main.ts(5,25): error TS2365: Operator '/' cannot be applied to types 'Vec' and 'Vec'."

function placeOf(text, word) {
  const lines = text.slice(0, text.indexOf(word)).split('\n')
  return { line: lines.length, column: lines.at(-1).length }
}

describe.each(unlessQuick(CLASSIC_VERSIONS))('tspc on TypeScript %s', (version) => {
  test('emits JavaScript, declarations and maps into the original', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace(
      sources({ declaration: true, declarationMap: true, sourceMap: true, inlineSources: true }),
    )
    expect(outcome(tspc(folder))).toEqual(CLEAN)
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":3,"y":6}')
    expect(read(folder, 'out/main.d.ts')).toContain('const result: Vec')
    expect(JSON.parse(read(folder, 'out/main.js.map')).sourcesContent).toEqual([main()])
    for (const [output, word, source] of [
      ['out/main.js', 'throw', main()],
      ['out/main.d.ts', 'after', main()],
      ['out/vec.d.ts', 'factor', VEC],
    ]) {
      const map = new TraceMap(read(folder, `${output}.map`))
      expect(originalPositionFor(map, placeOf(read(folder, output), word))).toMatchObject(
        placeOf(source, word),
      )
    }
  })

  test('reads the options file, also under noResolve', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace({
      ...sources({ noResolve: true }),
      'formula.config.json': '{ "symbolsNamespace": "oo" }',
      'src/vec.ts': VEC.replaceAll("for('", "for('oo/"),
    })
    expect(outcome(tspc(folder))).toEqual(CLEAN)
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":3,"y":6}')
  })

  test('emits CommonJS with an inline map', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace({ ...sources({ inlineSourceMap: true }), 'package.json': '{}' })
    expect(outcome(tspc(folder))).toEqual(CLEAN)
    const script = `try { require(${JSON.stringify(join(folder, 'out/main.js'))}).fail() } catch (e) { console.log(e.stack) }`
    const { line, column } = placeOf(main(), 'new Error')
    expect(node('--enable-source-maps', '-e', script)).toContain(`main.ts:${line}:${column + 1}`)
  })

  test('writes only what is asked for', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace(sources({}, 'v / v'))
    const written = () =>
      ['out/main.js', 'out/main.d.ts'].filter((name) => existsSync(join(folder, name)))
    for (const flag of ['--noEmit', '--noEmitOnError']) {
      const { status, stdout } = tspc(folder, flag)
      expect([status === 0, stdout.trim(), written()]).toEqual([false, WRONG, []])
    }
    writeFileSync(join(folder, 'src/main.ts'), main())
    expect(outcome(tspc(folder, '--declaration', '--emitDeclarationOnly'))).toEqual(CLEAN)
    expect(written()).toEqual(['out/main.d.ts'])
  })

  test('writes no JavaScript for a file that cannot be compiled', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace({
      ...sources(),
      'src/main.ts': main().replace('overloading', 'overlaoding'),
    })
    expect(parseFindings(tspc(folder).stdout)[0]).toMatchObject({ line: 1, code: 91003 })
    expect(existsSync(join(folder, 'out/main.js'))).toBe(false)
  })

  test('names a wrong option', async () => {
    const { tspc } = await toolchain(version)
    const { status, output } = outcome(
      tspc(workspace(sources({ plugins: [{ ...PLUGINS[1], equality: 'all' }] }))),
    )
    expect(status).not.toBe(0)
    expect(output).toMatch(/^error TS91006: unplugin-formula: Invalid value 'all'.*'loose'.*\n$/)
  })

  test('--incremental remembers errors in place, and follows types across files', async () => {
    const { tspc } = await toolchain(version)
    const folder = workspace(sources({ incremental: true }, 'v / v'))
    expect(tspc(folder).stdout.trim()).toBe(WRONG)
    expect(tspc(folder).stdout.trim()).toBe(WRONG)
    writeFileSync(
      join(folder, 'src/vec.ts'),
      VEC.replace("'+'", "'/'").replace('/** Adds', "[Symbol.for('+')](_: Vec) {}\n/**"),
    )
    expect(outcome(tspc(folder))).toEqual(CLEAN)
    expect(tspc(folder, '--listEmittedFiles').stdout).not.toContain('.js')
    expect(node(join(folder, 'out/main.js'))).toBe('{"x":2,"y":4}')
  })

  test('--incremental compiles again when an option changes', async () => {
    const { tspc } = await toolchain(version)
    const files = (equality) => ({
      ...sources(
        { incremental: true, plugins: [{ ...PLUGINS[1], equality }] },
        'new Vec(1, 2) == v',
      ),
      'src/vec.ts': VEC.replace('/** Adds', "[Symbol.for('==')](_: Vec) { return true }\n/**"),
    })
    const folder = workspace(files('off'))
    tspc(folder)
    expect(node(join(folder, 'out/main.js'))).toBe('false')
    writeFileSync(join(folder, 'tsconfig.json'), files('loose')['tsconfig.json'])
    expect(outcome(tspc(folder))).toEqual(CLEAN)
    expect(node(join(folder, 'out/main.js'))).toBe('true')
  })

  test('--watch follows edits of sources and options', async () => {
    const { paths, env } = await toolchain(version)
    const folder = workspace({ ...sources(), 'formula.config.json': '{}' })
    const watcher = spawn(process.execPath, [paths.tspc, '--watch', '--preserveWatchOutput'], {
      cwd: folder,
      env,
    })
    onTestFinished(() => void watcher.kill())
    let output = ''
    for (const stream of [watcher.stdout, watcher.stderr])
      stream.on('data', (data) => (output += data))
    const build = async (name?, text?) => {
      output = ''
      if (name) writeFileSync(join(folder, name), text)
      await vi.waitFor(() => expect(output).toContain('Watching for file changes'), 60_000)
      return output
    }
    const run = () => node(join(folder, 'out/main.js'))
    expect(await build()).toContain('Found 0 errors')
    expect(await build('src/main.ts', main('v / v'))).toContain(WRONG)
    expect(await build('src/main.ts', main('3 * v'))).toContain('Found 0 errors')
    expect(run()).toBe('{"x":3,"y":6}')
    const excluding = '{ "exclude": "src/main.ts" }'
    expect(await build('formula.config.json', excluding)).toContain('error TS2363')
    expect(await build('formula.config.json', '{}')).toContain('Found 0 errors')
    expect(await build('src/vec.ts', VEC.replace("'r*'", "'r/'"))).toContain(
      'src/main.ts(5,25): error TS2365',
    )
  })

  test('--build carries operators over a project reference', async () => {
    const { tspc } = await toolchain(version)
    const options = { composite: true, outDir: 'out' }
    const folder = workspace({
      'lib/tsconfig.json': tsconfig(options),
      'lib/vec.ts': VEC,
      'app/tsconfig.json': tsconfig(options, { references: [{ path: '../lib' }] }),
      'app/main.ts': main().replace('./vec.js', '#vec'),
      'package.json': JSON.stringify({ type: 'module', imports: { '#vec': './lib/out/vec.js' } }),
    })
    expect(outcome(tspc(folder, '--build', 'app'))).toEqual(CLEAN)
    expect(node(join(folder, 'app/out/main.js'))).toBe('{"x":3,"y":6}')
    expect(tspc(folder, '--build', 'app', '--verbose').stdout).not.toContain('Building project')
    writeFileSync(join(folder, 'lib/vec.ts'), VEC.replace("'minus'", "'plus'"))
    expect(parseFindings(tspc(folder, '--build', 'app').stdout)).toMatchObject([
      { file: 'app/main.ts', line: 5, code: 2736 },
    ])
  })

  test('a library serves consumers with and without the plugin', async () => {
    const { tsc, tspc } = await toolchain(version)
    const library = workspace({
      ...sources({ declaration: true }),
      'src/main.ts': `'use operator overloading'
        import { Vec } from './vec.js'
        export { Vec }
        export const SUBTRACT = Symbol.for('-')
        export const twice = (v: Vec) => v + v
        export const origin = { [Symbol.for('+')]: (v: Vec) => v.x, [SUBTRACT](v: Vec) { return [v] } }`,
    })
    expect(outcome(tspc(library))).toEqual(CLEAN)
    const consume = (compiler, code, plugins) => {
      const folder = workspace({
        'tsconfig.json': tsconfig({ skipLibCheck: false, plugins }),
        'node_modules/vectors/package.json': '{ "type": "module", "exports": "./main.js" }',
        'use.ts': `${code}\ndeclare const console: { log(value: number): void }\nconsole.log(x)
          import { origin, twice, Vec } from 'vectors'`,
      })
      cpSync(join(library, 'out'), join(folder, 'node_modules/vectors'), { recursive: true })
      expect(outcome(compiler(folder))).toEqual(CLEAN)
      return node(join(folder, 'use.js'))
    }
    const formula =
      "'use operator overloading'\nconst x = origin + 2 * (origin - twice(new Vec(1, 2)))[0]"
    expect(consume(tspc, formula, PLUGINS)).toBe('4')
    expect(consume(tsc, 'const x = twice(new Vec(1, 2)).y', [])).toBe('4')
  })
})
