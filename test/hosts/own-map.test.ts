import { join } from 'node:path'
import { build, transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import formula from '../../src/hosts/esbuild.js'
import { MARK, node, project } from '../support/run.js'

const SOURCE = `${MARK}
interface Gone {
  lines: number
}
const v: any = { [Symbol.for('+')]: () => new Error().stack }
console.log(v + v)`
const { code, map } = transformSync(SOURCE, { loader: 'ts', sourcemap: true, sourcefile: 'a b.ts' })
const rooted = JSON.stringify({ ...JSON.parse(map), sourceRoot: '../../src' })
const base64 = Buffer.from(map).toString('base64')

test.for([
  ['a file', '//# sourceMappingURL=maps/a%20b.map\n', 'src/a b.ts:6:13'],
  ['a block comment', '/*# sourceMappingURL=maps/a%20b.map */', 'src/a b.ts:6:13'],
  ['a file, then an id', '//# sourceMappingURL=maps/a%20b.map\r\n//# debugId=1', 'src/a b.ts:6:13'],
  ['base64', `//# sourceMappingURL=data:application/json;base64,${base64}`, 'lib/a b.ts:6:13'],
  ['a URL', `//# sourceMappingURL=data:application/json,${encodeURIComponent(map)}`, 'b.ts:6:13'],
  ['a missing file', '//# sourceMappingURL=gone.map', 'lib/main.js:3:15'],
  ['a broken map', '//# sourceMappingURL=main.js', 'lib/main.js:3:15'],
])("esbuild follows a marked file's own map, given as %s", async ([, comment, place]) => {
  const folder = project({ 'lib/main.js': code + comment, 'lib/maps/a b.map': rooted })
  const outfile = join(folder, 'out.cjs')
  const entryPoints = [join(folder, 'lib/main.js')]
  await build({ entryPoints, outfile, sourcemap: true, plugins: [formula()], logLevel: 'silent' })
  expect(node('--enable-source-maps', outfile)).toContain(place)
})
