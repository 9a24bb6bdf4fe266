import { expect, test } from 'vitest'
import { layOut } from '../../src/compiler/layout.js'
import { transform } from '../../src/compiler/transform.js'
import { formulaIn, GRAPH } from '../cli/support.js'
import { MARK } from '../support/run.js'

const code = `${MARK}export const f = (a, b) => a * b`

test.for([
  [['--strict'], { strict: true }],
  [['--strict-always'], { strict: 'always' }],
  [['--optimize', 'size'], { optimize: 'size' }],
])('show takes %j directly before the file', ([flags, options]) => {
  const { stdout } = formulaIn({ 'a.js': code })('show', ...flags, 'a.js')
  expect(stdout.trim()).toBe(layOut(transform(code, 'a.js', options).code, code, 'a.js').trim())
})

test('run takes formula.config.json, and the flags over it', () => {
  const formula = formulaIn({
    'formula.config.json': '{ "strict": true }',
    'a.js': `${MARK}${GRAPH}export default createGraph().define('n', () => ({}) * 3)`,
  })
  expect(formula('run', 'a.js').status).toBe(1)
  expect(formula('run', '--no-strict', 'a.js')).toEqual({ status: 0, stdout: 'NaN\n', stderr: '' })
})

test('show says when the options leave a file out', () => {
  const formula = formulaIn({ 'formula.config.json': '{ "include": "src/**" }', 'a.js': code })
  expect(formula('show', 'a.js').stderr).toContain('[file-not-included]')
})
