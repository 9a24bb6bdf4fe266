import type { BindingProperty, Node } from 'oxc-parser'
import { holds, outermost, unwrap, type FunctionNode } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { constantKey, staticName, type KeyUse } from './constants.js'

/** What a function takes from the object that it gets as one of its arguments. */
export interface Taken {
  keys: KeyUse[]
  /** What lets it read more than `keys`. */
  open?: { cause: string; node: Node }
}

/** TypeScript's `this` parameter takes no argument. */
export function parametersOf({ params }: FunctionNode): Node[] {
  return params.filter((param) => param.type !== 'Identifier' || param.name !== 'this')
}

export function takenFrom(fn: FunctionNode, position: number, scopes: Scopes): Taken {
  const parameter = parametersOf(fn)[position]
  if (!parameter || parameter.type === 'RestElement') return { keys: [] }
  const pattern = parameter.type === 'AssignmentPattern' ? parameter.left : parameter
  if (pattern.type !== 'ObjectPattern') {
    const binding = scopes.bindingOf(pattern)
    if (binding?.references.length === 0 && !binding.untracked) return { keys: [] }
    return { keys: [], open: { cause: 'a parameter that is not destructured', node: pattern } }
  }
  const taken: Taken = { keys: [] }
  for (const node of pattern.properties) {
    const key = staticName(node, scopes)
    const cause = node.type === 'RestElement' ? 'a rest element' : 'a computed key'
    if (key === undefined) taken.open ??= { cause, node }
    else {
      const computed = node.type === 'Property' && node.computed
      taken.keys.push({
        key,
        node,
        isNumber: computed && !!constantKey(node.key, scopes)!.isNumber,
      })
    }
  }
  return taken
}

/** The only properties that a function can read of one argument, where its text tells. */
export function readsOf(
  fn: FunctionNode | undefined,
  position: number,
  scopes: Scopes,
): string[] | undefined {
  if (!fn || takesAllArguments(fn)) return undefined
  const { keys, open } = takenFrom(fn, position, scopes)
  return open ? undefined : keys.map(({ key }) => key)
}

/** All that a function reads of one argument by name, or nothing if its text hides some. */
export function namedReads(
  fn: FunctionNode,
  position: number,
  scopes: Scopes,
): KeyUse[] | undefined {
  if (takesAllArguments(fn)) return undefined
  const { keys, open } = takenFrom(fn, position, scopes)
  if (!open || open.node.type === 'RestElement') return keys
  const binding = scopes.bindingOf(open.node)
  if (!binding || binding.untracked) return undefined
  const named: KeyUse[] = []
  for (const { identifier } of binding.references) {
    const node = outermost(identifier).parent!
    const key = node.type === 'MemberExpression' ? staticName(node, scopes) : undefined
    if (key === undefined) return undefined
    if (!(key in Object.prototype)) named.push({ key, node })
  }
  return named
}

/** As `readsOf` for the parameters, and also where a function only reads `params.name`. */
export function cellsOf(fn: FunctionNode | undefined, scopes: Scopes): string[] | undefined {
  const known = readsOf(fn, 0, scopes)
  const binding = fn && !known && !takesAllArguments(fn) && scopes.bindingOf(parametersOf(fn)[0]!)
  if (!binding || binding.untracked) return known
  const names = binding.references.map(({ identifier }) => {
    const member = outermost(identifier).parent!
    const use = outermost(member).parent!
    const isRead =
      /^(?:Binary|Logical|Conditional|ArrowFunction)Expression$|^(?:Return|If)Statement$/.test(
        use.type,
      ) ||
      use.type === 'VariableDeclarator' ||
      (use.type === 'UnaryExpression' && use.operator !== 'delete') ||
      (use.type === 'CallExpression' && use.callee !== outermost(member))
    return isRead && member.type === 'MemberExpression' ? staticName(member, scopes) : undefined
  })
  return names.includes(undefined) ? undefined : (names as string[])
}

/**
 * The properties of a function's second parameter, if each can become a parameter of its own:
 * `(params, { a, b: c })` means the same as `(params, a, c)` to a caller that knows it.
 */
export function positionalInputs(fn: FunctionNode, scopes: Scopes): BindingProperty[] | undefined {
  const [, deps, context] = parametersOf(fn)
  if (context || fn.id || takesAllArguments(fn)) return undefined
  if (!deps) return []
  if (deps.type !== 'ObjectPattern') return undefined
  // A nested pattern is left alone, because moving it would change the engine's error message when
  // it fails.
  const isNamed = (property: Node): property is BindingProperty => {
    if (property.type !== 'Property' || staticName(property, scopes) === undefined) return false
    const { value } = property
    return (value.type === 'AssignmentPattern' ? value.left : value).type === 'Identifier'
  }
  return deps.properties.every(isNamed) ? deps.properties : undefined
}

/**
 * In `({ rate }, { net }) => net * rate`, the one use of the one parameter. Nothing that could be
 * noticed happens before it, so the parameter can be read there, which is less code.
 */
export function soleParameterUse(fn: FunctionNode, scopes: Scopes) {
  const [params, deps] = parametersOf(fn)
  const variablesOf = (pattern: Node | undefined) =>
    (pattern?.type === 'ObjectPattern' ? pattern.properties : []).map((property) =>
      property.type === 'Property' && !property.computed
        ? scopes.bindingOf(property.value)
        : undefined,
    )
  const [own, values] = [variablesOf(params), variablesOf(deps)]
  const references = own.length === 1 ? own[0]?.references : undefined
  if (references?.length !== 1 || values.includes(undefined)) return undefined

  const body = unwrap(fn.body!)
  if (body.type !== 'BinaryExpression') return undefined
  let first = body
  while (first.left.type === 'BinaryExpression') first = first.left
  const use = references[0]!.identifier
  const isFirst =
    first.left === use || (first.right === use && values.includes(scopes.bindingOf(first.left)))
  return isFirst ? { use, name: takenFrom(fn, 0, scopes).keys[0]!.key } : undefined
}

function takesAllArguments(fn: FunctionNode): boolean {
  if (fn.params.at(-1)?.type === 'RestElement') return true
  const seesAll = (node: Node) =>
    node.type === 'Identifier' && (node.name === 'arguments' || node.name === 'eval')
  return fn.type !== 'ArrowFunctionExpression' && holds(fn, seesAll)
}
