'use operator overloading'
import type { Complex, Matrix, Vector } from './types.ts'

export const between = (a: Vector, b: Vector, t: number) => (1 - t) * a + t * b

/** The steps that `z` takes to escape, smoothed to a fraction. */
export function escapeTime(z: Complex, c: Complex, limit: number) {
  for (let step = 0; step < limit; step++) {
    z = z * z + c
    if (z.norm > 256) return step + 3 - Math.log2(Math.log(z.norm))
  }
  return limit
}

export const combine = (turn: Matrix, shear: Matrix) => turn * shear

export const move = (matrix: Matrix, point: Vector) => matrix * point
