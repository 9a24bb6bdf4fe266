import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { CLASSIC_VERSIONS, toolchain } from '../toolchains/index.js'
import { expectFindings, fixtureNames, FIXTURES, parseFindings } from './fixtures.js'
import { workspace } from './workspace.js'

describe.each(CLASSIC_VERSIONS)('tspc on TypeScript %s', (version) => {
  test.each(fixtureNames)('%s', async (name) => {
    const { tspc } = await toolchain(version)
    const folder = workspace({})
    cpSync(FIXTURES, folder, { recursive: true })
    const { stdout, stderr, status } = tspc(join(folder, name))
    expect(stderr).toBe('')
    expectFindings(name, parseFindings(stdout))
    expect(status).not.toBe(0)
  })
})

test('stock tsc agrees with what is expected of ordinary code', async () => {
  const { tsc } = await toolchain('6')
  expectFindings('ordinary', parseFindings(tsc(join(FIXTURES, 'ordinary')).stdout))
})
