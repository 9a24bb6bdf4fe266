import Decimal from 'decimal.js'

export interface Line {
  quantity: number
  price: Decimal
  discount: Decimal
}

export const orders: Line[][] = Array.from({ length: 1000 }, (_, order) =>
  Array.from({ length: 5 }, (_, line) => ({
    quantity: ((order + line) % 7) + 1,
    price: new Decimal((order * 37 + line * 911) % 4999).div(100),
    discount: new Decimal((order * line) % 4).div(20),
  })),
)
