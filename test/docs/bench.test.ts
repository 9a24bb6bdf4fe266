import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { project, ROOT } from '../support/run.js'

// A size, which is the same in every run.
const ROW = 'size of 50 compiled nodes'
const ENGINE = `node ${parseInt(process.versions.node)}`

function runBenchmark(records, filter = ROW) {
  const file = join(project({ 'records.json': JSON.stringify(records) }), 'records.json')
  const args = [join(ROOT, 'bench/run.ts'), filter, '--records', file]
  return spawnSync(process.execPath, args, { encoding: 'utf8' })
}

test.each([
  [{ [ENGINE]: { [ROW]: 100 } }, 0, ROW],
  [{ [ENGINE]: { [ROW]: 0.5 } }, 1, 'REGRESSION: the record is 0.50×'],
  [{ 'node 1': { [ROW]: 100 } }, 1, `NO RECORD for ${ENGINE}`],
])('with the records %j, the benchmark exits with %i', (records, expectedStatus, expectedText) => {
  const { status, stdout } = runBenchmark(records)
  expect([status, stdout]).toEqual([expectedStatus, expect.stringContaining(expectedText)])
})

test('the benchmark fails if its filter selects no row', () => {
  expect(runBenchmark({}, 'no such row').status).toBe(1)
})
