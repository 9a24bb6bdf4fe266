import { load } from '../graphs/support.js'

export { MODES, thrownBy, turn } from '../graphs/support.js'

/** Builds a graph from a chain of `define` calls. `ran()` gives what was logged since last asked. */
export function build(factory, chain, compiled, scope = {}) {
  const { graph, calls } = load(`export const graph = ${factory}()${chain}`, { compiled, scope })
  if (graph.describe().compiled !== compiled) throw new Error('The graph is in the wrong mode.')
  return { graph, ran: () => calls.splice(0) }
}

export const ORDER = `
  .define('net', ({ price, count }) => log('net', price * count))
  .define('tax', ({ rate }, { net }) => log('tax', net * rate), ['net'])
  .define('total', (_, { net, tax }) => log('total', net + tax), ['net', 'tax'])
  .define('label', ({ user }) => log('label', { text: user.name, tags: user.tags }))`

export const order = () => ({ price: 20, count: 5, rate: 0.25, user: { name: 'a', tags: ['x'] } })

/** Async work that a test ends by hand. */
export function gates() {
  const started = []
  const gate = (name, signal) =>
    new Promise((resolve, reject) => started.push({ name, signal, resolve, reject }))
  return { gate, started }
}

export const throughJson = (data) => JSON.parse(JSON.stringify(data))
