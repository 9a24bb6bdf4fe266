'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { money, toCents, type Money } from './money.js'

export interface Terms {
  principal: Money
  percent: number
  years: number
}

export const loan = createGraph<Terms>()
  .define('months', ({ years }) => years * 12)
  .define('rate', ({ percent }) => money(percent) / 1200)
  .define(
    'payment',
    ({ principal }, { rate, months }) =>
      toCents(
        rate.isZero() ? principal / months : (principal * rate) / (1 - (1 + rate) ** -months),
      ),
    { label: 'Monthly payment' },
  )
  .define('interest', ({ principal }, { payment, months }) => payment * months - principal)
