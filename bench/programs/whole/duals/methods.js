import { Dual } from './dual.js'

const square = (x) => x.mul(x)
const softsign = (x) => x.div(square(x).add(1))
const rosenbrock = (x, y) => square(x.subFrom(1)).add(square(y.sub(x.mul(x))).scale(100))

function loss(x, y, weight) {
  return rosenbrock(x, y).add(softsign(x.sub(y)).scale(weight))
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
