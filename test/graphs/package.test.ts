import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { project, ROOT } from '../support/run.js'

test('stock tsc checks and declares graphs, and a chain of 100 nodes', () => {
  const link = (_, i) =>
    `.define('n${i + 1}', (_, { n${i} }) => ${i % 2 ? `n${i}.length` : `n${i}.toFixed()`})`
  const folder = project({
    'types.ts': readFileSync(new URL('fixtures/types.ts', import.meta.url), 'utf8'),
    'chain.ts': `import { createAsyncGraph, createGraph } from 'unplugin-formula/graph'
      ${['createGraph', 'createAsyncGraph']
        .map(
          (factory) => `export const ${factory}Chain = ${factory}<{ x: number }>()
          .define('n0', ({ x }) => x)${Array.from({ length: 100 }, link).join('\n')}`,
        )
        .join('\n')}
      export const text: string = createGraphChain.get('n99', { x: 1 })
      // @ts-expect-error
      export const wrong: Promise<string> = createAsyncGraphChain.get('n100', { x: 1 })`,
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        types: [],
        declaration: true,
        rootDir: '.',
        outDir: 'out',
      },
    }),
  })
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
  const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', folder], { encoding: 'utf8' })
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
})

test('createGraph alone is at most 7.7 kB, minified and gzipped', () => {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents: "export { createGraph } from 'unplugin-formula/graph'", resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  })
  expect(warnings).toEqual([])
  expect(gzipSync(outputFiles[0].text).length).toBeLessThanOrEqual(7700)
})
