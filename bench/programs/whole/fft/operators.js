'use operator overloading'
import { Complex } from './complex.js'
import { bitReversed, signal } from './signals.js'

/** @param {Complex[]} data @param {number} top @param {number} bottom @param {Complex} twiddle */
function butterfly(data, top, bottom, twiddle) {
  const even = data[top]
  const odd = twiddle * data[bottom]
  data[top] = even + odd
  data[bottom] = even - odd
}

/** @param {Complex[]} input @param {number} sign */
function fft(input, sign) {
  const data = bitReversed(input)
  for (let half = 1; half < data.length; half *= 2) {
    const turn = Complex.polar((sign * Math.PI) / half)
    for (let start = 0; start < data.length; start += 2 * half) {
      let twiddle = Complex.polar(0.0001)
      for (let k = start; k < start + half; k++) {
        butterfly(data, k, k + half, twiddle)
        twiddle *= turn
      }
    }
  }
  return data
}

/** @param {Complex[]} a @param {Complex[]} b */
function convolve(a, b) {
  const spectrum = fft(b, -1)
  const product = fft(a, -1).map((value, i) => value * spectrum[i])
  const scale = 1 / a.length
  return fft(product, 1).map((value) => scale * value)
}

export function run() {
  let sum = new Complex(0.5, 0.5)
  for (let round = 0; round < 12; round++) {
    for (const value of convolve(signal(round), signal(7))) sum += value
  }
  return sum
}
