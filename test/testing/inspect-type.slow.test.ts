import { mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { hostProject, run, tool } from '../hosts/support.js'
import { packedProject } from '../support/pack.js'
import { PLUGINS, toolchain } from '../toolchains/index.js'

const VEC = `export class Vec {
  [Symbol.for('+')](other: Vec): Vec { return other }
  [Symbol.for('*')](other: Vec): number { return 0 }
  [Symbol.for('r*')](scale: number): Vec { return this }
}`
const PREAMBLE = "import { Vec } from './src/vec.js'\ndeclare const v: Vec"

const FILES = {
  'package.json': '{ "type": "module" }',
  'src/vec.ts': VEC,
  'ask.js': `import { inspectType } from 'unplugin-formula/testing'
    const answers = JSON.parse(process.argv[2]).map((question) => {
      try { return inspectType(...question) } catch ({ message }) { return message }
    })
    console.log(JSON.stringify(answers))`,
}

async function projectWith(version, files = {}) {
  const folder = packedProject({ ...FILES, ...files })
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync((await toolchain(version)).paths.typescript, join(folder, 'node_modules/typescript'))
  return folder
}

/** Each case is the arguments, and then the type or the error's message. */
function expectAnswers(folder, ...cases) {
  const questions = JSON.stringify(cases.map((one) => one.slice(0, -1)))
  const answers = JSON.parse(run(folder, process.execPath, 'ask.js', questions))
  expect(answers).toEqual(cases.map((one) => one.at(-1)))
}

const matching = (pattern) => expect.stringMatching(pattern)

describe.each(['5.9', '6', '7.1'])('TypeScript %s', (version) => {
  test('gives types, with no tsconfig, and writes nothing', async () => {
    const folder = await projectWith(version, {
      'src/faulty.ts': 'export const count: number = "many"',
    })
    const before = readdirSync(folder)
    const keys = Array.from({ length: 60 }, (_, at) => `property${at}`)
    expectAnswers(
      folder,
      ['2 * v + v', PREAMBLE, 'Vec'],
      ['v * v // a comment', PREAMBLE, 'number'],
      ['1n + 2n', 'bigint'],
      ['[]', 'never[]'],
      ['x\r', 'const x = 1\r', '1'],
      ["'it\\'s ]'", `"it's ]"`],
      ['[1].find(Boolean)', 'number | undefined'],
      ['null as never', 'never'],
      ['JSON.parse("")', 'any'],
      ['await Promise.resolve([1])', 'number[]'],
      ['<T,>(value: T) => value', '<T>(value: T) => T'],
      ["{ [Symbol.for('minus')]: () => 1 }", "{ [Symbol.for('minus')]: () => number; }"],
      [
        `{ ${keys.map((key) => `${key}: 0`)} }`,
        `{ ${keys.map((key) => `${key}: number; `).join('')}}`,
      ],
      ['count', "'use operator overloading'\nimport { count } from './src/faulty.js'", 'number'],
      [
        "createGraph<{ v: Vec }>().define('twice', ({ v }) => v + v).get('twice', { v })",
        `import { createGraph } from 'unplugin-formula/graph'\n${PREAMBLE}`,
        'Vec',
      ],
    )
    expect(readdirSync(folder)).toEqual(before)
  })

  test('throws for a mistake, with its place', async () => {
    expectAnswers(
      await projectWith(version, { 'src/broken.ts': 'export const a = (' }),
      [
        'v +\n  v / v',
        PREAMBLE,
        "inspectType: expression:2:5: Operator '/' cannot be applied to types 'Vec' and 'Vec'. (TS2365)",
      ],
      ['w', "\nimport { w } from './no.js'", matching(/^inspectType: preamble:2:19: .*TS2307/)],
      ['1 +', 'inspectType: end of expression: Expression expected. (TS1109)'],
      ['', 'inspectType: end of expression: Expression expected. (TS1109)'],
      ['a', "import { a } from './src/broken.js'", matching(/src\/broken\.ts:1:19: /)],
      [1, matching(/takes source text/)],
      ['1', '', { project: 'nowhere' }, matching(/nowhere: There is no tsconfig/)],
    )
  })

  test("follows the tsconfig's options and the plugin's", async () => {
    const config = (compilerOptions, rest) => JSON.stringify({ compilerOptions, ...rest })
    const folder = await projectWith(version, {
      'base.json': config({
        plugins: [{ ...PLUGINS[0], symbolsNamespace: 'oo', include: 'src/**' }, PLUGINS[1]],
      }),
      'tsconfig.json': config(
        {
          module: 'nodenext',
          strict: true,
          noUncheckedIndexedAccess: true,
          noUnusedLocals: true,
          composite: true,
          declarationMap: true,
          rootDir: 'src',
          outDir: 'dist',
          paths: { '@/*': ['./src/*'] },
        },
        { extends: './base.json', include: ['src'] },
      ),
      'solution/tsconfig.json': '{ "files": [], "references": [{ "path": ".." }] }',
      'shared/tsconfig.json': '{}',
      'shared/formula.config.json': '{ "symbolsNamespace": "f", "include": "src/**" }',
      'wide.json': Buffer.from(`\uFEFF${config({ strict: false })}`, 'utf16le'),
      'wrong.json': config({ plugins: [{ ...PLUGINS[0], equality: 'always' }] }),
    })
    expectAnswers(
      folder,
      ['[1][0]', 'const unused = 1', 'number | undefined'],
      ["-{ [Symbol.for('oo/minus')]: (): string => 'negated' }", 'string'],
      ['new Vec()', "import { Vec } from '@/vec.js'", 'Vec'],
      ['2 * new Vec()', "import { Vec } from '../src/vec.js'", { project: 'solution' }, 'Vec'],
      ['[1, null]', '', { project: 'wide.json' }, 'number[]'],
      ['-{ [Symbol.for("f/minus")]: (): string => "" }', '', { project: 'shared' }, 'string'],
      ['1', '', { project: 'wrong.json' }, matching(/^inspectType: wrong\.json: .*equality/)],
    )
  })
})

test('says what to install where TypeScript is missing or cannot serve', () => {
  expectAnswers(packedProject(FILES), ['1', matching(/not installed.*npm install -D typescript/s)])
  for (const version of ['4.9.5', '7.0.2']) {
    const manifest = { 'node_modules/typescript/package.json': JSON.stringify({ version }) }
    expectAnswers(packedProject({ ...FILES, ...manifest }), [
      '1',
      matching(new RegExp(`TypeScript ${version} lacks.*install 5 or 6`, 's')),
    ])
  }
})

test('`pauseOn` needs no TypeScript, and bundles for a browser without `inspectType`', () => {
  const folder = packedProject({
    'main.js': "import { pauseOn } from 'unplugin-formula/testing'\nconsole.log(typeof pauseOn)",
  })
  expect(run(folder, process.execPath, 'main.js')).toBe('function')
  const { outputFiles, warnings } = buildSync({
    absWorkingDir: folder,
    entryPoints: ['main.js'],
    bundle: true,
    write: false,
  })
  expect(warnings).toEqual([])
  expect(outputFiles[0].text).not.toMatch(/inspectType|node:/)
})

test('works inside Jest and Vitest', () => {
  const body = `test('a type', () => {
    expect(inspectType('2 * v', ${JSON.stringify(PREAMBLE)})).toBe('Vec')
    expect(() => inspectType('missing')).toThrow('TS2304')
  }, 120000)`
  const folder = hostProject({
    'src/vec.ts': VEC,
    'jest.test.cjs': `const { inspectType } = require('unplugin-formula/testing')\n${body}`,
    'vite.test.js': `import { inspectType } from 'unplugin-formula/testing'\n${body}`,
  })
  const jest = run(folder, process.execPath, tool('jest/bin/jest.js'), 'jest.test', '--json')
  expect(JSON.parse(jest)).toMatchObject({ numPassedTests: 1 })
  const vitest = [tool('vitest/vitest.mjs'), 'run', 'vite.test', '--globals']
  expect(run(folder, process.execPath, ...vitest)).toMatch(/Tests +1 passed/)
})
