import { Vec3 } from '../vec3.js'

type Field = (state: Vec3) => Vec3

const lorenz: Field = ({ x, y, z }) => new Vec3(10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z)

function rungeKutta(f: Field, y: Vec3, h: number) {
  const k1 = f(y)
  const k2 = f(y.add(k1.scale(h / 2)))
  const k3 = f(y.add(k2.scale(h / 2)))
  const k4 = f(y.add(k3.scale(h)))
  return y.add(
    k1
      .add(k2.scale(2))
      .add(k3.scale(2))
      .add(k4)
      .scale(h / 6),
  )
}

function heun(f: Field, y: Vec3, h: number) {
  const slope = f(y)
  return y.add(slope.add(f(y.add(slope.mul(h)))).mul(h / 2))
}

const distance = (a: Vec3, b: Vec3) => a.sub(b).norm()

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
