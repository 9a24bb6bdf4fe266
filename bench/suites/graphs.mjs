import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { transform } from 'unplugin-formula/api'
import { bundle, sizeOf, timeModule } from '../measure.ts'
import { asyncNodes, chained, oneLiners, terrain } from '../programs/graphs/generate.mjs'
import {
  acrossFiles,
  afterOthers,
  branching,
  formulaTable,
  fromElsewhere,
  oneLinerTable,
  terrainAcrossFiles,
  terrainTable,
  terrainTableAcrossFiles,
} from '../programs/graphs/whole.mjs'

async function build(folder, label, files, compile) {
  const home = join(folder, label)
  mkdirSync(home)
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text)
  return bundle(join(home, 'main.js'), join(folder, `${label}.mjs`), { compile })
}

const timed = async (...program) => timeModule(await build(...program))

const againstHand = (name, limit, program, { withUncompiled = false } = {}) => ({
  name,
  limit,
  variants: async (folder) => ({
    compiled: await timed(folder, 'compiled', program(true), true),
    'by hand': await timed(folder, 'hand', program(false), false),
    ...(withUncompiled && {
      uncompiled: await timed(folder, 'uncompiled', program(true), false),
    }),
  }),
})

const againstOther = (name, limit, program, other) => ({
  name,
  limit,
  variants: async (folder) => ({
    tabulate: await timed(folder, 'tabulate', program('tabulate'), true),
    [other]: await timed(folder, other, program(other), false),
  }),
})

function againstSource(name, files) {
  const minified = (write) => () => ({
    value: Object.entries(files)
      .map(([file, text]) => transformSync(write(text, file), { minify: true, format: 'esm' }).code)
      .join('').length,
  })
  const variants = () => ({
    compiled: minified((text, file) => transform(text, file).code),
    source: minified((text) => text.replace(/^'use.*/, '')),
  })
  return { name, limit: 2.5, unit: 'B', rounds: 1, variants }
}

const CONTAINED = `'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
const order = createGraph()
  .define('net', ({ price, count }) => price * count)
  .define('tax', ({ rate }, { net }) => net * rate)
  .define('total', (_, { net, tax }) => net + tax)
export const total = (params) => order.get('total', params)`

/** The graph's arithmetic then has the tests for numbers, and the hand-written code has not. */
const overloading = (program) => (isGraph) => {
  const files = program(isGraph)
  const model = files['model.js'].replace('use computation graph', 'use operator overloading')
  return { ...files, 'model.js': model }
}

const GETS = `for (let i = 0; i < 3000; i++) {
  for (const key of ['n5', 'n20', 'n27', 'n30', 'n40']) model.get(key, { x: i / 7, y: i / 3 })
}`
const TABLES =
  "for (const key of ['kinetic', 'potential']) tabulate(model.graph, key, columns, out)"

export default [
  againstHand('terrain graph', 1.15, terrain, { withUncompiled: true }),
  againstHand('terrain graph, operators overloaded', 1.25, overloading(terrain)),
  againstHand('graph of 50 one-line nodes', 1.5, oneLiners(1, 50), { withUncompiled: true }),
  againstHand('six graphs of 12 nodes in one program', 1.5, oneLiners(6, 12)),
  againstHand('graph of 17 nodes, with a lazy dependency', 1.5, branching),
  againstHand('graph of 500 one-line nodes', 1.5, oneLiners(1, 500)),
  againstHand('500 nodes over five files', 5, (isGraph) => ({
    ...oneLiners(1, 500)(isGraph),
    ...(isGraph && chained(500, 5)),
  })),
  againstHand('terrain graph over two files', 1.5, terrainAcrossFiles),
  againstHand('graph of 42 nodes over three files', 1.5, acrossFiles(false)),
  againstHand('three files, after five other keys', 1.5, afterOthers(acrossFiles(false), GETS)),
  againstHand('three files, with a lazy dependency', 1.5, acrossFiles(true)),
  againstOther('tabulate, against one loop', 1.2, formulaTable, 'loop'),
  ...[3, 50].map((count) =>
    againstOther(`tabulate of ${count} one-line nodes`, 1.25, oneLinerTable(count), 'loop'),
  ),
  againstOther('tabulate of 500 one-line nodes', 5, oneLinerTable(500), 'loop'),
  againstOther(
    'tabulate of 500 nodes from another file',
    5,
    fromElsewhere(oneLinerTable(500), 'n499'),
    'loop',
  ),
  againstOther(
    'tabulate of four nodes from another file',
    undefined,
    fromElsewhere(formulaTable, 'energy'),
    'loop',
  ),
  againstOther('tabulate, against an array at a time', 0.35, formulaTable, 'arrays'),
  againstOther('tabulate, after two other keys', 1.2, afterOthers(formulaTable, TABLES), 'loop'),
  againstOther('tabulate of a bound terrain', 1.2, terrainTable, 'loop'),
  againstOther('tabulate of a terrain over two files', 1.2, terrainTableAcrossFiles, 'loop'),
  {
    name: 'size of a graph that stays in its file',
    limit: 400,
    unit: 'B',
    rounds: 1,
    async variants(folder) {
      const file = await build(folder, 'entry', { 'main.js': CONTAINED }, true)
      const { code } = transformSync(readFileSync(file, 'utf8'), { minify: true, format: 'esm' })
      return { minified: () => ({ value: code.length }) }
    },
  },
  againstSource('size of 50 compiled nodes', chained(50, 1)),
  againstSource('size of 1,250 compiled nodes in 25 files', chained(1250, 25)),
  {
    name: 'async graph of 20 nodes',
    variants: async (folder) => ({
      compiled: await timed(folder, 'compiled', asyncNodes('graph'), true),
      promises: await timed(folder, 'promises', asyncNodes('promises'), false),
      'p-graph': await timed(folder, 'p-graph', asyncNodes('p-graph'), false),
    }),
  },
  {
    name: 'size of createGraph',
    limit: 1800,
    unit: 'B',
    rounds: 1,
    async variants(folder) {
      const main = "export { createGraph } from 'unplugin-formula/graph'"
      return { createGraph: sizeOf(await build(folder, 'entry', { 'main.js': main }, false)) }
    },
  },
]
