import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { sign } from '../../examples/services/digest.js'
import { EXAMPLES, inExamples, installExamples, linesOf } from './support.js'

beforeAll(installExamples)

const CLEAN = { status: 0, output: '' }
const check = (project) => inExamples('npx', '--no', '--', 'tspc', '-p', project, '--noEmit')
const folders = readdirSync(EXAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !/^(?:node_modules$|\.)/.test(entry.name))
  .map(({ name }) => name)

test.each(folders)('%s is in the README, and its types are sound', (name) => {
  expect(readFileSync(join(EXAMPLES, 'README.md'), 'utf8')).toContain(`[${name}](${name})`)
  expect(check(name)).toMatchObject(CLEAN)
})

/** The lines that an example prints, from a build that holds no dispatch and no preset. */
function linesOfTyped(name) {
  const lines = linesOf(name)
  const built = readFileSync(join(EXAMPLES, name, 'dist/main.js'), 'utf8')
  expect(built).not.toMatch(/"defer"|unplugin-formula\/presets/)
  return lines
}

test('demo', () => {
  const lines = linesOfTyped('demo')
  expect(lines.slice(0, 5)).toEqual([
    'Vectors   (3, 4) + 2 * (1, 2) = (5, 8)',
    'Complex   (1 + 2i) * (1 + 2i) + (3 - 1i) = 0 + 3i',
    'Matrices  [1 1; 1 0] to the 10th = [89 55; 55 34]',
    '',
    'Terrain from a graph of 6 nodes (compiled: true)',
  ])
  const map = lines.slice(5, -1)
  expect(map.map((row) => row.length)).toEqual(Array(20).fill(64))
  expect(new Set(map.join(''))).toEqual(new Set('~."#^'))
})

test('money', () => {
  expect(linesOfTyped('money')).toEqual([
    '0.1 + 0.2 is 0.30000000000000004 in numbers and 0.3 in decimals',
    '',
    'A loan of 1000.00 at 6% a year',
    '    month  payment interest  balance',
    '        1   253.13     5.00   751.87',
    '        2   253.13     3.76   502.50',
    '        3   253.13     2.51   251.88',
    '        4   253.14     1.26     0.00',
  ])
})

test('calculator', () => {
  expect(linesOf('calculator')).toEqual([
    'A graph of 24 nodes from four files (compiled: true)',
    'tax            8960.00',
    'net           40440.00',
    'home.payment   1055.67',
    'car.payment     422.73',
    'left           1891.60',
    '',
    'How the total came about:',
    'Left each month (left): 1891.6',
    '  Net income (net): 40440',
    '    Gross income (gross): 52000',
    '    Pension (pension): 2600',
    '    Tax (tax): 8960',
    '  Loan payments (payments): 1478.4',
    '    Monthly payment (home.payment): 1055.67',
    '    Monthly payment (car.payment): 422.73',
    '',
    'Left each month at 0%, 4%, 8%: 2280.60, 1891.60, 1403.64',
    'At 7.26282%, 1500 is left',
    'With an allowance of 15000, the tax would be 7760',
    'With a business, it is 11660',
    '',
    'With a business and no books:',
    'payments is 1478.4',
    'left failed in profit: The books are missing',
  ])
})

test('three', () => {
  expect(linesOfTyped('three')).toEqual([
    'a + b    is (11, 22, 33), and a is still (1, 2, 3)',
    'a.add(b) is (11, 22, 33), and a is now (11, 22, 33)',
    'A ball thrown from (0, 1, 0) is caught at (6, 1, 0)',
    'It arrives at (3, -10, 0) and would rebound at (3, 10, 0)',
  ])
})

test('registers', () => {
  expect(linesOf('registers')).toEqual([
    '0xff, incremented  0x00',
    'then minus 2       0xfe',
    '0x96, inverted     0x69',
    '0x96, rotated by 3 0xb4',
    'CRC-8 of 123456789 0xf4',
    'FNV-1a of foobar   0x85944171f73967e8',
    '64 bits, 0 - 1     0xffffffffffffffff',
  ])
})

test('assets', () => {
  expect(linesOf('assets')).toEqual([
    'index.html: reset.css theme.css',
    'booking.html: reset.css theme.css dom.js i18n.js messages.en.js forms.css forms.js calendar.css calendar.js',
    'report.html: reset.css theme.css dom.js charts.js i18n.js messages.en.js forms.css forms.js',
  ])
})

test('services', () => {
  const clock = new URL('clock.mjs', import.meta.url)
  expect(linesOf('services', `--node-options=--import=${clock}`)).toEqual([
    'server: started',
    'client: started',
    'server: challenge 1',
    '/monday for guest',
    '/tuesday for guest',
    'server: challenge 2',
    '/wednesday for guest',
    'server: challenge 3',
    'Error: /wednesday was refused with 401',
    'client: stopped',
    'server: stopped',
  ])
})

test('services signs as in section 3.9.1 of RFC 7616', () => {
  const fields = {
    username: 'Mufasa',
    realm: 'http-auth@example.org',
    uri: '/dir/index.html',
    nonce: '7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v',
    nc: '00000001',
    cnonce: 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ',
  }
  expect(sign(fields, 'Circle of Life')).toBe(
    '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1',
  )
})

test.each(['units', 'units:formula'])(
  'the library from `npm run %s` runs and keeps its types',
  (script) => {
    const dist = join(EXAMPLES, 'units/dist')
    rmSync(dist, { recursive: true, force: true })
    expect(linesOf(script)).toEqual([
      'Thrown down at 12.5 m s^-1 under 9.81 m s^-2, a stone falls 44.62 m in 2 s',
    ])
    expect(readFileSync(join(dist, 'index.d.ts'), 'utf8')).toMatch(/gravity: .*Quantity<1, -2>/)
    expect(check('units/app')).toMatchObject(CLEAN)

    const { status, stdout } = check('units/mistake')
    expect(status).not.toBe(0)
    expect(stdout).toBe(
      "units/mistake/main.ts(5,25): error TS2365: Operator '+' cannot be applied to types 'Length' and 'Time'.",
    )
  },
)
