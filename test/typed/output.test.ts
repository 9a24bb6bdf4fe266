import { expect, test } from 'vitest'
import { DOMAINS } from './domains.js'
import { bundled, expectAgreement, typedProject } from './support.js'

test.each(['own', 'vectors'])('%s: random programs do the same, typed and dispatched', (name) =>
  expectAgreement(DOMAINS[name], 15),
)

test('decimals become the calls of their library, and numbers stay as they are', async () => {
  const folder = await typedProject({
    'src/main.ts': `import 'unplugin-formula/presets/decimal'
      import { Decimal } from 'decimal.js'
      import { area, total } from './formulas.js'
      console.log(String(total(new Decimal('0.1'), new Decimal(2))), area({ w: 2, h: 3 }))`,
    'src/formulas.ts': `'use operator overloading'
      import type { Decimal } from 'decimal.js'
      export const total = (price: Decimal, fee: Decimal) => price * 3 + fee
      export const area = (size: { w: number; h: number } | null) => (!size ? 0 : size.w * size.h)`,
  })
  const { code, run } = await bundled(folder)
  expect(run()).toBe('2.3 6')
  expect(code).toContain('price.times(3).plus(fee)')
  expect(code).toContain('!size ? 0 : size.w * size.h')
  expect(code).not.toMatch(/unplugin-formula|_op/)
})
