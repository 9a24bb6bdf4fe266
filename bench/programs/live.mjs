// Each shape is a list of nodes, written out once for each library with a function for each node.
const range = (length) => [...Array(length).keys()]
const node = (key, reads, deps, text) => ({ key, reads, deps, text })

const chain = (name, input, length) =>
  range(length).map((i) =>
    i
      ? node(`${name}${i}`, [], [`${name}${i - 1}`], `${name}${i - 1} + ${i}`)
      : node(`${name}0`, [input], [], `${input} + 1`),
  )

const fan = range(1000).map((i) => node(`n${i}`, [], ['hub'], `hub + ${i}`))
const WIDTH = 10
const lattice = range(1000).map((i) => {
  if (i < WIDTH) return node(`n${i}`, ['x'], [], `x + ${i}`)
  const deps = [`n${i - WIDTH}`, `n${i - WIDTH - (i % WIDTH) + ((i + 1) % WIDTH)}`]
  return node(`n${i}`, [], deps, `(${deps.join(' + ')}) % 1000003`)
})
const withSum = (nodes, terms) => {
  const keys = terms.map(({ key }) => key)
  return [...nodes, node('sum', [], keys, keys.join(' + '))]
}

/** A step sets one input, then reads the keys that go with it. */
export const shapes = {
  'chain of 1,000': { nodes: chain('n', 'x', 1000), steps: [['x', ['n999']]] },
  'fan of 1,000': {
    nodes: [node('hub', ['x'], [], 'x * 2'), ...fan],
    steps: [['x', fan.map(({ key }) => key)]],
  },
  'lattice of 10 by 100': {
    nodes: withSum(lattice, lattice.slice(-WIDTH)),
    steps: [['x', ['sum']]],
  },
  'sparse update in 10,000': {
    nodes: range(1000).flatMap((i) => chain(`c${i}_`, `x${i}`, 10)),
    steps: range(1000).map((i) => [`x${i}`, [`c${i}_9`]]),
  },
}

const loop = (steps, toHandle, write, read) => `
  const steps = [${steps.map(([input, keys]) => `[${toHandle(input)}, [${keys.map(toHandle)}]]`)}]
  export function run() {
    let total = 0
    for (let value = 1; value <= ${steps.length > 1 ? 10 : 100}; value++) {
      for (const step of steps) {
        const input = step[0]
        ${write}
        for (const output of step[1]) total = (total + ${read}) % 1000003
      }
    }
    return total
  }`

export function asLive({ nodes, steps }) {
  const define = ({ key, reads, deps, text }) =>
    `graph.define('${key}', (${reads.length ? `{ ${reads} }` : '_'}, { ${deps} }) => ${text}, ${JSON.stringify(deps)})`
  const write = steps.length > 1 ? 'live.set(input, value)' : 'live.update({ x: value })'
  return `'use computation graph'
    import { createGraph } from 'unplugin-formula/graph'
    import { open } from 'unplugin-formula/live'
    const graph = createGraph()
    ${nodes.map(define).join('\n')}
    const live = open(graph, { ${steps.map(([input]) => `${input}: 0`)} })
    ${loop(steps, JSON.stringify, write, 'live.get(output)')}`
}

export function asSignals({ nodes, steps }, library) {
  const [read, write] =
    library === 'alien-signals' ? ['()', '(value)'] : ['.value', '.value = value']
  const declare = ({ key, text }) =>
    `const ${key} = computed(() => ${text.replace(/[a-z]\w*/g, `$&${read}`)})`
  return `import { computed, signal } from '${library}'
    ${steps.map(([input]) => `const ${input} = signal(0)`).join('\n')}
    ${nodes.map(declare).join('\n')}
    ${loop(steps, String, `input${write}`, `output${read}`)}`
}
