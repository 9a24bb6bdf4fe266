import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { attempt } from '../hosts/support.js'
import { MARK, project, ROOT } from '../support/run.js'
import { compilerOptions, printedBy } from './samples.js'

// Each `@example` is a whole module, which is type-checked. One that prints is also run, and must
// print what its comments say. One that says "In a marked file:" gets the directive: written out, it
// would make tools that scan for directives parse the package's declarations.
const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/** The doc comments that an editor can show for the exported functions, from the built declarations. */
function readComments() {
  const entries = Object.entries(exports).filter(([, conditions]) => conditions.import)
  const files = entries.map(([, conditions]) => join(ROOT, conditions.import.types))
  const options = { module: ts.ModuleKind.NodeNext, lib: ['lib.es5.d.ts'], types: [] }
  // Only unplugin's types decide whether an export is a function, and the others are slow to load.
  const fileExists = (file) => !/node_modules\/(?!unplugin\/)/.test(file) && ts.sys.fileExists(file)
  const program = ts.createProgram(files, options, {
    ...ts.createCompilerHost(options),
    fileExists,
  })
  const checker = program.getTypeChecker()
  return entries.flatMap(([entry], index) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(files[index]))
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported
      if (checker.getTypeOfSymbol(symbol).getCallSignatures().length === 0) return []
      // An overload with no comment of its own shows that of the first.
      return symbol.declarations
        .filter((node) => ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node))
        .filter((node, nth) => nth === 0 || ts.getJSDocCommentsAndTags(node).length > 0)
        .map((node) => {
          const tag = (name) => ts.getJSDocTags(node).find(({ tagName }) => tagName.text === name)
          const example = ts.getTextOfJSDocComment(tag('example')?.comment)
          return { name: `${entry} ${exported.name}`, example, isHidden: !!tag('hidden') }
        })
    })
  })
}

const comments = readComments()

test('every exported function has an @example', () => {
  expect(comments.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['./vite default', './graph createGraph']),
  )
  const lacking = comments.filter(({ example, isHidden }) => !example && !isHidden)
  expect(lacking.map(({ name }) => name)).toEqual([])
})

test('the examples have no type error, and print what they say', () => {
  const examples = comments
    .filter(({ example }) => example)
    .map(({ name, example }, index) => [
      `${index}${name.replace(/\W+/g, '-')}.ts`,
      example.includes('// In a marked file:') ? `${MARK}\n${example}` : example,
    ])
  const printing = examples.filter(([, code]) => printedBy(code).length > 0)
  const folder = project({
    ...Object.fromEntries(examples),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'run.js': printing.map(([name]) => `await import('./${name}')`).join('\n'),
  })

  const checked = attempt(folder, 'node', join(ROOT, 'dist/cli.js'), 'check', '--no-cache')
  expect(checked.status, checked.output).toBe(0)
  const { output } = attempt(folder, 'node', '--import', 'unplugin-formula/register', 'run.js')
  expect(output.trim().split('\n')).toEqual(printing.flatMap(([, code]) => printedBy(code)))
})
