import { Complex } from './complex.js'

const BITS = 11
const order = Array.from({ length: 2 ** BITS }, (_, i) =>
  parseInt([...i.toString(2).padStart(BITS, '0')].reverse().join(''), 2),
)

/** @param {Complex[]} values */
export const bitReversed = (values) => order.map((index) => values[index])
export const signal = (pitch) => order.map((n) => new Complex(((n * pitch) % 7) + 0.5, 0.25))
