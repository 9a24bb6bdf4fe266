// A worker. Each variant gets its own, so that neither runs on code optimised for the other.
import { bind, tabulate } from 'unplugin-formula/graph'
import { terrain as compiled } from './graph.ts'
import { terrain as uncompiled } from './graph.ts?uncompiled'
import { grid, type Settings, type Size } from './world.ts'

export interface Trial {
  variant: 'compiled' | 'uncompiled'
  settings: Settings
  size: Size
}

export interface Timing {
  milliseconds: number
  checksum: number
  isCompiled: boolean
}

onmessage = ({ data: { variant, settings, size } }: MessageEvent<Trial>) => {
  const graph = { compiled, uncompiled }[variant]
  const places = grid(size)
  const start = performance.now()
  const biomes = tabulate(bind(graph, settings), 'biome', places)
  const milliseconds = performance.now() - start

  const checksum = biomes.reduce(
    (sum, name) => (31 * sum + name.charCodeAt(0) * name.length) | 0,
    0,
  )
  postMessage({ milliseconds, checksum, isCompiled: graph.describe().compiled } satisfies Timing)
}
