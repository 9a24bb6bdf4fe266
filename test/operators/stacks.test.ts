import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { node, project } from '../support/run.js'

const FORMULAS = [
  'a * 2',
  '2 - a',
  '-a',
  'a++',
  'b = a++',
  'a += 1',
  'box.a /= 2',
  '(b + 1) * b < a',
]

test.each([{ strict: 'always' }, { strict: true }, { strict: 'always', optimize: 'size' }])(
  "a strict error's first frame is the operator, under %o",
  (options) => {
    const source = `'use operator overloading'
${FORMULAS.map((text, i) => `function f${i}(a, b, box) { return ${text} }`).join('\n')}
for (const f of [${FORMULAS.map((_, i) => `f${i}`)}]) {
  try { f({}, 1, { a: {} }) } catch (error) { console.log(error.stack.split('\\n')[1]) }
}`
    const folder = project({ 'source.js': source })
    const { code, map } = transform(source, join(folder, 'source.js'), options)
    writeFileSync(join(folder, 'out.mjs.map'), JSON.stringify(map))
    writeFileSync(join(folder, 'out.mjs'), `${code}\n//# sourceMappingURL=out.mjs.map`)
    const pointed = node('--enable-source-maps', join(folder, 'out.mjs'))
      .split('\n')
      .map((frame) => /source\.js:(\d+):(\d+)/.exec(frame) ?? [frame, 1, 1])
      .map(([, line, column]) => `${line - 2} ${source.split('\n')[line - 1][column - 1]}`)
    expect(pointed).toEqual([...'*--+++/<'].map((token, i) => `${i} ${token}`))
  },
)
