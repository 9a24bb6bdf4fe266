'use computation graph'
import { bind, createGraph, tabulate } from 'unplugin-formula/graph'
import { plot, ramp, rgb } from '../colours.ts'
import { terrain } from './graph.ts'
import { grid, type Place, type Settings, type Size } from './world.ts'

const survey = createGraph<Place>()
  .include(terrain)
  .define('all', (_, { continent, noise, height, temperature, rain, biome }) => {
    return { continent, noise, height, temperature, rain, biome }
  })

type Values = ReturnType<typeof survey.get<'all'>>
export type Key = keyof Values

export const BIOMES: Record<Values['biome'], string> = {
  sea: '#1d5878',
  beach: '#e6d8a8',
  desert: '#d9b679',
  grassland: '#9cb569',
  forest: '#4a8752',
  taiga: '#3f6f5f',
  tundra: '#9a9a8a',
  snow: '#e9eff2',
}

const biomes = new Map(Object.entries(BIOMES).map(([name, hex]) => [name, rgb(hex)]))
const depths = ramp(-0.7, 0, '#0d2338', '#0f2c46', '#123a58', '#1a5373', '#3f93a5')
const shades = {
  continent: ramp(-0.8, 0.55, '#10172a', '#28335c', '#7572ad', '#f3e3d3'),
  noise: ramp(-0.9, 0.9, '#0d1117', '#6b7785', '#f4f6f8'),
  land: ramp(0, 0.8, '#3f7a5c', '#b9bb78', '#a9744b', '#fbf7f2'),
  temperature: ramp(-8, 36, '#2c4a94', '#7fb6d6', '#f6eec7', '#ee9a55', '#b5323a'),
  rain: ramp(0, 0.9, '#e9d9ab', '#8cc4ae', '#2f86a6', '#1c3670'),
}

/** Runs the graph once for each pixel, and gives a picture of each node. */
export function paint(settings: Settings, size: Size): Record<Key, ImageData> {
  const { width } = size
  const blank = () => new ImageData(width, size.height)
  const images = {
    continent: blank(),
    noise: blank(),
    height: blank(),
    temperature: blank(),
    rain: blank(),
    biome: blank(),
  }
  const heights = new Float32Array(width * size.height)
  const paintPixel = (
    { continent, noise, height, temperature, rain, biome }: Values,
    pixel: number,
  ) => {
    heights[pixel] = height
    // The sun stands in the north-west.
    const hasNeighbour = pixel > width && pixel % width > 0
    const slope = hasNeighbour ? (height - heights[pixel - width - 1]) * width : 0
    const light = height < 0 ? 1 : 0.97 + slope * (0.006 + 0.028 * height)

    plot(images.continent, pixel, shades.continent(continent))
    plot(images.noise, pixel, shades.noise(noise))
    plot(images.height, pixel, height < 0 ? depths(height) : shades.land(height))
    plot(images.temperature, pixel, shades.temperature(temperature))
    plot(images.rain, pixel, shades.rain(rain))
    plot(images.biome, pixel, biome === 'sea' ? depths(height) : biomes.get(biome)!, light)
  }

  const world = bind(survey, settings)
  const { x, y } = grid(size)
  // A line at a time, so that the values of the whole map are never held at once.
  for (let start = 0; start < x.length; start += width) {
    const line = { x: x.subarray(start, start + width), y: y.subarray(start, start + width) }
    tabulate(world, 'all', line).forEach((values, column) => paintPixel(values, start + column))
  }
  return images
}
