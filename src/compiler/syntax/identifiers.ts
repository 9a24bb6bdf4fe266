import type { Node } from 'oxc-parser'
import { isFunction, outermost, type Identifier } from './ast.js'

/** What an identifier does. If it declares a name, the role is the declaration's node. */
export type Role = 'name' | 'read' | 'write' | Node

export function roleOf(identifier: Identifier): Role {
  const parent = identifier.parent!
  switch (parent.type) {
    case 'MemberExpression':
      return parent.object === identifier || parent.computed ? 'read' : 'name'
    case 'Property':
      if (parent.value === identifier) return roleOfTarget(identifier)
      return parent.computed ? 'read' : 'name'
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'AccessorProperty':
      return parent.value === identifier || parent.computed ? 'read' : 'name'
    case 'LabeledStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
    case 'ImportAttribute':
    case 'ExportAllDeclaration':
      return 'name'
    case 'TSEnumMember':
      return parent.id === identifier ? 'name' : 'read'
    case 'ExportSpecifier': {
      const declaration = parent.parent!
      const forwards = declaration.type === 'ExportNamedDeclaration' && declaration.source
      return parent.local === identifier && !forwards ? 'read' : 'name'
    }
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return parent.local === identifier ? parent : 'name'
    case 'ClassDeclaration':
    case 'ClassExpression':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      return parent.id === identifier ? parent : 'read'
    default:
      return roleOfTarget(identifier)
  }
}

/** Climbs out of any pattern to find whether it declares, assigns or is no target at all. */
function roleOfTarget(identifier: Identifier): Role {
  for (let node: Node = identifier; ;) {
    node = outermost(node)
    const parent: Node = node.parent!
    switch (parent.type) {
      case 'Property':
        if (parent.value !== node || parent.parent!.type !== 'ObjectPattern') return 'read'
        break
      case 'AssignmentPattern':
        if (parent.left !== node) return 'read'
        break
      case 'ObjectPattern':
      case 'ArrayPattern':
      case 'RestElement':
      case 'TSParameterProperty':
        break
      case 'VariableDeclarator':
        return parent.id === node ? parent : 'read'
      case 'CatchClause':
        return parent
      case 'UpdateExpression':
        return 'write'
      case 'AssignmentExpression':
      case 'ForInStatement':
      case 'ForOfStatement':
        return parent.left === node ? 'write' : 'read'
      default:
        return isFunction(parent) && parent.body !== node ? parent : 'read'
    }
    node = parent
  }
}
