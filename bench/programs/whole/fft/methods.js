import { Complex } from './complex.js'
import { bitReversed, signal } from './signals.js'

function butterfly(data, top, bottom, twiddle) {
  const even = data[top]
  const odd = twiddle.mul(data[bottom])
  data[top] = even.add(odd)
  data[bottom] = even.sub(odd)
}

function fft(input, sign) {
  const data = bitReversed(input)
  for (let half = 1; half < data.length; half *= 2) {
    const turn = Complex.polar((sign * Math.PI) / half)
    for (let start = 0; start < data.length; start += 2 * half) {
      let twiddle = Complex.polar(0.0001)
      for (let k = start; k < start + half; k++) {
        butterfly(data, k, k + half, twiddle)
        twiddle = twiddle.mul(turn)
      }
    }
  }
  return data
}

function convolve(a, b) {
  const spectrum = fft(b, -1)
  const product = fft(a, -1).map((value, i) => value.mul(spectrum[i]))
  const scale = 1 / a.length
  return fft(product, 1).map((value) => value.scale(scale))
}

export function run() {
  let sum = new Complex(0.5, 0.5)
  for (let round = 0; round < 12; round++) {
    for (const value of convolve(signal(round), signal(7))) sum = sum.add(value)
  }
  return sum
}
