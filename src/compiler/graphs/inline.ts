import type { Node, ReturnStatement } from 'oxc-parser'
import { overloadsAt } from '../directives.js'
import type { Piece } from '../rewrite.js'
import type { SourceFile } from '../source-file.js'
import { holds, isFunction, outermost, walk, type FunctionNode } from '../syntax/ast.js'
import type { Scope } from '../syntax/bindings.js'
import { staticName } from './constants.js'
import type { Definition } from './definition.js'
import { dependencyBindings, sharedNames } from './names.js'
import { parametersOf, soleParameterUse } from './parameters.js'

/**
 * The longest body, in characters, that is inlined. A longer one does enough work to hide the cost
 * of a call.
 */
const MAX_LENGTH = 500

/** What would mean something else in another function, or is known by its place in the text. */
const BOUND_TO_PLACE = new Set([
  'ThisExpression',
  'Super',
  'MetaProperty',
  'PrivateIdentifier',
  'ClassExpression',
  'ClassDeclaration',
  'TaggedTemplateExpression',
  'ImportExpression',
  'WithStatement',
  'JSXElement',
  'JSXFragment',
  'TSEnumDeclaration',
])

/** The names that generated code has for what goes into a node and comes out. */
export interface InlineNames {
  /** An expression of all the parameters, and one of a single parameter. */
  params(): string
  parameter(name: string): string
  result: string
  label: string
  valueOf(key: string): string
  /** An object literal of all the node's dependencies. */
  deps(): string
}

/** Writes the bodies of node functions at the place where their graph is created. */
export class Inliner {
  /** Whether operators are overloaded at that place, and so in all that is inlined. */
  readonly overloads: boolean
  readonly scopes: SourceFile['scopes']
  readonly #file: SourceFile
  readonly #scope: Scope
  readonly #edited: ReadonlySet<Node>
  readonly #returns = new Map<FunctionNode, ReturnStatement[] | undefined>()
  #isOn = true

  /** A body that holds an `edited` call is not inlined, because its copy would lack that edit. */
  constructor(file: SourceFile, creation: Node, edited: ReadonlySet<Node>) {
    this.scopes = file.scopes
    this.#file = file
    this.#scope = file.scopes.scopeOf(creation)
    this.overloads = overloadsAt(creation, file.directives)
    this.#edited = edited
    for (let scope: Scope | undefined = this.#scope; scope; scope = scope.parent) {
      this.#isOn &&= scope.kind !== 'with' && scope.kind !== 'namespace'
    }
  }

  /**
   * Whether a node's body can be inlined. One whose reads the runtime must watch is called instead.
   */
  accepts({ fn, isChecked }: Definition): boolean {
    if (!fn || !isChecked || !this.#isOn) return false
    if (!this.#returns.has(fn)) this.#returns.set(fn, this.#inspect(fn))
    return this.#returns.get(fn) !== undefined
  }

  /** Whether a node only calls its lazy dependencies: it does not store one, or catch its error. */
  onlyCallsLazy(node: Definition): boolean {
    if (!this.accepts(node)) return false
    const pattern = parametersOf(node.fn!)[1]
    const keys = dependencyBindings(pattern, this.#file.scopes)
    if (pattern?.type !== 'ObjectPattern' || keys.size < pattern.properties.length) return false
    const isCalled = ({ identifier }: { identifier: Node }) => {
      const callee = outermost(identifier)
      return callee.parent!.type === 'CallExpression' && callee.parent!.callee === callee
    }
    return (
      [...keys].every(
        ([{ references }, key]) => !node.lazy.has(key) || references.every(isCalled),
      ) && !holds(node.fn!, ({ type }) => type === 'TryStatement')
    )
  }

  /** Names for the values of keys, where these functions are to stand side by side. */
  namesFor(nodes: readonly Definition[]): Map<string, string> {
    return sharedNames(new Set(nodes.map(({ fn }) => fn!)), this.#file.scopes)
  }

  /**
   * `({ x }, { a: b }) => x * b` gives `{ let x = params.x; let b = a; result = (x * b); }`.
   * The node's own names are kept, in a block, so errors and debuggers still show them.
   */
  write(fn: FunctionNode, wiring: InlineNames): Piece[] {
    const { result, label } = wiring
    const at = (node: Node, text: string) => ({ text, origin: node.start })
    const [first, second] = parametersOf(fn)
    const pieces: Piece[] = [at(fn, '{ ')]
    const sole = this.overloads ? undefined : soleParameterUse(fn, this.#file.scopes)
    if (first && !sole && this.#isUsed(first)) pieces.push(...this.#writeParameters(first, wiring))
    if (second && this.#isUsed(second)) pieces.push(...this.#writeDependencies(second, wiring))

    const body = fn.body!
    if (body.type !== 'BlockStatement') {
      const read = sole ? wiring.parameter(sole.name) : ''
      const value = sole
        ? [
            { start: body.start, end: sole.use.start },
            at(sole.use, read.includes(' ') ? `(${read})` : read),
            { start: sole.use.end, end: body.end },
          ]
        : [body]
      return [...pieces, at(body, `${result} = (`), ...value, at(body, '); }')]
    }
    pieces.push(at(body, `${label}: { `))
    let start = body.start
    for (const statement of this.#returns.get(fn)!) {
      pieces.push({ start, end: statement.start }, at(statement, `{ ${result} = (`))
      pieces.push(statement.argument ?? 'void 0', at(statement, `); break ${label}; }`))
      start = statement.end
    }
    // A `finally` can cancel a return that has already set the result.
    return [...pieces, { start, end: body.end }, at(body, ` ${result} = void 0; } }`)]
  }

  /**
   * Writes the parameters as plain reads, which take less bytecode than a pattern. The caller has
   * checked that `params` is not nullish.
   */
  #writeParameters(pattern: Node, wiring: InlineNames): Piece[] {
    const whole = () => [
      'let ',
      pattern,
      { text: ` = ${wiring.params()}; `, origin: pattern.start },
    ]
    if (pattern.type !== 'ObjectPattern') return whole()
    const reads: Piece[] = []
    for (const property of pattern.properties) {
      if (property.type !== 'Property' || property.computed) return whole()
      const { key, value } = property
      if (key.type !== 'Identifier' || value.type !== 'Identifier') return whole()
      reads.push('let ', value, { text: ` = ${wiring.parameter(key.name)}; `, origin: key.start })
    }
    return reads
  }

  #writeDependencies(pattern: Node, wiring: InlineNames): Piece[] {
    const { scopes } = this.#file
    const properties = pattern.type === 'ObjectPattern' ? pattern.properties : []
    const named = properties.flatMap((property) => {
      const key = staticName(property, scopes)
      return key !== undefined && property.type === 'Property' ? [{ key, property }] : []
    })
    if (pattern.type !== 'ObjectPattern' || named.length < properties.length) {
      return ['let ', pattern, ` = ${wiring.deps()}; `]
    }
    return named.flatMap(({ key, property: { value: target } }): Piece[] => {
      const value = wiring.valueOf(key)
      if (target.type === 'Identifier' && target.name === value) return []
      if (target.type !== 'AssignmentPattern') return ['let ', target, ` = ${value}; `]
      return ['let ', target.left, ` = ${value} === void 0 ? (`, target.right, `) : ${value}; `]
    })
  }

  #isUsed(parameter: Node): boolean {
    return this.#file.scopes.bindingOf(parameter)?.references.length !== 0
  }

  /** The function's `return` statements, if its body means the same where the graph is created. */
  #inspect(fn: FunctionNode): ReturnStatement[] | undefined {
    const { scopes, directives, program } = this.#file
    const parameters = parametersOf(fn)
    if (fn.async || fn.generator || fn.end - fn.start > MAX_LENGTH) return
    if (!fn.body || parameters.length > 2 || !parameters.every(isFlat)) return
    const outer = scopes.scopeOf(fn).parent!
    // In a script, one of the two places may be strict code and the other not.
    if (program.sourceType !== 'module' && outer.call !== this.#scope.call) return
    if (directives.regions.has(fn) || overloadsAt(outer.node, directives) !== this.overloads) return

    const returns: ReturnStatement[] = []
    let isMovable = true
    walk(fn, {
      enter: (node) => {
        if (node.type === 'ReturnStatement') returns.push(node)
        if (node !== fn) isMovable &&= this.#canMove(node, fn)
      },
    })
    return isMovable ? returns : undefined
  }

  #canMove(node: Node, fn: FunctionNode): boolean {
    if (isFunction(node) || BOUND_TO_PLACE.has(node.type) || this.#edited.has(node)) return false
    if (node.type === 'VariableDeclaration') return node.kind === 'let' || node.kind === 'const'
    if (node.type === 'ExpressionStatement') return typeof node.directive !== 'string'
    const reference = this.#file.scopes.referenceOf(node)
    // Sloppy code may name two parameters alike.
    if (!reference) return !this.#file.scopes.bindingOf(node)?.untracked
    const { binding, dynamic, identifier } = reference
    if (dynamic || identifier.name === 'arguments' || identifier.name === 'eval') return false
    const declaredAt = binding?.identifier
    const isOwn = declaredAt && declaredAt.start >= fn.start && declaredAt.end <= fn.end
    return (isOwn && declaredAt !== fn.id) || this.#scope.lookup(identifier.name) === binding
  }
}

/**
 * Whether a parameter is a name or a pattern of names. Moving a nested pattern would change the
 * engine's error message when it fails.
 */
function isFlat(parameter: Node): boolean {
  if ((parameter as { optional?: boolean }).optional) return false
  if (parameter.type !== 'ObjectPattern') return isName(parameter)
  return parameter.properties.every((property) => {
    if (property.type === 'RestElement') return true
    const { value } = property
    return isName(value.type === 'AssignmentPattern' ? value.left : value)
  })
}

const isName = (node: Node) => node.type === 'Identifier' && node.name !== 'let'
