'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { income, type Earner } from './income.js'
import { atLeastZero, atMost, money, toCents } from './money.js'

/** The rates are made up. */
export const tax = createGraph<Earner>()
  .include(income)
  .define('allowance', () => money(12_000))
  .define('taxable', (_, { wages, pension, allowance }) => atLeastZero(wages - pension - allowance))
  .define('basicTax', (_, { taxable }) => atMost(taxable, 30_000) * 0.2)
  .define('higherTax', (_, { taxable }) => atLeastZero(taxable - 30_000) * 0.4)
  .define('businessTax', ({ business }, { profit }) => (business ? profit() * 0.15 : money(0)), {
    lazy: ['profit'],
  })
  .define(
    'tax',
    (_, { basicTax, higherTax, businessTax }) => toCents(basicTax + higherTax + businessTax),
    { label: 'Tax' },
  )
  .define('net', (_, { gross, pension, tax }) => gross - pension - tax, { label: 'Net income' })
