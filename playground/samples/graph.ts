'use computation graph'
import { createGraph } from 'unplugin-formula/graph'

interface Order {
  price: number
  count: number
  taxRate: number
}

// Each node names what it needs. Add one, and the picture follows.
const invoice = createGraph<Order>()
  .define('goods', ({ price, count }) => price * count)
  .define('discount', (_, { goods }) => (goods > 100 ? goods / 10 : 0))
  .define('net', (_, { goods, discount }) => goods - discount)
  .define('shipping', ({ count }) => 4 + count / 2)
  .define('tax', ({ taxRate }, { net }) => net * taxRate)
  .define('total', (_, { net, tax, shipping }) => net + tax + shipping)

const order = { price: 25, count: 8, taxRate: 0.2 }
console.log('total:', invoice.get('total', order))
console.log(invoice.getMany(['net', 'tax'], order))

// A value that you supply stands in for its node.
console.log('with no discount:', invoice.get('total', order, { discount: 0 }))
