'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { atMost, money } from './money.js'

export interface Earner {
  salary: string
  /** Whether there is a business, which must then have books. */
  business: boolean
  books?: { sales: string; costs: string }
}

export const income = createGraph<Earner>()
  .define('wages', ({ salary }) => money(salary))
  .define('pension', (_, { wages }) => atMost(wages * 0.05, 4000), { label: 'Pension' })
  .define('profit', ({ books }) => {
    if (!books) throw new Error('The books are missing')
    return money(books.sales) - money(books.costs)
  })
  // With no business, `profit` is not called, and so cannot fail.
  .define('gross', ({ business }, { wages, profit }) => (business ? wages + profit() : wages), {
    lazy: ['profit'],
    label: 'Gross income',
  })
