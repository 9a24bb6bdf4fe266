import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { connect } from '../native/editor.js'
import { formula, projectOn, startFormula } from '../native/support.js'
import { writeFiles } from '../support/pack.js'
import { toolchain } from '../toolchains/index.js'
import { startServer } from '../types/tsserver.js'
import { tsconfig } from '../types/workspace.js'

// «net» is a use of the node, and «net:» one in a shorthand property. Any other net is not.
const MARKED = {
  'pay.ts': `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'
import { half } from './rules.js'
export const pay = createGraph<{ gross: number; net?: number }>()
  .define('«net»', ({ gross, net = 0 }) => gross * 0.75 + net)
  .define('yearly', (_, { «net:» }) => 12 * net)
  .define('listed', (_, deps) => deps.«net» + deps['«net»'], ['«net»'])
  .define('late', (_, { «net»: later }) => later(), { lazy: ['«net»'] })
  .define('half', half, ['«net»'])`,
  'rules.ts': `export function half(_: unknown, { «net:» }: { «net»: number }) { return net / 2 }`,
  'barrel.ts': `export * from './pay.js'`,
  'home.ts': `'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
import { pay as one } from './barrel.js'
export const home = createGraph<{ gross: number }>()
  .include(one)
  .define('partner', () => ({ gross: 1 }))
  .include(one, { prefix: 'partner.', params: 'partner', replace: ['«net»'] })
  .define('partner.«net»', () => 0)
  .define('both', (_, { «net:», 'partner.«net»': other }) => net + other)`,
  'main.ts': `import { bind, createGraph, explain, getSettled } from 'unplugin-formula/graph'
import { open } from 'unplugin-formula/live'
import { home } from './home.js'
const params = { gross: 8 }
export const one = home.get('«net»', params) + home.get('both', params, { «net»: 1 })
const many = home.getMany(['«net»', 'yearly'], params)
export const { «net:» } = many, same = many.«net»
export const settled = getSettled(home, ['«net»'], params).«net»
export const why = explain(bind(home, params), '«net»', {})
const live = open(home, params)
live.subscribe('«net»', () => {})
export const viaType = (props: { live: typeof live }) => props.live.get('«net»')
export const other = createGraph().define('net', () => 1).get('net', {}) + new Map([['net', 1]]).get('net')!`,
}
const DECLARED = {
  'results.ts': `export interface Results { «net»: number; total: number }
export const twice = (results: Results): Results['«net»'] => results.«net» * 2`,
  'main.ts': `import { createGraph } from 'unplugin-formula/graph'
import type { Results } from './results.js'
export const { define, get } = createGraph<{}, Results>()
define('total', (_, { «net:» }) => net, ['«net»'])
define('«net»', () => 1)
get('«net»', {})
const halfTyped = get('total', {}).`,
}

const spelt = (files, name) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [
      file,
      text.replaceAll('«net:»', name === 'net' ? name : `${name}: net`).replaceAll('«net»', name),
    ]),
  )

/** Both routes, behind the same few questions. A place is text with a bar at the cursor. */
const ROUTES = {
  async tsserver(files) {
    const folder = await projectOn('6', files)
    const server = startServer((await toolchain('6')).paths.tsserver, folder)
    await server.request('configure', {
      preferences: { providePrefixAndSuffixTextForRename: true },
    })
    for (const name of Object.keys(files)) if (name.endsWith('.ts')) await server.open(name)
    const show = (one) =>
      `${relative(folder, one.file)}:${one.start.line} ${server.covered(one.file, one)}`
    return {
      folder,
      definition: async (...at) =>
        (await server.at('definitionAndBoundSpan', ...at)).definitions.map(show),
      references: async (...at) => (await server.at('references', ...at)).refs.map(show),
      hover: async (...at) => (await server.at('quickinfo', ...at)).displayString,
      errors: async (name) => (await server.errors(name)).map(({ text }) => text),
      async rename(name, place, newName) {
        const { info, locs } = await server.at('rename', name, place)
        expect(server.covered(name, info.triggerSpan)).toBe('net')
        const edited = locs.map(({ file, locs: spans }) => {
          const edits = spans.map((one) => ({
            ...one,
            newText: (one.prefixText ?? '') + newName + (one.suffixText ?? ''),
          }))
          return [relative(folder, file), server.applied(relative(folder, file), edits)]
        })
        return Object.fromEntries(edited)
      },
    }
  },

  async lsp(files) {
    const folder = await projectOn('7.1', files)
    const editor = await connect(startFormula(folder, 'lsp', '--stdio'), folder)
    for (const name of Object.keys(files)) if (name.endsWith('.ts')) await editor.open(name)
    const context = { includeDeclaration: true }
    return {
      folder,
      definition: async (...at) => (await editor.ask('definition', ...at)).map(editor.describe),
      references: async (...at) =>
        (await editor.ask('references', ...at, { context })).map(editor.describe),
      hover: editor.hover,
      errors: editor.errors,
      async rename(name, place, newName) {
        const { range } = await editor.ask('prepareRename', name, place)
        expect(editor.covered(editor.uriOf(name), range)).toBe('net')
        const { changes } = await editor.ask('rename', name, place, { newName })
        const edited = Object.entries(changes).map(([uri, edits]) => [
          relative(folder, fileURLToPath(uri)),
          editor.applied(uri, edits),
        ])
        return Object.fromEntries(edited)
      },
    }
  },
}

describe.each(Object.keys(ROUTES))('%s', (route) => {
  const start = (files) =>
    ROUTES[route]({ 'tsconfig.json': tsconfig({ noEmit: true }), ...spelt(files, 'net') })

  test('a node is found and renamed across files, prefixes and live graphs', async () => {
    const editor = await start(MARKED)
    const places = [
      ['pay.ts', '{ n|et }) => 12'],
      ['pay.ts', 'deps.|net'],
      ['home.ts', '{ net|,'],
      ['main.ts', "home.get('n|et'"],
      ['main.ts', "props.live.get('n|et'"],
    ]
    for (const place of places) expect(await editor.definition(...place)).toEqual(['pay.ts:5 net'])
    expect(await editor.definition('home.ts', "'partner.n|et': other")).toEqual([
      'home.ts:8 partner.net',
    ])
    expect(await editor.definition('main.ts', "1).get('n|et'")).toEqual(['main.ts:13 net'])
    const count = Object.values(MARKED).join().match(/«/g).length
    expect(await editor.references('pay.ts', "define('|net'")).toHaveLength(count)

    const { 'barrel.ts': _, ...renamed } = spelt(MARKED, 'pay')
    for (const place of [...places, ['home.ts', "'par|tner.net': other"]]) {
      expect(await editor.rename(...place, 'pay')).toEqual(renamed)
    }
    // tsserver is not told the new name, and so cannot put it in quotes.
    const last = route === 'lsp' ? await editor.rename(...places[0], "Joe's pay") : renamed
    writeFiles(editor.folder, last)
    expect(formula(editor.folder, 'check')).toMatchObject({ stdout: '', status: 0 })
  })

  test('declared results are renamed with their node, in a project with no directive', async () => {
    const editor = await start(DECLARED)
    expect(await editor.definition('main.ts', "get('n|et'")).toEqual(['main.ts:5 net'])
    expect(await editor.references('main.ts', "get('n|et'")).toHaveLength(7)
    expect(await editor.rename('main.ts', "define('n|et'", 'pay')).toEqual(spelt(DECLARED, 'pay'))
    expect(await editor.rename('results.ts', '{ n|et:', 'pay')).toEqual(spelt(DECLARED, 'pay'))
  })

  test('a hover is flat, and a misspelt key gets a suggestion', async () => {
    const editor = await start({
      ...MARKED,
      'slips.ts': `import { createGraph, explain } from 'unplugin-formula/graph'
import { home } from './home.js'
home.get('yeary', { gross: 1 })
explain(home, 'yeary', {})
createGraph<{ gross: number }>().include(home).define('a', (_, { yeary }) => yeary, ['yearly'])
new Map<'yearly', 1>().get('yeary')`,
    })
    const suggestions = (await editor.errors('slips.ts')).map(
      (text) => /Did you mean.*/.exec(text)?.[0],
    )
    expect(suggestions).toEqual([...Array(3).fill('Did you mean "yearly"?'), undefined])
    for (const name of ['pay', 'home']) {
      expect(await editor.hover(`${name}.ts`, `const |${name}`)).toMatch(/^[^&]*net: number;[^&]*$/)
    }
  })
})
