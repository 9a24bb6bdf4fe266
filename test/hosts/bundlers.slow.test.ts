import { readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { MARK } from '../support/run.js'
import * as hosts from './support.js'

const HOSTS = 'vite vite-ssr rollup rolldown esbuild webpack rspack rsbuild farm bun'.split(' ')

const project = (files = {}) =>
  hosts.hostProject({ ...hosts.fixture('program', 'src/'), ...hosts.fixture('configs'), ...files })

/** Bytes that are no valid UTF-8, around the directive's text. */
const binary = (...signature) =>
  Buffer.concat([Buffer.from(signature), Buffer.from(`\n${MARK}a + b\n`), Buffer.alloc(64, 0xfe)])
const ASSETS = { '.png': binary(0x89, 0x50, 0x4e, 0x47), '.wasm': binary(0, 0x61, 0x73, 0x6d) }
const { MARKED, MARKED_PACKAGE } = hosts

function emitted(folder, extension) {
  return readdirSync(join(folder, 'dist'), { recursive: true })
    .filter((name) => extname(name) === extension)
    .map((name) => readFileSync(join(folder, 'dist', name)))
}

describe.for(HOSTS)('%s', (host) => {
  const command = (entry, options = {}) => [
    host === 'bun' ? hosts.bun() : process.execPath,
    'build.cjs',
    host,
    `./src/${entry}`,
    JSON.stringify(options),
  ]
  const it = test.runIf(host !== 'bun' || hosts.hasBinaries)
  const among = (...names) => (names.includes(host) ? it : () => {})

  it('builds the shared program, whose stack traces lead to the source', () => {
    const folder = project()
    hosts.run(folder, ...command('main.ts', { equality: 'loose' }))
    hosts.expectProgram(hosts.runBundle(folder))
  })

  it('stops at a mistake, and shows its place', () => {
    const { status, output } = hosts.attempt(project(), ...command('broken.ts'))
    expect(status).not.toBe(0)
    expect(output).toContain('broken.ts:3:23')
    expect(output).toContain('[syntax-error]')
  })

  it('shows warnings', () => {
    const folder = project({
      'src/loop.js': `'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
const graph = createGraph()
for (const key of ['a', 'b']) graph.define(key, () => 1)
console.log(graph.get('a', {}))`,
    })
    const { status, output } = hosts.attempt(folder, ...command('loop.js'))
    expect(output).toMatch(/loop\.js:4:\d+/)
    expect(status).toBe(0)
  })

  among(
    'vite',
    'esbuild',
    'webpack',
    'rspack',
    'rsbuild',
    'farm',
    'bun',
  )('leaves assets byte for byte, even where `include` covers them', () => {
    const folder = project({
      'src/a.png': ASSETS['.png'],
      'src/a.wasm': ASSETS['.wasm'],
      'src/assets.js': `${MARK}import png from './a.png'
          import wasm from './a.wasm${host === 'vite' ? '?url' : ''}'
          console.log(png + wasm)`,
    })
    hosts.run(folder, ...command('assets.js', { include: 'src/**' }))
    for (const [extension, bytes] of Object.entries(ASSETS)) {
      expect(emitted(folder, extension)).toEqual([bytes])
    }
  })

  among(
    'vite',
    'webpack',
    'rspack',
    'rsbuild',
    'farm',
  )('compiles a file under any query but ?raw and ?url', () => {
    const folder = project({
      'src/marked.js': MARKED,
      'src/queries.js': `import { twice as a } from './marked.js?v=1a2b'
          import { twice as b } from './marked.js?t=1700000000'
          import { twice as c } from './marked.js?unknown&rawness'
          import raw from './marked.js?raw'
          import url from './marked.js?url'
          const v = { [Symbol.for('+')]: () => 'added' }
          console.log(JSON.stringify([a(v), b(v), c(v), raw, typeof url]))`,
    })
    hosts.run(folder, ...command('queries.js'))
    expect(hosts.runBundle(folder)).toEqual(['added', 'added', 'added', MARKED, 'string'])
    const uncompiled = expect.stringMatching(/^'use operator overloading';\n.*=> ?v \+ v;?\n/)
    expect(emitted(folder, '.js').map(String)).toContainEqual(uncompiled)
  })

  it('follows formula.config.json, and warns once of each marked file that it leaves', () => {
    const folder = project({
      'formula.config.json': '{ "include": ["src/**"], /* a comment */ "equality": "loose" }',
      'src/left.js': `${MARK}import { twice as a } from '../lib/outside.js'
        import { twice as b } from 'marked'
        import { text } from '../lib/mention.js'
        const v = { [Symbol.for('+')]: () => 'added', [Symbol.for('==')]: () => true, valueOf: () => 1 }
        console.log(JSON.stringify([v == 2, a(v), b(v), text.length]))`,
      'lib/outside.js': MARKED,
      'lib/mention.js': `// ${MARK}\nexport const text = ${MARK}`,
      ...MARKED_PACKAGE,
    })
    const { status, output } = hosts.attempt(folder, ...command('left.js'))
    expect(status, output).toBe(0)
    expect(hosts.runBundle(folder)).toEqual([true, 2, 2, 24])
    const forPackage = host === 'vite-ssr' ? 'package-external' : 'file-in-dependency'
    expect(hosts.codesIn(output), output).toEqual(['file-not-included', forPackage].sort())
    expect(output).toMatch(/outside\.js:1:/)
    expect(output).toMatch(/marked\/twice\.js:1:/)
  })

  among(
    'esbuild',
    'webpack',
    'rspack',
    'farm',
    'bun',
  )("follows a marked file's own map", () => {
    const source = `${MARK}\ninterface Gone {\n  a: 1\n}\nconst v: any = { [Symbol.for('+')]: () => new Error().stack }
      console.log(JSON.stringify(v + v))`
    const { code, map } = transformSync(source, {
      loader: 'ts',
      sourcemap: true,
      sourcefile: '../from/source.ts',
    })
    const folder = project({
      'src/made.js': `${code}//# sourceMappingURL=made.js.map`,
      'src/made.js.map': map,
    })
    hosts.run(folder, ...command('made.js'))
    expect(hosts.runBundle(folder)).toMatch(/from\/source\.ts:5:[^]*from\/source\.ts:6:/)
  })
})
