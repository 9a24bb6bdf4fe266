import type { Node } from 'oxc-parser'
import type { Identifier } from './ast.js'

export class Scope {
  readonly bindings = new Map<string, Binding>()
  /** The nearest scope that is run as a call of its own. */
  readonly call: Scope
  /** The nearest scope that takes `var` declarations. */
  readonly hoist: Scope

  constructor(
    /** `call` is the program, a function's parameters, a field's value or a static block. */
    readonly kind: 'call' | 'body' | 'block' | 'with' | 'namespace',
    readonly node: Node,
    readonly parent?: Scope,
  ) {
    this.call = kind === 'call' ? this : parent!.call
    this.hoist = kind === 'block' || kind === 'with' ? parent!.hoist : this
  }

  lookup(name: string): Binding | undefined {
    let binding = this.bindings.get(name)
    for (let scope = this.parent; scope && !binding; scope = scope.parent) {
      binding = scope.bindings.get(name)
    }
    return binding
  }
}

export interface Binding {
  name: string
  /** `other` is a class, enum, namespace, catch parameter or `using` resource. */
  kind: 'const' | 'let' | 'var' | 'parameter' | 'function' | 'import' | 'other'
  scope: Scope
  identifier: Identifier
  /** The declarator, function, class, import specifier or catch clause. */
  declaration: Node
  /** The order of its declaring identifier. See `orderOf`. */
  order: number
  /** Uses as a value, in source order. A `var`'s own declarations count as writes. */
  references: Reference[]
  writes: Reference[]
  /**
   * Whether it may have uses that the text does not show, through `eval`, `with`, `arguments`,
   * `declare` or merged namespaces.
   */
  untracked: boolean
}

export interface Reference {
  identifier: Identifier
  scope: Scope
  /** Absent for a global. */
  binding: Binding | undefined
  isWrite: boolean
  /**
   * Whether the name may resolve differently at run time: inside `with` or a namespace, or beside
   * `eval`.
   */
  dynamic: boolean
}
