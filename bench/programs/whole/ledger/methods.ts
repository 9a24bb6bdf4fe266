import Decimal from 'decimal.js'
import { orders, type Line } from './orders.js'

const TAX = new Decimal('0.19')
const BULK = new Decimal('250')

const cents = (amount: Decimal) => amount.toDecimalPlaces(2)
const net = (line: Line) => line.price.times(line.quantity).times(Decimal.sub(1, line.discount))
const rebate = (amount: Decimal) => (amount.gte(BULK) ? amount.minus(BULK).div(20) : new Decimal(0))

function invoice(lines: Line[]) {
  let sum = new Decimal(0)
  for (const line of lines) sum = sum.plus(cents(net(line)))
  sum = sum.minus(rebate(sum))
  return cents(sum.plus(sum.times(TAX)))
}

export function run() {
  const books = { receivable: new Decimal(0), largest: new Decimal(0) }
  for (const lines of orders) {
    const total = invoice(lines)
    books.receivable = books.receivable.plus(total)
    if (total.gt(books.largest)) books.largest = total
  }
  return books
}
