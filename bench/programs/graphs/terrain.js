'use computation graph'
import { createGraph } from 'unplugin-formula/graph'

export const world = createGraph()
  .define('land', ({ x, y }) => Math.abs(Math.sin(x * 6.1) * Math.cos(y * 2.9 - 1.4)))
  .define('relief', ({ x, y, scale, noise }) => (noise(x * scale, y * scale) + 1) / 2)
  .define('height', (_, { land, relief }) => land * relief, ['land', 'relief'])
  .define('warmth', ({ y }, { height }) => y - Math.max(0, height - 0.35) * 1.8, ['height'])
  .define('rain', (_, { warmth, relief }) => (1 - warmth) * 0.8 + relief * 0.2, [
    'warmth',
    'relief',
  ])
  .define(
    'biome',
    (_, { height, warmth, rain }) => {
      if (height < 0.15) return 'sea'
      if (warmth < 0.2) return 'ice'
      if (rain < 0.35) return 'desert'
      return rain > 0.6 ? 'forest' : 'grassland'
    },
    ['height', 'warmth', 'rain'],
  )
