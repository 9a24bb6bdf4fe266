import { describe, expect, test } from 'vitest'
import { expectProgram, fixture, hasBinaries, run } from '../hosts/support.js'
import { MARK } from '../support/run.js'
import { ADDS, nodeProject, REGISTER, tool } from './support.js'

const PROGRAM = { ...fixture('program'), 'formula.config.json': { equality: 'loose' } }

describe('tsx', () => {
  const tsx = (folder) =>
    run(folder, process.execPath, tool('tsx/dist/cli.mjs'), ...REGISTER, 'main.ts')

  test.for(['module', 'commonjs'])('runs the shared program in a %s package', (type) => {
    expectProgram(JSON.parse(tsx(nodeProject({ ...PROGRAM, 'package.json': { type } }))))
  })

  test('keeps TypeScript as CommonJS in a package of no type', () => {
    const folder = nodeProject({
      'package.json': {},
      'main.ts': `${MARK}import 'node:fs'; console.log(typeof __dirname, ${ADDS} + 1)`,
    })
    expect(run(folder, process.execPath, '--import', 'tsx', ...REGISTER, 'main.ts')).toBe(
      'string added',
    )
  })
})

test.runIf(hasBinaries)('Deno runs the shared program, and what CommonJS requires', () => {
  const folder = nodeProject({
    ...PROGRAM,
    'deno.json': { imports: { '~/': './' } },
    'mapped.ts': "import a from '~/a.cjs'; console.log(a)",
    'a.cjs': "module.exports = require('./b.cjs')",
    'b.cjs': `${MARK}module.exports = ${ADDS} + 1`,
  })
  const env = ['env', 'DENO_NO_UPDATE_CHECK=1', `DENO_DIR=${folder}/.deno`]
  const flags = ['-A', '--cached-only', '--preload', 'npm:unplugin-formula/register']
  const deno = (file) =>
    run(folder, ...env, tool('@deno/linux-x64-glibc/deno'), 'run', ...flags, file)
  expectProgram(JSON.parse(deno('main.ts')))
  expect(deno('mapped.ts')).toBe('added')
})
