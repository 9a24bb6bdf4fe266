// Each program is a model and a main module that calls it, as a graph or as written by hand.
import { readFileSync } from 'node:fs'

export const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8')
export const range = (length) => [...Array(length).keys()]
export const IMPORTS = `'use computation graph'
import { bind, createAsyncGraph, createGraph, tabulate } from 'unplugin-formula/graph'`

export const terrain = (isGraph) => ({
  'model.js': read(isGraph ? 'terrain.js' : 'terrain-by-hand.js'),
  'main.js': `
    import { createNoise2D } from 'simplex-noise'
    import * as model from './model.js'
    let seed = 1
    const noise = createNoise2D(() => (seed = (seed * 16807) % 2147483647) / 2147483647)
    export function run() {
      let letters = 0
      for (let row = 0; row < 256; row++) {
        for (let column = 0; column < 256; column++) {
          const place = { x: column / 256, y: row / 256, scale: 7, noise }
          letters += ${isGraph ? "model.world.get('biome', place)" : 'model.biomeAt(place)'}.length
        }
      }
      return letters
    }`,
})

/** One-line nodes that each use up to two earlier ones, and now and then a parameter. */
export function formulas(count, variety) {
  return range(count).map((i) => {
    const key = `n${i}`
    if (i < 2) return { key, reads: ['x'], deps: [], text: `x * ${i + variety + 1}.5` }
    const [a, b] = [`n${i - 1}`, `n${i >> 1 === i - 1 ? 0 : i >> 1}`]
    return [
      { key, reads: [], deps: [a, b], text: `${a} * 0.5 + ${b}` },
      { key, reads: ['y'], deps: [a], text: `${a} - y` },
      { key, reads: [], deps: [b, a], text: `${b} - ${a}` },
    ][(i + variety) % 3]
  })
}

const asGraph = (factory, nodes, modifier) => `${factory}()${defines(nodes, modifier)}`

export const defines = (nodes, modifier = '') =>
  nodes
    .map(({ key, reads, deps, text }) => {
      const fn = `${modifier}({ ${reads} }, { ${deps} }) => ${text}`
      return `\n  .define('${key}', ${fn}, ${JSON.stringify(deps)})`
    })
    .join('')

const byHand = (nodes) =>
  `({ x, y }) => {\n${nodes.map(({ key, text }) => `  const ${key} = ${text}\n`).join('')}` +
  `  return ${nodes.at(-1).key}\n}`

export const oneLiners = (graphs, count) => (isGraph) => {
  const models = range(graphs).map((id) => {
    const nodes = formulas(count, id)
    return `export const m${id} = ${isGraph ? asGraph('createGraph', nodes) : byHand(nodes)}`
  })
  const loops = range(graphs).map(
    (id) => `
    function loop${id}() {
      let sum = 0
      for (let i = 0; i < ${count > 50 ? 5000 : 50_000}; i++) {
        sum += model.m${id}${isGraph ? `.get('n${count - 1}', ` : '('}{ x: i / 7, y: i / 3 })
      }
      return sum
    }`,
  )
  return {
    'model.js': [isGraph ? IMPORTS : '', ...models].join('\n'),
    'main.js': `import * as model from './model.js'${loops.join('')}
      export const run = () => [${range(graphs).map((id) => `loop${id}()`)}]`,
  }
}

/** The same nodes in several files, each of which includes the one before. Lists are inferred. */
export function chained(count, files) {
  const nodes = formulas(count, 0)
  const modelOf = (file) => {
    const own = nodes.slice((file * count) / files, ((file + 1) * count) / files)
    const before = file > 0 ? `import { m0 as before } from './part${file - 1}.js'` : ''
    const text = defines(own)
      .replace(/, \[.*?\]\)/g, ')')
      .replaceAll('({  }', '(_')
    return `${IMPORTS}\n${before}\nexport const m0 = createGraph()${before && '.include(before)'}${text}`
  }
  const nameOf = (file) => (file === files - 1 ? 'model.js' : `part${file}.js`)
  return Object.fromEntries(range(files).map((file) => [nameOf(file), modelOf(file)]))
}

/** As `chained`, in TypeScript. With `isBoxed`, one node in five gives an object literal. */
export function typedModel(count, files, { isDeclared, isBoxed }) {
  const boxes = (key) => isBoxed && key.slice(1) % 5 === 0
  const nodes = formulas(count, 0).map((node) => {
    const text = node.text.replace(/n\d+/g, (key) => (boxes(key) ? `${key}.amount` : key))
    return { ...node, text: boxes(node.key) ? `({ amount: ${text} })` : text }
  })
  const modelOf = (file) => {
    const own = nodes.slice((file * count) / files, ((file + 1) * count) / files)
    const fields = own.map(({ key }) => `${key}: ${boxes(key) ? '{ amount: number }' : 'number'}`)
    return [
      "import { createGraph } from 'unplugin-formula/graph'",
      file > 0 && `import * as before from './part${file - 1}.js'`,
      isDeclared &&
        `export interface Results ${file > 0 ? 'extends before.Results' : ''} { ${fields} }`,
      `export const model = createGraph<{ x: number; y: number }${isDeclared ? ', Results' : ''}>()`,
      file > 0 && '.include(before.model)',
      defines(own).replace(/, \[.*?\]\)/g, ')'),
    ]
      .filter(Boolean)
      .join('\n')
  }
  return Object.fromEntries(range(files).map((file) => [`part${file}.ts`, modelOf(file)]))
}

const ASYNC_MODELS = {
  graph: (nodes, last) => `${IMPORTS}
    const graph = ${asGraph('createAsyncGraph', nodes, 'async ')}
    export const compute = (params) => graph.get('${last}', params)`,

  promises: (nodes, last) => {
    const lines = nodes.map(({ key, deps, text }) => {
      const promises = deps.map((dep) => `${dep}Promise`)
      const start = [
        `(async () => ${text})()`,
        `${promises}.then(async (${deps}) => ${text})`,
        `Promise.all([${promises}]).then(async ([${deps}]) => ${text})`,
      ][deps.length]
      return `const ${key}Promise = ${start}`
    })
    return `export const compute = ({ x, y }) => {\n${lines.join('\n')}\nreturn ${last}Promise }`
  },

  'p-graph': (nodes, last) => {
    const tasks = nodes.map(
      ({ key, deps, text }) =>
        `${key}: { run: async () => { const { ${deps} } = values; values.${key} = ${text} } }`,
    )
    const edges = nodes.flatMap(({ key, deps }) => deps.map((dep) => [dep, key]))
    return `import { PGraph } from 'p-graph'
      let x, y
      const values = { ${nodes.map(({ key }) => `${key}: 0`)} }
      const graph = new PGraph({ ${tasks.join(',\n')} }, ${JSON.stringify(edges)})
      export async function compute(params) {
        ({ x, y } = params)
        await graph.run()
        return values.${last}
      }`
  },
}

export function asyncNodes(kind) {
  const nodes = formulas(20, 0)
  return {
    'model.js': ASYNC_MODELS[kind](nodes, nodes.at(-1).key),
    'main.js': `import { compute } from './model.js'
      export async function run() {
        let sum = 0
        for (let i = 0; i < 1000; i++) sum += await compute({ x: i / 7, y: i / 3 })
        return sum
      }`,
  }
}
