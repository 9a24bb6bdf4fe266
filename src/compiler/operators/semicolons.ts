import type { Node } from 'oxc-parser'
import type { Rewrite } from '../rewrite.js'

/**
 * Lowered code starts and ends with parentheses, which would join a line that relied on automatic
 * semicolon insertion to its neighbour:
 *
 *     f()          f()            n++          (…);
 *     a + b   →    ;(…)           (g)()   →    (g)()
 */
export class Semicolons {
  readonly #rewrite: Rewrite
  readonly #starts = new Set<number>()
  readonly #ends = new Set<number>()
  readonly #unguarded = new Set<Node>()
  #previous: Node | undefined

  constructor(rewrite: Rewrite) {
    this.#rewrite = rewrite
  }

  lowered({ start, end }: Node): void {
    this.guardStart(start)
    this.guardEnd(end)
  }

  guardStart(offset: number): void {
    this.#starts.add(offset)
  }

  guardEnd(offset: number): void {
    this.#ends.add(offset)
  }

  enter(node: Node): void {
    if (node.type !== 'ExpressionStatement' || !STATEMENT_LISTS.has(node.parent!.type)) return
    const previous = this.#previous
    if (
      previous &&
      previous.parent === node.parent &&
      this.#rewrite.source[previous.end - 1] !== ';'
    ) {
      this.#unguarded.add(node)
    }
  }

  /** To be called for every node, after all other edits to it. */
  leave(node: Node): void {
    this.#previous = node
    if (!TERMINATED.has(node.type)) return
    if (this.#unguarded.delete(node) && this.#starts.has(node.start)) {
      this.#rewrite.open(node.start, ';')
    }
    const parent = node.parent!
    const isLoopHead = parent.type.startsWith('For') && 'body' in parent && parent.body !== node
    if (!isLoopHead && this.#ends.delete(node.end)) this.#rewrite.close(node.end, ';')
  }
}

const STATEMENT_LISTS = new Set([
  'Program',
  'BlockStatement',
  'StaticBlock',
  'SwitchCase',
  'TSModuleBlock',
])

const TERMINATED = new Set([
  'ExpressionStatement',
  'VariableDeclaration',
  'ReturnStatement',
  'ThrowStatement',
  'ExportDefaultDeclaration',
  'TSExportAssignment',
  'PropertyDefinition',
  'AccessorProperty',
])
