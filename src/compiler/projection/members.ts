import type { Node } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import type { SourceFile } from '../source-file.js'
import { stringValue, walk } from '../syntax/ast.js'
import { keyExpression, keyOfRegistered } from './keys.js'
import type { Writer } from './writer.js'

const KEY_CALL = /\bSymbol\s*\.\s*for\s*\(\s*(['"`])(.+?)\1\s*,?\s*\)/g
const INNERMOST = 2 ** 30

/** What reads as `Symbol.for` of an operator key. It may be in a comment or a string. */
export function* keyMentions(code: string, namespace: string | false) {
  if (!code.includes('Symbol')) return
  for (const { 0: text, 2: name, index } of code.matchAll(KEY_CALL)) {
    const key = keyOfRegistered(name!, namespace)
    if (key) yield { key, start: index, end: index + text.length }
  }
}

/**
 * Gives each operator key a type of its own, and says whether there were any.
 *
 *     [Symbol.for('+')](other) {}    [ADD](other) {}
 *     const add = Symbol.for('+')    const add: typeof ADD = ADD
 */
export function planKeys(file: SourceFile, namespace: string | false, writer: Writer): boolean {
  if (!file.code.includes('Symbol')) return false
  let found = false
  const replace = ({ start, end }: Span, key: string) => {
    found = true
    writer.before(start, INNERMOST, () => writer.replace(end, keyExpression(key, namespace), 'key'))
  }
  // The file did not parse. Replace the keys by text search, so that other files still see its
  // operators.
  if (file.program.body.length === 0 && file.syntaxErrors.length > 0) {
    for (const mention of keyMentions(file.code, namespace)) replace(mention, mention.key)
  }
  // A full walk is needed: keys occur in types too, whose nodes have no `parent` until they are
  // walked.
  walk(file.program, {
    enter() {},
    leave(node) {
      const key = keyOf(node, file, namespace)
      if (!key) return
      replace(node, key)
      annotate(node, `typeof ${keyExpression(key, namespace)}`, file, writer)
    },
  })
  return found
}

function keyOf(node: Node, { scopes }: SourceFile, namespace: string | false): string | undefined {
  if (node.type !== 'CallExpression' || node.arguments.length !== 1) return undefined
  const { callee } = node
  if (callee.type !== 'MemberExpression' || callee.computed) return undefined
  if (callee.property.name !== 'for' || !scopes.isGlobal(callee.object, 'Symbol')) return undefined
  const name = stringValue(node.arguments[0]!)
  return name === undefined ? undefined : keyOfRegistered(name, namespace)
}

/**
 * Annotates a constant that holds a key. Without an annotation, its type would widen to `symbol`.
 */
function annotate(value: Node, type: string, { dialect }: SourceFile, writer: Writer): void {
  const owner = value.parent!
  let name: Node
  let annotation: Node | null | undefined
  if (owner.type === 'VariableDeclarator' && owner.id.type === 'Identifier') {
    if ((owner.parent as Node & { kind: string }).kind !== 'const') return
    name = owner.id
    annotation = owner.id.typeAnnotation
  } else if (owner.type === 'PropertyDefinition' && owner.readonly && !owner.computed) {
    name = owner.key
    annotation = owner.typeAnnotation
  } else return

  if (dialect.language === 'jsx') {
    writer.before(name.start, 0, () => writer.insert(`/** @type {${type}} */ `))
  } else if (!annotation) writer.after(name.end, 0, () => writer.insert(`: ${type}`))
  else if (annotation.type === 'TSTypeAnnotation') {
    const { start, end, type: written } = annotation.typeAnnotation
    if (written !== 'TSTypeOperator') return
    writer.before(start, 0, () => writer.replace(end, type, 'generated'))
  }
}
