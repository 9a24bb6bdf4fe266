import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { MARK, node, project, ROOT } from '../support/run.js'

const fromBenchmark = (file) =>
  `import { run } from ${JSON.stringify(join(ROOT, 'bench/programs', file))}; console.log(run())`

const PROGRAMS = {
  'simplex-noise': fromBenchmark('simplex-noise.js'),
  'gl-matrix': `import * as library from 'gl-matrix'
    let seed = 1
    Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647
    library.glMatrix.setMatrixArrayType(Array)
    const numbers = () => Array.from({ length: 16 }, Math.random)
    for (const [group, functions] of Object.entries(library)) {
      for (const [name, call] of Object.entries(functions)) {
        if (group === 'glMatrix' || /random|forEach/.test(name)) continue
        for (const last of [numbers, Math.random]) {
          const operands = Array.from({ length: call.length }, (_, i) => (i < 2 ? numbers() : last()))
          try { console.log(name, String(call(...operands))) } catch (error) { console.log(name, error.name) }
        }
      }
    }`,
  'big.js': `${fromBenchmark('big.js')}
    import Big from 'big.js'
    for (const a of ['0', '-1.5e-9', '123456789.987654321']) for (const b of ['3', '-0.007', '0']) {
      for (const method of ['plus', 'minus', 'times', 'div', 'mod', 'cmp']) {
        try { console.log(String(Big(a)[method](b)), Big(a).pow(3).toExponential(4)) } catch (error) { console.log(error.message) }
      }
    }`,
  'language-tags': `import tags from 'language-tags'
    for (const text of ['en-GB', 'zh-cmn-Hant-CN', 'i-klingon', 'de-1996-1901', 'en-x-private', 'xx-yy-', 'sl-rozaj-biske']) {
      const tag = tags(text)
      console.log(tag.valid(), tag.format(), tag.type(), tag.subtags().map(String), tag.errors().map(String))
    }
    console.log(tags.search('Maltese').map(String), tags.languages('zh').length)`,
}

test.each(Object.entries(PROGRAMS))('%s gives the same results when marked', async (_, program) => {
  const folder = project({ 'main.js': program })
  let rewritten = 0
  const setup = ({ onLoad }) =>
    onLoad({ filter: /node_modules.*\.m?js$/ }, ({ path }) => {
      const source = MARK + readFileSync(path, 'utf8')
      const { code } = transform(source, path, { equality: 'both' })
      if (code.length > source.length) rewritten++
      return { contents: code }
    })
  const outputWith = async (plugins) => {
    const outfile = join(folder, 'out.mjs')
    await build({
      entryPoints: [join(folder, 'main.js')],
      bundle: true,
      format: 'esm',
      outfile,
      plugins,
    })
    return node(outfile)
  }
  expect(await outputWith([{ name: 'mark', setup }])).toBe(await outputWith([]))
  expect(rewritten).toBeGreaterThan(0)
})
