// The graphs of one program, and which `define` each of their keys leads to.
import type { Node, StringLiteral } from 'oxc-parser'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import { analyseGraphs, type StaticGraph } from '../../../src/compiler/graphs/analyse.js'
import { MAX_ALIASES, staticName } from '../../../src/compiler/graphs/constants.js'
import { readIncludeOptions } from '../../../src/compiler/graphs/definition.js'
import { PACKAGE, packagePath } from '../../../src/compiler/graphs/factories.js'
import { Modules, type Found, type Module } from '../../../src/compiler/graphs/modules.js'
import { readHalfTyped } from '../../../src/compiler/projection/repair.js'
import type { Declaration, Types } from '../../engines/program.js'
import { treeOf, type Sources } from '../../resolver/sources.js'
import { stringsIn, type Spelling } from './mentions.js'

/** What a key of a graph stands for. */
export interface Target {
  /** The key in its `define`. */
  definition: Spelling
  /** The same, but for a node that replaces an included one: the two must keep one name. */
  origin: Spelling
}

export type Targets = ReadonlyMap<string, Target>

export const NOT_OWN = /\/node_modules\/|\.d\.[cm]?ts$|\.json$/
/** How the property of `Typed` in the runtime is named. */
const TYPED = '__@types@'

/** It serves one request, since it keeps the files that it has read. */
export class Graphs extends Modules {
  readonly #modules = new Map<string, Module>()
  readonly #targets = new Map<StaticGraph, Map<string, Target>>()
  #all: Found[] | undefined

  constructor(
    readonly texts: Sources,
    readonly types: Types,
  ) {
    super()
  }

  moduleOf(path: string): Module {
    let module = this.#modules.get(path)
    if (!module) {
      const tree = treeOf(this.texts, path)
      // A rename must not pass over a file because one of its lines is half typed.
      const source =
        tree.syntaxErrors.length > 0 ? readHalfTyped(tree.code, tree.dialect).file : tree
      module = { path, code: tree.code, source, graphs: analyseGraphs(source) }
      this.#modules.set(path, module)
    }
    return module
  }

  /** The project's own files that hold this text. */
  modulesWith(text: string): Module[] {
    return this.types
      .fileNames()
      .filter((path) => !NOT_OWN.test(path) && this.texts.sourceOf(path).includes(text))
      .map((path) => this.moduleOf(path))
  }

  all(): Found[] {
    return (this.#all ??= this.modulesWith(PACKAGE).flatMap((module) =>
      module.graphs.map((graph) => ({ graph, module })),
    ))
  }

  protected override load(specifier: StringLiteral, importer: Module): Module | undefined {
    const path = this.types.moduleAt(importer.path, this.#projected(specifier, importer))
    return path && !NOT_OWN.test(path) ? this.moduleOf(path) : undefined
  }

  /** The nodes of the graph, bound reader or live graph that an expression gives. */
  targetsAt(expression: Node, module: Module): Targets | undefined {
    const found = this.#byText(expression, module, 0)
    if (found) return this.targetsOf(found)

    // A parameter, a property or a function's result is known by its type: by having the same keys.
    const keys = this.keysByType(expression, module)
    const matches = (keys?.length ? this.all() : [])
      .map((one) => this.targetsOf(one))
      .filter((targets) => targets.size === keys!.length && keys!.every((key) => targets.has(key)))
    const isSame = (other: Targets) =>
      keys!.every((key) => other.get(key)!.origin === matches[0]!.get(key)!.origin)
    return matches.every(isSame) ? matches[0] : undefined
  }

  keysByType(expression: Node, module: Module): string[] | undefined {
    const checker = this.types.checkerOf(module.path)
    const propertyOf = (type: unknown, start: string) =>
      type &&
      checker
        .properties(checker.nonNullable(type))
        .find(({ name }) => name.startsWith(start))
        ?.type()
    const typed = propertyOf(checker.typeAt(this.#projected(expression, module)), TYPED)
    const results = propertyOf(typed, 'results')
    // TypeScript adds an underscore to a name that starts with two.
    return results && checker.properties(results).map(({ name }) => name.replace(/^_(?=__)/, ''))
  }

  targetsOf({ graph, module }: Found): Targets {
    const known = this.#targets.get(graph)
    if (known) return known
    const targets = new Map<string, Target>()
    this.#targets.set(graph, targets)
    for (const { call } of graph.inclusions) {
      const options = readIncludeOptions(call, module.source.scopes)
      const included = options && call.arguments[0] && this.targetsAt(call.arguments[0], module)
      for (const [key, target] of included ?? []) targets.set((options!.prefix ?? '') + key, target)
    }
    for (const { key, call } of graph.nodes) {
      const [definition] = stringsIn(call.arguments[0], module)
      const origin = targets.get(key)?.origin ?? definition
      if (definition) targets.set(key, { definition, origin: origin! })
    }
    return targets
  }

  /** Where the `Results` of `createGraph<Params, Results>()` declares a key. */
  declarationOf({ graph, module }: Found, key: string): Declaration | undefined {
    const type = graph.creation.typeArguments?.params[1]
    const found = type && this.types.propertyAt(module.path, this.#projected(type, module), key)
    if (!found || NOT_OWN.test(found.file)) return undefined
    const map = this.texts.get(found.file)?.map
    return map ? { ...found, name: map.toSource(found.name) } : found
  }

  #byText(expression: Node, from: Module, depth: number): Found | undefined {
    const { node, module = from } = this.follow(expression, from) ?? {}
    const found = node && this.graphAt(node, module)
    if (found || node?.type !== 'CallExpression' || depth > MAX_ALIASES) return found
    const { callee } = node
    const { scopes } = module.source
    const wrapped = /^(?:graph bind|live open)$/.test(packagePath(callee, scopes) ?? '')
      ? node.arguments[0]
      : callee.type === 'MemberExpression' &&
        /^(?:define|include|child)$/.test(staticName(callee, scopes) ?? '') &&
        callee.object
    return wrapped ? this.#byText(wrapped, module, depth + 1) : undefined
  }

  #projected(span: Span, { path }: Module): Span {
    return this.texts.get(path)?.map.toProjected(span) ?? span
  }
}
