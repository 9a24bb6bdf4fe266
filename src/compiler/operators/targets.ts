import type { MemberExpression, Node } from 'oxc-parser'
import { unwrap } from '../syntax/ast.js'
import type { Edits, Lowering, OperatorContext } from './lowering.js'
import { assignmentParentheses } from './temporaries.js'

export interface Target {
  node: Node
  /** Reads the target without evaluating its receiver or key again. */
  text: string
  hasTemporaries?: boolean
  edits: Edits
}

/**
 * Leaves a target where it is, and holds on to its parts:
 *
 *     f()[i++]   →   (t0 = f())[t1 = i++]
 */
export function captureTarget(written: Node, lowering: Lowering, context: OperatorContext): Target {
  const { rewrite } = lowering
  const node = unwrap(written)
  const textOf = ({ start, end }: Node) => rewrite.source.slice(start, end)
  if (node.type !== 'MemberExpression') return { node, text: textOf(node), edits() {} }

  const captured: [Node, string][] = []
  const capture = (part: Node) => {
    if (mayRepeat(unwrap(part), node, lowering)) return textOf(unwrap(part))
    const temporary = context.temporaries.take()
    captured.push([part, temporary])
    return temporary
  }
  const object = capture(node.object)
  const key = node.computed ? `[${capture(node.property)}]` : `.${textOf(node.property)}`
  const edits = () => {
    for (const [part, temporary] of captured) {
      const [opening, closing] = assignmentParentheses(part)
      rewrite.open(part.start, `(${temporary} = ${opening}`)
      rewrite.close(part.end, `${closing})`)
    }
  }
  return { node, text: object + key, hasTemporaries: captured.length > 0, edits }
}

/** A property whose object and key can be written again. */
export interface Member {
  object: string
  /** `.name` or `[key]`. */
  access: string
  /** An expression of the key. */
  key: string
}

/**
 * Evaluates a member's object and key once. `hold` evaluates a part, and returns text that reads
 * its value again.
 */
export function holdMember(target: MemberExpression, hold: (part: Node) => string): Member {
  const receiver = unwrap(target.object)
  const held = receiver.type === 'ThisExpression' ? 'this' : hold(receiver)
  // A literal needs parentheses: `1.x` does not parse.
  const object = receiver.type === 'Literal' ? `(${held})` : held
  if (!target.computed) {
    return { object, access: `.${target.property.name}`, key: `'${target.property.name}'` }
  }
  const key = hold(unwrap(target.property))
  return { object, access: `[${key}]`, key }
}

/** Whether a target is a property that may turn out to be read-only at run time. */
export const mayBeLocked = (target: Node): target is MemberExpression =>
  target.type === 'MemberExpression' &&
  target.object.type !== 'Super' &&
  target.property.type !== 'PrivateIdentifier'

/** Whether the receiver or the key of a target can be written again, to read the target. */
export function mayRepeat(part: Node, target: MemberExpression, { stability }: Lowering): boolean {
  if (part.type === 'Super' || part.type === 'ThisExpression') return true
  // `1.x` does not parse, so a literal may be repeated as the key, but not as the object.
  const fits = part.type === 'Identifier' || part.start > target.object.end
  return fits && stability.holds(part, target.end)
}

/** Whether the text shows that a target cannot be assigned to. */
export function isConstant(target: Node, { file: { scopes }, operands }: Lowering): boolean {
  if (target.type === 'Identifier') {
    const { binding, dynamic } = scopes.referenceOf(target) ?? {}
    const isFixed = binding?.kind === 'const' || binding?.kind === 'import'
    return isFixed && !dynamic && !operands.isPrimitive(target)
  }
  if (target.type !== 'MemberExpression' || target.computed) return false
  const object = unwrap(target.object)
  if (target.property.type !== 'PrivateIdentifier') {
    return scopes.bindingOf(object)?.declaration.type === 'ImportNamespaceSpecifier'
  }
  return object.type === 'ThisExpression' && isGetterAlone(target, target.property.name)
}

/** A constant target as a dotted path, without parentheses or type assertions. */
export function pathOf(written: Node): string {
  const node = unwrap(written)
  if (node.type === 'MemberExpression') return `${pathOf(node.object)}.${pathOf(node.property)}`
  if (node.type === 'PrivateIdentifier') return `#${node.name}`
  return node.type === 'Identifier' ? node.name : 'this'
}

function isGetterAlone(use: Node, name: string): boolean {
  for (let node = use.parent; node; node = node.parent) {
    if (node.type !== 'ClassBody') continue
    const [member, ...others] = node.body.filter(
      (found) =>
        'key' in found && found.key.type === 'PrivateIdentifier' && found.key.name === name,
    )
    if (member) return member.type === 'MethodDefinition' && others.length === 0
  }
  return false
}
