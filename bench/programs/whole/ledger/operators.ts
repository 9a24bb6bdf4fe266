'use operator overloading'
import Decimal from 'decimal.js'
import { orders, type Line } from './orders.js'

const TAX = new Decimal('0.19')
const BULK = new Decimal('250')

const cents = (amount: Decimal) => amount.toDecimalPlaces(2)
const net = (line: Line) => line.quantity * line.price * (1 - line.discount)
const rebate = (amount: Decimal) => (amount >= BULK ? (amount - BULK) / 20 : new Decimal(0))

function invoice(lines: Line[]) {
  let sum = new Decimal(0)
  for (const line of lines) sum += cents(net(line))
  sum -= rebate(sum)
  return cents(sum + sum * TAX)
}

export function run() {
  const books = { receivable: new Decimal(0), largest: new Decimal(0) }
  for (const lines of orders) {
    const total = invoice(lines)
    books.receivable += total
    if (total > books.largest) books.largest = total
  }
  return books
}
