import { join, relative } from 'node:path'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { attempt, run } from '../hosts/support.js'
import { MARK, ROOT } from '../support/run.js'
import * as support from './support.js'

const { ADDS, entry, nodeProject, REGISTER } = support
const EQUAL = "({ [Symbol.for('==')]: () => true } as unknown) == 1"
const formula = (folder, ...args) =>
  attempt(folder, process.execPath, join(ROOT, 'dist/cli.js'), ...args)
const parsed = (folder) =>
  ts.getParsedCommandLineOfConfigFile(join(folder, 'tsconfig.json'), {}, ts.sys)

describe('beside plain Node', () => {
  const both = (folder, file) =>
    [[], REGISTER].map((flags) => attempt(folder, process.execPath, '--no-warnings', ...flags, file))

  test('unmarked code does the same', () => {
    const folder = nodeProject({
      'main.mjs': "import report from './a.cjs'; console.log(JSON.stringify(report))",
      'a.cjs': `module.exports = [
        typeof require.cache, typeof require.extensions, require.cache[__filename] === module,
        require('./b.mjs').b, require('./data').n, require('./folder'), require.resolve('fs'),
        (() => { try { require('./absent') } catch (error) { return error.code } })()]`,
      'b.mjs': "import c from './c.cjs'; export const b = c",
      'c.cjs': 'module.exports = typeof require.cache',
      'data.json': { n: 1 },
      'folder/package.json': { main: 'start.cjs' },
      'folder/start.cjs': 'module.exports = 2',
    })
    const [plain, ours] = both(folder, 'main.mjs')
    expect(plain.status, plain.output).toBe(0)
    expect(ours).toEqual(plain)
  })

  test('compiles marked files in each format', () => {
    const folder = nodeProject({
      'main.mjs': `${MARK}import a from './a.cjs'; import { t } from './t.cts'
        console.log(${ADDS} + 1, ...a, t)`,
      'a.cjs': `${MARK}module.exports = [${ADDS} + 1, typeof require.cache, require('./b.mjs').c]`,
      'b.mjs': "export * from './c.mjs'",
      'c.mjs': `${MARK}export const c = ${ADDS} + 1`,
      't.cts': `${MARK}export const t: string = typeof require.cache + (${ADDS} + 1)`,
    })
    const { output } = attempt(folder, process.execPath, ...REGISTER, 'main.mjs')
    expect(output).toBe('added added object added objectadded\n')
  })
})

describe('beside tsc', () => {
  const start = (folder, file) => attempt(folder, process.execPath, ...REGISTER, file)

  test.for(['module', 'commonjs'])('each import finds the same file in a %s package', (type) => {
    const specifiers = [
      'shadow',
      'kept',
      '@/deep',
      '#src/lib.js',
      '#built/lib.js',
      'self/lib',
      './stale.js',
      './folder',
      'base',
    ]
    const sources = [
      'src/shadow.ts',
      'src/deep/index.ts',
      'src/lib.ts',
      'src/stale.ts',
      'src/folder/index.tsx',
      'src/base.ts',
    ]
    const folder = nodeProject({
      'package.json': {
        name: 'self',
        type,
        imports: { '#src/*': './src/*', '#built/*': './dist/*' },
        exports: { './lib': './dist/lib.js' },
      },
      'tsconfig.json': {
        compilerOptions: {
          module: type === 'module' ? 'preserve' : 'nodenext',
          jsx: 'preserve',
          rootDir: 'src',
          outDir: 'dist',
          baseUrl: 'src',
          paths: { shadow: ['./shadow.ts'], '@/*': ['./none/*', './*'], kept: ['./none'] },
        },
      },
      ...Object.fromEntries(sources.map((name) => [name, `export const name = '${name}'`])),
      ...Object.fromEntries(
        ['node_modules/shadow/index.js', 'node_modules/kept/index.js', 'src/stale.js'].map(
          (name) => [name, `exports.name = '${name}'`],
        ),
      ),
      'src/main.ts': `${specifiers.map((name, i) => `import { name as n${i} } from '${name}'`).join('\n')}
        console.log(${specifiers.map((_, i) => `n${i}`)})`,
    })
    const { options } = parsed(folder)
    const wanted = specifiers.map((name) => {
      const { resolvedModule } = ts.resolveModuleName(
        name,
        join(folder, 'src/main.ts'),
        options,
        ts.sys,
      )
      return relative(folder, resolvedModule.resolvedFileName)
    })
    expect(start(folder, 'src/main.ts').output).toBe(`${wanted.join(' ')}\n`)
  })

  test.for([
    [{ type: 'commonjs' }, 'nodenext'],
    [{}, 'commonjs'],
    [{ type: 'module' }, 'nodenext'],
  ])('a file has the format of its output, in %j under %s', ([manifest, module]) => {
    const folder = nodeProject({
      'package.json': manifest,
      'tsconfig.json': { compilerOptions: { module, outDir: 'out', types: [], noLib: true } },
      'main.mts': "import { report, one } from './index.js'; console.log(...report, one)",
      'index.ts': `import two from './one.js'; export * from './one.js'
        export const report = [typeof __dirname, typeof require, two, (function () { return this })()]`,
      'one.ts': 'export const one = 1; export default 2',
      ...(module === 'commonjs' && {
        'main.mts': 'export {}',
        'main.ts': "import { report } from './index'; console.log(...report)",
      }),
    })
    const { fileNames, options } = parsed(folder)
    ts.createProgram(fileNames, options).emit()
    const [source, output] =
      module === 'commonjs' ? ['main.ts', 'main.js'] : ['main.mts', 'main.mjs']
    const wanted = run(folder, process.execPath, `out/${output}`)
    expect(start(folder, source).output).toBe(`${wanted}\n`)
  })

  test('a program that only runs as modules stays modules', () => {
    const folder = nodeProject({
      'package.json': {},
      ...support.tsconfig({ module: 'nodenext' }),
      'main.ts': "import late from './late.js'; console.log(late)",
      'late.ts': "import one from './one.js'; export default await one",
      'one.ts': 'export default 1',
    })
    expect(start(folder, 'main.ts').output).toBe('1\n')
  })

  test('each project of a solution has its own options, as in the commands', () => {
    const composite = {
      composite: true,
      module: 'nodenext',
      types: [],
      lib: ['es2022'],
      skipLibCheck: true,
    }
    const folder = nodeProject({
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': {
        compilerOptions: {
          ...composite,
          ...entry({ equality: 'loose' }),
          paths: { '@/*': ['./src/*'] },
        },
        include: ['src'],
        references: [{ path: './lib' }],
      },
      'lib/tsconfig.json': { compilerOptions: { ...composite, ...entry({}) } },
      'lib/b.ts': `${MARK}export const b = ${EQUAL}`,
      'src/a.ts': `${MARK}export const a = ${EQUAL}`,
      'src/graph.ts': `import { createGraph } from 'unplugin-formula/graph'
        import { a } from '@/a.js'; import { b } from '../lib/b.js'
        export default createGraph().define('both', () => [a, b])`,
      'src/main.ts': "import graph from './graph.js'; console.log(graph.get('both', {}))",
    })
    expect(start(folder, 'src/main.ts').output).toBe('[ true, false ]\n')
    expect(formula(folder, 'run', 'src/graph.ts').output).toBe('[ true, false ]\n')
    expect(formula(folder, 'show', 'src/a.ts').stdout).toContain('Symbol.for("==")')
    expect(formula(folder, 'show', 'lib/b.ts').stdout).toContain(EQUAL)
  })

  test('reads UTF-16 where TypeScript does, and names it where Node does not', () => {
    const wide = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')
    const folder = nodeProject({
      'tsconfig.json': wide(JSON.stringify({ compilerOptions: entry({ equality: 'loose' }) })),
      'main.ts': wide(
        `${MARK}import a from './a.cts'; console.log(${EQUAL}, a); await import('./c.js')`,
      ),
      'a.cts': "module.exports = require('./b.cts').b",
      'b.cts': wide("export const b = 'é'").swap16(),
      'c.js': wide('export {}'),
    })
    expect(start(folder, 'main.ts').output).toMatch(
      /^true é\n[^]*c\.js: it is UTF-16LE.*\[file-encoding\]/,
    )
  })

  test('warns once of a marked file that it leaves, and of options that differ', () => {
    const folder = nodeProject({
      'formula.config.json': { include: ['src/**'] },
      ...support.tsconfig(entry({ equality: 'loose' })),
      'src/main.js': `${MARK}import '../left.cjs'; import '../left.mjs'; import './a.cjs'; console.log(${ADDS} + 1)`,
      'src/a.cjs': `${MARK}1`,
      'left.cjs': `${MARK}1`,
      'left.mjs': `${MARK}1`,
    })
    const { stdout, output } = start(folder, 'src/main.js')
    expect(stdout).toBe('added')
    expect(output.match(/left\.\w+:1:1|options-differ/g).sort()).toEqual([
      'left.cjs:1:1',
      'left.mjs:1:1',
      'options-differ',
    ])
  })

  test.for(['inlineSourceMap', 'sourceMap'])("follows a marked file's own map, by %s", (kind) => {
    const source = `${MARK}interface A {\n}\nconst v: any = { [Symbol.for('+')]() { throw new Error() } }\n;[v].map((w: any) => w + v)`
    const compilerOptions = { [kind]: true, target: 'es2022', module: 'esnext' }
    const built = ts.transpileModule(source, { fileName: 'origin.ts', compilerOptions })
    const folder = nodeProject({
      'origin.js': built.outputText,
      'origin.js.map': built.sourceMapText ?? '',
    })
    expect(start(folder, 'origin.js').output).toMatch(/origin\.ts:4:23/)
  })
})

test('a mistake in a config is one line, from the hook and from the commands', () => {
  const folder = nodeProject({ 'tsconfig.json': { extends: '@absent/base' }, 'a.ts': '' })
  const output = expect.stringMatching(/^.*tsconfig.json: '@absent\/base'.*\[extends-missing\]\n$/)
  expect(attempt(folder, process.execPath, ...REGISTER, 'a.ts')).toMatchObject({
    status: 1,
    output,
  })
  expect(formula(folder, 'show', 'a.ts')).toMatchObject({ status: 2, output })
  expect(formula(folder, 'run', 'a.ts')).toMatchObject({ status: 2, output })
})
