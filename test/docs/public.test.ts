import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { catalogue } from '../../src/compiler/diagnostics/catalogue.js'
import { OPERATOR_KEYS } from '../../src/compiler/operators/table.js'
import { OPTION_NAMES } from '../../src/compiler/options.js'
import { node, ROOT } from '../support/run.js'

// Programs rely on all that public.json lists. Take away only with an upgrade step in CHANGELOG.md.
const promised = JSON.parse(readFileSync(join(import.meta.dirname, 'public.json'), 'utf8'))
const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
const entries = Object.keys(exports).filter((entry) => entry !== './package.json')
const words = (names) => [...names].sort().join(' ')

const surface = {
  values() {
    const script = `const found = {}
      for (const entry of ${JSON.stringify(entries)}) {
        // This one is there to throw.
        const names = entry === './compiled' ? [] : Object.keys(await import('unplugin-formula' + entry.slice(1)))
        found[entry] = names.filter((name) => name !== 'module.exports').sort().join(' ')
      }
      console.log(JSON.stringify(found))`
    return JSON.parse(node('--input-type=module', '--eval', script))
  },

  types() {
    const typesOf = (target) => target.types ?? typesOf(target.import)
    const files = entries.map((entry) => join(ROOT, typesOf(exports[entry])))
    const program = ts.createProgram(files, {
      module: ts.ModuleKind.NodeNext,
      noLib: true,
      types: [],
    })
    const checker = program.getTypeChecker()
    const typesIn = (file) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(file))
      const target = (symbol) =>
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
      const types = checker
        .getExportsOfModule(module)
        .filter((symbol) => !(target(symbol).flags & ts.SymbolFlags.Value))
      return words(types.map(({ name }) => name))
    }
    return Object.fromEntries(
      entries.map((entry, i) => [entry, typesIn(files[i])]).filter(([, names]) => names),
    )
  },

  async methods() {
    const { createGraph, createAsyncGraph } = await import('../../src/runtime/graph.js')
    const { open } = await import('../../src/runtime/live.js')
    const objects = {
      graph: createGraph(),
      asyncGraph: createAsyncGraph(),
      live: open(createGraph(), {}),
    }
    return Object.fromEntries(
      Object.entries(objects).map(([name, made]) => [name, words(Object.keys(made))]),
    )
  },

  flags() {
    const help = (...command) => node(join(ROOT, 'dist/cli.js'), ...command, '--help')
    const flagsIn = (text) => words(new Set(text.match(/(?<=^ {2}|^ {2}-\w, )--?[\w-]+/gm)))
    const commands = help()
      .split('Commands:')[1]
      .match(/(?<=^ {2})(?!help)\w+/gm)
    return Object.fromEntries([
      ['', flagsIn(help())],
      ...commands.map((name) => [name, flagsIn(help(name))]),
    ])
  },

  options: () => words(OPTION_NAMES),
  operatorKeys: () => words(OPERATOR_KEYS),
  diagnostics: () =>
    Object.fromEntries(Object.entries(catalogue).map(([code, { number }]) => [code, number])),
}

test.each(Object.keys(surface))('the public %s are those promised', async (part) => {
  expect(await surface[part]()).toEqual(promised[part])
})

test('no two diagnostics share a number', () => {
  const numbers = Object.values(catalogue).map(({ number }) => number)
  expect(new Set(numbers).size).toBe(numbers.length)
})
