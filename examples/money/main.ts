'use operator overloading'
import { Decimal } from 'decimal.js'
import 'unplugin-formula/presets/decimal'

console.log(`0.1 + 0.2 is ${0.1 + 0.2} in numbers and ${new Decimal('0.1') + 0.2} in decimals`)

const toCents = (amount: Decimal) => amount.toDecimalPlaces(2, Decimal.ROUND_HALF_EVEN)
const columns = (...cells: string[]) => cells.map((cell) => cell.padStart(9)).join('')

const loan = new Decimal('1000.00')
const rate = new Decimal('0.06') / 12
const months = 4
const instalment = toCents((loan * rate) / (1 - (1 + rate) ** -months))

console.log(`\nA loan of ${loan.toFixed(2)} at ${1200 * rate}% a year`)
console.log(columns('month', 'payment', 'interest', 'balance'))
let balance = loan
for (let month = 1; balance > 0; month++) {
  const interest = toCents(balance * rate)
  // The last payment takes up what rounding left over.
  const payment = month < months ? instalment : balance + interest
  balance -= payment - interest
  console.log(columns(`${month}`, ...[payment, interest, balance].map((sum) => sum.toFixed(2))))
}
