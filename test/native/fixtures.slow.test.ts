import { cpSync } from 'node:fs'
import { expect, test } from 'vitest'
import { expectFindings, fixtureNames, FIXTURES, parseFindings } from '../types/fixtures.js'
import { formula, projectOn, VERSIONS } from './support.js'

test.each(VERSIONS.flatMap((version) => fixtureNames.map((name) => [name, version])))(
  'the %s fixture on TypeScript %s',
  async (name, version) => {
    const folder = await projectOn(version, {})
    cpSync(FIXTURES, folder, { recursive: true })
    const { stdout, stderr, status } = formula(`${folder}/${name}`, 'check')
    expect(stderr).toBe('')
    expectFindings(name, parseFindings(stdout))
    expect(status).toBe(1)
  },
)
