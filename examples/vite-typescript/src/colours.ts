export type Colour = readonly [red: number, green: number, blue: number]

export const rgb = (hex: string): Colour => {
  const value = parseInt(hex.slice(1), 16)
  return [value >> 16, (value >> 8) & 255, value & 255]
}

/** Spreads colours evenly from one value to another. */
export function ramp(from: number, to: number, ...hexes: string[]): (value: number) => Colour {
  const stops = hexes.map(rgb)
  const shades = Array.from({ length: 256 }, (_, step): Colour => {
    const at = (step / 256) * (stops.length - 1)
    const [low, high] = stops.slice(Math.floor(at))
    const mix = (channel: number) => low[channel] + (high[channel] - low[channel]) * (at % 1)
    return [mix(0), mix(1), mix(2)]
  })
  return (value) =>
    shades[Math.max(0, Math.min(255, Math.floor(((value - from) / (to - from)) * 256)))]
}

export function plot({ data }: ImageData, pixel: number, colour: Colour, light = 1) {
  data[4 * pixel] = colour[0] * light
  data[4 * pixel + 1] = colour[1] * light
  data[4 * pixel + 2] = colour[2] * light
  data[4 * pixel + 3] = 255
}
