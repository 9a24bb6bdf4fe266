import type { Node, StringLiteral } from 'oxc-parser'
import type { SourceFile } from '../../src/compiler/source-file.js'
import { dialectOf } from '../../src/compiler/syntax/dialect.js'
import type { Types } from '../engines/program.js'
import { treeOf, type Sources } from './sources.js'

/** Specifiers of modules that import none of the project's own. */
const LEAF =
  /^(?:unplugin-formula(?:$|\/)|node:)|\.(?:json|[sp]?css|less|svg|png|jpe?g|webp|glsl)$|\?(?:raw|url)$/
const PACKAGE = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+\//

interface Import {
  /** `undefined` where TypeScript cannot tell what is loaded. */
  file: string | undefined
  /** Whether its names are used only as types, so that a compiler may drop the import. */
  isElided: boolean
}

const UNKNOWN: Import = { file: undefined, isElided: false }

/** Follows the static imports of a program. What TypeScript cannot follow may lead anywhere. */
export class Imports {
  readonly #imports = new Map<string, Import[]>()
  readonly #matches = new Map<string, Set<string>>()

  constructor(
    readonly texts: Sources,
    readonly types: Types,
  ) {}

  mayBeInCycle(file: string): boolean {
    const importsOf = (one: string) => {
      if (PACKAGE.test(one)) return []
      // A declaration file does not show what its JavaScript imports.
      return dialectOf(one).language === 'dts' ? [UNKNOWN] : this.#importsOf(one)
    }
    return mayReach(importsOf(file), importsOf, (one) => one === file)
  }

  /** Whether loading a file may run one whose text matches. */
  mayLoad(file: string, pattern: RegExp): boolean {
    if (this.#holds(file, pattern)) return true
    const matches = this.filesMatching(pattern)
    const packages = new Set([...matches].flatMap((one) => PACKAGE.exec(one) ?? []))
    const importsOf = (one: string) =>
      PACKAGE.test(one) ? [] : this.#importsOf(one).filter(({ isElided }) => !isElided)
    const isMatch = (one: string) => matches.has(one) || packages.has(PACKAGE.exec(one)?.[0] ?? '')
    return mayReach(importsOf(file), importsOf, isMatch)
  }

  filesMatching(pattern: RegExp): ReadonlySet<string> {
    const { source } = pattern
    if (!this.#matches.has(source)) {
      const files = this.types.fileNames().filter((one) => this.#holds(one, pattern))
      this.#matches.set(source, new Set(files))
    }
    return this.#matches.get(source)!
  }

  /** An example in a doc comment, such as those in our own declarations, never runs. */
  #holds(file: string, pattern: RegExp): boolean {
    const text = this.texts.sourceOf(file)
    return pattern.test(text) && pattern.test(text.replace(/^[ \t]*\* .*/gm, ''))
  }

  #importsOf(file: string): Import[] {
    if (!this.#imports.has(file)) this.#imports.set(file, this.#read(file))
    return this.#imports.get(file)!
  }

  #read(file: string): Import[] {
    const tree = treeOf(this.texts, file)
    if (/\brequire\s*\(/.test(tree.code)) return [UNKNOWN]
    return tree.program.body.flatMap((statement) => {
      const specifier = specifierOf(statement)
      if (!specifier || LEAF.test(specifier.value)) return []
      const span = this.texts.get(file)?.map.toProjected(specifier) ?? specifier
      const found = this.types.moduleAt(file, span)
      // A package's `declare module '*.vue'` stands for files of the project.
      const isLocal = /^\.|\.(?:vue|svelte|astro)$/.test(specifier.value)
      const isKnown = !isLocal || !PACKAGE.test(found ?? '')
      return { file: isKnown ? found : undefined, isElided: isElided(statement, tree) }
    })
  }
}

function mayReach(
  first: Import[],
  importsOf: (file: string) => Import[],
  isGoal: (file: string) => boolean,
): boolean {
  const reached = new Set(first.map(({ file }) => file))
  for (const next of reached) {
    if (next === undefined || isGoal(next)) return true
    for (const { file } of importsOf(next)) reached.add(file)
  }
  return false
}

function specifierOf(statement: Node): StringLiteral | null | undefined {
  if (statement.type === 'ImportDeclaration') {
    return statement.importKind === 'type' ? undefined : statement.source
  }
  const isExport =
    statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportAllDeclaration'
  return isExport && statement.exportKind !== 'type' ? statement.source : undefined
}

function isElided(statement: Node, { dialect, scopes }: SourceFile): boolean {
  if (statement.type !== 'ImportDeclaration' || !/^tsx?$/.test(dialect.language)) return false
  const { specifiers } = statement
  // The name of a component in JSX is not among a binding's references.
  const mayBeUsed = ({ local }: (typeof specifiers)[number]) =>
    !!scopes.bindingOf(local)?.references.length ||
    scopes.nodes.some((node) => node.type === 'JSXIdentifier' && node.name === local.name)
  return specifiers.length > 0 && !specifiers.some(mayBeUsed)
}
