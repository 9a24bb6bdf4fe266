import { join } from 'node:path'
import { expect, test } from 'vitest'
import { attempt } from '../hosts/support.js'
import { MARK, project } from '../support/run.js'

const REGISTER = ['--import', 'unplugin-formula/register']

test.each([
  ['main.mjs', "import 'unplugin-formula/compiled'"],
  ['main.cjs', "require('unplugin-formula/compiled')"],
])('%s runs only where it is marked and compiled', (name, line) => {
  const body = `${line}\n;[1].forEach((n) => console.log('ran', n))`
  const folder = project({ [name]: MARK + body, [`unmarked-${name}`]: body })
  const run = (file, ...flags) => attempt(folder, process.execPath, ...flags, join(folder, file))
  expect(run(name, ...REGISTER)).toMatchObject({
    status: 0,
    output: expect.stringMatching('ran 1'),
  })
  for (const { status, output } of [run(name), run(`unmarked-${name}`, ...REGISTER)]) {
    expect([status, output]).toEqual([1, expect.stringContaining('was not compiled')])
  }
})
