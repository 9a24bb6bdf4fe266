// Measures the rows of suites/, and compares each figure with its record.
import { deepStrictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { basename, join } from 'node:path'
import { parseArgs } from 'node:util'
import { settings } from './measure.ts'
import type { Row, Sampler } from './row.ts'

const DEFAULT_NOISE = { ms: 1.2, B: 1.02 }

const { values: flags, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    check: { type: 'boolean', default: false },
    record: { type: 'boolean', default: false },
    records: { type: 'string', default: join(import.meta.dirname, 'records.json') },
    engine: { type: 'string', default: process.execPath },
    rounds: { type: 'string' },
  },
})
settings.check = flags.check
settings.engine = flags.engine

const version = execFileSync(flags.engine, ['--version'], { encoding: 'utf8', stdio: 'pipe' })
const engine = `${basename(flags.engine, '.exe')} ${/\d+/.exec(version)![0]}`
const recordsByEngine: Record<string, Record<string, number>> = JSON.parse(
  readFileSync(flags.records, 'utf8'),
)
const records = (recordsByEngine[engine] ??= {})

function reportFailure(message: string): void {
  console.log(`  ${message}`)
  process.exitCode = 1
}

const formatRatio = (ratio: number) => `${ratio.toFixed(2)}×`

const formatVerdict = (figure: number, limit: number | undefined, format = formatRatio) =>
  limit ? `${figure <= limit ? 'within' : 'misses'} ${format(limit)}` : ''

/**
 * Lowers each of `minimums` to the least sample of its variant, since noise only adds time. The
 * variants alternate, so that a slow period of the machine affects all of them.
 */
async function sampleVariants(
  name: string,
  variants: [string, Sampler][],
  roundCount: number,
  minimums: number[],
): Promise<void> {
  for (let round = 0; round < roundCount; round++) {
    let expected: unknown
    for (const [index, [label, takeSample]] of variants.entries()) {
      const { value, result } = await takeSample()
      if (index === 0) expected = result
      deepStrictEqual(result, expected, `${name}: ${label} gave another result`)
      minimums[index] = Math.min(minimums[index]!, value)
    }
  }
}

/** Prints the row's figure, and returns it. */
async function measureRow(row: Row): Promise<number | undefined> {
  const { name, limit, unit = 'ms', noise = DEFAULT_NOISE[unit] } = row
  const directory = join(import.meta.dirname, '../.tmp/bench', name.replace(/\W+/g, '-'))
  rmSync(directory, { recursive: true, force: true })
  mkdirSync(directory, { recursive: true })
  const variants = Object.entries(await row.variants(directory))
  const minimums = variants.map(() => Infinity)
  const roundCount = flags.check ? 1 : Number(flags.rounds ?? row.rounds ?? 5)
  const measureFigure = async () => {
    await sampleVariants(name, variants, roundCount, minimums)
    return minimums[0]! / (minimums[1] ?? 1)
  }

  let figure = await measureFigure()
  if (flags.check) return void console.log(`${name}: results agree`)
  const record = flags.record ? undefined : records[name]
  if (record !== undefined && figure > record * noise) figure = await measureFigure()

  const isRatio = variants.length > 1
  const format = isRatio ? formatRatio : (value: number) => `${value} ${unit}`
  const verdict = formatVerdict(figure, limit, format)
  const details = variants.map(([label], i) => `${label} ${+minimums[i]!.toPrecision(4)} ${unit}`)
  console.log(
    `${name.padEnd(44)}${format(figure).padStart(8)}  ${verdict.padEnd(15)}${details.join(', ')}`,
  )
  if (!Number.isFinite(figure)) reportFailure(`INVALID: the figure is ${figure}.`)
  else if (flags.record) {
    records[name] = isRatio ? Number(figure.toFixed(2)) : figure
    writeFileSync(flags.records, `${JSON.stringify(recordsByEngine, null, 2)}\n`)
  } else if (record === undefined) reportFailure(`NO RECORD for ${engine}. Run with --record.`)
  else if (figure > record * noise) reportFailure(`REGRESSION: the record is ${format(record)}.`)
  return figure
}

const rows: Row[] = []
for (const file of readdirSync(join(import.meta.dirname, 'suites')).sort()) {
  const suite: Row[] = (await import(`./suites/${file}`)).default
  const isSelected = ({ name }: Row) =>
    filters.length === 0 || filters.some((filter) => `${file} ${name}`.includes(filter))
  rows.push(...suite.filter(isSelected))
}
console.log(`${engine}, ${cpus().length} × ${cpus()[0]?.model}`)
if (rows.length === 0) reportFailure(`No row's name contains ${filters.join(' or ')}.`)

const meanTerms = []
for (const row of rows) {
  const figure = await measureRow(row)
  if (row.mean && figure !== undefined) meanTerms.push({ ...row.mean, figure })
}
for (const [name, terms] of Map.groupBy(meanTerms, (term) => term.name)) {
  const mean = terms.reduce((product, term) => product * term.figure, 1) ** (1 / terms.length)
  const title = `mean of ${terms.length}: ${name}`
  console.log(`${title.padEnd(52)}${formatRatio(mean)}  ${formatVerdict(mean, terms[0]!.limit)}`)
}
