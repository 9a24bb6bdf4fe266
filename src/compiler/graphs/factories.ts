import type { Node } from 'oxc-parser'
import { stringValue, unwrap } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { fixedBinding, MAX_ALIASES, resolve, staticName } from './constants.js'

export const PACKAGE = 'unplugin-formula/'

export interface Factory {
  isAsync: boolean
  /** Dependencies must be defined before the nodes that list them. */
  isFimbul: boolean
}

const FACTORIES = new Map<string, Factory>([
  ['graph createGraph', { isAsync: false, isFimbul: false }],
  ['graph createAsyncGraph', { isAsync: true, isFimbul: false }],
  ['fimbul Fimbul', { isAsync: false, isFimbul: true }],
  ['fimbul default', { isAsync: false, isFimbul: true }],
  ['fimbul FimbulAsync', { isAsync: true, isFimbul: true }],
  ['fimbul/async FimbulAsync', { isAsync: true, isFimbul: true }],
  ['fimbul/async default', { isAsync: true, isFimbul: true }],
])

export function factoryOf(callee: Node, scopes: Scopes): Factory | undefined {
  return FACTORIES.get(packagePath(callee, scopes) ?? '')
}

/** What an expression names in this package: `'graph'`, or `'graph createGraph'` for an export. */
export function packagePath(expression: Node, scopes: Scopes, depth = 0): string | undefined {
  if (depth > MAX_ALIASES) return undefined
  const member = (owner: Node | null, name: string | undefined) => {
    const path = owner && name !== undefined && packagePath(owner, scopes, depth + 1)
    return path ? `${path} ${name}` : undefined
  }
  const node = resolve(expression, scopes)
  if (node.type === 'MemberExpression') return member(node.object, staticName(node, scopes))
  // Compilers call an import of CommonJS as `(0, entry.name)()`.
  if (node.type === 'SequenceExpression')
    return packagePath(node.expressions.at(-1)!, scopes, depth + 1)
  if (node.type === 'AwaitExpression') {
    const loaded = unwrap(node.argument)
    return loaded.type === 'ImportExpression' ? entryOf(loaded.source) : undefined
  }
  if (node.type === 'CallExpression') {
    const isRequire = node.callee.type === 'Identifier' && node.callee.name === 'require'
    return isRequire ? entryOf(node.arguments[0]) : undefined
  }

  const binding = fixedBinding(node, scopes)
  if (!binding) return undefined
  const { declaration, identifier } = binding
  if (declaration.type === 'VariableDeclarator') {
    const property = identifier.parent!
    if (property.parent !== declaration.id) return undefined
    return member(declaration.init, staticName(property, scopes))
  }
  if (declaration.type === 'TSImportEqualsDeclaration') {
    const from = declaration.moduleReference
    return from.type === 'TSExternalModuleReference' ? entryOf(from.expression) : undefined
  }
  const statement = declaration.parent
  const entry = statement?.type === 'ImportDeclaration' && entryOf(statement.source)
  if (!entry) return undefined
  if (declaration.type === 'ImportDefaultSpecifier') return `${entry} default`
  if (declaration.type !== 'ImportSpecifier') return entry
  const { imported } = declaration
  return `${entry} ${imported.type === 'Identifier' ? imported.name : imported.value}`
}

function entryOf(source: Node | undefined): string | undefined {
  const specifier = source && stringValue(source)
  return specifier?.startsWith(PACKAGE) ? specifier.slice(PACKAGE.length) : undefined
}
