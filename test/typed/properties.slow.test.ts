import { test } from 'vitest'
import { DOMAINS } from './domains.js'
import { expectAgreement } from './support.js'

test.each(Object.keys(DOMAINS))('%s: a typed build does what dispatch does', (name) =>
  expectAgreement(DOMAINS[name], 60),
)

test.each(['own', 'decimal', 'vectors'])('%s: so it does beside operands typed any', (name) =>
  expectAgreement(DOMAINS[name], 60, { isVague: true }),
)

test.each(
  ['5.9', '7.1'].flatMap((version) =>
    ['own', 'decimal', 'three', 'tsl'].map((name) => [name, version]),
  ),
)('%s: so it does on TypeScript %s', (name, version) =>
  expectAgreement(DOMAINS[name], 20, { version }),
)
