// Follows names through the imports and exports of ES modules, by their text. A build never does:
// this serves the tools that show a whole project.
import type { Node, StringLiteral } from 'oxc-parser'
import type { SourceFile } from '../source-file.js'
import type { StaticGraph } from './analyse.js'
import { fixedBinding, MAX_ALIASES, resolve, staticName } from './constants.js'

export interface Module {
  path: string
  /** The whole file, of which `source` may be one script. */
  code: string
  source: SourceFile
  graphs: StaticGraph[]
}

export interface Located {
  node: Node
  module: Module
}

export interface Found {
  graph: StaticGraph
  module: Module
}

const nameOf = (node: Node) =>
  node.type === 'Identifier' ? node.name : (node as Node & { value: string }).value

export abstract class Modules {
  /** The module that an import means, if it is one of the project's own. */
  protected abstract load(specifier: StringLiteral, importer: Module): Module | undefined

  /** The graph that an expression gives. */
  graphAt(expression: Node, from: Module): Found | undefined {
    const { node, module } = this.follow(expression, from) ?? {}
    const graph = module?.graphs.find(({ creation, uses }) =>
      [creation, ...uses.defines, ...uses.includes].some((call) => call === node),
    )
    return graph && { graph, module: module! }
  }

  /** The expression or function declaration that gives a name its value. */
  follow(expression: Node, module: Module, depth = 0): Located | undefined {
    if (depth > MAX_ALIASES) return undefined
    const { scopes } = module.source
    const node = resolve(expression, scopes)
    const isMember = node.type === 'MemberExpression'
    const declaration = fixedBinding(isMember ? node.object : node, scopes)?.declaration
    if (declaration?.parent?.type !== 'ImportDeclaration') return { node, module }
    if (isMember !== (declaration.type === 'ImportNamespaceSpecifier')) return { node, module }
    const imported =
      declaration.type === 'ImportSpecifier' ? nameOf(declaration.imported) : 'default'
    const name = isMember ? staticName(node, scopes) : imported
    return this.#exported(declaration.parent.source, name, module, depth + 1)
  }

  #exported(specifier: StringLiteral, name: string | undefined, from: Module, depth: number) {
    const module = depth > MAX_ALIASES ? undefined : this.load(specifier, from)
    for (const statement of module?.source.program.body ?? []) {
      const found = this.#inStatement(statement, name, module!, depth + 1)
      if (found) return found
    }
    return undefined
  }

  #inStatement(
    node: Node,
    name: string | undefined,
    module: Module,
    depth: number,
  ): Located | undefined {
    if (node.type === 'ExportDefaultDeclaration' && name === 'default') {
      return this.follow(node.declaration, module, depth)
    }
    if (node.type === 'ExportAllDeclaration' && !node.exported && name !== 'default') {
      return this.#exported(node.source, name, module, depth)
    }
    if (node.type !== 'ExportNamedDeclaration') return undefined
    const { declaration, specifiers, source } = node
    if (declaration?.type === 'FunctionDeclaration' && declaration.id?.name === name) {
      return { node: declaration, module }
    }
    const local = specifiers.find(({ exported }) => nameOf(exported) === name)?.local
    if (local && source) return this.#exported(source, nameOf(local), module, depth)
    const declarators = declaration?.type === 'VariableDeclaration' ? declaration.declarations : []
    const value = local ?? declarators.find(({ id }) => nameOf(id) === name)?.init
    return value ? this.follow(value, module, depth) : undefined
  }
}
