'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { Vector } from './algebra.js'

const centre = new Vector(0.5, 0.5)

const ripple = ({ x, y }: Vector) =>
  (Math.sin(x + 2 * Math.cos(y)) + Math.cos(y + 2 * Math.sin(x * 0.7))) / 2

export const terrain = createGraph<{ place: Vector }>()
  .define('continent', ({ place }) => 1 - 2.4 * (place + -centre).length)
  .define('roughness', ({ place }) => ripple(9 * place) + ripple(23 * place) / 2)
  .define('height', (_, { continent, roughness }) => continent + roughness / 4)
  .define('warmth', ({ place }, { height }) => place.y + 0.5 - height)
  .define('rain', ({ place }) => ripple(7 * place + centre))
  .define('tile', (_, { height, warmth, rain }) => {
    if (height < 0) return '~'
    if (height < 0.12) return '.'
    if (warmth < 0.3) return '^'
    return rain > 0 ? '#' : '"'
  })
