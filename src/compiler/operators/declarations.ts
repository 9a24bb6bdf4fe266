import { createHash } from 'node:crypto'
import type { Node } from 'oxc-parser'
import { isOwnDirective } from '../directives.js'
import type { ResolvedOptions } from '../options.js'
import type { Piece, Rewrite } from '../rewrite.js'
import { unusedPrefix, type SourceFile } from '../source-file.js'
import { isFunction, outermost, skipTrivia } from '../syntax/ast.js'
import { prologueOf } from '../syntax/prologue.js'
import type { Semicolons } from './semicolons.js'

/**
 * The prefix of generated names. Classic scripts share one global scope, so theirs has a hash of
 * the file's content.
 */
export function prefixFor({ code, program }: SourceFile, options: ResolvedOptions): string {
  if (program.sourceType !== 'script') return unusedPrefix(code, '_op_')
  const { equality, symbolsNamespace, strict, optimize } = options
  const settings = JSON.stringify([equality, symbolsNamespace, strict, optimize])
  const hash = createHash('sha256').update(settings).update(code).digest('hex')
  return unusedPrefix(code, `_op${hash.slice(0, 8)}_`)
}

/** Puts statements at the start of a function's body or a static block. */
export function declareIn(
  body: Node,
  statements: readonly Piece[],
  rewrite: Rewrite,
  semicolons: Semicolons,
): void {
  if (statements.length === 0) return
  if (body.type !== 'BlockStatement' && body.type !== 'StaticBlock') {
    rewrite.open(body.start, ['{ ', ...statements, ' return '])
    rewrite.close(body.end, ' }')
    return semicolons.lowered(body)
  }
  const last = prologueOf(body).at(-1)
  if (last) return rewrite.close(last.end, [';', ...statements])
  const start = body.start + (body.type === 'StaticBlock' ? 'static'.length : 0)
  rewrite.close(skipTrivia(rewrite.source, start) + 1, [' ', ...statements])
}

/** Puts statements ahead of a file's own, behind its hashbang, its first comments and its prologue. */
export function declareAtTop({ code, program }: SourceFile, text: string, rewrite: Rewrite): void {
  if (!text) return
  const last = prologueOf(program).at(-1)
  const isOpen = last && code[last.end - 1] !== ';' && !isOwnDirective(last.directive)
  const offset = last?.end ?? skipTrivia(code, program.hashbang?.end ?? 0)
  rewrite.close(offset, [{ text: isOpen ? `; ${text}` : text, origin: null }])
}

/** What a stack trace would call a function, or else the nearest named one around it. */
export function nameOf(start: Node): string {
  for (let node: Node | null | undefined = start; node; node = node.parent) {
    if (node.type === 'ClassDeclaration' && node.id) return node.id.name.replace(/\W+/g, '_')
    if (!isFunction(node)) continue
    const holder = outermost(node).parent!
    // A callback is named after its call's first argument: `total` in `define('total', () => …)`.
    const label =
      node.id ??
      (holder.type === 'CallExpression' && holder.arguments[0]?.type === 'Literal'
        ? holder.arguments[0]
        : holder.type === 'VariableDeclarator'
          ? holder.id
          : 'key' in holder && holder.key)
    const name = label && ('name' in label ? label.name : 'value' in label && label.value)
    if (typeof name === 'string') return name.replace(/\W+/g, '_').slice(0, 40)
  }
  return 'top'
}
