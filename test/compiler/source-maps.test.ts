import { join } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { expect, test } from 'vitest'
import { transform } from '../../src/compiler/transform.js'
import { MARK, node, project } from '../support/run.js'

function positionOf(text, part) {
  const lines = text.slice(0, text.indexOf(part)).split('\n')
  return { line: lines.length, column: lines.at(-1).length }
}

test.each(['\n', '\r\n'])('names keep their line and column with %j', (lineBreak) => {
  const source = [
    `\uFEFF${MARK}`,
    "const π = '漢字🎉', r = first(π) +",
    '  second.third * 2; fourth()',
    'const g = (stable) => fifth[sixth++] += stable',
    'seventh()',
  ].join(lineBreak)
  const { code, map } = transform(source, 'input.js')
  for (const name of ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh']) {
    const mapped = originalPositionFor(new TraceMap(map), positionOf(code, name))
    expect(mapped).toMatchObject({ source: 'input.js', ...positionOf(source, name) })
    expect(positionOf(code, name).line).toBe(mapped.line)
  }
  expect(map.sourcesContent).toEqual([source])
})

test.each([
  ['a function', 'const g = (a) => a - 1\n    * 2 / a', '/'],
  ['a loop', 'const g = (a) => { for (;;) return a\n    - a\n    / a }', '/'],
  ['an assignment', 'const g = (a) => { const o = { a }\n  o.a /= a }', '/='],
])('a method that throws in %s is called from its operator', (_, body, operator) => {
  const source = `${MARK}
    ${body}
    const fail = () => { throw new Error() }
    const v = { [Symbol.for('\\x2f')]: fail, [Symbol.for('r\\x2f')]: fail }
    try { g(v) } catch (error) { console.log(error.stack.split('\\n')[2]) }`
  const { code, map } = transform(source, 'source.mjs')
  const folder = project({
    'out.mjs': `${code}\n//# source${'MappingURL'}=out.map`,
    'out.map': JSON.stringify(map),
  })
  const { line, column } = positionOf(source, operator)
  expect(node('--enable-source-maps', join(folder, 'out.mjs'))).toContain(
    `source.mjs:${line}:${column + 1})`,
  )
})
