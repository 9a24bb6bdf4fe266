import { createRequire } from 'node:module'
import { isAbsolute } from 'node:path'
import type { ModuleExportName, Node, Program } from 'oxc-parser'
import { isFunction, isTypeOnly, walk } from '../../compiler/syntax/ast.js'
import { dialectOf, parse } from '../../compiler/syntax/parse.js'
import { Scopes } from '../../compiler/syntax/scopes.js'
import { isInstalled, readScript } from './files.js'
import type { Resolver } from './resolver.js'

export interface Script {
  path: string
  code: string
  program: Program
}

export function scriptOf(path: string, code = readScript(path)): Script {
  return { path, code, program: parse(code, dialectOf(path)).program }
}

type Link = Node & { source: { value: string }; importKind?: string; exportKind?: string }

const isLink = (node: Node): node is Link => {
  const { source, importKind, exportKind } = node as Link
  return Boolean(source) && importKind !== 'type' && exportKind !== 'type'
}

/** A script and the user's scripts that it imports at any depth, along the links that `follows`. */
export function* importedBy(
  start: Script,
  resolver: Resolver,
  follows = (_link: Node) => true,
): Generator<Script> {
  const scripts = new Map([[start.path, start]])
  for (const script of scripts.values()) {
    yield script
    for (const link of script.program.body as Node[]) {
      if (!isLink(link) || !follows(link)) continue
      try {
        const path = resolveImport(link.source.value, script.path, resolver)
        const isOwn = isAbsolute(path) && /\.[cm]?[jt]sx?$/.test(path) && !isInstalled(path)
        if (isOwn && !scripts.has(path)) scripts.set(path, scriptOf(path))
      } catch {
        // An import that cannot be resolved or read is Node's to report, when it loads it.
      }
    }
  }
}

export function resolveImport(specifier: string, parent: string, resolver: Resolver): string {
  const ask = (path = specifier) => createRequire(parent).resolve(path)
  return resolver.resolve(specifier, parent, ask, (path) => path)
}

export const getExportName = (name: ModuleExportName) =>
  name.type === 'Literal' ? name.value : name.name

/** The names of the values that `script` exports, with those behind `export *` of the user's files. */
export function listExports(script: Script, resolver: Resolver): Set<string> {
  const names = new Set<string>()
  const isStarExport = (link: Node) => link.type === 'ExportAllDeclaration' && !link.exported
  for (const { program, path } of importedBy(script, resolver, isStarExport)) {
    const scopes = new Scopes(program)
    for (const statement of program.body) {
      if (statement.type === 'ExportDefaultDeclaration' && path === script.path) names.add('default')
      if (!('exportKind' in statement) || statement.exportKind === 'type') continue
      if (statement.type === 'ExportAllDeclaration' && statement.exported) {
        names.add(getExportName(statement.exported))
      }
      if (statement.type !== 'ExportNamedDeclaration') continue
      for (const { exported, exportKind } of statement.specifiers) {
        if (exportKind !== 'type') names.add(getExportName(exported))
      }
      const { declaration } = statement
      if (!declaration || isTypeOnly(declaration)) continue
      const patterns =
        declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration]
      for (const { id } of patterns) {
        if (!id) continue
        walk(id, {
          enter(node) {
            const isDeclared = node.type === 'Identifier' && !scopes.referenceOf(node)
            if (isDeclared && (node === id || scopes.bindingOf(node))) names.add(node.name)
          },
        })
      }
    }
  }
  return names
}

/** Whether a script has what CommonJS lacks: top-level `await`, `import.meta` or an import phase. */
export function needsModule({ program }: Script): boolean {
  if (program.body.some((node) => node.type === 'ImportDeclaration' && node.phase)) return true
  let found = false
  let depth = 0
  walk(program, {
    enter(node) {
      if (isFunction(node)) depth++
      const awaits =
        node.type === 'AwaitExpression' ||
        (node.type === 'ForOfStatement' && node.await) ||
        (node.type === 'VariableDeclaration' && node.kind === 'await using')
      found ||=
        (awaits && depth === 0) || (node.type === 'MetaProperty' && node.meta.name !== 'new')
    },
    leave(node) {
      if (isFunction(node)) depth--
    },
  })
  return found
}
