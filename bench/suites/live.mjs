import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundle, sizeOf, timeModule } from '../measure.ts'
import { asLive, asSignals, shapes } from '../programs/live.mjs'

function build(folder, label, text) {
  const entry = join(folder, `${label}.js`)
  writeFileSync(entry, text)
  return bundle(entry, join(folder, `${label}.mjs`), { compile: true })
}

// Thousands of small functions take a while to be optimised, in every library.
const timed = async (...program) => timeModule(await build(...program), 2000)

export default [
  ...Object.entries(shapes).map(([name, shape]) => ({
    name: `live ${name}`,
    limit: 1,
    rounds: 3,
    mean: { name: 'live graphs', limit: 1 },
    variants: async (folder) => ({
      live: await timed(folder, 'live', asLive(shape)),
      'alien-signals': await timed(folder, 'alien', asSignals(shape, 'alien-signals')),
      preact: await timed(folder, 'preact', asSignals(shape, '@preact/signals-core')),
    }),
  })),
  {
    name: 'size that open adds',
    limit: 7500,
    unit: 'B',
    rounds: 1,
    async variants(folder) {
      const graph = "export { createGraph } from 'unplugin-formula/graph'"
      const live = `${graph}\nexport { open } from 'unplugin-formula/live'`
      const without = sizeOf(await build(folder, 'graph', graph))
      const both = sizeOf(await build(folder, 'both', live))
      return { open: () => ({ value: both().value - without().value }) }
    },
  },
]
