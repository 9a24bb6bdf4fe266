'use computation graph'
import { createNoise2D } from 'simplex-noise'
import { createGraph } from 'unplugin-formula/graph'
import { seeded, type Place } from './world.ts'

// The compiler can infer the lists of dependencies.
// They are written out so that this file also runs uncompiled.
export const terrain = createGraph<Place>()
  // A shuffled table. It needs only the seed, so once that is bound it is made once for a map.
  .define('simplex', ({ seed }) => createNoise2D(seeded(seed)))
  .define(
    'continent',
    ({ x, y }, { simplex }) => {
      const east = x + 0.28 * simplex(1.1 * x + 7, 1.1 * y)
      const south = y + 0.22 * simplex(1.1 * x, 1.1 * y + 7)
      return 0.5 - 0.8 * east * east - 2.1 * south * south
    },
    ['simplex'],
  )
  .define(
    'noise',
    ({ x, y }, { simplex }) => {
      let sum = 0
      for (let scale = 1; scale <= 32; scale *= 2) {
        sum += simplex(2.2 * scale * x + scale, 2.2 * scale * y) / scale
      }
      return sum / 1.5
    },
    ['simplex'],
  )
  .define(
    'height',
    ({ roughness, sea }, { continent, noise }) => continent + roughness * noise - sea,
    ['continent', 'noise'],
  )
  .define(
    'temperature',
    ({ y, warmth }, { height }) => warmth + 24 * y - 26 * Math.max(height, 0),
    ['height'],
  )
  .define(
    'rain',
    ({ x, y, wetness }, { simplex, noise, temperature }) =>
      wetness + 0.3 * simplex(1.8 * x - 9, 1.8 * y) + 0.15 * noise - temperature / 150,
    ['simplex', 'noise', 'temperature'],
  )
  .define(
    'biome',
    (_, { height, temperature, rain }) => {
      if (height < 0) return 'sea'
      if (temperature < -1) return 'snow'
      if (temperature < 2) return 'tundra'
      if (height < 0.03) return 'beach'
      if (rain < 0.25 && temperature > 12) return 'desert'
      if (rain < 0.42) return 'grassland'
      return temperature < 8 ? 'taiga' : 'forest'
    },
    ['height', 'temperature', 'rain'],
  )
