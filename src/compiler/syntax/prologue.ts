import type { Directive, Node } from 'oxc-parser'
import { isFunction } from './ast.js'

/** The statements that are directives, which must stay first. */
export function prologueOf(body: Node): Directive[] {
  if (body.type !== 'BlockStatement' && body.type !== 'Program') return []
  const statements = body.body as Partial<Directive>[]
  if (statements[0]?.directive === undefined) return []
  const end = statements.findIndex(({ directive }) => typeof directive !== 'string')
  return statements.slice(0, end < 0 ? undefined : end) as Directive[]
}

export const hasDirective = (body: Node, text: string) =>
  prologueOf(body).some(({ directive }) => directive === text)

/** Whether a node is in strict mode while the end of its file, where the helpers stand, is not. */
export function isLocallyStrict(node: Node): boolean {
  let isStrict = false
  for (; node.type !== 'Program'; node = node.parent!) {
    const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression'
    isStrict ||=
      isClass || (isFunction(node) && !!node.body && hasDirective(node.body, 'use strict'))
  }
  return isStrict && node.sourceType !== 'module' && !hasDirective(node, 'use strict')
}
