export interface Settings {
  seed: number
  sea: number
  roughness: number
  warmth: number
  wetness: number
}

/** The graph's parameters. `x` runs from -1 to 1, and `y` grows southwards from the centre. */
export interface Place extends Settings {
  x: number
  y: number
}

export interface Size {
  width: number
  height: number
}

export function seeded(seed: number) {
  let state = seed
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32
}

/** The place of each pixel of a map, row by row. */
export function grid({ width, height }: Size) {
  const [x, y] = [new Float64Array(width * height), new Float64Array(width * height)]
  for (let pixel = 0; pixel < width * height; pixel++) {
    x[pixel] = (2 * (pixel % width) - width) / width
    y[pixel] = (2 * Math.floor(pixel / width) - height) / width
  }
  return { x, y }
}
