import type { AssignmentExpression, BinaryExpression, Node } from 'oxc-parser'
import type { Diagnostic, Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { isInStandalone, overloadsAt } from '../../src/compiler/directives.js'
import { insertion, wrapping, type Edit, type Fix } from '../../src/compiler/fixes.js'
import { operatorSpan } from '../../src/compiler/operators/table.js'
import { OperandType, type Typing } from '../../src/compiler/projection/operand-types.js'
import { unprojected, type Projection } from '../../src/compiler/projection/project.js'
import { MAX_HEIGHT, type Site } from '../../src/compiler/projection/sites.js'
import { readSource, type SourceFile } from '../../src/compiler/source-file.js'
import { unwrap } from '../../src/compiler/syntax/ast.js'
import { dialectOf } from '../../src/compiler/syntax/dialect.js'
import { startsStatement } from '../../src/compiler/syntax/uses.js'
import type { Types } from '../engines/program.js'
import { treeOf, typingOf, type Sources } from '../resolver/sources.js'
import { hasRules, type Kind, type Values } from '../resolver/values.js'

export interface Pitfall extends Diagnostic {
  fixes: Fix[]
}

export type Operation = BinaryExpression | AssignmentExpression

const keyOf = ({ start, end }: Span) => `${start} ${end}`

/** A marked file's syntax tree, with the types that TypeScript gives its projection. */
export class TypedFile {
  readonly #sites = new Map<string, Site>()
  readonly #types = new Map<Node, OperandType | undefined>()
  readonly #operands = new Map<string, Site['operands'][number]>()

  constructor(
    readonly tree: SourceFile,
    readonly projection: Projection,
    readonly typing: Typing,
    readonly values: Values,
  ) {
    for (const site of projection.text === projection.source && !projection.hasDirective
      ? []
      : projection.sites) {
      this.#sites.set(keyOf(site), site)
      for (const operand of site.operands) this.#operands.set(keyOf(operand), operand)
    }
  }

  /**
   * The operators to examine, inner ones first. Those above `MAX_HEIGHT` are left out, since
   * TypeScript checks an operand again for each query.
   */
  get operators(): Node[] {
    const heights = new Map<Node, number>()
    const found = this.tree.scopes.nodes.toReversed().filter((node) => {
      const isOperator = /^(?:Binary|Assignment|Unary|Update)Expression$/.test(node.type)
      const height = (heights.get(node) ?? 0) + Number(isOperator)
      if (node.parent) heights.set(node.parent, Math.max(heights.get(node.parent) ?? 0, height))
      return isOperator && height <= MAX_HEIGHT
    })
    return found.sort((a, b) => a.end - b.end)
  }

  textOf({ start, end }: Node): string {
    return this.tree.code.slice(start, end)
  }

  tokenOf(node: Operation): Span {
    return operatorSpan(this.tree.code, node)
  }

  /** Gives `undefined` for an operator that never reaches a method. */
  siteOf(node: Node): Site | undefined {
    const site = node.type.endsWith('Expression') ? this.#sites.get(keyOf(node)) : undefined
    return site?.form === 'unmarked' ? undefined : site
  }

  /** Whether a directive turns operators on around a node. */
  covers(node: Node): boolean {
    return overloadsAt(node, this.tree.directives)
  }

  typeOf(node: Node): OperandType | undefined {
    if (!this.#types.has(node)) {
      const key = keyOf(node)
      const projected = () =>
        this.#sites.get(key)?.projected ?? this.projection.map.toProjected(node)
      const operand = this.#operands.get(key) ?? { projected: projected(), boxed: false }
      this.#types.set(node, OperandType.of(operand, this.typing))
    }
    return this.#types.get(node)
  }

  /** The members of a node's type, without `null` and `undefined`. */
  membersOf(node: Node): OperandType[] {
    return this.typeOf(node)?.members.filter(({ special }) => !special) ?? []
  }

  /** The classes of presets to which a node's value may belong. */
  kindsOf(node: Node): Kind[] {
    if (this.values.kinds.length === 0 || node.type === 'Literal') return []
    return this.membersOf(node).flatMap((type) => {
      const kinds = this.values.of(type).kinds.filter(hasRules)
      // The `BigNumber` of mathjs is a `Decimal` too.
      const named = kinds.length > 1 ? kinds.filter(({ name }) => name === `${type}`) : []
      return [...new Set([...named, ...kinds])]
    })
  }

  /** Whether a node is sure to be a whole number from 0 to below 2 ** 26. */
  isSmallInteger(node: Node): boolean {
    const inner = unwrap(node)
    const value = inner.type === 'Literal' ? inner.value : Number(`${this.typeOf(node)}`)
    return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 26
  }

  /** What a variable starts as, if this file declares it. */
  initializerOf(node: Node): Node | undefined {
    const binding = this.tree.scopes.bindingOf(unwrap(node))
    const declaration = binding?.declaration
    const isWhole =
      declaration?.type === 'VariableDeclarator' && declaration.id === binding!.identifier
    return (isWhole && declaration.init) || undefined
  }

  /** The imported name with which `new` can make a preset's class at this node, if there is one. */
  constructorAt(node: Node, { preset, name }: Kind): string | undefined {
    if (isInStandalone(node)) return undefined
    for (const statement of this.tree.program.body) {
      if (statement.type !== 'ImportDeclaration' || statement.importKind === 'type') continue
      if (!preset.modules.includes(statement.source.value)) continue
      const found = statement.specifiers.find((one) =>
        one.type === 'ImportSpecifier'
          ? one.importKind !== 'type' && this.textOf(one.imported) === name
          : one.type === 'ImportDefaultSpecifier',
      )
      const { scopes } = this.tree
      const isVisible = found && scopes.scopeOf(node).lookup(found.local.name)?.kind === 'import'
      if (isVisible && preset.classes[name]!.exact === 'constructor') return found.local.name
    }
    return undefined
  }

  /** The edits that append `.call` to a node, with parentheses where it needs them. */
  calling(node: Node, call: string): Edit[] {
    const isTight = /^(?:Identifier|(?:Member|Call|This|Parenthesized|TSNonNull)Expression)$/
    const isCalled = node.type === 'NewExpression' && this.textOf(node).endsWith(')')
    if (isTight.test(node.type) || isCalled) return [insertion(node.end, `.${call}`)]
    return wrapping(node, `${startsStatement(node) ? ';' : ''}(`, `).${call}`)
  }
}

/**
 * Returns `undefined` for a file that does not parse. Pass `source` if the program's text has had
 * something appended to it.
 */
export function typedFileOf(
  texts: Sources,
  types: Types,
  path: string,
  values: Values,
  source?: string,
) {
  const tree = source === undefined ? treeOf(texts, path) : readSource(source, dialectOf(path))
  const projection = texts.get(path) ?? unprojected(tree.code, path, texts.settingsOf(path).options)
  const typing = typingOf(texts, types, path)
  return tree.syntaxErrors.length > 0 ? undefined : new TypedFile(tree, projection, typing, values)
}

export const replacement = ({ start, end }: Span, text: string): Edit => ({ start, end, text })

/** The two operands, in both orders. */
export const sidesOf = ({ left, right }: Operation): [one: Node, other: Node][] => [
  [left, right],
  [right, left],
]
