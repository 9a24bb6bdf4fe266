import { transformSync } from 'esbuild'
import { transform } from '../../src/compiler/transform.js'
import * as fimbulAsync from '../../src/runtime/fimbul-async.js'
import * as fimbul from '../../src/runtime/fimbul.js'
import * as graph from '../../src/runtime/graph.js'

export const GRAPH = "'use computation graph';"
export const IMPORT = "import { createAsyncGraph, createGraph } from 'unplugin-formula/graph';"
export const MODES = [
  { mode: 'compiled', compiled: true },
  { mode: 'uncompiled', compiled: false },
]

const ENTRIES = {
  'unplugin-formula/graph': graph,
  'unplugin-formula/fimbul': fimbul,
  'unplugin-formula/fimbul/async': fimbulAsync,
}

/** Runs a module, compiled if it is marked. Gives its exports, its code and its warnings. */
export function run(source, { id = 'graph.js', scope = {}, options = {} } = {}) {
  const { code = source, warnings = [] } = transform(source, id, options) ?? {}
  const script = transformSync(code, {
    loader: id.endsWith('ts') ? 'ts' : 'js',
    format: 'cjs',
  }).code
  const module = { exports: {} }
  const require = (name) =>
    Object.defineProperty({ ...ENTRIES[name] }, '__esModule', { value: true })
  const names = ['module', 'require', ...Object.keys(scope)]
  new Function(...names, `'use strict';${script}`)(module, require, ...Object.values(scope))
  return { ...module.exports, code, warnings }
}

/** Runs code that may use both factories, and `log` to record a call. */
export function load(body, { compiled = true, scope = {}, ...rest } = {}) {
  const calls = []
  const log = (name, value) => (calls.push(name), value)
  const source = `${compiled ? GRAPH : ''}${IMPORT}\n${body}`
  return { ...run(source, { ...rest, scope: { log, ...scope } }), calls }
}

export function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

export const turn = () => new Promise((resolve) => setImmediate(resolve))
