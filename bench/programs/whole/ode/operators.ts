'use operator overloading'
import { Vec3 } from '../vec3.js'

type Field = (state: Vec3) => Vec3

const lorenz: Field = ({ x, y, z }) => new Vec3(10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z)

function rungeKutta(f: Field, y: Vec3, h: number) {
  const k1 = f(y)
  const k2 = f(y + (h / 2) * k1)
  const k3 = f(y + (h / 2) * k2)
  const k4 = f(y + h * k3)
  return y + (h / 6) * (k1 + 2 * k2 + 2 * k3 + k4)
}

function heun(f: Field, y: Vec3, h: number) {
  const slope = f(y)
  return y + (slope + f(y + slope * h)) * (h / 2)
}

const distance = (a: Vec3, b: Vec3) => (a - b).norm()

export function run() {
  let state = new Vec3(1.1, 1.1, 1.1)
  let worst = 0
  for (let i = 0; i < 100_000; i++) {
    const next = rungeKutta(lorenz, state, 0.002)
    worst = Math.max(worst, distance(next, heun(lorenz, state, 0.002)))
    state = next
  }
  return [state, worst]
}
