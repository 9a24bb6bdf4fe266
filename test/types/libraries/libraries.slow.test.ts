import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { formula, projectOn, VERSIONS } from '../../native/support.js'
import { toolchain } from '../../toolchains/index.js'
import { expectFindings, FIXTURES, parseFindings } from '../fixtures.js'
import { startServer } from '../tsserver.js'
import { tsconfig } from '../workspace.js'

// `own` overloads real libraries by hand, so it cannot share a program with `presets`.
const NAMES = ['own', 'presets', 'strict']

async function fixturesOn(version) {
  const folder = await projectOn(version, {})
  cpSync(new URL('fixtures', import.meta.url), folder, { recursive: true })
  cpSync(join(FIXTURES, 'exactly.ts'), join(folder, 'exactly.ts'))
  return folder
}

test.each(VERSIONS.flatMap((version) => NAMES.map((name) => [name, version])))(
  'formula check: %s on TypeScript %s',
  async (name, version) => {
    const project = join(await fixturesOn(version), name)
    const { stdout, stderr } = formula(project, 'check')
    expect(stderr).toBe('')
    expectFindings(project, parseFindings(stdout))
  },
)

test('tspc and the editor report the same', async () => {
  const { tspc, paths } = await toolchain('6')
  const folder = await fixturesOn('6')
  const findings = parseFindings(tspc(join(folder, 'own')).stdout)
  expectFindings(join(folder, 'own'), findings)

  const server = startServer(paths.tsserver, folder)
  for (const file of ['decimal.ts', 'drizzle.ts']) {
    await server.open(`own/${file}`)
    const errors = await server.errors(`own/${file}`)
    expect(errors.map(({ code, start }) => [code, start.line, start.offset])).toEqual(
      findings.filter((one) => one.file === file).map((one) => [one.code, one.line, one.column]),
    )
  }
})

test("presets type CommonJS files, and TypeScript's own Temporal", async () => {
  const folder = await projectOn('7.1', {
    'tsconfig.json': tsconfig({ lib: ['esnext', 'dom'], noEmit: true }),
    'main.cts': `'use operator overloading'
      import Big from 'big.js'
      import { Decimal } from 'decimal.js'
      import 'unplugin-formula/presets/big'
      import 'unplugin-formula/presets/decimal'
      import 'unplugin-formula/presets/temporal'
      const today = Temporal.Now.plainDateISO()
      export const all: [Big, Decimal, Temporal.Duration] = [1 + Big(1), 1 + Decimal(1), today - today]`,
  })
  expect(formula(folder, 'check')).toEqual({ status: 0, stdout: '', stderr: '' })
})
