'use operator overloading'
import { Decimal } from 'decimal.js'
// One import gives decimal.js its operators, and their types.
import 'unplugin-formula/presets/decimal'

console.log('numbers: ', 0.1 + 0.2)
console.log('decimals:', new Decimal('0.1') + new Decimal('0.2'))

function instalment(loan: Decimal, yearlyRate: Decimal, months: number) {
  const rate = yearlyRate / 12
  return (loan * rate) / (1 - (1 + rate) ** -months)
}

const monthly = instalment(new Decimal('250000'), new Decimal('0.045'), 360)
console.log('each month:', monthly.toFixed(2))
console.log('within budget:', monthly <= 1300)

// Set the option `equality` to `both`, and this compares values.
// @ts-ignore Until then, the check warns of it as a pitfall.
console.log('equal:', new Decimal('1.50') === new Decimal('1.5'))
