// Protects the `out` array of `tabulate` from values that it cannot hold, and the columns from a
// call that fails halfway.
import { quote } from './node.js'

export interface Writable<Value> {
  readonly length: number
  [row: number]: Value
}

function sharesMemory(out: Writable<unknown>, column: ArrayLike<unknown>): boolean {
  if (!ArrayBuffer.isView(out) || !ArrayBuffer.isView(column)) return out === column
  return (
    out.buffer === column.buffer &&
    out.byteOffset < column.byteOffset + column.byteLength &&
    column.byteOffset < out.byteOffset + out.byteLength
  )
}

/** The class name of a typed array, also of one from another realm. */
const getTypeName = (out: Writable<unknown>): string | undefined =>
  ArrayBuffer.isView(out) ? (out as Float64Array)[Symbol.toStringTag] : undefined

/**
 * Returns the array that the rows are written to. It is `out` itself, unless `out` can lose a
 * value or overlaps one of `columns`. `commitRows` then copies the rows.
 */
export function createRowBuffer(
  out: Writable<unknown>,
  columns: readonly ArrayLike<unknown>[],
  rowCount: number,
): Writable<unknown> {
  const typeName = getTypeName(out)
  const isLossless = typeName === undefined || typeName === 'Float64Array'
  if (isLossless && !columns.some((column) => sharesMemory(out, column))) return out
  const holdsNumbers = typeName !== undefined && !typeName.startsWith('Big')
  return holdsNumbers ? new Float64Array(rowCount) : Array<unknown>(rowCount)
}

/** Returns the first row whose value changed as it was converted, or -1. Floats may round. */
function findLossyRow(buffer: Writable<any>, converted: Writable<any>, isFloat: boolean): number {
  for (let row = 0; row < buffer.length; row++) {
    const isLossy = isFloat
      ? Math.abs(converted[row]) === Infinity && converted[row] !== buffer[row]
      : converted[row] !== buffer[row]
    if (isLossy) return row
  }
  return -1
}

/** Copies `buffer` to `out`. If `out` cannot hold a value, it throws and leaves `out` unchanged. */
export function commitRows(key: string, buffer: Writable<unknown>, out: Writable<unknown>): void {
  if (buffer === out) return
  const typeName = getTypeName(out)
  if (typeName === undefined) {
    for (let row = 0; row < buffer.length; row++) out[row] = buffer[row]
    return
  }
  const TypedArray = globalThis[typeName as 'Float64Array']
  const converted = new TypedArray(buffer as Writable<number>)
  const row = findLossyRow(buffer, converted, typeName.startsWith('Float'))
  if (row >= 0) {
    throw new RangeError(
      `${quote(key)} is ${String(buffer[row])} in row ${row}, which out (${typeName}) cannot ` +
        'hold. Round or clamp the value in the node, or pass a wider array.',
    )
  }
  ;(out as Float64Array).set(converted)
}
