import * as decimal from 'decimal.js'
import * as inspect from '../../../src/inspect/index.js'
import * as fimbulAsync from '../../../src/runtime/fimbul-async.js'
import * as fimbul from '../../../src/runtime/fimbul.js'
import * as graph from '../../../src/runtime/graph.js'
import * as live from '../../../src/runtime/live.js'
import * as operators from '../../../src/runtime/operators.js'

const MODULES = new Map<string, () => object>([
  ['unplugin-formula/operators', () => operators],
  ['unplugin-formula/graph', () => graph],
  ['unplugin-formula/live', () => live],
  ['unplugin-formula/inspect', () => inspect],
  ['unplugin-formula/fimbul', () => fimbul],
  ['unplugin-formula/fimbul/async', () => fimbulAsync],
  // Loading it changes `Decimal`, so that waits until the program imports it.
  ['unplugin-formula/presets/decimal', () => require('../../../src/presets/decimal.js')],
  ['decimal.js', () => decimal],
])

/** The program's `require`. */
export function load(name: string): object {
  const found = MODULES.get(name)
  if (found) return { __esModule: true, ...found() }
  const known = [...MODULES.keys()].join(', ')
  throw new Error(`The playground has no module '${name}'. Import one of: ${known}.`)
}
