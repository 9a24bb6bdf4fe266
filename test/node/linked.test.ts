import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { project } from '../support/run.js'

test('CommonJS requires a linked copy of the runtime without a warning', () => {
  const cwd = project({ 'main.cjs': "console.log(typeof require('unplugin-formula/graph'))" })
  const command = ['--import', 'unplugin-formula/register', `${cwd}/main.cjs`]
  const result = spawnSync(process.execPath, command, { encoding: 'utf8' })
  expect(result).toMatchObject({ stdout: 'object\n', stderr: '' })
})
