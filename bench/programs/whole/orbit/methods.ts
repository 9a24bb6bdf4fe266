import { Vector3 } from 'three'

const pull = (at: Vector3) => at.clone().multiplyScalar(-1 / at.length() ** 3)

function rungeKutta(at: Vector3, speed: Vector3, h: number) {
  const a1 = pull(at)
  const a2 = pull(
    at
      .clone()
      .addScaledVector(speed, h / 2)
      .addScaledVector(a1, (h * h) / 8),
  )
  const a3 = pull(
    at
      .clone()
      .addScaledVector(speed, h)
      .addScaledVector(a2, (h * h) / 2),
  )
  return {
    at: a1
      .clone()
      .addScaledVector(a2, 2)
      .multiplyScalar(h / 6)
      .add(speed)
      .multiplyScalar(h)
      .add(at),
    speed: a1
      .clone()
      .addScaledVector(a2, 4)
      .add(a3)
      .multiplyScalar(h / 6)
      .add(speed),
  }
}

export function run() {
  let body = { at: new Vector3(1.01, 0.01, 0.02), speed: new Vector3(0.01, 1.1, 0.1) }
  for (let i = 0; i < 60_000; i++) body = rungeKutta(body.at, body.speed, 0.001)
  return body
}
