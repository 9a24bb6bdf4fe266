import { createRequire } from 'node:module'
import type ts from 'typescript'
import type { TypeScript } from '../../typescript-plugin/engines/classic/typescript.js'
import type { ParserServices, SourceCode } from './api.js'
import type { TypedProgram } from './typed-program.js'

/**
 * Checker methods that are not redirected. The program calls them itself, and their results must
 * refer to its own text.
 */
const FOR_THE_PROGRAM = /Diagnostics$|^getEmitResolver$/

const originals = new WeakMap<ts.TypeChecker, ts.TypeChecker>()

/** What a redirected method gives while `isRedirected` runs, so that no type is computed. */
const PROBE = Symbol()
let isProbing = false

/**
 * Makes the checker of the linter's program answer from the projected program. It is patched in
 * place, because other rules already hold it when ours is created. A parser of our own would run
 * early enough, but a config cannot tell it which parser it replaces.
 */
export function redirectChecker(typed: TypedProgram): void {
  const checker = typed.program.getTypeChecker()
  if (typed.checked === typed.program) return void Object.assign(checker, originals.get(checker))
  if (!originals.has(checker)) originals.set(checker, { ...checker })
  for (const [name, member] of Object.entries(checker)) {
    if (typeof member !== 'function' || FOR_THE_PROGRAM.test(name)) continue
    Reflect.set(checker, name, (...given: unknown[]) =>
      isProbing ? PROBE : typed.ask(name, given),
    )
  }
}

/**
 * Whether a rule's questions reach the methods that `redirectChecker` set. They would not if
 * TypeScript froze its checker or moved the methods to a prototype, or if the parser kept its own.
 */
export function isRedirected({ ast, parserServices }: SourceCode, typed: TypedProgram): boolean {
  if (typed.checked === typed.program) return true
  const { esTreeNodeToTSNodeMap, getTypeAtLocation } = parserServices!
  isProbing = true
  try {
    const answers: unknown[] = [
      typed.program.getTypeChecker().getTypeAtLocation(esTreeNodeToTSNodeMap!.get(ast)!),
      getTypeAtLocation ? getTypeAtLocation(ast) : PROBE,
    ]
    return answers.every((answer) => answer === PROBE)
  } catch {
    // TypeScript's own method was reached, which throws when it is given a whole file.
    return false
  } finally {
    isProbing = false
  }
}

/**
 * Adds the projected program's nodes to the parser's maps. Symbols now lead to declarations there,
 * which rules look up in these maps, and compare with the node of the enclosing function or
 * namespace.
 */
export function extendMaps(services: ParserServices, file: ts.SourceFile, typed: TypedProgram) {
  const { esTreeNodeToTSNodeMap: toTypeScript, tsNodeToESTreeNodeMap: toEsTree } = services
  const { isFunctionLike, isClassLike, isModuleDeclaration, isEnumDeclaration } = typed.typescript
  const compared = [isFunctionLike, isClassLike, isModuleDeclaration, isEnumDeclaration]
  for (const [node, counterpart] of typed.counterpartsOf(file)?.pairs ?? []) {
    const esNode = toEsTree?.get(node)
    if (!esNode || node.kind !== counterpart.kind) continue
    toEsTree!.set(counterpart, esNode)
    if (!compared.some((is) => is(node))) continue
    // A method is one node to TypeScript, and two to ESTree.
    for (const one of [esNode, Reflect.get(esNode, 'value'), Reflect.get(esNode, 'declaration')]) {
      if (one && toTypeScript!.get(one) === node) toTypeScript!.set(one, counterpart)
    }
  }
}

/** The copy of TypeScript that parsed a file. A project may have several, and one may be 7. */
export function typeScriptOf(file: ts.SourceFile): TypeScript {
  const require = createRequire(import.meta.url)
  const loaded = Object.keys(require.cache).filter((path) => /[/\\]typescript\.js$/.test(path))
  const maker = loaded
    .map((path) => require.cache[path]!.exports)
    .find((copy) => copy?.objectAllocator?.getSourceFileConstructor() === file.constructor)
  return maker ?? createRequire(file.fileName)('typescript')
}
