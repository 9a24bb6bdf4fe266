import type { Node, Program } from 'oxc-parser'
import { isFunction, isTypeOnly, walk, type Identifier, type Visitor } from './ast.js'
import { roleOf } from './identifiers.js'
import { Scope, type Binding, type Reference } from './bindings.js'

/**
 * Results of the analysis are stored on the nodes, because a `Map` keyed by node is much slower.
 */
type Analysed = Node & { order: number; reference?: Reference; declares?: Binding }

/** A node's index in `Scopes.nodes`. */
export const orderOf = (node: Node): number => (node as Analysed).order

export class Scopes {
  /**
   * All nodes in pre-order. A node's index here is its "order". A type is listed without its
   * children, unless it has `declare`.
   */
  readonly nodes: Node[] = []
  readonly root: Scope
  readonly #scopes = new Map<Node, Scope>()
  /** For each node, the order of the first node after its subtree. */
  readonly #ends: number[] = []
  readonly #references: Reference[] = []
  readonly #sloppy: boolean

  constructor(program: Program) {
    this.root = new Scope('call', program)
    this.#scopes.set(program, this.root)
    this.#sloppy = program.sourceType !== 'module'
    this.#collect(program)
    this.#resolve()
  }

  referenceOf(node: Node): Reference | undefined {
    return (node as Analysed).reference
  }

  /** The binding that an identifier uses or declares. */
  bindingOf(node: Node): Binding | undefined {
    return (node as Analysed).reference?.binding ?? (node as Analysed).declares
  }

  isGlobal(node: Node, name: string): boolean {
    if (node.type !== 'Identifier' || node.name !== name) return false
    const reference = this.referenceOf(node)
    return reference ? !reference.binding && !reference.dynamic : !this.scopeOf(node).lookup(name)
  }

  /** The scope that a node opens, or else the one that it stands in. */
  scopeOf(node: Node): Scope {
    while (!this.#scopes.has(node)) node = node.parent!
    return this.#scopes.get(node)!
  }

  /** Visits the whole program as `walk` would, but faster, from the stored list of nodes. */
  replay(visitor: Required<Visitor>): void {
    const { nodes } = this
    const open: number[] = []
    for (let order = 0; order < nodes.length;) {
      if (visitor.enter(nodes[order]!) === false) order = this.#ends[order]!
      else open.push(order++)
      while (open.length > 0 && this.#ends[open[open.length - 1]!]! <= order) {
        visitor.leave(nodes[open.pop()!]!)
      }
    }
  }

  #collect(program: Program): void {
    let scope = this.root
    let erased: Node | undefined
    const opened: { node: Node; outer: Scope }[] = []
    const enterScope = (node: Node, inner: Scope) => {
      opened.push({ node, outer: scope })
      this.#scopes.set(node, (scope = inner))
    }
    walk(program, {
      enter: (node) => {
        ;(node as Analysed).order = this.nodes.push(node) - 1
        this.#ends.push(0)
        if (erased) {
          if (node.type === 'Identifier') this.#ambient(node, erased, scope)
          return
        }
        const { type } = node
        if (type !== 'Identifier' && isTypeOnly(node)) {
          if ((node as { declare?: boolean }).declare) return void (erased = node)
          this.#ends[orderOf(node)] = this.nodes.length
          return false
        }
        const outer = this.#scopeAround(node, scope)
        if (outer !== scope) enterScope(node, outer)
        if (type === 'Identifier') return this.#identifier(node, scope)
        if (type === 'JSXIdentifier') return this.#tag(node, scope)
        const kind = scopeKindOf(node)
        if (kind) enterScope(node, new Scope(kind, node, scope))
      },
      leave: (node) => {
        this.#ends[orderOf(node)] = this.nodes.length
        if (node === erased) erased = undefined
        while (opened.length > 0 && opened[opened.length - 1]!.node === node)
          scope = opened.pop()!.outer
      },
    })
  }

  /** Some children of a node are not evaluated in the same scope as their siblings. */
  #scopeAround(node: Node, scope: Scope): Scope {
    const parent = node.parent
    switch (parent?.type) {
      case 'PropertyDefinition':
      case 'AccessorProperty':
        return parent.value === node ? new Scope('call', parent, scope) : scope
      case 'WithStatement':
        return parent.body === node ? new Scope('with', parent, scope) : scope
      case 'SwitchStatement':
        return parent.discriminant === node ? scope.parent! : scope
      default:
        // A parameter's decorator runs when the class is defined.
        return node.type === 'Decorator' && isFunction(scope.node) && scope.kind === 'call'
          ? scope.parent!
          : scope
    }
  }

  #identifier(identifier: Identifier, scope: Scope): void {
    const role = roleOf(identifier)
    if (role === 'name') return
    if (typeof role === 'string') return this.#refer(identifier, scope, role === 'write')
    const declare = (kind: Binding['kind'], home: Scope) =>
      this.#declare(identifier, kind, home, role)
    switch (role.type) {
      case 'VariableDeclarator': {
        const { kind } = role.parent as Node & { kind: string }
        if (kind !== 'var') {
          return void declare(kind === 'const' || kind === 'let' ? kind : 'other', scope)
        }
        // `var` in a function's body starts with the value of the parameter of that name.
        const home = scope.hoist
        const shadowsParameter = home.kind === 'body' && home.parent!.bindings.has(identifier.name)
        const binding = declare('var', home)
        if (shadowsParameter) binding.untracked = true
        return this.#refer(identifier, scope, true)
      }
      case 'FunctionDeclaration': {
        if (role.id !== identifier) return void declare('parameter', scope)
        const home = scope.parent!
        declare('function', home)
        // Sloppy code also assigns a block's function to a variable of the enclosing function.
        if (this.#sloppy && home !== home.hoist) declare('var', home.hoist).untracked = true
        return
      }
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return void declare(role.id === identifier ? 'function' : 'parameter', scope)
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return void declare('import', scope)
      case 'ClassDeclaration':
        return void declare('other', scope.parent!)
      default:
        return void declare('other', scope)
    }
  }

  /** `declare const x` hides an outer `x`, and says nothing of its value. */
  #ambient(identifier: Identifier, erased: Node, scope: Scope): void {
    const parent = identifier.parent!
    const declaration = parent.type === 'VariableDeclarator' ? parent.parent : parent
    if (declaration !== erased || !('id' in parent) || parent.id !== identifier) return
    if (parent.type === 'TSInterfaceDeclaration' || parent.type === 'TSTypeAliasDeclaration') return
    this.#declare(identifier, 'other', scope, parent).untracked = true
  }

  /** `<Chart />` and `<graph.View />` read a variable; `<div />` does not. */
  #tag(node: Node & { name: string }, scope: Scope): void {
    const parent = node.parent!
    const reads =
      parent.type === 'JSXMemberExpression'
        ? parent.object === node
        : parent.type === 'JSXOpeningElement' && !/^[a-z]/.test(node.name)
    if (reads) this.#refer(node as Identifier, scope, false)
  }

  #declare(identifier: Identifier, kind: Binding['kind'], scope: Scope, declaration: Node) {
    const { name } = identifier
    let binding = scope.bindings.get(name)
    if (!binding) {
      const untracked = scope.kind === 'namespace' && kind !== 'const'
      binding = {
        name,
        kind,
        scope,
        identifier,
        order: orderOf(identifier),
        declaration,
        references: [],
        writes: [],
        untracked,
      }
      scope.bindings.set(name, binding)
    } else if (kind !== 'var' || binding.kind !== 'var') binding.untracked = true
    ;(identifier as Analysed).declares ??= binding
    return binding
  }

  #refer(identifier: Identifier, scope: Scope, isWrite: boolean): void {
    const reference = { identifier, scope, binding: undefined, isWrite, dynamic: false }
    this.#references.push(((identifier as Analysed).reference = reference))
  }

  #resolve(): void {
    const exposed = new Set<Scope>()
    const aliased = new Set<Scope>()
    for (const { identifier, scope } of this.#references) {
      if (identifier.name === 'eval') {
        for (let outer: Scope | undefined = scope; outer; outer = outer.parent) exposed.add(outer)
      } else if (identifier.name === 'arguments' && this.#sloppy) {
        let { call } = scope
        while (call.node.type === 'ArrowFunctionExpression') call = call.parent!.call
        aliased.add(call)
      }
    }
    for (const scope of [...exposed, ...aliased]) {
      for (const binding of scope.bindings.values()) binding.untracked = true
    }
    for (const reference of this.#references) {
      let binding: Binding | undefined
      for (let scope: Scope | undefined = reference.scope; scope; scope = scope.parent) {
        if ((binding = scope.bindings.get(reference.identifier.name))) break
        reference.dynamic ||=
          scope.kind === 'with' ||
          scope.kind === 'namespace' ||
          (this.#sloppy && exposed.has(scope))
      }
      if (!binding) continue
      reference.binding = binding
      binding.references.push(reference)
      if (reference.isWrite) binding.writes.push(reference)
      if (reference.dynamic) binding.untracked = true
    }
  }
}

function scopeKindOf(node: Node): Scope['kind'] | undefined {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'StaticBlock':
      return 'call'
    case 'BlockStatement':
      return isFunction(node.parent!) ? 'body' : 'block'
    case 'TSModuleBlock':
      return 'namespace'
    case 'ClassDeclaration':
    case 'ClassExpression':
    case 'CatchClause':
    case 'SwitchStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      return 'block'
    default:
      return undefined
  }
}
