// Writes what the runtime and the prelude know of the operator table, when run as a program.
// Neither can import it: one ships alone, and the other is a file of declarations.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import type * as Table from '../src/compiler/operators/table.js'
import { importSource } from './import-source.ts'
import { ROOT } from './paths.ts'

const HEAD = '// Written by scripts/operator-keys.ts from the operator table.'

/** A key is exported under its operator's name, unless it has a longer one here. */
const EXPORTED: Record<string, string> = {
  sub: 'subtract',
  mul: 'multiply',
  div: 'divide',
  mod: 'remainder',
  pow: 'power',
  and: 'bitwiseAnd',
  or: 'bitwiseOr',
  xor: 'bitwiseXor',
  shl: 'shiftLeft',
  shr: 'shiftRight',
  ushr: 'shiftRightUnsigned',
  lt: 'less',
  le: 'lessOrEqual',
  gt: 'greater',
  ge: 'greaterOrEqual',
  looseEq: 'equal',
  looseNe: 'notEqual',
  strictEq: 'strictEqual',
  strictNe: 'strictNotEqual',
  in: 'contains',
  invert: 'bitwiseNot',
  inc: 'increment',
  dec: 'decrement',
}

interface Key {
  key: string
  /** Its name among the types. */
  name: string
  /** Its name among the exports of `/operators`. */
  exported: string
  kind: Table.Operator['kind'] | 'reflected'
  /** The key that the right operand is asked for, once the left has declined. */
  secondKey?: string
}

async function readKeys(): Promise<Key[]> {
  const { BINARY, COMPOUND, UNARY, UPDATE } = await importSource<typeof Table>(
    'src/compiler/operators/table.ts',
  )
  const operators = [BINARY, COMPOUND, UNARY, UPDATE].flatMap((table) => [...table.values()])
  return operators.flatMap(({ name, kind, candidates }): Key | Key[] => {
    const exported = name.replace(/^\w+?(?=(?:Assign)?$)/, (stem) => EXPORTED[stem] ?? stem)
    const own = { key: candidates[0].key, name, exported, kind, secondKey: candidates[1]?.key }
    if (kind !== 'arithmetic') return own
    const { key } = candidates[1]!
    return [own, { key, name: `r${name}`, exported: `${exported}Reflected`, kind: 'reflected' }]
  })
}

const union = (words: string[]) => words.map((word) => `'${word}'`).join(' | ')

const constants = (keys: Key[]) => `${HEAD}
// Each key has the very type that the TypeScript tools give to its \`Symbol.for(…)\`.
declare global {
  interface __formula {
    ${keys.map(({ name }) => `readonly op$${name}: unique symbol`).join('\n')}
  }
  var __formula: __formula
}

const key = (name: string) => Symbol.for(name) as never

${keys.map(({ key, name, exported }) => `export const ${exported}: typeof __formula.op$${name} = /* @__PURE__ */ key('${key}')`).join('\n')}
`

function names(keys: Key[]) {
  const of = (...kinds: Key['kind'][]) => keys.filter(({ kind }) => kinds.includes(kind))
  const getKeys = (...kinds: Key['kind'][]) => of(...kinds).map(({ key }) => key)
  const seconds = of('arithmetic', 'ordering').map(
    ({ key, secondKey }) => `'${key}': '${secondKey}'`,
  )
  return `${HEAD}

/** The name that each key has among the types. */
export interface KeyNames {
  ${keys.map(({ key, name }) => `'${key}': '${name}'`).join('\n')}
}

export type ArithmeticKey = ${union(getKeys('arithmetic'))}
export type OrderingKey = ${union(getKeys('ordering'))}
export type UnaryKey = ${union(getKeys('unary', 'not', 'update'))}

export const KEYS = '${keys.map(({ key }) => key).join(' ')}'

/** Those whose native operator makes a primitive of an object. */
export const CONVERTING_KEYS = '${getKeys('arithmetic', 'reflected', 'ordering', 'unary', 'update').join(' ')}'

export const COMPOUND_KEYS = '${getKeys('compound').join(' ')}'
export const UNARY_KEYS = '${getKeys('unary', 'not', 'update').join(' ')}'

/** What the right operand is asked for, once the left has declined. */
export const SECOND_KEYS: Record<string, string> = { ${seconds.join(', ')} }
`
}

function prelude(keys: Key[]) {
  const getNames = (expected: Key['kind']) =>
    keys.filter(({ kind }) => kind === expected).map(({ name }) => name)
  const mirrors = keys
    .filter(({ kind }) => kind === 'ordering')
    .map(({ name, secondKey }) => `${name}: '${keys.find(({ key }) => key === secondKey)!.name}'`)
  const written = [
    HEAD,
    `type BinaryNames = ${union(getNames('arithmetic'))}`,
    `type Mirrors = { ${mirrors.join('; ')} }`,
    `type UnaryNames = ${union(getNames('unary'))}`,
    `type UpdateNames = ${union(getNames('update'))}`,
  ]
  const text = readFileSync(join(ROOT, 'typescript-plugin/prelude.d.ts'), 'utf8')
  const start = text.indexOf(HEAD)
  return text.slice(0, start) + written.join('\n') + text.slice(text.indexOf('\n\n', start))
}

/** The text that each file should have, by its path. */
export async function derivedFiles() {
  const keys = await readKeys()
  const files = new Map<string, string>()
  for (const [file, write] of [
    ['src/runtime/operators/keys.ts', constants],
    ['src/runtime/operators/names.ts', names],
    ['typescript-plugin/prelude.d.ts', prelude],
  ] as const) {
    const filepath = join(ROOT, file)
    files.set(filepath, await format(write(keys), { ...(await resolveConfig(filepath)), filepath }))
  }
  return files
}

if (import.meta.main) {
  for (const [file, text] of await derivedFiles()) writeFileSync(file, text)
}
