// Graphs that span files, and tables, each beside the same formulas written by hand.
import { defines, formulas, IMPORTS, range, read, terrain } from './generate.mjs'

const constants = (nodes) => nodes.map(({ key, text }) => `const ${key} = ${text}`).join('\n')

/** The last three nodes move to a file of their own. */
export function terrainAcrossFiles(isGraph) {
  const files = terrain(isGraph)
  if (!isGraph) return files
  return { ...files, ...inTwoFiles(files['model.js'], 'warmth') }
}

function inTwoFiles(terrainModel, key) {
  const cut = terrainModel.indexOf(`  .define('${key}'`)
  return {
    'land.js': terrainModel.slice(0, cut),
    'model.js': `${IMPORTS}
      import { world as land } from './land.js'
      export const world = createGraph().include(land)\n${terrainModel.slice(cut)}`,
  }
}

/** Bands, caps and shares, as a calculator has them. Each file uses two results of the one before. */
function section(file) {
  const key = (i) => `n${file * 14 + i}`
  return range(14).map((i) => {
    if (file === 0 && i < 2) return { key: key(i), reads: ['x'], deps: [], text: `x * ${i + 1}.5` }
    const [a, b] = [key(i - 1), key(i === 1 ? -3 : i - 2)]
    const [reads, deps, text] = [
      [[], [a, b], `Math.max(0, ${a} - ${b} * 0.4)`],
      [['y'], [a, b], `Math.min(${a}, y * 12) + ${b} * 0.2`],
      [[], [a, b], `(${a} + ${b}) / 1.2`],
      [['x'], [a], `${a} > 1000 ? ${a} * 0.9 : ${a} + x`],
    ][i % 4]
    return { key: key(i), reads, deps, text }
  })
}

/** A node of the last file needs one of the first, for some parameters only. */
const BRANCH = {
  profit: { key: 'profit', reads: ['x'], deps: ['n3'], text: 'x * 0.3 - n3' },
  due: (profit) => `n41 + (x > 2000 ? ${profit} * 0.15 : 0)`,
}
const LAZY_DUE = `.define('due', ({ x }, { n41, profit }) => ${BRANCH.due('profit()')}, { deps: ['n41'], lazy: ['profit'] })`

const calculatorMain = (file, call) => `import { model } from './${file}'
  export function run() {
    let sum = 0
    for (let i = 0; i < 50_000; i++) sum += model${call}{ x: i / 7, y: i / 3 })
    return sum
  }`

export const acrossFiles = (hasBranch) => (isGraph) => {
  const modelOf = (file) => {
    const nodes = section(file)
    const before = file > 0 ? `import { model as before } from './model${file - 1}.js'` : ''
    if (isGraph) {
      const start = `createGraph()${file > 0 ? '.include(before)' : ''}`
      const branch = hasBranch ? [defines([BRANCH.profit]), '', LAZY_DUE][file] : ''
      return `${IMPORTS}\n${before}\nexport const model = ${start}${defines(nodes)}${branch}`
    }
    const handed = (from) =>
      `{ ${hasBranch ? 'n3, ' : ''}${[11, 12, 13].map((i) => `n${from * 14 + i}`)} }`
    const result = hasBranch ? BRANCH.due(`(${BRANCH.profit.text})`) : 'n41'
    return `${before}\nexport function model(params) {
      const { x, y } = params
      ${file > 0 ? `const ${handed(file - 1)} = before(params)` : ''}
      ${constants(nodes)}
      return ${file === 2 ? result : handed(file)}
    }`
  }
  const call = isGraph ? `.get('${hasBranch ? 'due' : 'n41'}', ` : '('
  return {
    ...Object.fromEntries(range(3).map((file) => [`model${file}.js`, modelOf(file)])),
    'main.js': calculatorMain('model2.js', call),
  }
}

/** The first file of the calculator, with the branch. */
export function branching(isGraph) {
  const nodes = [...section(0), { key: 'n41', reads: [], deps: ['n13'], text: 'n13 * 2' }]
  const graph = `createGraph()${defines([...nodes, BRANCH.profit])}${LAZY_DUE}`
  const byHand = `({ x, y }) => {
    ${constants(nodes)}
    return ${BRANCH.due(`(${BRANCH.profit.text})`)}
  }`
  return {
    'model.js': `${isGraph ? IMPORTS : ''}\nexport const model = ${isGraph ? graph : byHand}`,
    'main.js': calculatorMain('model.js', isGraph ? ".get('due', " : '('),
  }
}

/** An engine cannot drop the tests for which nodes run once it has seen several choices. */
export const afterOthers = (program, uses) => (kind) => {
  const files = program(kind)
  if (kind !== true && kind !== 'tabulate') return files
  return { ...files, 'main.js': `${files['main.js']}\n${uses}` }
}

const FORMULAS = [
  { key: 'square', reads: ['x', 'y', 'z'], deps: [], text: 'x * x + y * y + z * z' },
  { key: 'kinetic', reads: [], deps: ['square'], text: 'square * 0.5' },
  { key: 'potential', reads: ['z'], deps: [], text: 'z * 9.81' },
  { key: 'energy', reads: [], deps: ['kinetic', 'potential'], text: 'kinetic + potential' },
]

const modelsOf = (nodes) => ({
  tabulate: `${IMPORTS}\nexport const graph = createGraph()${defines(nodes)}
    export const fill = (columns, out) => tabulate(graph, '${nodes.at(-1).key}', columns, out)`,
  loop: `export function fill({ x: xs, y: ys, z: zs }, out) {
    for (let i = 0; i < out.length; i++) {
      const x = xs[i], y = ys[i], z = zs[i]
      ${constants(nodes)}
      out[i] = ${nodes.at(-1).key}
    }
  }`,
  // As an array library has it: a pass and a new array for each operator.
  arrays: `${Object.entries({ add: 'a[i] + b[i]', times: 'a[i] * b[i]', scale: 'a[i] * b' })
    .map(
      ([name, text]) => `function ${name}(a, b, out = new Float64Array(a.length)) {
        for (let i = 0; i < a.length; i++) out[i] = ${text}
        return out
      }`,
    )
    .join('\n')}
    export function fill({ x, y, z }, out) {
      const square = add(add(times(x, x), times(y, y)), times(z, z))
      add(scale(square, 0.5), scale(z, 9.81), out)
    }`,
})

const tableMain = (call, setUp) => `import { bind, tabulate } from 'unplugin-formula/graph'
  import * as model from './model.js'
  ${setUp}
  export function run() {
    ${call}
    return [out[1], out[1234], out.at(-1)]
  }`

const tableOf = (nodes, rows) => (kind) => ({
  'model.js': modelsOf(nodes)[kind],
  'main.js': tableMain(
    'model.fill(columns, out)',
    `const column = (step) => Float64Array.from({ length: ${rows} }, (_, i) => i / step)
    const columns = { x: column(3), y: column(7), z: column(11) }
    const out = new Float64Array(${rows})`,
  ),
})

export const formulaTable = tableOf(FORMULAS, 200_000)
export const oneLinerTable = (count) => tableOf(formulas(count, 0), Math.round(2e6 / (count + 10)))

/** The graph's file then holds no loop. */
export const fromElsewhere = (program, key) => (kind) => {
  const files = program(kind)
  if (kind !== 'tabulate') return files
  return {
    'model.js': files['model.js'].replace(/export const fill.*/, ''),
    'main.js': files['main.js'].replace('model.fill(', `tabulate(model.graph, '${key}', `),
  }
}

const NOISE = `import { createNoise2D } from 'simplex-noise'
  const noiseOf = (seed) => createNoise2D(() => (seed = (seed * 16807) % 2147483647) / 2147483647)`

export function terrainTable(kind) {
  const graph = read('terrain.js')
    .replace('{ createGraph }', '{ bind, createGraph, tabulate }')
    .replace('export const', `${NOISE}\nexport const`)
    .replace("  .define('land'", "  .define('noise', ({ seed }) => noiseOf(seed))\n$&")
    .replace('({ x, y, scale, noise })', '({ x, y, scale }, { noise })')
  const loop = `${NOISE}
    export function fill({ seed, scale }, { x: xs, y: ys }, out) {
      const noise = noiseOf(seed)
      for (let i = 0; i < out.length; i++) {
        const x = xs[i], y = ys[i]
        const land = Math.abs(Math.sin(x * 6.1) * Math.cos(y * 2.9 - 1.4))
        out[i] = land * ((noise(x * scale, y * scale) + 1) / 2)
      }
    }`
  const fill = `export const fill = (settings, columns, out) =>
    tabulate(bind(world, settings), 'height', columns, out)`
  const settings = '{ seed: 1, scale: 7 }'
  return {
    'model.js': kind === 'tabulate' ? graph + fill : loop,
    'main.js': tableMain(
      `model.fill(${settings}, columns, out)`,
      `const column = (at) => Float64Array.from({ length: 65_536 }, (_, i) => at(i) / 256)
      const columns = { x: column((i) => i % 256), y: column((i) => i >> 8) }
      const out = new Float32Array(65_536)`,
    ),
  }
}

export function terrainTableAcrossFiles(kind) {
  const files = terrainTable(kind)
  return kind === 'tabulate' ? { ...files, ...inTwoFiles(files['model.js'], 'height') } : files
}
