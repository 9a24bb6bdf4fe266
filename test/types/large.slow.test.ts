import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { typedModel } from '../../bench/programs/graphs/generate.mjs'
import { formula, projectOn } from '../native/support.js'
import { toolchain } from '../toolchains/index.js'
import { tsconfig } from './workspace.js'

test.each(['5.9', '7.1'])(
  'a model over many files has flat declarations on %s',
  async (version) => {
    const folder = await projectOn(version, {
      ...typedModel(300, 60, { isDeclared: false }),
      'tsconfig.json': tsconfig({ declaration: true, rootDir: '.', outDir: 'out' }),
    })
    expect((await toolchain(version)).tsc(folder)).toMatchObject({ stdout: '', status: 0 })
    const declared = readFileSync(join(folder, 'out/part59.d.ts'), 'utf8')
    expect([declared.match(/n\d+: number/g).length, declared.includes('&')]).toEqual([300, false])
  },
)

test('a chain that overflows the stack of TypeScript is an error with a place and a remedy', async () => {
  const files = { ...typedModel(1500, 1, { isDeclared: false }), 'tsconfig.json': tsconfig() }
  expect(formula(await projectOn('6', files), 'check')).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^part0\.ts\(\d+,\d+\): error TS96015: .* 1500 calls.* include/),
    stderr: '',
  })
})
