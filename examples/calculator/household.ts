'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import type { Earner } from './income.js'
import { loan } from './loan.js'
import { money, toCents } from './money.js'
import { tax } from './tax.js'

export interface Household extends Earner {
  savings: string
  homePrice: string
  homePercent: number
  carPrice: string
}

export const household = createGraph<Household>()
  .include(tax)
  .define('deposit', ({ savings }) => money(savings) * 0.75)
  // One loan graph serves twice: each copy has a prefix, and takes its parameters from a node.
  .define('home', ({ homePrice, homePercent }, { deposit }) => ({
    principal: money(homePrice) - deposit,
    percent: homePercent,
    years: 25,
  }))
  .include(loan, { prefix: 'home.', params: 'home' })
  .define('car', ({ carPrice }) => ({ principal: money(carPrice), percent: 6, years: 4 }))
  .include(loan, { prefix: 'car.', params: 'car' })
  .define('payments', (_, { 'home.payment': home, 'car.payment': car }) => home + car, {
    label: 'Loan payments',
  })
  .define('left', (_, { net, payments }) => toCents(net / 12 - payments), {
    label: 'Left each month',
  })
