import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  CLASSIC_VERSIONS,
  IS_QUICK,
  REAL_PACKAGES,
  realProject,
  toolchain,
  unlessQuick,
} from '../toolchains/index.js'
import { parseFindings } from './fixtures.js'
import { tsconfig, workspace } from './workspace.js'

const TYPES = {
  number: 'number',
  literal: '1 | 2',
  flag: 'Flag',
  brand: 'number & { brand: true }',
  bigint: 'bigint',
  numeric: 'number | bigint',
  string: 'string',
  mixed: 'string | number',
  boolean: 'boolean',
  any: 'any',
  unknown: 'unknown',
  optional: 'number | undefined',
  text: 'string | null',
  date: 'Date',
  symbol: 'symbol',
  n: 'N',
  s: 'S',
  t: 'T',
}

/** Here ordering is accepted where TypeScript has a finer rule. */
const LENIENT = /\.(?:s < the\.t|t < the\.s|unknown < the\.any)$/

/** Each expression is assigned to a type that nothing fits, so that the error shows its type. */
function everyPair() {
  const names = Object.keys(TYPES).map((name) => `the.${name}`)
  const expressions = names.flatMap((a) => [
    ...['-', '+', '~', '++'].map((operator) => operator + a),
    ...['+', '*', '&', '>>>', '<', '+=', '-='].flatMap((operator) =>
      names.map((b) => `${a} ${operator} ${b}`),
    ),
  ])
  const fields = Object.entries(TYPES).map(([name, type]) => `${name}: ${type}`)
  return [
    "'use operator overloading'",
    'enum Flag { A, B }',
    `export function all<N extends number, S extends string, T>(the: { ${fields.join('; ')} }) {`,
    ...expressions
      .filter((one) => !LENIENT.test(one))
      .map((expression) => `void (() => { const shown: never = ${expression} })`),
    '}',
  ]
}

/** Whether a rejected `a += b` is also said not to fit `a` is of no account. */
const gravest = (errors) =>
  errors.length > 1 ? errors.filter((one) => !one.endsWith('2322')) : errors

const SHOWN_ANY = "Type 'any' is not assignable to type 'never'."

/** An operand of type `any` makes any result but a string `any`, which fits every target. */
const withAny = (verdict) =>
  verdict.includes('the.any')
    ? verdict.replace(
        /Type '(?:number|bigint|boolean)' is not assignable .*|(?<=-= the\.any: )\d+ TS2322$/,
        SHOWN_ANY,
      )
    : verdict

describe.each(unlessQuick(CLASSIC_VERSIONS))('TypeScript %s', (version) => {
  test.each([true, false])('operators on every pair of plain types, strict: %s', async (strict) => {
    const { tsc, tspc } = await toolchain(version)
    const lines = everyPair()
    const folder = workspace({
      'tsconfig.json': tsconfig({ noEmit: true, strict }),
      'all.ts': lines.join('\n'),
    })
    const verdicts = ({ stdout }) => {
      const byLine = lines.map((text) => ({
        text: text.slice(35, -3),
        type: '',
        errors: [] as string[],
      }))
      for (const { line, column, code, message } of parseFindings(stdout)) {
        if (column === 21) byLine[line - 1].type = message
        else byLine[line - 1].errors.push(`${column} TS${code}`)
      }
      // The type of a rejected expression is of no account.
      return byLine.map(({ text, type, errors }) => `${text}: ${gravest(errors).join() || type}`)
    }
    const [ours, stock] = [verdicts(tspc(folder)), verdicts(tsc(folder)).map(withAny)]
    expect(stock.filter((verdict) => /TS23/.test(verdict)).length).toBeGreaterThan(1000)
    const differences = ours.flatMap((verdict, i) =>
      verdict === stock[i] ? [] : `${verdict} | ${stock[i].split(': ')[1]}`,
    )
    expect(differences).toEqual([])
  })

  // These take long, and both versions run the same code of ours.
  const packages = REAL_PACKAGES.filter((name) => !IS_QUICK || name !== 'zod')
  test.runIf(version === '6').each(packages)(
    '%s, marked whole, gets the diagnostics of stock tsc',
    async (name) => {
      const { tsc, tspc } = await toolchain(version)
      const folder = workspace({})
      const options = { noUncheckedIndexedAccess: true }
      const places = ({ stdout }) =>
        parseFindings(stdout).map(({ file, line, code }) => `${file}:${line} TS${code}`)
      const stock = places(
        tsc(await realProject(name, join(folder, 'plain'), { marked: false, options })),
      )
      const ours = places(
        tspc(await realProject(name, join(folder, 'marked'), { marked: true, options })),
      )
      expect(stock.length).toBeGreaterThan(0)
      expect(ours.toSorted()).toEqual(stock.toSorted())
    },
  )
})
