import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { MONOREPO } from '../native/monorepo.js'
import { packedProject, writeFiles } from '../support/pack.js'
import { CLASSIC_VERSIONS, IS_QUICK, PLUGINS, toolchain, unlessQuick } from '../toolchains/index.js'
import { expectFindings, fixtureNames, FIXTURES } from './fixtures.js'
import { startServer } from './tsserver.js'
import { tsconfig } from './workspace.js'

const DIRECTIVE = "'use operator overloading'\n"
const MAIN = `${DIRECTIVE}import { Vec } from './vec.js'
import { unused, length } from './more.js'

const a = new Vec(1, 2)
let b = 2 * a
b += a
export const sum = (a + b) * 3 + -b
export const size = length(a + b * 2, 10)
// end
`
const FILES = {
  'tsconfig.json': tsconfig({ noEmit: true }),
  'vec.ts': readFileSync(join(FIXTURES, 'vec.ts'), 'utf8'),
  'more.ts': `import type { Vec } from './vec.js'
export const unused = 1, spare = 2
export const length = (of: Vec, digits: number) => of.x + digits`,
  'main.ts': MAIN,
}

describe.each(unlessQuick(CLASSIC_VERSIONS))('tsserver %s', (version) => {
  async function start(files = {}) {
    const { paths } = await toolchain(version)
    const folder = packedProject({ ...FILES, ...files })
    const server = startServer(paths.tsserver, folder)
    await server.open('main.ts')
    const hover = async (marked, name = 'main.ts') =>
      (await server.at('quickinfo', name, marked)).displayString
    const errors = async (name = 'main.ts') =>
      (await server.errors(name)).map((found) => `${found.code} ${server.covered(name, found)}`)
    return { server, folder, hover, errors }
  }

  test('gives the findings that tspc gives', async () => {
    const { server, folder } = await start()
    cpSync(FIXTURES, folder, { recursive: true })
    for (const name of fixtureNames) {
      const findings: object[] = []
      for (const file of readdirSync(join(folder, name)).filter((one) => /\.[jt]s$/.test(one))) {
        await server.open(join(name, file))
        for (const { start, code, text } of await server.errors(join(name, file))) {
          findings.push({
            file,
            line: start.line,
            column: start.offset,
            code,
            message: text.replace(/\s*\n\s*/g, ' '),
          })
        }
      }
      expectFindings(name, findings)
    }
  })

  test('hover, definition, references and rename', async () => {
    const { server, hover, errors } = await start()
    expect(await errors()).toEqual([])
    expect(await hover('const |sum')).toBe('const sum: Vec')
    expect(await hover('3 + -|b')).toBe('let b: Vec')
    expect(await hover('b) |* 3')).toBe("(method) Vec[Symbol.for('*')](factor: number): Vec")
    expect(await hover('2 |* a')).toBe("(method) Vec[Symbol.for('r*')](factor: number): Vec")
    expect(await hover('+ |-b')).toBe("(method) Vec[Symbol.for('minus')](): Vec")
    const onCompound = await server.at('quickinfo', 'main.ts', 'b |+= a')
    expect([server.covered('main.ts', onCompound), onCompound.documentation]).toEqual([
      '+=',
      'Adds two vectors.',
    ])

    const { definitions } = await server.at('definitionAndBoundSpan', 'main.ts', '(a |+ b)')
    expect(definitions.map((one) => server.covered(one.file, one))).toEqual(["[Symbol.for('+')]"])
    const [property] = await server.at('definition', 'more.ts', 'of.|x')
    expect(server.covered(property.file, property)).toBe('x')

    const texts = ({ refs }) => refs.map((one) => server.covered(one.file, one))
    expect(texts(await server.at('references', 'main.ts', 'let |b'))).toEqual(Array(5).fill('b'))
    expect(texts(await server.at('references', 'main.ts', 'b) |* 3'))).toEqual([
      "[Symbol.for('*')]",
      '*',
      '*',
    ])
    const { locs } = await server.at('rename', 'main.ts', 'b| += a')
    const edits = locs[0].locs.map((one) => ({ ...one, newText: 'moved' }))
    expect(server.applied('main.ts', edits)).toBe(MAIN.replace(/\bb\b/g, 'moved'))
    const filesToSearch = [server.path('main.ts')]
    const [{ highlightSpans }] = await server.at('documentHighlights', 'main.ts', 'const |a', {
      filesToSearch,
    })
    expect(highlightSpans.map((one) => server.covered('main.ts', one))).toEqual(Array(5).fill('a'))
    const [caller] = await server.at(
      'provideCallHierarchyIncomingCalls',
      'more.ts',
      'const |length',
    )
    expect(server.covered('main.ts', caller.fromSpans[0])).toBe('length')
  })

  test('keys show as they are written', async () => {
    const { hover } = await start({
      'main.ts': `const ADD = Symbol.for('+')
        export const one = { [ADD]: () => 1, [Symbol.for('-')]() {} }, method = one[ADD]`,
    })
    expect(await hover('const |ADD')).toBe('const ADD: unique symbol')
    expect(await hover('const |one')).toContain("[Symbol.for('-')]")
    expect(await hover("Symbol.|for('-')")).toContain('SymbolConstructor.for(key: string)')
  })

  test('signature help, inlay hints and colours', async () => {
    const { server } = await start()
    const help = await server.at('signatureHelp', 'main.ts', 'b * |2, 10')
    expect([help.items[0].parameters.map(({ name }) => name), help.argumentIndex]).toEqual([
      ['of', 'digits'],
      0,
    ])
    expect(await server.at('signatureHelp', 'main.ts', '(a + |b) * 3')).toBeUndefined()

    const preferences = {
      includeInlayParameterNameHints: 'all',
      includeInlayVariableTypeHints: true,
    }
    await server.request('configure', { preferences })
    const whole = { file: server.path('main.ts'), start: 0, length: MAIN.length }
    const hints = await server.request('provideInlayHints', whole)
    const edits = hints.map(({ position, text }) => ({
      start: position,
      end: position,
      newText: `«${text}»`,
    }))
    expect(server.applied('main.ts', edits)).toContain(`let b«: Vec» = 2 * a
b += a
export const sum«: Vec» = (a + b) * 3 + -b
export const size«: number» = length(«of:»a + b * 2, «digits:»10)`)

    const { spans } = await server.request('encodedSemanticClassifications-full', {
      ...whole,
      format: '2020',
    })
    const words = spans.flatMap((start, i) =>
      i % 3 === 0 ? MAIN.slice(start, start + spans[i + 1]) : [],
    )
    expect(words.join(' ')).toBe('a Vec b a b a sum a b b size length a b')
  })

  test('fixes, imports and formatting', async () => {
    const { server } = await start()
    const file = server.path('main.ts')
    const fix = async (name, description) => {
      const [{ start, end, code }] = await server.errors(name)
      const range = {
        startLine: start.line,
        startOffset: start.offset,
        endLine: end.line,
        endOffset: end.offset,
      }
      const fixes = await server.request('getCodeFixes', {
        file: server.path(name),
        ...range,
        errorCodes: [code],
      })
      return server.applied(
        name,
        fixes.find((one) => description.test(one.description)).changes[0].textChanges,
      )
    }
    await server.edit('main.ts', '// end', 'a * spare')
    expect(await fix('main.ts', /import/)).toMatch(/^import \{.*spare.*\} from '.\/more.js'$/m)
    await server.edit('main.ts', 'a * spare', 'a + (a + summ)')
    expect(await fix('main.ts', /spelling/)).toContain('\na + (a + sum)\n')
    await server.edit('main.ts', 'a + (a + summ)', 'export class C implements Vec {}')
    expect(await fix('main.ts', /Implement/)).toContain("[Symbol.for('+')](other: Vec): Vec {")

    await server.edit('main.ts', 'export class C implements Vec {}', 'b=a+b*2')
    const formatting = await server.request('format', {
      file,
      line: 10,
      offset: 1,
      endLine: 11,
      endOffset: 1,
    })
    expect(server.applied('main.ts', formatting)).toContain('\nb = a + b * 2\n')
    const [{ textChanges }] = await server.request('organizeImports', {
      scope: { type: 'file', args: { file } },
    })
    expect(server.applied('main.ts', textChanges)).toContain(
      `${DIRECTIVE}import { length } from './more.js'\nimport { Vec }`,
    )

    await server.edit('main.ts', DIRECTIVE, '')
    expect((await fix('main.ts', /use operator/)).startsWith(`${DIRECTIVE}import`)).toBe(true)
  })

  test('half-typed code keeps its types', async () => {
    const { server, hover } = await start()
    const names = async (marked) =>
      (await server.at('completionInfo', 'main.ts', marked)).entries.map(({ name }) => name)
    await server.edit('main.ts', 'b += a\n', 'b += a;\n(a + a).\n')
    expect(await names('(a + a).|')).toEqual(['x', 'y'])
    let last = '(a + a).'
    const line = 'const c = length(-(a + a) * { k: [2] }.k[0], `${(2 * a).x}`.length)'
    for (let length = 1; length <= line.length; length++) {
      await server.edit('main.ts', `;\n${last}`, `;\n${(last = line.slice(0, length))}`)
      await server.errors('main.ts')
      expect(await hover('let |b'), last).toBe('let b: Vec')
      if (last.endsWith('a).')) expect(await names(`${last}|`)).toEqual(['x', 'y'])
    }
    await server.edit('main.ts', '// end', 'a + ')
    expect(await names('10)\na + |')).toContain('sum')
  })

  test('follows directives, other files and closing', async () => {
    const { server, errors, hover } = await start()
    await server.edit('main.ts', DIRECTIVE, '')
    expect(await errors()).toContain('2363 a')
    await server.edit('main.ts', '// end', 'void -a')
    const hints = await server.request('suggestionDiagnosticsSync', {
      file: server.path('main.ts'),
    })
    expect(
      server.covered(
        'main.ts',
        hints.find(({ code }) => code === 93001),
      ),
    ).toBe('-')
    await server.edit('main.ts', 'void -a', '')
    await server.edit('main.ts', 'import', `${DIRECTIVE}import`)
    expect(await errors()).toEqual([])

    await server.open('vec.ts')
    await server.edit('vec.ts', "'minus'", "'plus'")
    expect(await errors()).toEqual(['2736 -'])
    await server.close('vec.ts')
    expect(await errors()).toEqual([])
    await server.close('main.ts')
    await server.open('main.ts')
    expect(await hover('const |sum')).toBe('const sum: Vec')
  })

  test('sees the sources of a referenced project', async () => {
    const { server, errors } = await start({
      'lib/tsconfig.json': tsconfig({ composite: true, outDir: 'out' }),
      'lib/vec.ts': FILES['vec.ts'],
      'lib/twice.ts': `${DIRECTIVE}import type { Vec } from './vec.js'\nexport const twice = (v: Vec) => v + v`,
      'app/tsconfig.json': tsconfig({}, { references: [{ path: '../lib' }] }),
      'app/use.ts': `${DIRECTIVE}import { twice } from '../lib/twice.js'\nexport const x = (2 * twice(null!)).x / twice`,
    })
    await server.open('app/use.ts')
    expect(await errors('app/use.ts')).toEqual(['2363 twice'])
    const [method] = await server.at('definition', 'app/use.ts', '2 |* twice')
    expect(server.covered(method.file, method)).toBe("[Symbol.for('r*')]")
  })

  test('rename and references reach projects that have no open file', async () => {
    const { server } = await start({ ...MONOREPO, 'main.ts': '' })
    await server.open('lib/src/vec.ts')
    const names = (found) => found.map(({ file }) => file.split('/').at(-1)).sort()
    const { refs } = await server.at('references', 'lib/src/vec.ts', "Symbol.f|or('+')")
    expect(names(refs)).toEqual(['app.ts', 'site.ts', 'twice.ts', 'vec.ts'])
    const { locs } = await server.at('rename', 'lib/src/vec.ts', 'this.|x')
    expect(names(locs)).toEqual(['app.ts', 'site.ts', 'vec.ts'])
  })

  test("a referenced project's sources keep their own options", async () => {
    const { server, errors } = await start({ ...MONOREPO, 'main.ts': '' })
    await server.open('app/code/app.ts')
    expect(await errors('app/code/app.ts')).toEqual(['2322 wrong'])
    const { refs } = await server.at('references', 'app/code/app.ts', 'a |+ a')
    expect(refs.map(({ file }) => file)).toContain(server.path('site/code/site.ts'))
  })

  test('follows the options file, also under noResolve', async () => {
    const { server, folder, errors } = await start({
      'tsconfig.json': tsconfig({ noResolve: true }),
    })
    expect(await errors()).toEqual([])
    server.events.length = 0
    writeFiles(folder, { 'formula.config.json': '{ "exclude": "main.ts" }' })
    await vi.waitFor(() => expect(server.events).toContain('projectsUpdatedInBackground'), 30_000)
    expect(await errors()).toContain('2363 a')
    writeFiles(folder, { 'formula.config.json': '{ "exclude": 1 }' })
    expect((await server.errors('main.ts')).map(({ text }) => text)).toEqual([
      expect.stringContaining('formula.config.json:1:3: Invalid value 1'),
    ])
  })

  test('shows graph errors as they are typed', async () => {
    const { server, errors } = await start({
      'main.ts': `'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
export const g = createGraph<{}, { a: number; b: number }>()
g.define('a', () => 1, [])
g.define('b', () => 1, ['a'])`,
    })
    expect(await errors()).toEqual([])
    await server.edit('main.ts', '[]', "['b']")
    expect((await server.errors('main.ts')).map(({ text }) => text)).toEqual([
      expect.stringMatching(/cycle/i),
    ])
  })

  test('names a wrong option and keeps working', async () => {
    const { server, hover } = await start({
      'tsconfig.json': tsconfig({ plugins: [{ ...PLUGINS[0], equalty: 'both' }] }),
    })
    expect((await server.errors('main.ts'))[0].text).toContain("Unknown option 'equalty'")
    expect(await hover('const |sum')).toBe('const sum: Vec')
  })

  // It takes over a minute, and both versions run the same code of ours.
  test.runIf(version === '6' && !IS_QUICK)('copes with sizes that nobody writes', async () => {
    const sum = (term, count) => Array(count).fill(term).join(' + ')
    const formulas = {
      'long.ts': sum('a', 100),
      'numbers.ts': sum('a.x', 5000),
      'nested.ts': `${'(a.x + '.repeat(500)}1${')'.repeat(500)}`,
      'brackets.ts': `${'('.repeat(500)}a + a${')'.repeat(500)}`,
      'large.ts': `a + a\n${`void (a + b * 2) // ${'x'.repeat(1000)}\n`.repeat(5000)}`,
      'too-long.ts': sum('a', 5000),
    }
    const { server, errors, hover } = await start(
      Object.fromEntries(
        Object.entries(formulas).map(([name, code]) => [name, `${MAIN}export const big = ${code}`]),
      ),
    )
    for (const name of Object.keys(formulas).slice(0, -1)) expect(await errors(name)).toEqual([])
    expect(await hover('const |big', 'long.ts')).toBe('const big: Vec')
    expect((await server.errors('too-long.ts'))[0].text).toContain('[formula-too-deep]')
  })
})
