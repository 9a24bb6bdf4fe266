'use operator overloading'
import { Dual } from './dual.js'

/** @param {Dual} x */
const square = (x) => x * x
/** @param {Dual} x */
const softsign = (x) => x / (square(x) + 1)
/** @param {Dual} x @param {Dual} y */
const rosenbrock = (x, y) => square(1 - x) + 100 * square(y - x * x)

/** @param {Dual} x @param {Dual} y @param {number} weight */
function loss(x, y, weight) {
  return rosenbrock(x, y) + weight * softsign(x - y)
}

function gradient(x, y, weight) {
  return {
    dx: loss(new Dual(x, 1), new Dual(y, 0), weight).slope,
    dy: loss(new Dual(x, 0), new Dual(y, 1), weight).slope,
  }
}

export function run() {
  let x = -1.2
  let y = 1.1
  for (let i = 0; i < 100_000; i++) {
    const { dx, dy } = gradient(x, y, 0.25)
    x -= 0.0002 * dx
    y -= 0.0002 * dy
  }
  return [x, y]
}
