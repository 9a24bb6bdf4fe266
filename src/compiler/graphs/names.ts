import type { Node } from 'oxc-parser'
import { walk, type FunctionNode } from '../syntax/ast.js'
import type { Binding } from '../syntax/bindings.js'
import type { Scopes } from '../syntax/scopes.js'
import { staticName } from './constants.js'
import { parametersOf } from './parameters.js'

/**
 * For each key, a name that inlined nodes use for its value and for nothing else. Holding the
 * value under that name saves a copy in each of them, and engines inline only short functions.
 */
export function sharedNames(inlined: Iterable<FunctionNode>, scopes: Scopes): Map<string, string> {
  /** `undefined` marks a name with any other meaning, or with two. */
  const meanings = new Map<string, string | undefined>()
  for (const fn of inlined) {
    const keys = dependencyBindings(parametersOf(fn)[1], scopes)
    walk(fn, {
      enter(node) {
        if (node.type !== 'Identifier') return
        const binding = scopes.bindingOf(node)
        if (!binding && !scopes.referenceOf(node)) return
        const key = binding && keys.get(binding)
        const isConsistent = !meanings.has(node.name) || meanings.get(node.name) === key
        meanings.set(node.name, isConsistent ? key : undefined)
      },
    })
  }
  const names = new Map<string, string>()
  for (const [name, key] of meanings) if (key !== undefined) names.set(key, name)
  return names
}

/** The variables that hold a dependency's value just as it is. */
export function dependencyBindings(
  pattern: Node | undefined,
  scopes: Scopes,
): Map<Binding, string> {
  const keys = new Map<Binding, string>()
  if (pattern?.type !== 'ObjectPattern') return keys
  for (const property of pattern.properties) {
    const key = staticName(property, scopes)
    // Such a pattern is copied whole, and declares all its names again.
    if (key === undefined || property.type !== 'Property') return new Map()
    const binding = scopes.bindingOf(property.value)
    if (binding?.writes.length === 0) keys.set(binding, key)
  }
  return keys
}
