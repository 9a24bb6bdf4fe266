import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parseSync, Visitor } from 'oxc-parser'
import { expect, test } from 'vitest'
import { ROOT } from '../support/run.js'

const TYPESCRIPT = /^typescript(?:$|\/)/

/**
 * Top to bottom, with the packages that each folder must not load. A folder imports only from
 * those above it, and `only` narrows that. Files belong to the longest name that fits.
 */
const LAYERS: Record<string, { never: RegExp; only?: string[] }> = {
  'src/runtime': { never: /./ },
  'src/presets': { never: /^node:|oxc|typescript/, only: ['src/runtime'] },
  'src/inspect': { never: /^node:|oxc|typescript/, only: ['src/runtime'] },
  'src/compiler': { never: /^(?:typescript|unplugin|vite|rollup|esbuild|webpack)/ },
  'src/project': { never: /^(?:typescript|unplugin)/, only: ['src/compiler'] },
  'typescript-plugin/engines': { never: TYPESCRIPT, only: ['src/compiler', 'src/project'] },
  'typescript-plugin/resolver': { never: TYPESCRIPT },
  'typescript-plugin/pitfalls': { never: TYPESCRIPT },
  'typescript-plugin/rewrites': { never: TYPESCRIPT },
  'typescript-plugin/service': { never: /^typescript(?:$|\/)|^vscode/ },
  'typescript-plugin/fronts': { never: TYPESCRIPT },
  'typescript-plugin/frameworks': { never: TYPESCRIPT },
  'typescript-plugin': { never: TYPESCRIPT },
  'src/hosts': { never: TYPESCRIPT },
  'src/eslint': { never: TYPESCRIPT },
  'src/testing': { never: TYPESCRIPT },
  'src/cli': { never: TYPESCRIPT },
}
const ORDER = Object.keys(LAYERS)
const layerOf = (file) =>
  ORDER.filter((name) => file.startsWith(`${name}/`)).sort((a, b) => b.length - a.length)[0]

/** Every kind of import: static and dynamic, of values and of types. */
function requestsIn(file, code) {
  const found: { request: string; isType: boolean }[] = []
  const note = ({ source, importKind, exportKind }: any, isType = false) => {
    isType ||= importKind === 'type' || exportKind === 'type'
    if (typeof source?.value === 'string') found.push({ request: source.value, isType })
  }
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    ExportNamedDeclaration: note,
    ExportAllDeclaration: note,
    TSImportType: (node) => note(node, true),
  }).visit(parseSync(file, code).program)
  return found.map(({ request, isType }) => {
    const target = request.startsWith('.') && posix.join(posix.dirname(file), request)
    return { file, request, isType, target }
  })
}

function isFault({ file, request, isType, target }) {
  const layer = layerOf(file)
  if (!layer) return true
  const { never, only = ORDER.slice(0, ORDER.indexOf(layer)) } = LAYERS[layer]
  return target ? ![layer, ...only].includes(layerOf(target)) : !isType && never.test(request)
}

/** An index.ts puts its subfolders together, while they use the other files beside it. */
const folderOf = (file) => (file.match(/\/index\.[jt]s$/) ? file.slice(0, -3) : posix.dirname(file))

function cycleAmong(imports) {
  const walk = (path) => {
    const last = path.at(-1)
    if (path.indexOf(last) < path.length - 1) return path.slice(path.indexOf(last))
    const steps = imports.filter(({ file, target }) => target && folderOf(file) === last)
    const next = new Set(steps.map(({ target }) => folderOf(target)))
    next.delete(last)
    return [...next].map((folder) => walk([...path, folder])).find(Boolean)
  }
  const folders = new Set(imports.map(({ file }) => folderOf(file)))
  return [...folders].map((folder) => walk([folder])).find(Boolean)
}

const IMPORTS = ['src', 'typescript-plugin']
  .flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' }).map(
      (name) => `${top}/${name.replaceAll('\\', '/')}`,
    ),
  )
  .filter((file) => /(?<!\.config)\.ts$/.test(file))
  .flatMap((file) => requestsIn(file, readFileSync(join(ROOT, file), 'utf8')))

const within = (folder) =>
  IMPORTS.filter(
    ({ file, target }) => file.startsWith(folder) && target && target.startsWith(folder),
  )

test('each folder imports only from those above it', () => {
  expect(IMPORTS.filter(isFault).map(({ file, request }) => `${file}: ${request}`)).toEqual([])
})

test('no folders of typescript-plugin import each other', () => {
  expect(cycleAmong(within('typescript-plugin/'))).toBeUndefined()
})

test('neither engine imports the other, and no front another', () => {
  const partOf = (file) => /^typescript-plugin\/(?:engines|fronts)\/[^/]+\//.exec(file)?.[0]
  const across = ({ file, target }) => partOf(target) && partOf(file) !== partOf(target)
  const siblings = [...within('typescript-plugin/engines/'), ...within('typescript-plugin/fronts/')]
  expect(siblings.length).toBeGreaterThan(0)
  expect(siblings.filter(across)).toEqual([])
})

test('the architecture page lists the layers in this order', () => {
  const page = readFileSync(join(ROOT, 'docs/internals/architecture.md'), 'utf8')
  const listed = [...page.matchAll(/^\| `((?:src|typescript-plugin)\/.*?)` /gm)]
    .map(([, folder]) => folder.replace(/\/(?:\*\.ts)?$/, ''))
    .filter((folder) => existsSync(join(ROOT, folder)))
  expect(listed).toEqual(ORDER.filter((folder) => existsSync(join(ROOT, folder))))
})

test.each([
  "import type { A } from '../../src/testing/index.js'",
  "export type { A } from '../fronts/lsp/view.js'",
  "type A = import('../fronts/lsp/view.js').View",
  "await import('../frameworks/index.js')",
  "import ts from 'typescript'",
])('the service may not say %s', (code) => {
  expect(requestsIn('typescript-plugin/service/a.ts', code).map(isFault)).toEqual([true])
})

test('a cycle is found', () => {
  const imports = [
    ...requestsIn('a/one.ts', "import type { B } from '../b/two.js'"),
    ...requestsIn('b/two.ts', "import '../a/other.js'"),
  ]
  expect(cycleAmong(imports)).toEqual(['a', 'b', 'a'])
})
