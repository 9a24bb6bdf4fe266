'use operator overloading'
import { Vector3 } from 'three'

const pull = (at: Vector3) => at * (-1 / at.length() ** 3)

function rungeKutta(at: Vector3, speed: Vector3, h: number) {
  const a1 = pull(at)
  const a2 = pull(at + (h / 2) * speed + ((h * h) / 8) * a1)
  const a3 = pull(at + h * speed + ((h * h) / 2) * a2)
  return {
    at: at + h * (speed + (h / 6) * (a1 + 2 * a2)),
    speed: speed + (h / 6) * (a1 + 4 * a2 + a3),
  }
}

export function run() {
  let body = { at: new Vector3(1.01, 0.01, 0.02), speed: new Vector3(0.01, 1.1, 0.1) }
  for (let i = 0; i < 60_000; i++) body = rungeKutta(body.at, body.speed, 0.001)
  return body
}
