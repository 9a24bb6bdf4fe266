import { describe, expect, test } from 'vitest'
import { load, MODES } from './support.js'

describe.each(MODES)('$mode', ({ compiled }) => {
  const { fill } = load(
    `import { tabulate } from 'unplugin-formula/graph'
    const g = createGraph().define('double', ({ x }) => {
      if (x === 13) throw new Error('unlucky')
      return x + x
    })
    export const fill = (x, out) => tabulate(g, 'double', { x }, out)`,
    { compiled },
  )

  test.each([
    [Uint8Array, 187.5],
    [Uint8Array, -1],
    [Uint8ClampedArray, 200],
    [Int32Array, 0.25],
    [Int32Array, NaN],
    [Float32Array, 1e39],
    [BigUint64Array, -1n],
  ])('%o rejects twice %s, and is left unchanged', (TypedArray, x) => {
    const out = new TypedArray(2)
    const first = typeof x === 'bigint' ? 1n : 1
    expect(() => fill([first, x], out)).toThrow(`"double" is ${x + x} in row 1`)
    expect(out).toEqual(new TypedArray(2))
  })

  test('a typed array takes the values that it can hold', () => {
    expect(fill([1, -0], Uint8Array.of(9, 9, 9))).toEqual(Uint8Array.of(2, 0, 9))
    expect(fill([0.1, NaN, Infinity], new Float32Array(3))).toEqual(
      Float32Array.of(0.2, NaN, Infinity),
    )
    expect(fill([2n], new BigInt64Array(1))).toEqual(BigInt64Array.of(4n))
  })

  test.each([Array, Float64Array])('a failure leaves a column in %o unchanged', (Column) => {
    const column = Column.of(1, 2, 13)
    expect(() => fill(column, column)).toThrow('unlucky')
    expect([...column]).toEqual([1, 2, 13])
    column[2] = 3
    expect([...fill(column, column)]).toEqual([2, 4, 6])
  })
})
