import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { derivedFiles } from '../../scripts/operator-keys.ts'
import { OPERATOR_KEYS } from '../../src/compiler/operators/table.js'
import { keyName } from '../../src/compiler/projection/keys.js'
import * as operators from '../../src/runtime/operators.js'

test('each operator key is exported, with the type that the projection gives it', () => {
  const source = readFileSync(
    new URL('../../src/runtime/operators/keys.ts', import.meta.url),
    'utf8',
  )
  const declared = [...source.matchAll(/export const (\w+): typeof __formula\.(\S+)/g)]
  const exported = { ...operators }
  const types = new Map(declared.map(([, name, type]) => [Symbol.keyFor(exported[name]), type]))
  expect(types).toEqual(new Map([...OPERATOR_KEYS].map((key) => [key, keyName(key, false)])))
})

test('what is derived from the operator table is up to date: run scripts/operator-keys.ts', async () => {
  for (const [file, text] of await derivedFiles()) expect(readFileSync(file, 'utf8')).toBe(text)
})
