// Calls a package's synchronous functions and methods with arguments made from their types.
import { createRequire } from 'node:module'
import { join, relative } from 'node:path'
import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import * as fc from 'fast-check'
import ts from 'typescript'

const HAS_ARITHMETIC = /\.(?:add|sub|mul|div|plus|minus|times|gte?|lte?)\(/

/** For each call, a function that makes it in one build. `load` gives that build's module of a source. */
export async function callsOf(folder) {
  const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const require = createRequire(join(folder, 'index.js'))
  const [Decimal, BN] = [require('decimal.js'), require('bn.js')]
  const seeds = await fc.sample(fc.integer({ min: 1, max: 9999 }), { numRuns: 997, seed: 1 })

  function make(type, context, depth) {
    const n = seeds[context.next++ % seeds.length]
    const name = type.symbol?.name
    if (name === 'Decimal') return new Decimal(n).div(n % 2 ? 100 : 7)
    if (name === 'BN') return new BN(n).muln(n % 3 ? 1 : 10 ** 7)
    if (type.isLiteral()) return type.value
    if (type.flags & ts.TypeFlags.Number) return n % 19
    if (type.flags & ts.TypeFlags.BooleanLike) return n % 2 === 0
    if (type.flags & ts.TypeFlags.String) return String(n)
    if (type.isUnion()) return make(type.types[n % type.types.length], context, depth)
    if (depth === 0 || !(type.flags & ts.TypeFlags.Object)) return undefined
    if (checker.isArrayType(type))
      return [0, 1].map(() => make(checker.getTypeArguments(type)[0], context, depth - 1))
    const source = type.symbol?.valueDeclaration?.getSourceFile().fileName
    const isOwnClass = type.isClass() && fileNames.includes(source)
    if (type.isClass() && !isOwnClass) return undefined
    const made = Object.create((isOwnClass && context.load(source)[name]?.prototype) || {})
    for (const property of type.getProperties().slice(0, 80)) {
      if (!(property.flags & ts.SymbolFlags.Property)) continue
      const value = make(checker.getTypeOfSymbol(property), context, depth - 1)
      Object.defineProperty(made, property.name, { value, enumerable: true, writable: true })
    }
    return made
  }

  const calls = []
  const add = (file, node, owner) => {
    const signature = checker.getSignatureFromDeclaration(node)
    const isAsync = /Promise/.test(checker.typeToString(signature.getReturnType()))
    if (isAsync || !HAS_ARITHMETIC.test(node.getText())) return
    const name = node.name?.getText() ?? node.parent.name.getText()
    const isStatic = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static
    for (let round = 0; round < 8; round++) {
      const call = (load) => {
        const context = { load, next: round * 101 }
        const home = !owner
          ? load(file)
          : isStatic
            ? load(file)[owner.name.text]
            : make(checker.getTypeAtLocation(owner), context, 4)
        const values = signature.parameters.map((one) =>
          make(checker.getTypeOfSymbol(one), context, 4),
        )
        return inspect([name, home[name](...values)], { depth: 6 })
      }
      calls.push(Object.assign(call, { file }))
    }
  }
  for (const file of fileNames) {
    for (const node of program.getSourceFile(file).statements) {
      if (ts.isFunctionDeclaration(node) && node.body) add(file, node)
      for (const member of (ts.isClassDeclaration(node) && node.members) || [])
        if (ts.isMethodDeclaration(member) && member.body) add(file, member, node)
      for (const { initializer } of node.declarationList?.declarations ?? [])
        if (initializer && ts.isArrowFunction(initializer)) add(file, initializer)
    }
  }

  return (out) => {
    const load = (file) =>
      require(join(folder, out, relative(join(folder, 'src'), file).replace(/ts$/, 'js')))
    for (const file of new Set(calls.map((call) => call.file))) load(file)
    return calls.map((call) => {
      try {
        // Made-up arguments can keep a loop from ending.
        return runInNewContext('call(load)', { call, load }, { timeout: 500 })
      } catch {
        return 'throws'
      }
    })
  }
}
