import { createNoise2D, createNoise3D, createNoise4D } from 'simplex-noise'

let seed = 1
const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647
const noise2 = createNoise2D(random)
const noise3 = createNoise3D(random)
const noise4 = createNoise4D(random)

export function run() {
  let sum = 0
  for (let i = 0; i < 30_000; i++) {
    const t = i / 97
    sum += noise2(t, t * 0.7) + noise3(t, t * 0.3, t * 1.3) + noise4(t, t * 0.2, t * 0.9, t * 1.1)
  }
  return sum
}
